//! `lua FILE…` reports every syntax error in Lua 5.4 files, and exits with 1 if there is one.

use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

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
    let mut bytes: Vec<u8> = Vec::new();
    let read: io::Result<()> = match path == Path::new("-") {
        true => io::stdin().read_to_end(&mut bytes).map(drop),
        false => std::fs::read(path).map(|content| bytes = content),
    };
    if let Err(error) = read {
        return vec![format!("error: cannot read {name}: {error}")];
    }
    // Lua allows any bytes in strings and comments.
    let errors = lua::errors(&String::from_utf8_lossy(&bytes));
    errors.iter().map(|error| error.report(&name)).collect()
}
