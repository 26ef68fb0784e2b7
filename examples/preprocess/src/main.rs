//! `preprocess FILE` lists what a program declares, with its conditions, files and macros worked in.

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use llpt_runtime::{Arena, read_text};
use preprocess::{Compiler, declarations};

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let (outcome, code) = match arguments.as_slice() {
        [path] if path != "-h" && path != "--help" => (list(Path::new(path)), 1),
        _ => (Err("usage: preprocess FILE".into()), 2),
    };
    outcome.map_or_else(
        |message| {
            _ = writeln!(io::stderr(), "{message}");
            ExitCode::from(code)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn list(path: &Path) -> Result<(), String> {
    let name = path.display();
    let text = read_text(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let mut compiler = Compiler::new(path);
    declarations::parse(&Arena::new(), &text, &mut compiler)
        .map_err(|error| error.report(&name))?;
    match io::stdout().write_all(compiler.listing().as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write: {error}"))
        }
        _ => Ok(()),
    }
}
