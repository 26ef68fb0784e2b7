//! `llpt import`.

use std::io::Write;
use std::path::PathBuf;

use llpt_cli::import::{self, Notation};

use crate::failure::{Outcome, REJECTED};
use crate::grammar::Checked;
use crate::terminal::{self, Output};

/// Print a yacc, Bison or PRSTAB grammar as .llpt
#[derive(clap::Args)]
#[command(after_help = "Example:\n  llpt import parse.y > src/parse.llpt")]
pub struct Arguments {
    /// The grammar. Its notation is told from its text
    file: PathBuf,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let checked = Checked::read(&arguments.file, |source, diagnostics| {
        import::import(source, Notation::of(source))
            .map_err(|error| diagnostics.push(*error))
            .ok()
    })?;
    let imported = checked.require(REJECTED)?;
    for loss in &imported.losses {
        let excerpt = checked.source.excerpt(loss.place);
        let (name, line, column) = (checked.source.name(), excerpt.line, excerpt.column);
        terminal::say(&format!(
            "warning: {name}:{line}:{column}: {}",
            loss.message
        ));
    }
    Ok(out.write_all(imported.text.as_bytes())?)
}
