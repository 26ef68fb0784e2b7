//! Checks the expression on the command line: `cargo run -p llpt-example-ssl -- 'max(x, 2) < 3'`.

use std::ffi::OsString;
use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().skip(1).collect();
    let text: OsString = words.join(" ".as_ref());
    let analysis = match llpt_example_ssl::analyse(&text.to_string_lossy()) {
        Ok(analysis) => analysis,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    };
    let type_name = analysis.type_name.unwrap_or("unknown");
    println!("{} : {type_name}", analysis.postfix);
    for problem in &analysis.problems {
        eprintln!("error at offset {}: {}", problem.offset, problem.message);
    }
    ExitCode::from(u8::from(!analysis.problems.is_empty()))
}
