//! The part of a parser that differs between grammars.

use super::dfa::{Match, Memo, Scanned};
use super::lexicon::Lexicon;
use super::stack::Entry;
use crate::error::ActionError;
use crate::{Input, Span};

/// An action's error, and the first of the production's symbols that it is about.
pub struct Failure(pub usize, pub ActionError);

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
pub trait Builder {
    /// The next token of `context` at or after `at`, as [`Lexicon::scan`] finds it; or
    /// [`Match::UNDECIDED`] where much was read for nothing, which a parser must remember.
    #[inline(always)]
    fn scan(&mut self, lexicon: &Lexicon<'_>, context: u32, text: &[u8], at: usize) -> Scanned {
        let memo = Memo::default();
        let token = lexicon.scan(context, text, at, &memo);
        if memo.covers(at) {
            Match::new(Match::UNDECIDED, at).from(at)
        } else {
            token
        }
    }

    /// One piece of the whitespace of `environment` at `at`, or [`Match::UNDECIDED`] to leave it to the tables.
    fn whitespace(&mut self, _environment: u32, _text: &[u8], at: usize) -> Match {
        Match::new(Match::UNDECIDED, at)
    }

    /// Builds the value of `production` from `symbols`, which cover `span`, and then runs its action.
    /// Only a parser that goes step by step has an `input`.
    fn reduce(
        &mut self,
        production: u32,
        symbols: &[Entry],
        span: Span,
        input: Option<&mut Input<'_>>,
    ) -> Result<(), Failure>;

    /// Asks a scanning function for the end of its match at `at`, or a guard whether it holds for
    /// all of `text`, in which case any offset will do.
    fn ask(&mut self, _hook: u32, _text: &str, _at: usize) -> Option<usize> {
        None
    }

    /// From now on, values belong to the coroutine numbered `to`. The main parser is 0.
    fn switch(&mut self, _to: u32, _turn: Turn) {}

    /// Tells a tracer of the token that was settled on in `state`.
    #[inline(always)]
    fn scanned(&mut self, _state: u32, _token: Scanned) {}

    /// Tells a tracer that a shift or a reduction has led to `state`.
    #[inline(always)]
    fn entered(&mut self, _state: u32) {}
}

/// Builds nothing, and has no hooks.
pub(super) struct Recogniser;

impl Builder for Recogniser {
    fn reduce(
        &mut self,
        _: u32,
        _: &[Entry],
        _: Span,
        _: Option<&mut Input<'_>>,
    ) -> Result<(), Failure> {
        Ok(())
    }
}
