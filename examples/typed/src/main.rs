//! `typed FILE` checks a program and runs it. Its language is in `typed.llpt`.

mod env;
mod value;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use llpt_runtime::indentation::Layout;
use llpt_runtime::{Arena, ParseError, Scopes, read_text};

use crate::value::Type;

llpt_runtime::include_grammar!(mod typed);

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (outcome, code) = match paths.as_slice() {
        [path] if !path.to_string_lossy().starts_with('-') => (run(path), 1),
        _ => (Err("usage: typed FILE".into()), 2),
    };
    outcome.map_or_else(
        |message| {
            // `eprintln!` would panic on a closed pipe.
            let _ = writeln!(io::stderr(), "{message}");
            ExitCode::from(code)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(path: &Path) -> Result<(), String> {
    let name = path.display();
    let text = read_text(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let arena = Arena::new();
    let mut type_names: Scopes<&str, ()> = Scopes::new();
    for built_in in Type::BUILT_IN {
        type_names.insert(built_in.name, ());
    }
    let program = typed::parse(&arena, &text, &mut Layout::new(), &mut type_names)
        .map_err(|error| error.report(&name))?;
    program
        .run(&mut io::stdout().lock())
        .map_err(|mistake| ParseError::new(&text, mistake.span, mistake.message).report(&name))
}
