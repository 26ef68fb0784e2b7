//! The parser that goes step by step, and checks every token against its stack.
//!
//! It does what the quick loop of [`crate::engine`] cannot: it runs coroutines, reads pushed text,
//! recovers from errors, and stops after each statement. Nothing here is generic, so it is compiled
//! once for all grammars.

mod completion;
mod constructs;
mod coroutine;
mod detailed;
mod feed;
mod input;
mod reading;
mod recovery;
mod repair;
mod source_map;
mod statements;
pub mod support;

use alloc::borrow::Cow;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use self::coroutine::{Coroutine, Lookahead};
pub use self::detailed::{Options, Parsed};
pub use self::feed::Feed;
pub use self::input::Input;
use self::recovery::Edit;
pub use self::statements::Abandon;
use crate::engine::empty_tokens::EmptyTokens;
use crate::engine::{Action, Builder, Entry, Failure, Production, State, Tables};
use crate::{ParseError, Span};

/// Why the machine has stopped. It can go on after all but `Accepted` and `Fatal`.
enum Stop {
    Accepted,
    /// It has added an element to the list of a start rule, as [`Machine::watched`] asks.
    Element,
    /// The text so far is not enough to tell the next token.
    NeedsInput,
    /// Recovery must follow.
    Syntax(ParseError),
    ActionFailed(ParseError),
    /// The value has not been built.
    TooDeep(ParseError),
    Fatal(ParseError),
}

struct Machine<'t, 'i> {
    tables: &'t Tables<'t>,
    input: Input<'i>,
    /// Whether more of the input may still come.
    is_partial: bool,
    active: Coroutine,
    /// Those that have been interrupted, the latest last.
    suspended: Vec<Coroutine>,
    /// Those that have handed over a stretch, the latest last.
    waiting: Vec<Coroutine>,
    coroutine_count: u32,
    /// The end of the last token that was read.
    last_end: usize,
    empty_tokens: EmptyTokens,
    /// What recovery has decided on.
    plan: VecDeque<Edit>,
    recovery: recovery::Record,
    options: Options,
    skipped: Vec<Span>,
    /// The start rule that is read a statement at a time, and its list.
    watched: Option<(u32, u32)>,
}

impl<'t, 'i> Machine<'t, 'i> {
    fn new(tables: &'t Tables<'t>, text: Cow<'i, str>, start: u32, options: Options) -> Self {
        let input = Input::new(text);
        let at = input.current().next;
        Self {
            tables,
            input,
            is_partial: false,
            active: Coroutine::new(0, start, at),
            suspended: Vec::new(),
            waiting: Vec::new(),
            coroutine_count: 1,
            last_end: at,
            empty_tokens: EmptyTokens::default(),
            plan: VecDeque::new(),
            recovery: recovery::Record::default(),
            options,
            skipped: Vec::new(),
            watched: None,
        }
    }

    fn run(&mut self, builder: &mut dyn Builder) -> Stop {
        loop {
            if let Err(stop) = self.step(builder) {
                return stop;
            }
        }
    }

    fn step(&mut self, builder: &mut dyn Builder) -> Result<(), Stop> {
        if self.plan.front().is_some_and(Edit::is_forced) {
            return self.follow_plan(builder);
        } else if self.active.stretch.is_some() {
            return self.skip_in_stretch(builder);
        }
        let row = self.tables.states[self.active.top().state as usize];
        let (action, token) = match self.active.lookahead {
            _ if row.context() == State::NO_LOOKAHEAD => {
                return self.reduce(builder, row.default_action().operand());
            }
            Some(token) => (self.tables.action(row, token.terminal), token),
            None => return self.fetch(builder),
        };
        if action.is_reduce() {
            return self.reduce(builder, action.operand());
        }
        debug_assert!(action != Action::ERROR, "every lookahead has been checked");
        self.active.lookahead = None;
        if action.is_shift() {
            self.shift(builder, token, action.operand());
            self.begin_any_stretch(builder, token.terminal);
        } else if !self.end_construct(builder) {
            return Err(Stop::Accepted);
        }
        Ok(())
    }

    fn shift(&mut self, builder: &mut dyn Builder, token: Lookahead, state: u32) {
        let end = self.active.top().span.end();
        let span = if token.span.is_empty() {
            Span::new(end, end)
        } else {
            token.span
        };
        if token.is_inserted || core::mem::take(&mut self.recovery.has_deleted) {
            self.active.repaired = Some(self.active.stack.len());
        }
        self.active.stack.push(Entry {
            span,
            state,
            detail: if token.is_inserted { token.terminal } else { 0 },
        });
        builder.entered(state);
    }

    fn reduce(&mut self, builder: &mut dyn Builder, production: u32) -> Result<(), Stop> {
        let Production(nonterminal, length) = self.tables.productions[production as usize];
        let (active, input) = (&mut self.active, &mut self.input);
        let (base, end) = (
            active.stack.len() - length as usize,
            active.top().span.end(),
        );
        let symbols = &active.stack[base..];
        let span = input.span_of(symbols, end);
        let repaired = active.repaired.and_then(|index| index.checked_sub(base));
        let watched = self.watched.filter(|_| base == 1);
        let mut outcome: Result<(), Stop> = Ok(());
        let mut detail = 0;
        // The node of a watched rule would hold none of its elements.
        if !active.is_muted && watched.is_none_or(|(rule, _)| rule != nonterminal) {
            input.reduction.span = span;
            input.reduction.repaired = repaired.filter(|_| !self.options.runs_actions_on_repairs);
            input.reduction.wants_condition = !active.has_handed_over;
            outcome = match self
                .tables
                .depth_limit
                .map(|limit| limit.depth(production, symbols).ok_or(limit))
            {
                Some(Err(limit)) => Err(Stop::TooDeep(input.error(span, limit.message()))),
                depth => {
                    detail = depth.and_then(Result::ok).unwrap_or(0);
                    builder
                        .reduce(production, symbols, span, Some(input))
                        .map_err(|Failure(first, cause)| {
                            Stop::ActionFailed(
                                input.failure(input.span_of(&symbols[first..], end), cause),
                            )
                        })
                }
            };
        }
        if let Some(refusal) = input.refusal.take() {
            return Err(Stop::Fatal(input.error(span, refusal)));
        }
        let state = self
            .tables
            .gotos
            .get(nonterminal, active.stack[base - 1].state);
        active.repaired = active.repaired.map(|index| index.min(base));
        active.stack.truncate(base);
        active.stack.push(Entry {
            span,
            state,
            detail,
        });
        builder.entered(state);
        outcome.and(if watched.is_some_and(|(_, list)| list == nonterminal) {
            Err(Stop::Element)
        } else {
            Ok(())
        })
    }
}
