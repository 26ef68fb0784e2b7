//! `llpt ssl compile`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use llpt_gen::tools::ssl;

use crate::failure::{Outcome, REJECTED};
use crate::grammar;
use crate::terminal::Output;

/// Compile an S/SL program to its table
#[derive(clap::Args)]
#[command(after_help = "Example:\n  llpt ssl compile parser.ssl --format table")]
pub struct Arguments {
    /// The .ssl file
    file: PathBuf,
    /// The form of the table
    #[arg(long, default_value = "listing")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Each line of the program beside its addresses and words
    Listing,
    /// The bare integers
    Table,
    /// The module that a build generates
    Rust,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let checked = grammar::read_program(&arguments.file)?;
    let compiled = checked.require(REJECTED)?;
    let text: String = match arguments.format {
        Format::Listing => compiled.listing(&checked.source),
        Format::Table => {
            let words: Vec<String> = compiled.words.iter().map(i32::to_string).collect();
            words.join(" ") + "\n"
        }
        Format::Rust => ssl::rust(compiled),
    };
    Ok(out.write_all(text.as_bytes())?)
}
