//! What passes between the machine and the code around it.

use super::ErrorKind;

/// The streams and mechanisms that a table works on. Any method may end the walk.
pub trait Host {
    /// The host's reason to end the walk.
    type Stop;

    /// The next token, or `None` at the end of the input.
    ///
    /// It is called only when an instruction needs the token, and perhaps several times. Only
    /// [`accept`](Self::accept), [`skip`](Self::skip) and operations may change the answer.
    fn peek(&mut self) -> Result<Option<i32>, Self::Stop>;

    /// [`peek`](Self::peek), for a host whose next token depends on what the walk would do with it.
    #[inline(always)]
    fn peek_from(&mut self, _point: Point<'_>) -> Result<Option<i32>, Self::Stop> {
        self.peek()
    }

    /// Reads the token that `peek` has just given.
    fn accept(&mut self) -> Result<(), Self::Stop>;

    /// Takes an output token.
    fn emit(&mut self, token: i32) -> Result<(), Self::Stop>;

    /// Takes an error signal.
    fn error(&mut self, signal: i32) -> Result<(), Self::Stop>;

    /// Does a semantic operation, and returns its result: any number for an update operation, and
    /// `None` if there is no such operation.
    fn operate(&mut self, operation: i32, parameter: i32) -> Result<Option<i32>, Self::Stop>;

    /// A repair goes on as if `token` had been read.
    fn insert(&mut self, _token: i32) -> Result<(), Self::Stop> {
        Ok(())
    }

    /// A repair drops the token that `peek` has just given.
    fn skip(&mut self) -> Result<(), Self::Stop> {
        self.accept()
    }
}

/// Where a walk stands when it needs a token.
#[derive(Clone, Copy, Debug)]
pub struct Point<'m> {
    /// The address of the instruction.
    pub address: usize,
    /// The return addresses, oldest first.
    pub stack: &'m [u32],
    /// How many of those calls were already under way at the last such point.
    pub unchanged: usize,
}

/// The error signals that the walker itself emits. By default it emits none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signals {
    /// The value of `eSyntaxError`.
    pub syntax_error: Option<i32>,
    /// The value of `ePrematureEndOfFile`.
    pub premature_end: Option<i32>,
    /// The value of `eExtraneousProgramText`.
    pub extra_input: Option<i32>,
}

/// Why the machine could not go on. [`Machine::address`](super::machine::Machine::address) says where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// What went wrong.
    pub kind: ErrorKind,
    /// The token that an `input` instruction required.
    pub expected: Option<i32>,
    /// If that instruction is the default of a choice, the address of the choice's table.
    pub choice: Option<u32>,
    /// The token that was next, or the value that a choice had no alternative for.
    pub found: Option<i32>,
}

/// Why a walk ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt<Stop> {
    /// The host asked for it.
    Stopped(Stop),
    /// The machine could not go on.
    Fault(Fault),
}

impl<Stop> From<Stop> for Halt<Stop> {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

#[cold]
pub fn fault<Stop>(kind: ErrorKind, found: Option<i32>) -> Halt<Stop> {
    Halt::Fault(Fault {
        kind,
        expected: None,
        choice: None,
        found,
    })
}

pub fn malformed<Stop>() -> Halt<Stop> {
    fault(ErrorKind::MalformedTable, None)
}
