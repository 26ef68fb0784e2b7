//! The `bencode` command, run on files.

use std::path::Path;
use std::process::Command;

/// The exit code, and standard output followed by standard error.
fn run(name: &str, input: &[u8]) -> (i32, String) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bencode");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), input).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_bencode"));
    let output = command.current_dir(folder).arg(name).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

#[test]
fn values_are_printed() {
    let cases: [(&[u8], &str); 8] = [
        (b"i0e", "0"),
        (b"i-42e", "-42"),
        (
            b"i123456789012345678901234567890e",
            "123456789012345678901234567890",
        ),
        (b"0:", r#""""#),
        (b"5:a:e\n\x1b", r#""a:e\n\u{1b}""#),
        (b"2:\xff\0", r#"b"\xff\x00""#),
        (b"llei1edee", "[[], 1, {}]"),
        (b"d0:i1e1:al2:\xc3\xa9ee", r#"{"": 1, "a": ["é"]}"#),
    ];
    for (input, printed) in cases {
        assert_eq!(run("good", input), (0, format!("{printed}\n")));
    }
}

#[test]
fn malformed_input_gets_its_place_and_cause() {
    let any_value = "'d', 'i', 'l' or a string's length";
    let cases: [(&[u8], &str); 12] = [
        (b"", &format!("0: expected {any_value}, found end of input")),
        (b"\xff", &format!("0: expected {any_value}, found '\\xff'")),
        (b"ie", "1: expected '-', '0' or '1'..='9', found 'e'"),
        (b"i-0e", "2: expected '1'..='9', found '0'"),
        (b"i03e", "2: expected 'e', found '3'"),
        (b"01:a", "1: expected ':', found '1'"),
        (b"i1ei2e", "3: expected end of input, found 'i'"),
        (
            b"di1ei2ee",
            "1: expected 'e' or a string's length, found 'i'",
        ),
        (
            b"d1:bi1e1:ai2ee",
            "7: keys must be sorted, and none repeated",
        ),
        (
            b"d1:ai1e1:ai2ee",
            "7: keys must be sorted, and none repeated",
        ),
        (
            b"4000000000:ab",
            "13: expected the rest of the string, found end of input",
        ),
        (
            b"l99999999999999999999999:e",
            "1: no string can be this long",
        ),
    ];
    for (input, message) in cases {
        assert_eq!(
            run("bad", input),
            (1, format!("error: bad: byte {message}\n"))
        );
    }
}

#[test]
fn every_truncation_is_refused() {
    let whole = b"d1:ali-12e3:xyzee";
    assert_eq!(run("cut", whole).0, 0);
    for length in 0..whole.len() {
        let (code, message) = run("cut", &whole[..length]);
        assert!(
            code == 1 && message.ends_with("found end of input\n"),
            "{message}"
        );
    }
}

#[test]
fn nesting_has_a_limit() {
    for (open, levels) in [("l", 500), ("d1:k", 250)] {
        let nested = |levels: usize| format!("{}i0e{}", open.repeat(levels), "e".repeat(levels));
        assert_eq!(run("deep", nested(levels).as_bytes()).0, 0);
        let (code, message) = run("deep", nested(200_000).as_bytes());
        assert!(
            code == 1 && message.contains("nested too deeply"),
            "{message}"
        );
    }
}

#[test]
fn a_usage_error_or_a_missing_file_is_exit_2() {
    for arguments in [&[][..], &["no such file"], &["a", "b"]] {
        let output = Command::new(env!("CARGO_BIN_EXE_bencode"))
            .args(arguments)
            .output();
        assert_eq!(output.unwrap().status.code(), Some(2));
    }
}
