//! Handles a parser's stops and resumes it: for coroutines, for recovery, and for each way to parse.

mod coroutines;
mod detailed;
mod plain;
mod session;
mod statements;

pub use detailed::{Options, Parsed, parse_detailed, with_values};
pub use plain::parse;
pub use statements::{Abandon, Statements};
