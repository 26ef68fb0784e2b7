//! The sessions in docs/command.md are real.

use crate::folder::Folder;

const MANUAL: &str = include_str!("../../../docs/command.md");

fn blocks(language: &str) -> Vec<&'static str> {
    let fenced = MANUAL.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn each_session_prints_what_the_manual_shows() {
    let folder = Folder::new();
    folder.write("calc.llpt", blocks("llpt")[0]);
    let sessions = blocks("console");
    assert!(sessions.len() >= 4);
    for session in sessions {
        let (line, shown) = session.split_once('\n').unwrap();
        let (pipe, arguments) = line.split_once("llpt ").unwrap();
        let input = pipe.split('\'').nth(1).unwrap_or("");
        let run = folder.run(arguments, format!("{input}\n"));
        assert_eq!(run.err + &run.out, shown, "{line}");
    }
}
