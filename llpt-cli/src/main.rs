//! The `llpt` command. Each of its commands is a module with an `Arguments` and a `run`.

mod backend;
mod build;
mod check;
mod compare;
mod completions;
mod expand;
mod failure;
mod files;
mod grammar;
mod import_command;
mod parse;
mod report;
mod sample;
mod ssl;
mod terminal;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::failure::{Failure, Outcome};
use crate::terminal::{Colour, Output};

/// Check, try out and inspect .llpt grammars and S/SL programs
#[derive(Parser)]
#[command(
    name = "llpt",
    version,
    after_help = "Example:\n  echo '1 + 2' | llpt parse calc.llpt"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to use colour. `auto` does on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: Colour,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Parse(parse::Arguments),
    Expand(expand::Arguments),
    Report(report::Arguments),
    Build(build::Arguments),
    Sample(sample::Arguments),
    Import(import_command::Arguments),
    Ssl(ssl::Arguments),
    Compare(compare::Arguments),
    Completions(completions::Arguments),
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arguments.color.apply();
    let mut out = Output::new();
    let outcome = run(&arguments.command, &mut out);
    let flushed = out.flush().map_err(Failure::from);
    ExitCode::from(failure::conclude(outcome.and(flushed)))
}

fn run(command: &Command, out: &mut Output) -> Outcome {
    match command {
        Command::Check(arguments) => check::run(arguments, out),
        Command::Parse(arguments) => parse::run(arguments, out),
        Command::Expand(arguments) => expand::run(arguments, out),
        Command::Report(arguments) => report::run(arguments, out),
        Command::Build(arguments) => build::run(arguments, out),
        Command::Sample(arguments) => sample::run(arguments, out),
        Command::Import(arguments) => import_command::run(arguments, out),
        Command::Ssl(arguments) => ssl::run(arguments, out),
        Command::Compare(arguments) => compare::run(arguments, out),
        Command::Completions(arguments) => completions::run(arguments, out),
    }
}
