//! `llpt ssl emit`.

use std::io::Write;
use std::path::PathBuf;

use crate::backend::{self, Backend};
use crate::failure::{Failure, Outcome, REJECTED};
use crate::terminal::Output;

/// Print the S/SL program that is equivalent to a grammar
#[derive(clap::Args)]
#[command(after_help = "Example:\n  llpt ssl emit calc.llpt > calc.ssl")]
pub struct Arguments {
    /// The .llpt file
    grammar: PathBuf,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let (checked, program) = backend::read(&arguments.grammar, Backend::Ssl)?;
    checked.say_messages();
    let program = program.ok_or(Failure::Exit(REJECTED))?;
    Ok(out.write_all(program.text.text().as_bytes())?)
}
