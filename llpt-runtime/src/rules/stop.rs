//! Why a rule gave no value.

use alloc::boxed::Box;
use core::error::Error;
use core::ops::Range;

use crate::error::ActionError;

/// What a rule returns.
pub type Outcome<T = ()> = Result<T, Stop>;

/// Why a rule gave no value: a mismatch, or an error that ends the parse.
///
/// Any error or string converts to one, so Rust in a rule can use `?`.
/// [`Parser::parse`](super::Parser::parse) makes a [`ParseError`](crate::ParseError) of it.
#[derive(Debug)]
pub struct Stop(pub(super) Option<Box<Fault>>);

#[derive(Debug)]
pub(super) struct Fault {
    /// Absent until the error leaves the rule that raised it.
    pub place: Option<Range<usize>>,
    pub cause: ActionError,
    pub is_incomplete: bool,
}

impl Stop {
    /// What was expected is kept by the parser, so that a mismatch allocates nothing.
    pub(super) const MISMATCH: Self = Self(None);

    pub(super) fn fault(
        place: Option<Range<usize>>,
        cause: ActionError,
        is_incomplete: bool,
    ) -> Self {
        Self(Some(Box::new(Fault {
            place,
            cause,
            is_incomplete,
        })))
    }

    /// Whether the input merely did not match. If the parser has not moved, something else may.
    #[inline]
    pub fn is_mismatch(&self) -> bool {
        self.0.is_none()
    }
}

impl<E: Into<Box<dyn Error + Send + Sync>>> From<E> for Stop {
    #[cold]
    fn from(cause: E) -> Self {
        Self::fault(None, cause.into(), false)
    }
}
