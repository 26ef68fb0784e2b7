//! The parser that goes step by step, and checks every token against its stack.
//!
//! It does what the quick loop of [`crate::engine`] cannot: it asks hooks, runs coroutines, reads
//! pushed text, recovers from errors, and stops after each statement. Nothing here is generic, so
//! it is compiled once for all grammars.

mod completion;
mod constructs;
mod detailed;
mod feed;
mod input;
mod recovery;
mod repair;
mod source_map;
mod statements;
pub mod support;

use alloc::borrow::Cow;
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

use self::constructs::Stretch;
pub use self::detailed::{Options, Parsed};
pub use self::feed::Feed;
pub use self::input::Input;
use self::recovery::Edit;
pub use self::statements::Abandon;
use crate::engine::stack::Trials;
use crate::engine::{
    Action, BadAnswer, Builder, Context, Entry, Failure, Match, Production, Scan, State, Tables,
    Terminal,
};
use crate::{ParseError, Span};

/// How many more empty tokens may follow one another than there are symbols on the stack to close.
pub(crate) const MAX_EMPTY_TOKENS: usize = 1000;

/// How far a token is followed to see where it goes wrong, for each error after the first.
const LATER_ERRORS_REACH: usize = 500;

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

#[derive(Clone, Copy)]
struct Lookahead {
    terminal: u32,
    /// Empty for a token with no text, which stands after the symbol before it.
    span: Span,
    is_inserted: bool,
}

impl Lookahead {
    fn without_text(terminal: u32) -> Self {
        Self {
            terminal,
            span: Span::default(),
            is_inserted: false,
        }
    }
}

/// The main parser, or that of one construct of an `%anywhere` rule.
#[derive(Default)]
struct Coroutine {
    number: u32,
    stack: Vec<Entry>,
    trials: Trials,
    lookahead: Option<Lookahead>,
    /// Whether it builds no values and runs no actions.
    is_muted: bool,
    /// The index of the topmost symbol that recovery has touched, which may be the next one.
    repaired: Option<usize>,
    /// The initiator that began it.
    opening: Option<Lookahead>,
    /// Whether one of its stretches has been handed over.
    has_handed_over: bool,
    /// What the condition of its next `%resume` has said.
    condition: Option<bool>,
    /// Whether its last stretch is behind it.
    is_closed: bool,
    /// The `%resume` that it is at.
    stretch: Option<Stretch>,
}

impl Coroutine {
    fn new(number: u32, state: u32, at: usize) -> Self {
        Self {
            number,
            stack: alloc::vec![Entry::new(Span::new(at, at), state)],
            ..Self::default()
        }
    }

    fn top(&self) -> Entry {
        self.stack[self.stack.len() - 1]
    }

    fn allows(&mut self, tables: &Tables<'_>, terminal: u32) -> bool {
        self.trials.allows(tables, &self.stack, terminal)
    }

    /// The context of its state, with the number that generated scanners know it by.
    fn context<'t>(&mut self, tables: &Tables<'t>) -> (Context<'t>, Option<u32>) {
        let number = tables.states[self.top().state as usize].context();
        match tables.lexicon.contexts.get(number as usize) {
            Some(&context) => (context, Some(number)),
            None => (
                tables
                    .lexicon
                    .open_context(&mut |terminal| self.allows(tables, terminal)),
                None,
            ),
        }
    }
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
    /// How many more empty tokens may come before one that is not.
    empty_tokens_left: usize,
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
            empty_tokens_left: MAX_EMPTY_TOKENS,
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
                            Stop::ActionFailed(input.place(
                                ParseError::new("", Span::default(), cause),
                                input.span_of(&symbols[first..], end),
                            ))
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

    /// Gets the active coroutine a lookahead, or passes control to another.
    fn fetch(&mut self, builder: &mut dyn Builder) -> Result<(), Stop> {
        if self.feed_construct() {
            return Ok(());
        } else if self.plan.front().is_some_and(|edit| *edit != Edit::Keep) {
            return self.follow_plan(builder);
        }
        let (context, number) = self.active.context(self.tables);
        let at = self.skip_whitespace(builder, context.environment)?;
        let found = self.scan_token(builder, &context, number, at)?;
        let resumer = self.scan_resumer(builder, context.environment, at, found)?;
        let text = self.input.current();
        if self.is_partial && text.memo.reached_end.get() {
            return Err(Stop::NeedsInput);
        }
        let Some(found) = resumer
            .or(found)
            .filter(|found| found.outcome != Terminal::END || self.may_end())
        else {
            return self.reject(builder, &context, at);
        };
        let token = self.take(builder, found, at)?;
        self.plan.pop_front();
        if resumer.is_some() {
            self.take_back(builder, token);
        } else if self.tables.lexicon.terminals[token.terminal as usize].is_initiator
            && !self.active.allows(self.tables, token.terminal)
        {
            self.begin_construct(builder, token);
        } else {
            self.active.lookahead = Some(token);
        }
        Ok(())
    }

    fn scan(&self) -> Scan<'_> {
        let text = self.input.current();
        Scan {
            lexicon: &self.tables.lexicon,
            text: &text.content,
            memo: &text.memo,
        }
    }

    /// Moves past whitespace and the ends of pushed texts, and returns the offset within the current text.
    fn skip_whitespace(
        &mut self,
        builder: &mut dyn Builder,
        environment: u32,
    ) -> Result<usize, Stop> {
        self.input.open_pushed();
        loop {
            let text = self.input.current();
            let scan = Scan {
                lexicon: &self.tables.lexicon,
                text: &text.content,
                memo: &text.memo,
            };
            text.memo.reached_end.set(false);
            let mut keep = |start: usize, end: usize| {
                self.skipped.extend(
                    self.options
                        .keeps_skipped
                        .then(|| Span::new(text.base + start, text.base + end)),
                );
            };
            let at = scan
                .skip(environment, text.next - text.base, builder, &mut keep)
                .map_err(|bad| self.bad_answer(bad))?;
            let is_at_end = at == text.content.len();
            if self.is_partial && (is_at_end || text.memo.reached_end.get()) {
                return Err(Stop::NeedsInput);
            }
            self.input.current_mut().next = text.base + at;
            if !is_at_end || !self.input.is_in_pushed_text() {
                return Ok(at);
            }
            self.input.close_current();
        }
    }

    fn scan_token(
        &mut self,
        builder: &mut dyn Builder,
        context: &Context<'_>,
        number: Option<u32>,
        at: usize,
    ) -> Result<Option<Match>, Stop> {
        let (text, lexicon) = (self.input.current(), &self.tables.lexicon);
        let (bytes, memo) = (text.content.as_bytes(), &text.memo);
        let guess = |builder: &mut dyn Builder| match number
            .filter(|_| !self.is_partial && !memo.covers(at))
        {
            Some(number) => {
                let token = builder.scan(lexicon, number, bytes, at);
                Match::new(token.terminal, token.end)
            }
            None => lexicon
                .dfa
                .run(context.start, bytes, at, Match::before(bytes, at), memo),
        };
        let mut allowed = |number: u32| {
            let terminal = &lexicon.terminals[number as usize];
            terminal.is_initiator && terminal.environment == context.environment
                || self.active.allows(self.tables, number)
        };
        let scan = Scan {
            lexicon,
            text: &text.content,
            memo,
        };
        scan.token(context, at, guess, builder, &mut allowed)
            .map_err(|bad| self.bad_answer(bad))
    }

    /// Moves past a token of the current text.
    fn take(
        &mut self,
        builder: &mut dyn Builder,
        found: Match,
        at: usize,
    ) -> Result<Lookahead, Stop> {
        let text = self.input.current_mut();
        let token = Match::new(found.outcome, text.base + found.end).from(text.base + at);
        text.next = token.end;
        if token.end > token.start {
            self.last_end = token.end;
            self.empty_tokens_left = MAX_EMPTY_TOKENS + 2 * self.active.stack.len();
        } else if self.empty_tokens_left == 0 {
            let message = self.tables.lexicon.terminals[token.terminal as usize].stall_message();
            return Err(Stop::Fatal(self.input.error(token.span(), message)));
        } else {
            self.empty_tokens_left -= 1;
        }
        builder.scanned(self.active.top().state, token);
        Ok(Lookahead {
            terminal: token.terminal,
            span: token.span(),
            is_inserted: false,
        })
    }

    /// No token can stand at `at`.
    fn reject(
        &mut self,
        builder: &mut dyn Builder,
        context: &Context<'_>,
        at: usize,
    ) -> Result<(), Stop> {
        self.plan.clear();
        if self.give_up_muted_construct(builder) {
            return Ok(());
        } else if at == self.input.current().content.len() && self.applicable_stretch().is_some() {
            return Err(self.unclosed_construct());
        }
        let terminals = context.terminals.iter().copied();
        let mut expected: Vec<u32> = terminals
            .filter(|&terminal| self.active.allows(self.tables, terminal))
            .collect();
        self.expect_resumers(&mut expected, context.environment);
        let mut mistake = self.scan().describe(context.environment, &expected, at);
        if self.is_partial && self.input.current().memo.reached_end.get() {
            return Err(Stop::NeedsInput);
        }
        // Asking may read all the rest, which is too much for each of many errors.
        mistake.is_incomplete |= self.recovery.is_first_error()
            && self.scan().is_cut_short(context.environment, &expected, at);
        let reach = if self.recovery.is_first_error() {
            usize::MAX
        } else {
            LATER_ERRORS_REACH
        };
        self.scan()
            .find_broken_token(context.environment, &expected, reach, &mut mistake);
        let base = self.input.current().base;
        let broken_at = mistake
            .broken_at
            .take()
            .map(|at| Span::new(base + at, base + at));
        let (start, end) = mistake
            .place
            .map_or((self.last_end, self.last_end), |(start, end)| {
                (base + start, base + end)
            });
        Err(Stop::Syntax(
            self.input
                .place(mistake.in_text("", 0), Span::new(start, end))
                .broken_at(broken_at.map(|span| self.input.locate(span).excerpt)),
        ))
    }

    fn bad_answer(&self, BadAnswer(message, at): BadAnswer) -> Stop {
        let at = self.input.current().base + at;
        Stop::Fatal(self.input.error(Span::new(at, at), message))
    }
}

impl Input<'_> {
    fn error(&self, span: Span, message: String) -> ParseError {
        self.place(ParseError::with_message("", Span::default(), message), span)
    }
}
