//! `llpt sample`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use llpt_gen::tools::sample::{MAX_SIZE, Sampler};

use crate::failure::{Failure, Outcome, REJECTED};
use crate::grammar;
use crate::terminal::{self, Output};

/// Print random sentences that a grammar accepts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  llpt sample calc.llpt --seed 7 --count 5 --size 12")]
pub struct Arguments {
    /// The .llpt file
    grammar: PathBuf,
    /// The same seed gives the same sentences on every machine
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many sentences to print. They need not differ
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// The most tokens in a sentence, unless the grammar needs more
    #[arg(long, value_name = "N", default_value_t = 30)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=MAX_SIZE as i64))]
    size: u32,
    /// The start rule [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Each sentence as it is, with a line break after it
    Text,
    /// Each sentence as a JSON string on a line, for those that hold line breaks
    Jsonl,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let checked = grammar::read(&arguments.grammar)?;
    let analysis = checked.require(REJECTED)?;
    let start = grammar::start_rule(analysis, arguments.start.as_deref())?;
    let mut sampler = Sampler::new(analysis, start, arguments.seed);
    let is_sole_text = arguments.count == 1 && !io::stdout().is_terminal();
    for _ in 0..arguments.count {
        let sentence = sampler
            .sentence(arguments.size as usize)
            .map_err(|reason| {
                terminal::say(&format!("error: {}: {reason}", checked.source.name()));
                Failure::Exit(REJECTED)
            })?;
        match arguments.format {
            Format::Jsonl => writeln!(out, "{}", serde_json::Value::from(sentence)),
            // What is piped into `llpt parse` must parse, also where line breaks are not skipped.
            Format::Text if is_sole_text && !sampler.accepts(&format!("{sentence}\n")) => {
                write!(out, "{sentence}")
            }
            Format::Text => writeln!(out, "{sentence}"),
        }?;
    }
    Ok(())
}
