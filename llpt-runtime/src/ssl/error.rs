//! Why a walk ended early.

use alloc::string::String;
use core::fmt;

/// What ended a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The next token is not the one required, and repair is off.
    Syntax,
    /// The program needs a token, and the input has ended.
    PrematureEnd,
    /// The first rule returned before the end of the input.
    ExtraInput,
    /// An error signal was fatal.
    Fatal,
    /// A choice has no alternative for its value, or a choice rule ended without a value.
    FailedChoice,
    /// The calls nest deeper than [`Options::stack_limit`](super::Options::stack_limit).
    StackOverflow,
    /// A cycle repeats itself exactly, or [`Options::idle_limit`](super::Options::idle_limit) is passed.
    NoProgress,
    /// The table is not one that the S/SL processor made.
    MalformedTable,
}

/// Why a walk ended early, and where in the S/SL program.
///
/// It displays on one line, as in ``sum.ssl:12: in rule `Term`: expected ')', but the input ended``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(super) kind: ErrorKind,
    pub(super) message: String,
    pub(super) file: String,
    pub(super) rule: String,
    pub(super) line: u32,
    pub(super) address: u32,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the rule that was running.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// The line of the S/SL program that was running, counted from 1.
    pub fn line(&self) -> usize {
        self.line as usize
    }

    /// The table address of the instruction that was running, counted from 1.
    pub fn address(&self) -> usize {
        self.address as usize
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}:{}: in rule `{}`: {}",
            self.file, self.line, self.rule, self.message
        )
    }
}

impl core::error::Error for Error {}
