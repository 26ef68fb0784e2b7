//! Every file that a command reads comes through here.

use std::io;
use std::path::Path;

use llpt_runtime::{ParseError, read_bytes, read_stream};

use crate::failure::{Failure, Outcome};

/// A file that could be read.
pub struct File {
    /// What messages call it.
    pub name: String,
    /// Its text, or the place where it stops being text.
    pub text: Result<String, ParseError>,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) {
        "<stdin>".into()
    } else {
        path.display().to_string()
    }
}

/// Reads the file at `path`, or standard input for `-`.
pub fn read(path: &Path) -> Outcome<File> {
    let name = name(path);
    let bytes: io::Result<Vec<u8>> = if is_standard_input(path) {
        read_stream(io::stdin())
    } else {
        read_bytes(path)
    };
    match bytes {
        Ok(bytes) => Ok(File {
            name,
            text: llpt_runtime::decode_text(bytes),
        }),
        Err(error) => Err(Failure::Unusable(format!("cannot read {name}: {error}"))),
    }
}

/// Standard input can be read only once.
pub fn refuse_shared_input<'p>(paths: impl IntoIterator<Item = &'p Path>) -> Outcome {
    if paths
        .into_iter()
        .filter(|path| is_standard_input(path))
        .count()
        > 1
    {
        let message = "only one of the files can be standard input; give the others by name";
        return Err(Failure::Unusable(message.into()));
    }
    Ok(())
}
