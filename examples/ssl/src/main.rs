//! Checks the expression on the command line: `cargo run -p llpt-example-ssl -- 'max(x, 2) < 3'`.

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let analysis = match llpt_example_ssl::analyse(&words.join(" ")) {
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
