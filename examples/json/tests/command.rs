//! Runs the `json` binary.

use std::io::Write;
use std::process::{Command, Output, Stdio};

fn json(path: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_json"));
    command
        .arg(path)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn feed(input: &[u8], is_read: bool) -> Output {
    let mut child = json("-").stdin(Stdio::piped()).spawn().unwrap();
    child.stdout = child.stdout.take().filter(|_| is_read);
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
fn assert_rejected(input: &[u8], message: &str) {
    let output = feed(input, true);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && output.stdout.is_empty() && errors.contains(message),
        "{errors}"
    );
}

#[test]
fn a_file_is_pretty_printed() {
    let expected = r#"{
  "name": "Zoë",
  "scores": [
    1,
    -2.5e3,
    null
  ],
  "tags": [],
  "address": {
    "known": false
  }
}
"#;
    let output = json("sample.json").output().unwrap();
    assert!(output.status.success());
    assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
}

#[test]
fn a_scalar_keeps_its_spelling() {
    for text in [
        "true",
        "-0",
        "1E+400",
        "0.10",
        "{}",
        r#""\u00e9\/\\\"\n é""#,
    ] {
        let output = feed(format!("\u{feff}\t{text}\r\n").as_bytes(), true);
        assert_eq!(
            String::from_utf8(output.stdout).unwrap(),
            format!("{text}\n")
        );
    }
}

#[test]
fn what_the_rfc_forbids_is_rejected_at_its_place() {
    let cases: [(&str, usize); 12] = [
        ("", 1),
        ("[1,]", 4),
        ("{\"a\":1,}", 8),
        ("{a:1}", 2),
        ("012", 2),
        ("+1", 1),
        ("1.", 2),
        ("'a'", 1),
        ("\"a\tb\"", 1),
        ("\"\\x41\"", 1),
        ("[] // comment", 4),
        ("\u{c}1", 1),
    ];
    for (text, column) in cases {
        assert_rejected(text.as_bytes(), &format!("-:1:{column}\n"));
    }
    assert_rejected(b"\"caf\xe9\"", "not UTF-8");
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth: usize| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    assert!(feed(nested(1024).as_bytes(), true).status.success());
    assert_rejected(nested(1025).as_bytes(), "deep");
    assert_rejected(nested(100_000).as_bytes(), "deep");
}

#[test]
fn a_missing_file_is_named() {
    let output = json("missing.json").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(
        output
            .stderr
            .starts_with(b"error: cannot read missing.json")
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let output = feed(b"[1]", false);
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
