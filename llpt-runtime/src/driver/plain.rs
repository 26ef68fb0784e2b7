//! The parse that gives a tree or its first error.

use alloc::boxed::Box;

use super::session::Session;
use crate::ParseError;
use crate::lr::{Entry, Tables};
use crate::parser::{Builder, Failure, Language, Parser};
use crate::scanner::Hooks;
use crate::source::{Input, Scanner, check_length};
use crate::stop::Stop;

/// Parses `text` by the start rule numbered `start`. The result is left in `builder`.
pub fn parse(
    tables: &Tables<'_>,
    builder: &mut dyn Language,
    text: &str,
    start: u32,
) -> Result<(), ParseError> {
    check_length(text.len())?;
    let new_parser = || Parser::new(tables, text.into(), start);
    if tables.marks_every_check {
        return Session::new(new_parser()).run(builder).into_result();
    }
    // A valid text needs only the checks that are marked. Without the others, the reductions for a
    // wrong token may lose part of the expected set, or build a node that is too deep. So the
    // error is found by parsing again with all checks, and with no values or actions.
    let mut parser = new_parser();
    parser.checks_every_token = false;
    let stopped = builder.run(&mut parser);
    match parser.source.reason(stopped) {
        stop @ (Stop::Accepted | Stop::ActionFailed(_)) => stop.into_result(),
        _ => {
            let outcome = Session::new(new_parser())
                .run(&mut Recogniser)
                .into_result();
            Err(outcome.expect_err("the same tables reject the same text"))
        }
    }
}

/// Builds nothing, and has no hooks.
struct Recogniser;

impl Hooks for Recogniser {}

impl Scanner for Recogniser {}

impl Language for Recogniser {}

impl Builder for Recogniser {
    fn reduce(&mut self, _: u32, _: &[Entry], _: &mut Input<'_>) -> Result<(), Box<Failure>> {
        Ok(())
    }
}
