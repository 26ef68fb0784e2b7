//! The error of a build.

use std::{fmt, io};

/// Why a build failed. It displays as the diagnostics, ready to print.
pub struct Error {
    text: String,
}

impl Error {
    pub(super) fn new(text: String) -> Self {
        Self { text }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(format!("error: {error}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// As readable as `Display`, since this is what `unwrap` and a `main` that returns it will show.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

impl std::error::Error for Error {}
