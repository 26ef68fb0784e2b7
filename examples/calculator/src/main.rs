//! A desk calculator. Its syntax and its semantics are both in `calc.llpt`.

mod env;
mod repl;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use llpt_runtime::{Arena, decode_text, read_bytes, read_stream};

use crate::env::{Env, STACK_BYTES, Stop};

llpt_runtime::include_grammar!(mod calc);

const USAGE: &str = "\
usage: calculator FILE       run a file
       calculator -e TEXT    run the text
       calculator [-]        run standard input; on a terminal, a line at a time
       calculator -i         run standard input a line at a time, even from a pipe

example: calculator -e 'func square(x) x * x; print square(1.5);'";

/// Why the calculator ends with an error. A string is the name of the input.
enum Failure {
    Usage,
    Unreadable(String, io::Error),
    Stopped(String, Stop),
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    let failure = match thread
        .spawn(move || run(&arguments))
        .map(|thread| thread.join())
    {
        Ok(Ok(Ok(()))) => return ExitCode::SUCCESS,
        Ok(Ok(Err(failure))) => failure,
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => {
            complain(format!(
                "error: cannot reserve a stack of {} MiB: {error}",
                STACK_BYTES >> 20
            ));
            return ExitCode::FAILURE;
        }
    };
    match failure {
        Failure::Usage => {
            complain(USAGE);
            return ExitCode::from(2);
        }
        Failure::Unreadable(name, error) => complain(format!("error: cannot read {name}: {error}")),
        Failure::Stopped(name, Stop::Error(error)) => complain(error.report(name)),
        // The reader has all that it wants, as in `calculator FILE | head`.
        Failure::Stopped(_, Stop::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Failure::Stopped(_, Stop::Output(error)) => {
            complain(format!("error: cannot write: {error}"))
        }
    }
    ExitCode::FAILURE
}

fn run(arguments: &[OsString]) -> Result<(), Failure> {
    match arguments {
        [] if io::stdin().is_terminal() => repl::run(),
        [] => run_program("<stdin>", read_stream(io::stdin())),
        [flag] if flag == "-" => run(&[]),
        [flag] if flag == "-i" => repl::run(),
        [flag] if flag == "-h" || flag == "--help" => writeln!(io::stdout(), "{USAGE}")
            .map_err(|error| Failure::Stopped(String::new(), Stop::Output(error))),
        [flag, text] if flag == "-e" => run_program("<text>", Ok(text.as_encoded_bytes().to_vec())),
        [path] if !path.as_encoded_bytes().starts_with(b"-") => {
            run_program(&path.to_string_lossy(), read_bytes(path))
        }
        _ => Err(Failure::Usage),
    }
}

fn run_program(name: &str, bytes: io::Result<Vec<u8>>) -> Result<(), Failure> {
    let bytes = bytes.map_err(|error| Failure::Unreadable(name.into(), error))?;
    decode_text(bytes)
        .map_err(Stop::Error)
        .and_then(|text| Env::new().run(&Arena::new(), &text))
        .map_err(|stop| Failure::Stopped(name.into(), stop))
}

/// As `eprintln!`, which would panic on a closed pipe.
fn complain(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
