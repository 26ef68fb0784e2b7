//! Why a parser has stopped.

use crate::ParseError;
use crate::scanner::Scanned;

/// Says that the parser must stop, and that the token source has the reason. A `Stop` in every
/// result would be copied about on every move of the table loop.
#[derive(Clone, Copy, Debug)]
pub struct Stopped;

/// A parser can be resumed after all of these but `Accepted` and `Fatal`.
#[derive(Debug)]
pub enum Stop {
    /// The input, or the construct, is complete.
    Accepted,
    /// An element has been added to the list that is read a statement at a time.
    EndOfStatement,
    /// The text that has arrived so far is not enough to tell the next token.
    NeedsText,
    /// The text goes on with no token that the stack allows, but perhaps with this initiator.
    /// A session deals with that, and never stops for it.
    Unexpected(Option<Scanned>),
    /// The stack is as it was before the wrong token. Recovery must come before resuming.
    Syntax(ParseError),
    /// The reduction that ran the action is complete.
    ActionFailed(ParseError),
    /// The reduction has been made on the stack, but its value has not been built.
    TooDeep(ParseError),
    /// A limit has been met, or a scanning function has given an impossible answer.
    Fatal(ParseError),
}

impl Stop {
    /// The result of a parse that ends at its first stop.
    pub(crate) fn into_result(self) -> Result<(), ParseError> {
        match self {
            Self::Accepted => Ok(()),
            Self::Syntax(error)
            | Self::ActionFailed(error)
            | Self::TooDeep(error)
            | Self::Fatal(error) => Err(error),
            Self::EndOfStatement | Self::NeedsText | Self::Unexpected(_) => {
                unreachable!("a session on a whole text does not stop with {self:?}")
            }
        }
    }
}
