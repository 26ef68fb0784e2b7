//! How a command ends.

use std::io;

use crate::terminal;

/// The exit code where what the command was asked to judge is wrong.
pub const REJECTED: u8 = 1;
/// The exit code where the command could not do its work.
pub const UNUSABLE: u8 = 2;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// All has been said, and only the exit code is left.
    Exit(u8),
    /// A usage error or an unreadable file.
    Unusable(String),
    /// Standard output takes no more.
    Output(io::Error),
}

/// Only writes to standard output use `?` on an `io::Error`: any other names its file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Says what is left to say, and gives the exit code.
pub fn conclude(outcome: Outcome) -> u8 {
    let message = match outcome {
        Ok(()) => return 0,
        Err(Failure::Exit(code)) => return code,
        // The reader has all that it wants, as `head` does.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
        Err(Failure::Output(error)) => format!("cannot write to standard output: {error}"),
        Err(Failure::Unusable(message)) => message,
    };
    terminal::say(&format!("error: {message}"));
    UNUSABLE
}

/// Ends with `code`, even if the report of it met a closed pipe.
pub fn exit_after(written: io::Result<()>, code: u8) -> Outcome {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ if code == 0 => Ok(()),
        _ => Err(Failure::Exit(code)),
    }
}
