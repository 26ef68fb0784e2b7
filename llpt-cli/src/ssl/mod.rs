//! `llpt ssl`.

mod compile;
mod emit;
mod run;

use clap::Subcommand;

use crate::failure::Outcome;
use crate::terminal::Output;

/// Compile and run S/SL programs, and make one from a grammar
#[derive(clap::Args)]
#[command(after_help = "Example:\n  llpt ssl compile parser.ssl")]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Compile(compile::Arguments),
    Run(run::Arguments),
    Emit(emit::Arguments),
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    match &arguments.command {
        Command::Compile(arguments) => compile::run(arguments, out),
        Command::Run(arguments) => run::run(arguments, out),
        Command::Emit(arguments) => emit::run(arguments, out),
    }
}
