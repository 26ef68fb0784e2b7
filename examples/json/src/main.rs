//! `json FILE` pretty-prints a JSON text, or says where it is wrong and exits with 1.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use llpt_runtime::{Arena, decode_text, read_bytes, read_stream};

llpt_runtime::include_grammar!(mod json);

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (message, code): (String, u8) = match arguments.as_slice() {
        [path] if path != Path::new("-h") && path != Path::new("--help") => {
            match pretty_print(path) {
                Ok(()) => return ExitCode::SUCCESS,
                Err(message) => (message, 1),
            }
        }
        _ => ("usage: json FILE, or json - for standard input".into(), 2),
    };
    // `eprintln!` would panic on a closed pipe.
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(code)
}

fn pretty_print(path: &Path) -> Result<(), String> {
    let name = path.display();
    let bytes = read(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let text = decode_text(bytes).map_err(|error| error.report(&name))?;
    let arena = Arena::new();
    let value = json::parse(&arena, &text).map_err(|error| error.report(&name))?;
    match print(value) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write: {error}"))
        }
        _ => Ok(()),
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    if path == Path::new("-") {
        read_stream(io::stdin())
    } else {
        read_bytes(path)
    }
}

fn print(value: &json::Value<'_>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    value.write(&mut out, 0)?;
    writeln!(out)?;
    out.flush()
}
