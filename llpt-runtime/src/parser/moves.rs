//! What a shift and a reduction do to a stack, whether LR tables or an S/SL program have chosen them.

use alloc::boxed::Box;

use super::builder::{Builder, Failure};
use super::state::{Lookahead, Stack};
use crate::Span;
use crate::lr::{DepthLimit, Entry, span_of};
use crate::source::TokenSource;
use crate::stop::{Stop, Stopped};

/// A reduction that is to be made.
#[derive(Clone, Copy)]
pub struct Reduction {
    pub production: u32,
    /// The index of its first symbol on the stack.
    pub base: usize,
    /// The state after it.
    pub state: u32,
}

impl Stack {
    /// Pushes the token in hand, which leads to `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_lookahead(&mut self, state: u32) {
        match &self.lookahead {
            Some(token) if !token.span.is_empty() && self.repairs.is_none() => {
                self.entries.push(Entry::new(token.span, state));
            }
            Some(token) => self.shift(*token, state),
            None => {}
        }
        self.lookahead = None;
    }

    /// Pushes any token: one that is empty or inserted too.
    #[inline(never)]
    pub fn shift(&mut self, token: Lookahead, state: u32) {
        let mut entry = Entry::new(token.span, state);
        if token.span.is_empty() {
            let end = self.top().span.end();
            entry.span = Span::new(end, end);
        }
        if token.is_inserted {
            entry.detail = token.terminal;
            self.repairs
                .get_or_insert_default()
                .insert(self.entries.len());
        } else if let Some(repairs) = &mut self.repairs {
            repairs.shift(self.entries.len());
        }
        self.entries.push(entry);
    }

    /// Reduces by chain rules, after which the top symbol, at `index`, leads to `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rename(&mut self, index: usize, state: u32) {
        let top = &mut self.entries[index];
        top.state = state;
        if let Some(repairs) = &mut self.repairs {
            repairs.reduce(index, top.span);
        }
    }

    /// Puts one symbol in place of those of the `reduction`, even if that stops the parser.
    /// Unless the stack is muted, its value is built and its action runs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(
        &mut self,
        Reduction {
            production,
            base,
            state,
        }: Reduction,
        builder: &mut (impl Builder + ?Sized),
        source: &mut TokenSource<'_, '_>,
        depth_limit: Option<&DepthLimit<'_>>,
    ) -> Result<(), Stopped> {
        let (symbols, input) = (&self.entries[base..], &mut source.input);
        let mut entry = Entry::new(span_of(symbols, self.top().span.end()), state);
        if input.has_pushed_texts() {
            entry.span = input.span_of(symbols, entry.span.end());
        }
        input.reduction.span = entry.span;
        input.reduction.first_intact = match &mut self.repairs {
            Some(repairs) => repairs.reduce(base, entry.span),
            None => 0,
        };
        let mut outcome: Result<(), Stopped> = Ok(());
        if !self.is_muted {
            match depth_limit.map(|limit| limit.depth(production, symbols).ok_or(limit)) {
                Some(Err(limit)) => outcome = Err(too_deep(source, limit)),
                depth => {
                    entry.detail = depth.and_then(Result::ok).unwrap_or(0);
                    let built = builder.reduce(production, symbols, input);
                    if built.is_err() || input.refusal.is_some() {
                        outcome = Err(action_failed(source, symbols, built.err()));
                    }
                }
            }
        }
        self.entries.truncate(base);
        self.entries.push(entry);
        builder.entered(state);
        outcome
    }
}

#[cold]
fn too_deep(source: &mut TokenSource<'_, '_>, limit: &DepthLimit<'_>) -> Stopped {
    let error = (source.input).error(source.input.reduction.span, limit.message());
    source.stop(Stop::TooDeep(error))
}

/// Stops for an action on `symbols` that has failed, or that has pushed text beyond a limit.
#[cold]
fn action_failed(
    source: &mut TokenSource<'_, '_>,
    symbols: &[Entry],
    failure: Option<Box<Failure>>,
) -> Stopped {
    let (input, last) = (&mut source.input, symbols.last().map(|entry| entry.span));
    let stop = match (input.refusal.take(), failure) {
        (None, Some(failure)) => {
            let end = last.unwrap_or(input.reduction.span).end();
            let span = input.span_of(&symbols[failure.first_symbol..], end);
            Stop::ActionFailed(input.failure(span, failure.cause))
        }
        (refusal, _) => Stop::Fatal(input.error(input.reduction.span, refusal.unwrap_or_default())),
    };
    source.stop(stop)
}
