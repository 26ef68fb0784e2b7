//! What states that are generated as code do with a parser, and how they hand it back.
//!
//! They run only in the plain case: on an input that is one string, with a builder that is not muted, and
//! with no symbol on the stack that recovery has made up out of nothing.

use alloc::borrow::Cow;

use super::state::{Lookahead, Parser};
use crate::Span;
use crate::error::ActionError;
use crate::lr::{Entry, Tables};
use crate::scanner::Scanned;
use crate::stop::{Stop, Stopped};

/// Added to the terminal of an empty token after whitespace, so that no coded state knows it. The
/// position after such a token is not the end of the top symbol, which coded states take it to be.
const LEFT_TO_TABLES: u32 = 1 << 30;

/// A bit for each state, from the lowest of the first word.
#[derive(Clone, Copy)]
pub struct StateSet(pub &'static [u64]);

impl StateSet {
    #[inline(always)]
    pub(super) fn contains(self, state: u32) -> bool {
        let word = self.0.get(state as usize / 64);
        word.is_some_and(|word| word >> (state % 64) & 1 != 0)
    }
}

/// The token with which coded states hand a parser back.
#[derive(Clone, Copy)]
pub struct Handover {
    token: Scanned,
    is_guess: bool,
}

impl Handover {
    /// None has been scanned.
    pub const NOTHING: Self = Self::in_hand(Scanned::NONE);

    /// Reductions have been made for this token, if it is one, so it must be kept.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn in_hand(token: Scanned) -> Self {
        Self {
            token,
            is_guess: false,
        }
    }

    /// A scanner has just found `token`, and nothing has been done with it. That is not so if the
    /// state was `given` a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn unused(token: Scanned, given: Scanned) -> Self {
        Self {
            token,
            is_guess: given.is_none(),
        }
    }
}

impl<'i> Parser<'_, 'i> {
    /// Whether this is the plain case, and the next token is to be scanned from the end of the top symbol.
    #[inline(always)]
    pub(super) fn suits_coded_states(&self) -> bool {
        let (stack, input) = (&self.stack, &self.source.input);
        let text = &input.current;
        stack.lookahead.is_none()
            && !stack.is_muted
            && stack.repairs.is_none_or(|repairs| repairs.are_absorbed())
            && !input.has_pushed_texts()
            && text.next == stack.top().span.end()
            && text.next < self.borrowed_text().len()
            && !text.memo.covers(text.next)
    }

    /// Brings the token source up to where coded states have got to. Returns their guess at the next token.
    #[inline(always)]
    pub(super) fn take_over(&mut self, handover: Handover) -> Result<Option<Scanned>, Stopped> {
        let (mut token, mut end) = (handover.token, self.stack.top().span.end());
        let is_in_hand = !handover.is_guess && !token.is_none();
        if is_in_hand {
            self.stack.lookahead = Some(Lookahead::new(token));
        } else if token.is_terminal() {
            token.terminal &= !LEFT_TO_TABLES;
        }
        self.source.input.current.next = if is_in_hand { token.end() } else { end };
        if is_in_hand && !token.is_empty() {
            end = token.end();
        }
        self.source.last_end = end;
        self.source.check_for_stop()?;
        Ok(handover.is_guess.then_some(token))
    }

    /// Whether an action may have to be left out because of a repair. Only the tables keep track of which.
    #[inline]
    pub fn is_repaired(&self) -> bool {
        self.stack.repairs.is_some() && !self.source.input.reduction.runs_on_repairs
    }

    /// The whole input. It is empty if that comes from a reader, which coded states leave to the tables:
    /// they would pay on every token for a text that begins at an offset and may be cut short.
    #[inline]
    pub fn borrowed_text(&self) -> &'i str {
        match self.source.input.current.content {
            Cow::Borrowed(text) => text,
            Cow::Owned(_) => "",
        }
    }

    /// Whether the pieces of whitespace are kept.
    #[inline]
    pub fn keeps_trivia(&self) -> bool {
        self.source.keeps_trivia
    }

    /// The token of `terminal`, whose function has said `end` when it was asked at `at`. The top
    /// symbol, which is held, ends at `last_end`.
    #[inline(never)]
    pub fn answered(&mut self, terminal: u32, last_end: usize, at: usize, end: usize) -> Scanned {
        let (source, height) = (&mut self.source, self.stack.entries.len() + 1);
        let scan = source.input.current.scan(source.lexicon);
        let token = match scan.answer(terminal, at, end) {
            Ok(found) => found.from(at),
            Err(answer) => {
                source.bad_answer(answer);
                return Scanned::undecided(at);
            }
        };
        if !token.is_empty() {
            return token;
        } else if at > last_end {
            return token.with_terminal(terminal | LEFT_TO_TABLES);
        }
        source.last_end = last_end;
        source
            .take(token, height)
            .map_or(Scanned::undecided(at), |()| token)
    }

    /// Whether `terminal` is allowed in the state `top`, which is held and not on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn allows_in(&mut self, tables: &Tables<'_>, top: u32, terminal: u32) -> bool {
        self.stack
            .check
            .allows(tables, &self.stack.entries, top, terminal)
    }

    /// Whether `terminal` is allowed after a reduction to `nonterminal` that takes `count` entries off the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn allows_after(
        &mut self,
        tables: &Tables<'_>,
        count: usize,
        nonterminal: u32,
        terminal: u32,
    ) -> bool {
        let left = &self.stack.entries[..self.stack.entries.len() - count];
        self.stack
            .check
            .allows_after(tables, left, nonterminal, terminal)
    }

    /// Whether statements are read one at a time, and a reduction of `length` symbols would leave
    /// only the start, counting the `held` symbols that are not on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_end_statement(&self, held: usize, length: usize) -> bool {
        self.statement_list.is_some() && self.stack.entries.len() + held == length + 1
    }

    /// Has the parser stop, once it is handed back, for an action at `span` that has failed.
    #[cold]
    pub fn action_failed(&mut self, span: Span, cause: ActionError) {
        self.source
            .stop(Stop::ActionFailed(self.source.input.failure(span, cause)));
    }

    /// The top of the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> Entry {
        self.stack.top()
    }

    /// Takes the top `N` symbols off the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop<const N: usize>(&mut self) -> [Entry; N] {
        let entries = &mut self.stack.entries;
        let symbols = *entries
            .last_chunk()
            .expect("a production's symbols are on the stack");
        entries.truncate(entries.len() - N);
        symbols
    }

    /// Takes off the stack the token that was shifted last, or else the start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop_token(&mut self) -> Entry {
        let [Entry { span, state, .. }] = self.pop();
        // Where the compiler sees that no detail is ever set, it keeps none.
        Entry::new(span, state)
    }

    /// Puts symbols on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<const N: usize>(&mut self, symbols: [Entry; N]) {
        // In a function as large as the coded states, `extend_from_slice` would become a call of `memcpy`.
        for &symbol in &symbols {
            self.stack.entries.push(symbol);
        }
    }

    /// [`push`](Self::push) in less code.
    #[cold]
    #[inline(never)]
    pub fn push_rarely<const N: usize>(&mut self, symbols: [Entry; N]) {
        self.push(symbols);
    }
}
