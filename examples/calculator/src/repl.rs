//! Reads statements a line at a time, and runs each entry as soon as it is whole.

use std::io::{self, BufRead, Write};

use llpt_runtime::{Arena, ParseError, decode_text};

use crate::env::{Env, Stop};
use crate::{Failure, calc, complain};

const NAME: &str = "<stdin>";

/// Runs until the input ends. A mistake is reported, and the variables and functions stay.
pub fn run() -> Result<(), Failure> {
    // A function outlives the entry that defines it, so all entries share one arena.
    let arena = Arena::new();
    let mut env = Env::new();
    let mut entry = String::new();
    while let Some(line) = read_line(if entry.is_empty() { "> " } else { "... " })? {
        let outcome = match decode_text(line) {
            Err(error) => Err(Stop::Error(error)),
            Ok(line) => {
                entry.push_str(&line);
                if syntax_error(&entry).is_some_and(|error| error.is_incomplete()) {
                    continue;
                }
                env.run(&arena, arena.alloc_str(&entry))
            }
        };
        entry.clear();
        match outcome {
            Ok(()) => {}
            Err(Stop::Error(error)) => complain(error.report(NAME)),
            Err(stop) => return Err(Failure::Stopped(NAME.into(), stop)),
        }
    }
    // The shell's prompt should begin a line.
    complain("");
    syntax_error(&entry).map_or(Ok(()), |error| {
        Err(Failure::Stopped(NAME.into(), Stop::Error(error)))
    })
}

fn syntax_error(entry: &str) -> Option<ParseError> {
    calc::parse(&Arena::new(), entry).err()
}

fn read_line(prompt: &str) -> Result<Option<Vec<u8>>, Failure> {
    // A prompt that cannot be shown is no reason to stop.
    let _ = write!(io::stderr(), "{prompt}");
    let mut line: Vec<u8> = Vec::new();
    match io::stdin().lock().read_until(b'\n', &mut line) {
        Ok(length) => Ok((length > 0).then_some(line)),
        Err(error) => Err(Failure::Unreadable(NAME.into(), error)),
    }
}
