//! `llpt check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use llpt_gen::tools::pipeline::Analysis;
use serde::Serialize;

use crate::failure::{self, Failure, Outcome, REJECTED, UNUSABLE};
use crate::files;
use crate::grammar::{self, Message};
use crate::terminal::{self, Output, counted};

/// Show the errors, warnings and size of grammars
#[derive(clap::Args)]
#[command(
    after_help = "Exits with 1 if a grammar has errors, and with 2 if a file cannot be read.\n\n\
    Example:\n  llpt check src/*.llpt"
)]
pub struct Arguments {
    /// The .llpt or .ssl files
    #[arg(required = true, value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Diagnostics on standard error, and a line for each grammar on standard output
    Text,
    /// One object on standard output
    Json,
}

/// Each is None where errors have stopped the generator before it.
#[derive(Clone, Copy, Default, Serialize)]
struct Counts {
    lalr_states: Option<usize>,
    states: Option<usize>,
    contexts: Option<usize>,
    shift_reduce: Option<usize>,
    reduce_reduce: Option<usize>,
}

impl Counts {
    fn of(analysis: &Analysis) -> Self {
        let parser = &analysis.parser;
        Self {
            lalr_states: Some(parser.lalr_state_count),
            states: Some(parser.states.len()),
            contexts: Some(analysis.scanner.contexts.len()),
            shift_reduce: Some(parser.findings.shift_reduce_count),
            reduce_reduce: Some(parser.findings.reduce_reduce_count),
        }
    }

    fn plus(self, other: Self) -> Self {
        let add = |a: Option<usize>, b: Option<usize>| a.into_iter().chain(b).reduce(|a, b| a + b);
        Self {
            lalr_states: add(self.lalr_states, other.lalr_states),
            states: add(self.states, other.states),
            contexts: add(self.contexts, other.contexts),
            shift_reduce: add(self.shift_reduce, other.shift_reduce),
            reduce_reduce: add(self.reduce_reduce, other.reduce_reduce),
        }
    }
}

#[derive(Serialize)]
struct Summary {
    file: String,
    #[serde(flatten)]
    counts: Counts,
    errors: usize,
    warnings: usize,
}

/// The same shape for any number of grammars, so that a script may pass a pattern.
#[derive(Default, Serialize)]
struct Report {
    #[serde(flatten)]
    totals: Counts,
    diagnostics: Vec<Message>,
    grammars: Vec<Summary>,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    files::refuse_shared_input(arguments.grammars.iter().map(PathBuf::as_path))?;
    let mut report = Report::default();
    let mut exit_code: u8 = 0;
    let mut written: io::Result<()> = Ok(());
    for path in &arguments.grammars {
        let (counts, messages) = match check(path) {
            Err(Failure::Unusable(message)) => {
                exit_code = UNUSABLE;
                let message = Message::unreadable(files::name(path), message);
                (Counts::default(), vec![message])
            }
            other => other?,
        };
        let errors = messages.iter().filter(|each| each.is_error()).count();
        if errors > 0 {
            exit_code = exit_code.max(REJECTED);
        }
        let summary = Summary {
            file: files::name(path),
            counts,
            errors,
            warnings: messages.len() - errors,
        };
        if arguments.format == Format::Text {
            for message in &messages {
                terminal::say(&format!("{}\n", message.rendered));
            }
            written = written.and_then(|()| write_summary(&summary, out));
        }
        report.totals = report.totals.plus(counts);
        report.diagnostics.extend(messages);
        report.grammars.push(summary);
    }
    if arguments.format == Format::Json {
        let json = serde_json::to_writer(&mut *out, &report).map_err(io::Error::from);
        written = json.and_then(|()| writeln!(out));
    }
    failure::exit_after(written, exit_code)
}

fn check(path: &Path) -> Outcome<(Counts, Vec<Message>)> {
    if grammar::is_ssl(path) {
        let checked = grammar::read_program(path)?;
        return Ok((Counts::default(), checked.messages));
    }
    let checked = grammar::read(path)?;
    let counts = checked.result.as_ref().map(Counts::of);
    Ok((counts.unwrap_or_default(), checked.messages))
}

fn write_summary(summary: &Summary, out: &mut Output) -> io::Result<()> {
    let counts = summary.counts;
    let splits = counts.states.zip(counts.lalr_states);
    let parts: Vec<String> = [
        (Some(summary.errors), "error"),
        (Some(summary.warnings), "warning"),
        (counts.states, "state"),
        (splits.map(|(all, lalr)| all.saturating_sub(lalr)), "split"),
        (counts.contexts, "lexical context"),
        (counts.shift_reduce, "shift/reduce conflict"),
        (counts.reduce_reduce, "reduce/reduce conflict"),
    ]
    .into_iter()
    .filter_map(|(count, noun)| Some(counted(count.filter(|&count| count > 0)?, noun)))
    .collect();
    let verdict = (summary.errors == 0).then(|| "ok".to_string());
    let parts: Vec<String> = verdict.into_iter().chain(parts).collect();
    writeln!(out, "{}: {}", summary.file, parts.join(", "))?;
    out.flush()
}
