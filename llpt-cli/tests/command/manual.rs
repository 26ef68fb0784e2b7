//! The sessions in docs/command.md and docs/tutorial.md are real.

use crate::folder::Folder;

/// Runs each session of `llpt`, with the latest grammar above it in the file `grammar`, and counts them.
fn run_sessions(page: &str, grammar: &str) -> usize {
    let folder = Folder::new();
    folder.write(grammar, "");
    let mut count: usize = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let (language, text) = block.split_once('\n').unwrap();
        if language.starts_with("llpt") {
            folder.write(grammar, text);
        } else if language == "console" && !text.starts_with("$ cargo run") {
            let (line, shown) = text.split_once('\n').unwrap();
            let (pipe, arguments) = line.split_once("llpt ").unwrap();
            let input = pipe.split('\'').nth(1).unwrap_or("");
            let run = folder.run(arguments, format!("{input}\n"));
            assert_eq!(run.err + &run.out, shown, "{line}");
            count += 1;
        }
    }
    count
}

#[test]
fn each_session_prints_what_the_manual_shows() {
    assert!(run_sessions(include_str!("../../../docs/command.md"), "calc.llpt") >= 4);
}

#[test]
fn each_session_prints_what_the_tutorial_shows() {
    assert!(run_sessions(include_str!("../../../docs/tutorial.md"), "src/tally.llpt") >= 6);
}
