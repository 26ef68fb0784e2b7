//! What all commands have in common.

use crate::folder::{Folder, Run, assert_has};

#[test]
fn every_command_has_help_with_an_example() {
    let folder = Folder::new();
    let mut waiting: Vec<String> = vec![String::new()];
    let mut count: usize = 0;
    while let Some(command) = waiting.pop() {
        let help = folder.run(&format!("{command} --help"), "").exits(0).out;
        let (_, example) = help.split_once("Example:").expect(&help);
        assert_has(example, &[&format!("llpt{command}")]);
        let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
        let names = listed.map_while(|line| line.split_whitespace().next());
        waiting.extend(
            names
                .filter(|&name| name != "help")
                .map(|name| format!("{command} {name}")),
        );
        count += 1;
    }
    assert!(count > 10);
}

#[test]
fn a_usage_error_is_exit_2() {
    for line in [
        "",
        "check",
        "parse sums.llpt --format xml",
        "sample sums.llpt --size 1000001",
    ] {
        assert_eq!(Folder::new().run(line, "").exits(2).out, "");
    }
}

#[test]
fn colour_goes_only_where_it_is_wanted() {
    let folder = Folder::new();
    let has_colour = |option: &str, variables: &[&str]| {
        let mut command = folder.command(&format!("parse else.llpt {option}"));
        let run = Run::of(command.envs(variables.iter().map(|name| (name, "1"))), b".");
        [run.out, run.err].map(|text| text.contains('\x1b'))
    };
    assert_eq!(has_colour("", &[]), [false; 2]);
    assert_eq!(has_colour("--color always", &[]), [true; 2]);
    assert_eq!(has_colour("", &["CLICOLOR_FORCE"]), [true; 2]);
    assert_eq!(has_colour("", &["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
    assert_eq!(has_colour("--color never", &["CLICOLOR_FORCE"]), [false; 2]);
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let folder = Folder::new();
    folder.write("one.txt", "1");
    folder.write("tokens.txt", "number");
    for (line, code) in [
        ("--help", 0),
        ("check sums.llpt", 0),
        ("check broken.llpt sums.llpt", 1),
        ("check broken.llpt --format json", 1),
        ("parse sums.llpt one.txt --trace", 0),
        ("parse sums.llpt one.txt --watch", 0),
        ("parse else.llpt one.txt --format json", 1),
        ("expand sums.llpt", 0),
        ("report sums.llpt", 0),
        ("report sums.llpt --html", 0),
        ("sample sums.llpt --count 1000000000", 0),
        ("ssl compile sum.ssl", 0),
        ("ssl run sum.ssl tokens.txt", 0),
        ("completions bash", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(line);
        let status = command
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status();
        assert_eq!(status.unwrap().code(), Some(code), "{line}");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::new()
            .run(&format!("completions {shell}"), "")
            .exits(0)
            .out;
        assert_has(&script, &["sample", "seed"]);
    }
}

#[test]
fn files_are_read_as_windows_saves_them() {
    let folder = Folder::new();
    let utf16 = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    folder.write("wide.llpt", utf16(crate::SUMS));
    folder.write("wide.ssl", utf16(crate::SUM_PROGRAM));
    let run = folder
        .run("parse wide.llpt --format sexp", utf16("7\n"))
        .exits(0);
    assert_eq!(run.out, "(Sum::Number \"7\")\n");
    assert_eq!(
        folder
            .run("ssl run wide.ssl", utf16("number\n"))
            .exits(0)
            .out,
        "push\n"
    );
}

#[test]
fn a_grammar_may_end_its_lines_with_carriage_returns() {
    let grammar = format!("// A comment.\n{}", crate::BROKEN).replace('\n', "\r");
    let run = Folder::new().run("check -", grammar).exits(1);
    assert_has(&run.err, &["undefined-symbol", "<stdin>:3:12"]);
}

#[test]
fn bytes_that_are_no_text_get_their_place_and_cause() {
    let folder = Folder::new();
    for (line, code) in [
        ("check -", 1),
        ("parse sums.llpt", 1),
        ("parse - else.llpt", 2),
        ("ssl run sum.ssl", 1),
    ] {
        let run = folder.run(line, b"\n gr\xf6\xdfe").exits(code);
        assert_has(&run.err, &["<stdin>:2:4", "Latin-1"]);
    }
}

#[test]
fn a_grammar_with_errors_gives_no_result() {
    let folder = Folder::new();
    for (command, file) in [
        ("expand", "broken.llpt"),
        ("report", "broken.llpt"),
        ("sample", "broken.llpt"),
        ("ssl compile", "broken.ssl"),
    ] {
        let run = folder.run(&format!("{command} {file}"), "").exits(1);
        assert_eq!(run.out, "");
        assert_has(&run.err, &["error[", &format!("{file}:")]);
    }
}

// Elsewhere the file may not be sparse.
#[cfg(unix)]
#[test]
fn a_file_of_4_gib_is_refused_unread() {
    let folder = Folder::new();
    let file = std::fs::File::create(folder.path("vast.txt")).unwrap();
    file.set_len(1 << 32).unwrap();
    let run = folder.run("parse sums.llpt vast.txt", "").exits(2);
    assert_has(&run.err, &["vast.txt", "the limit is 4 GiB"]);
}
