//! `template FILE NAME=VALUE…` fills in a template. Its language is in `template.llpt`.

mod scope;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use llpt_runtime::{Arena, ParseError, read_text};

use crate::scope::Scope;

llpt_runtime::include_grammar!(mod template);

fn main() -> ExitCode {
    let Some((path, mut scope)) = read_arguments(std::env::args_os().skip(1)) else {
        return fail("usage: template FILE [NAME=VALUE]...", 2);
    };
    let text = match render(&path, &mut scope) {
        Ok(text) => text,
        Err(message) => return fail(&message, 1),
    };
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            fail(&format!("error: cannot write: {error}"), 1)
        }
        _ => ExitCode::SUCCESS,
    }
}

fn read_arguments(mut arguments: impl Iterator<Item = OsString>) -> Option<(PathBuf, Scope)> {
    let path = arguments
        .next()
        .filter(|path| path != "-h" && path != "--help")?;
    let mut scope = Scope::default();
    for argument in arguments {
        let (name, value) = argument.to_str()?.split_once('=')?;
        scope.push(name, value);
    }
    Some((path.into(), scope))
}

fn render(path: &Path, scope: &mut Scope) -> Result<String, String> {
    let name = path.display();
    let text = read_text(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let arena = Arena::new();
    let template = template::parse(&arena, &text).map_err(|error| error.report(&name))?;
    template
        .render(scope)
        .map_err(|mistake| ParseError::new(&text, mistake.span, mistake.message).report(&name))
}

fn fail(message: &str, code: u8) -> ExitCode {
    // `eprintln!` would panic on a closed pipe.
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(code)
}
