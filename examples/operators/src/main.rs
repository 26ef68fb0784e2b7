//! `operators FILE` prints each expression of a file in postfix order.
//!
//! The file can declare operators, with `infixl`, `infixr` or `infix` and a priority.
//! See `sample.txt`.

mod syntax;
mod table;

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn run() -> Result<ExitCode, Box<dyn Error>> {
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let (Some(path), None) = (arguments.next(), arguments.next()) else {
        return Err("usage: operators FILE".into());
    };
    let name = path.display();
    let text = llpt_runtime::read_text(&path).map_err(|error| format!("{name}: {error}"))?;
    match syntax::to_postfix(&text) {
        Ok(lines) => {
            let mut out = std::io::stdout().lock();
            lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
            Ok(ExitCode::SUCCESS)
        }
        Err(error) => {
            eprintln!("{}", error.report(name));
            Ok(ExitCode::FAILURE)
        }
    }
}
