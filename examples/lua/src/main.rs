//! `lua FILE…` reports every syntax error in Lua 5.4 files, and exits with 1 if there is one.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use llpt_runtime::{ParseError, decode_text, read_bytes, read_stream};

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    // Errors in writing are dropped: the exit code must be right even on a closed pipe.
    let mut out = BufWriter::new(io::stderr().lock());
    if paths.is_empty() || paths[0] == Path::new("-h") || paths[0] == Path::new("--help") {
        let _ = writeln!(out, "usage: lua FILE..., where - is standard input");
        return ExitCode::from(2);
    }
    let mut code = ExitCode::SUCCESS;
    for message in paths.iter().flat_map(|path| messages(path)) {
        let _ = writeln!(out, "{message}");
        code = ExitCode::FAILURE;
    }
    code
}

fn messages(path: &Path) -> Vec<String> {
    let name = path.display();
    let read: io::Result<Vec<u8>> = match path == Path::new("-") {
        true => read_stream(io::stdin()),
        false => read_bytes(path),
    };
    let errors: Vec<ParseError> = match read.map(decode) {
        Ok(Ok(text)) => lua::errors(&text),
        Ok(Err(error)) => vec![error],
        Err(error) => return vec![format!("error: cannot read {name}: {error}")],
    };
    errors.iter().map(|error| error.report(&name)).collect()
}

/// Lua allows any bytes in strings and comments, so only what begins like UTF-16 must be valid.
fn decode(bytes: Vec<u8>) -> Result<String, ParseError> {
    match bytes[..] {
        [0 | 0xfe | 0xff, ..] | [_, 0, ..] => decode_text(bytes),
        _ => Ok(String::from_utf8_lossy(&bytes).into_owned()),
    }
}
