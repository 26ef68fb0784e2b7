//! The loop that shifts and reduces.

use alloc::format;
use alloc::vec::Vec;

use super::scanner::{Match, Scanned};
use super::stack::{Entry, Trials, span_of};
use super::syntax_error::syntax_error;
use super::tables::{Action, DepthLimit, DepthRule, Production, State, Tables};
use crate::error::ActionError;
use crate::{ParseError, Span};

/// An action's error, and the text that it is about.
pub struct Failure(pub Span, pub ActionError);

/// The part of a parser that differs between grammars.
pub trait Builder {
    /// Whether every token is checked against the stack before anything is reduced for it.
    /// That is slower, and makes no reduction that the canonical parser would not.
    const CHECKS_EVERY_TOKEN: bool = false;

    /// The next token of `context` at or after `at`. It must agree with [`Tables::scan`].
    #[inline(always)]
    fn scan(&mut self, tables: &Tables<'_>, context: u32, text: &[u8], at: usize) -> Scanned {
        tables.scan(context, text, at)
    }

    /// Builds the value of `production` from `symbols`, which cover `span`.
    fn reduce(&mut self, production: u32, symbols: &[Entry], span: Span) -> Result<(), Failure>;

    /// Tells a tracer of the token that was settled on in `state`.
    #[inline(always)]
    fn scanned(&mut self, _state: u32, _token: Scanned) {}

    /// Tells a tracer that a shift or a reduction has led to `state`.
    #[inline(always)]
    fn entered(&mut self, _state: u32) {}
}

/// Builds nothing, and finds a syntax error before any reduction can blur it.
struct Recogniser;

impl Builder for Recogniser {
    const CHECKS_EVERY_TOKEN: bool = true;

    fn reduce(&mut self, _: u32, _: &[Entry], _: Span) -> Result<(), Failure> {
        Ok(())
    }
}

/// How much is known of the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lookahead {
    Unread,
    Scanned,
    Checked,
}

/// Parses `text` by the start rule numbered `start`. The result is left in `builder`.
#[inline(always)]
pub fn parse<B: Builder>(
    tables: &Tables<'_>,
    builder: &mut B,
    text: &str,
    start: u32,
) -> Result<(), ParseError> {
    if u32::try_from(text.len()).is_err() {
        return Err(too_long(text));
    }
    let bytes = text.as_bytes();
    let mut at = if text.starts_with('\u{feff}') { 3 } else { 0 };
    let mut trials = Trials::default();
    let mut stack: Vec<Entry> = Vec::with_capacity(64);
    let mut state = start;
    let mut lookahead = Lookahead::Unread;
    let mut token = Match::nothing(at).from(at);
    stack.push(Entry {
        span: Span::new(at, at),
        state,
        depth: 0,
    });
    loop {
        let row = tables.states[state as usize];
        let action = if row.context() == State::NO_LOOKAHEAD {
            row.default_action()
        } else if lookahead != Lookahead::Unread {
            tables.action(row, token.terminal)
        } else {
            token = builder.scan(tables, row.context(), bytes, at);
            lookahead = Lookahead::Scanned;
            let mut action = if token.terminal < Match::TEXT {
                tables.action(row, token.terminal)
            } else {
                Action::ERROR
            };
            if action == Action::ERROR
                || action.is_doubtful()
                || B::CHECKS_EVERY_TOKEN && action.is_reduce()
            {
                token = settle(tables, &mut trials, &stack, text, token)?;
                lookahead = Lookahead::Checked;
                action = tables.action(row, token.terminal);
            }
            builder.scanned(state, token);
            action
        };

        let entry = if action.is_shift() {
            lookahead = Lookahead::Unread;
            at = token.end;
            Entry {
                span: Span::from_offsets(token.start as u32, token.end as u32),
                state: action.operand(),
                depth: 0,
            }
        } else if action.is_reduce() {
            if action.has_effect() && lookahead == Lookahead::Scanned {
                if !trials.allows(tables, &stack, token.terminal) {
                    return Err(locate_error(tables, text, start));
                }
                lookahead = Lookahead::Checked;
            }
            let production = action.operand();
            let Production(nonterminal, length) = tables.productions[production as usize];
            let base = stack.len() - length as usize;
            let symbols = &stack[base..];
            let span = span_of(symbols, at);
            let depth = match &tables.depth_limit {
                Some(limit) => depth_of(limit, production, symbols)
                    .ok_or_else(|| too_deep(limit, text, span))?,
                None => 0,
            };
            if let Err(Failure(span, cause)) = builder.reduce(production, symbols, span) {
                return Err(action_failed(text, span, cause));
            }
            let state = tables.gotos.get(nonterminal, stack[base - 1].state);
            stack.truncate(base);
            Entry { span, state, depth }
        } else if action == Action::ACCEPT {
            return Ok(());
        } else {
            return Err(locate_error(tables, text, start));
        };
        state = entry.state;
        stack.push(entry);
        builder.entered(state);
    }
}

/// Keeps `token` if the stack allows it, and else scans for one that it does allow.
#[inline(never)]
fn settle(
    tables: &Tables<'_>,
    trials: &mut Trials,
    stack: &[Entry],
    text: &str,
    token: Scanned,
) -> Result<Scanned, ParseError> {
    let is_terminal = token.terminal < Match::TEXT;
    if is_terminal && trials.allows(tables, stack, token.terminal) {
        return Ok(token);
    }
    let state = tables.states[stack[stack.len() - 1].state as usize];
    let context = &tables.contexts[state.context() as usize];
    let mut allows = |terminal| trials.allows(tables, stack, terminal);
    let (bytes, start) = (text.as_bytes(), token.start);
    let found = if tables.exact_contexts {
        tables.best_match(context.terminals, bytes, start, &mut allows)
    } else {
        let best = tables.best_match(context.terminals, bytes, start, |_| true);
        best.filter(|best| allows(best.outcome))
    };
    found.map(|found| found.from(start)).ok_or_else(|| {
        let terminals = context.terminals.iter().copied();
        let expected: Vec<u32> = terminals.filter(|&terminal| allows(terminal)).collect();
        let last_end = stack[stack.len() - 1].span.end();
        syntax_error(
            tables,
            text,
            context.environment,
            &expected,
            last_end,
            start,
        )
    })
}

/// Reductions for a wrong token have lost part of the expected set. Parsing again to get it
/// back, without values or actions, keeps that cost off valid input.
#[cold]
#[inline(never)]
fn locate_error(tables: &Tables<'_>, text: &str, start: u32) -> ParseError {
    parse(tables, &mut Recogniser, text, start).expect_err("the same tables reject the same text")
}

#[inline(always)]
fn depth_of(limit: &DepthLimit<'_>, production: u32, symbols: &[Entry]) -> Option<u32> {
    let DepthRule(builds_node, kept) = limit.rules[production as usize];
    let below = kept
        .iter()
        .map(|&index| symbols[index as usize].depth)
        .max();
    Some(below.unwrap_or(0) + u32::from(builds_node)).filter(|&depth| depth <= limit.max)
}

#[cold]
fn too_deep(limit: &DepthLimit<'_>, text: &str, span: Span) -> ParseError {
    let message = format!("nested too deeply: the limit is {} levels", limit.max);
    ParseError::with_message(text, span, message)
}

#[cold]
fn too_long(text: &str) -> ParseError {
    let message = format!(
        "the input has {} bytes, and must be under 4 GiB",
        text.len()
    );
    ParseError::with_message("", Span::default(), message)
}

#[cold]
#[inline(never)]
fn action_failed(text: &str, span: Span, cause: ActionError) -> ParseError {
    ParseError::new(text, span, cause)
}
