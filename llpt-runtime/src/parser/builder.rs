//! The part of a parser that differs between grammars.

use alloc::boxed::Box;

use super::coded::{Handover, StateSet};
use super::state::Parser;
use crate::error::ActionError;
use crate::lr::Entry;
use crate::scanner::Scanned;
use crate::source::{Input, Scanner};

/// An action that has failed.
pub struct Failure {
    /// The first of the production's symbols that it is about.
    pub(super) first_symbol: usize,
    pub(super) cause: ActionError,
}

impl Failure {
    /// It is boxed so that the result of a reduction fits in a register.
    #[cold]
    pub fn new(first_symbol: usize, cause: ActionError) -> Box<Self> {
        Box::new(Self {
            first_symbol,
            cause,
        })
    }
}

/// Why control passes from one coroutine to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    /// An initiator has started a new one.
    Begins,
    /// A `%resume` hands its stretch to the one that was suspended.
    HandsOver,
    /// A `%resume` skips its stretch, so control stays where it is.
    Skips,
    /// A resumer has ended a stretch that was handed over.
    TakesBack,
    /// Its rule is complete.
    Ends,
}

/// Builds values, and runs the grammar's Rust.
pub trait Builder: Scanner {
    /// Builds the value of `production` from `symbols`, and then runs its action.
    fn reduce(
        &mut self,
        production: u32,
        symbols: &[Entry],
        input: &mut Input<'_>,
    ) -> Result<(), Box<Failure>>;

    /// The states from which [`run_coded_states`](Self::run_coded_states) can go on.
    fn coded_states(&self) -> StateSet {
        StateSet(&[])
    }

    /// Parses on from one of those, with no token in hand, for as long as generated code can.
    fn run_coded_states(&mut self, _parser: &mut Parser<'_, '_>) -> Handover {
        Handover::NOTHING
    }

    /// From now on, values belong to the coroutine numbered `to`. The main parser is 0.
    fn switch(&mut self, _to: u32, _turn: Turn) {}

    /// Whether it must be told of every move, and so of each chain rule by itself.
    fn is_tracing(&self) -> bool {
        false
    }

    /// Tells a tracer of the token that was read in `state`.
    fn scanned(&mut self, _state: u32, _token: Scanned) {}

    /// Tells a tracer that a shift or a reduction has led to `state`.
    fn entered(&mut self, _state: u32) {}
}
