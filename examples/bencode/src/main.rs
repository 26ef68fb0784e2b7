//! `bencode FILE` prints the value in a bencoded file, such as a `.torrent`.
//!
//! It exits with 1 if the file is malformed, cut short or nested too deeply, and with 2 if it
//! cannot be read.

mod syntax;
mod value;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [path] = arguments.as_slice() else {
        eprintln!("usage: bencode FILE");
        return ExitCode::from(2);
    };
    let bytes = match llpt_runtime::read_bytes(path) {
        Ok(bytes) => bytes,
        Err(error) => {
            eprintln!("error: cannot read {}: {error}", path.display());
            return ExitCode::from(2);
        }
    };
    let value = match syntax::parse(&bytes) {
        Ok(value) => value,
        Err(error) => {
            let offset = error.span().start();
            eprintln!(
                "error: {}: byte {offset}: {}",
                path.display(),
                error.message()
            );
            return ExitCode::FAILURE;
        }
    };
    let mut out = BufWriter::new(io::stdout().lock());
    match writeln!(out, "{value}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write the value: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::SUCCESS,
    }
}
