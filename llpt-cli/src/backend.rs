//! Choosing a backend, and taking a grammar through the S/SL one.

use std::path::Path;

use clap::ValueEnum;
use llpt_gen::tools::backend::{self, Program};
use llpt_gen::tools::pipeline::Analysis;

use crate::failure::Outcome;
use crate::grammar::{self, Checked};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Backend {
    /// The LR tables
    Lalr,
    /// The table of the S/SL program that `llpt ssl emit` prints
    Ssl,
}

/// Reads a grammar. Under the S/SL backend there is a program too, unless there are errors.
pub fn read(path: &Path, backend: Backend) -> Outcome<(Checked<Analysis>, Option<Program>)> {
    let mut program: Option<Program> = None;
    let checked = grammar::read_then(path, |analysis, source, diagnostics| {
        if backend == Backend::Ssl {
            program = backend::translate(analysis, source, diagnostics);
        }
    })?;
    Ok((checked, program))
}
