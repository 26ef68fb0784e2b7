//! The loop that shifts and reduces, for a grammar whose text is one piece.

use alloc::vec::Vec;

use super::builder::{Builder, Failure, Recogniser};
use super::dfa::{Match, Memo, Scanned};
use super::reader::Reader;
use super::scan::Scan;
use super::stack::{Entry, Trials, span_of};
use super::syntax_error::check_length;
use super::tables::{Action, Production, State, Tables};
use crate::excerpt::Position;
use crate::{ParseError, Span};

/// A parse under way. States that are generated as code work on it too.
pub struct Parser<'p> {
    /// Never empty while the tables work on it.
    stack: Vec<Entry>,
    /// What is remembered of the text.
    pub memo: Memo,
    tables: &'p Tables<'p>,
    text: &'p str,
    start: u32,
    trials: Trials,
}

/// Parses `text` by the start rule numbered `start`. The result is left in `builder`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parse(
    tables: &Tables<'_>,
    builder: &mut impl Builder,
    text: &str,
    start: u32,
) -> Result<(), ParseError> {
    Parser::new(tables, text, start)?
        .run::<false, false>(tables, builder, None, None)
        .map(|_| ())
}

/// [`parse`] for a grammar with hooks. They cannot be asked again, so every error must be found
/// before any reduction: the tables must mark all reductions as doubtful that may not lead to a shift.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parse_with_hooks(
    tables: &Tables<'_>,
    builder: &mut impl Builder,
    text: &str,
    start: u32,
) -> Result<(), ParseError> {
    let mut parser = Parser::new(tables, text, start)?;
    let mut reader = Reader::new(text, parser.top().span.end());
    parser
        .run::<false, false>(tables, builder, None, Some(&mut reader))
        .map(|_| ())
}

impl<'p> Parser<'p> {
    /// A parse of `text` by the start rule numbered `start`.
    #[inline]
    pub fn new(tables: &'p Tables<'p>, text: &'p str, start: u32) -> Result<Self, ParseError> {
        check_length(text.len())?;
        let at = Position::start_of(text).offset;
        let mut stack: Vec<Entry> = Vec::with_capacity(64);
        stack.push(Entry::new(Span::new(at, at), start));
        Ok(Self {
            stack,
            memo: Memo::default(),
            tables,
            text,
            start,
            trials: Trials::default(),
        })
    }

    /// The top of the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> Entry {
        self.stack[self.stack.len() - 1]
    }

    /// Takes the top `N` symbols off the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop<const N: usize>(&mut self) -> [Entry; N] {
        let symbols = *self
            .stack
            .last_chunk()
            .expect("a production's symbols are on the stack");
        self.stack.truncate(self.stack.len() - N);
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
        self.stack.extend_from_slice(&symbols);
    }

    /// [`push`](Self::push) in less code.
    #[cold]
    #[inline(never)]
    pub fn push_rarely<const N: usize>(&mut self, symbols: [Entry; N]) {
        self.push(symbols);
    }

    /// Goes on by the tables until a token is shifted, and returns whether the input is accepted
    /// instead. This is the way out for states as code, from all that is rare.
    #[inline(never)]
    pub fn shift_by_tables(
        &mut self,
        builder: &mut dyn Builder,
        mut lookahead: Option<Scanned>,
    ) -> Result<bool, ParseError> {
        loop {
            let is_accepted =
                self.run::<false, true>(self.tables, builder, lookahead.take(), None)?;
            if is_accepted || !self.memo.covers(self.top().span.end()) {
                return Ok(is_accepted);
            }
        }
    }

    /// `tables` are this parser's own, given again so that the compiler sees them as constants.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<const CHECKS_EVERY_TOKEN: bool, const STOPS_AT_SHIFT: bool>(
        &mut self,
        tables: &Tables<'_>,
        builder: &mut (impl Builder + ?Sized),
        mut lookahead: Option<Scanned>,
        mut hooks: Option<&mut Reader<'_>>,
    ) -> Result<bool, ParseError> {
        let bytes = self.text.as_bytes();
        let (mut state, mut at) = (self.top().state, self.top().span.end());
        loop {
            let row = tables.states[state as usize];
            let action = if row.context() == State::NO_LOOKAHEAD {
                row.default_action()
            } else if let Some(token) = lookahead {
                tables.action(row, token.terminal)
            } else if let Some(reader) = &mut hooks {
                let token = self.read(tables, builder, reader, row)?;
                builder.scanned(state, token);
                // An empty token stands at the end of the one before it.
                let is_empty = token.start == token.end;
                lookahead = Some(if is_empty {
                    Match::new(token.terminal, at).from(at)
                } else {
                    token
                });
                tables.action(row, token.terminal)
            } else {
                let mut token = if self.memo.covers(at) {
                    tables.lexicon.scan(row.context(), bytes, at, &self.memo)
                } else {
                    builder.scan(&tables.lexicon, row.context(), bytes, at)
                };
                let mut action = if token.is_terminal() {
                    tables.action(row, token.terminal)
                } else {
                    Action::ERROR
                };
                if action == Action::ERROR
                    || action.is_doubtful()
                    || CHECKS_EVERY_TOKEN && action.is_reduce()
                {
                    token = self.settle(token)?;
                    action = tables.action(row, token.terminal);
                }
                builder.scanned(state, token);
                lookahead = Some(token);
                action
            };

            let entry = if action.is_reduce() {
                let production = action.operand();
                let Production(nonterminal, length) = tables.productions[production as usize];
                let base = self.stack.len() - length as usize;
                let symbols = &self.stack[base..];
                let span = span_of(symbols, at);
                let detail = match &tables.depth_limit {
                    Some(limit) => match limit.depth(production, symbols) {
                        Some(depth) => depth,
                        None if CHECKS_EVERY_TOKEN || hooks.is_some() => {
                            return Err(ParseError::with_message(self.text, span, limit.message()));
                        }
                        None => return Err(self.locate_error()),
                    },
                    None => 0,
                };
                if let Err(Failure(first, cause)) = builder.reduce(production, symbols, span, None)
                {
                    return Err(self.action_failed(span_of(&symbols[first..], at), cause));
                }
                let state = tables.gotos.get(nonterminal, self.stack[base - 1].state);
                self.stack.truncate(base);
                Entry {
                    span,
                    state,
                    detail,
                }
            } else if let (true, Some(token)) = (action.is_shift(), lookahead.take()) {
                at = token.end;
                Entry::new(token.span(), action.operand())
            } else if action == Action::ACCEPT {
                return Ok(true);
            } else {
                return Err(self.locate_error());
            };
            state = entry.state;
            self.stack.push(entry);
            builder.entered(state);
            if STOPS_AT_SHIFT && action.is_shift() {
                return Ok(false);
            }
        }
    }

    /// The next token that the stack allows, in the state of `row`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(
        &mut self,
        tables: &Tables<'_>,
        builder: &mut (impl Builder + ?Sized),
        reader: &mut Reader<'_>,
        row: State,
    ) -> Result<Scanned, ParseError> {
        let allowed = |terminal: u32| {
            let action = tables.action(row, terminal);
            let is_certain = action != Action::ERROR && !action.is_doubtful();
            is_certain || self.trials.allows(tables, &self.stack, terminal)
        };
        reader.read(
            &tables.lexicon,
            row.context(),
            builder,
            &self.stack,
            allowed,
        )
    }

    /// Keeps `token` if the stack allows it, and else scans for one that it does allow.
    #[inline(never)]
    fn settle(&mut self, token: Scanned) -> Result<Scanned, ParseError> {
        let (tables, top) = (self.tables, self.top());
        let context =
            &tables.lexicon.contexts[tables.states[top.state as usize].context() as usize];
        let scan = Scan {
            lexicon: &tables.lexicon,
            text: self.text,
            memo: &self.memo,
        };
        let mut allowed = |terminal| self.trials.allows(tables, &self.stack, terminal);
        let start = scan.start_of(token, context);
        let guess = Match::new(token.terminal, token.end);
        match scan.by_pattern(context, start, guess, &mut Recogniser, &mut allowed) {
            Some(found) => Ok(found.from(start)),
            None => Err(scan
                .mistake(context, start, &mut allowed)
                .in_text(self.text, top.span.end())),
        }
    }

    /// The error, when a token cannot be shifted or a node is beyond `%max_depth`. Reductions for a
    /// wrong token may have lost part of the expected set, or built that node. Parsing again, without
    /// values or actions, keeps the cost of checking every token off valid input.
    #[cold]
    #[inline(never)]
    pub fn locate_error(&self) -> ParseError {
        let again = Parser::new(self.tables, self.text, self.start);
        let outcome = again.and_then(|mut again| {
            again.run::<true, false>(self.tables, &mut Recogniser, None, None)
        });
        outcome.expect_err("the same tables reject the same text")
    }

    /// The error for an action at `span` that has failed.
    #[cold]
    #[inline(never)]
    pub fn action_failed(&self, span: Span, cause: crate::error::ActionError) -> ParseError {
        ParseError::new(self.text, span, cause)
    }
}

impl Scanned {
    /// Its place in a text of less than 4 GiB.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn span(self) -> Span {
        Span::from_offsets(self.start as u32, self.end as u32)
    }
}
