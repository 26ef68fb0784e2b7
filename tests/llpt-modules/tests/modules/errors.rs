//! `ParseError`.

use std::error::Error;

use llpt_runtime::{Arena, Feed, Options, ParseError};
use llpt_tests_llpt_modules::{quoted, shapes};

/// The error outlives its text and its arena.
fn error(text: &str) -> ParseError {
    shapes::parse(&Arena::new(), &String::from(text)).unwrap_err()
}

#[test]
fn it_names_the_place_and_what_could_stand_there() {
    let error = error("[a,\r\n\n [b  }]");
    assert_eq!(error.to_string(), "3:6: expected ',' or ']', found '}'");
    assert_eq!(
        (error.line(), error.column(), error.span().range()),
        (3, 6, 11..12)
    );
    assert_eq!(error.expected(), ["','", "']'"]);
    let report = error.report("input.txt");
    let lines: Vec<&str> = report.lines().collect();
    let source = lines
        .iter()
        .position(|line| line.ends_with(" [b  }]"))
        .unwrap();
    assert_eq!(lines[source + 1].find('^'), lines[source].find('}'));
    assert!(report.contains("input.txt:3:6"), "{report}");
    let _: Box<dyn Error + Send + Sync + 'static> = Box::new(error);
}

#[test]
fn it_tells_whether_the_input_ended_too_soon() {
    let texts = ["", "[a, \n", "[a b", "a]"];
    assert_eq!(
        texts.map(|text| error(text).is_incomplete()),
        [true, true, false, false]
    );
}

#[test]
fn its_message_is_one_line_whatever_was_found() {
    assert_eq!(
        error("a\u{b}").to_string(),
        r"1:2: expected end of input, found '\u{b}' (an unusual kind of space)"
    );
}

/// The place of an error, and what its message says was found there.
fn found(error: &ParseError) -> String {
    let (_, found) = error.message().split_once(", found ").unwrap();
    format!("{}:{} {found}", error.line(), error.column())
}

#[test]
fn it_says_where_a_token_went_wrong_and_stays_at_its_start() {
    let cases = [
        (
            r#"1 "é\q""#,
            r#"1:3 '"': STRING begins here, but cannot go on with 'q' at line 1, column 6"#,
        ),
        (
            r#""\è""#,
            r#"1:1 '"': STRING begins here, but cannot go on with 'è' at line 1, column 3"#,
        ),
        (
            "\"a\r\n\"",
            r#"1:1 '"': STRING begins here, but cannot go on with '\r' (a carriage return, as in a Windows line end) at line 1, column 3"#,
        ),
        (
            "1\n `one\ntwo\t`",
            r"2:2 '`': TEXT begins here, but cannot go on with '\t' at line 3, column 4",
        ),
        (
            "\"open",
            r#"1:1 '"': STRING begins here, but the input ends inside it"#,
        ),
        (
            "1 /* open",
            "1:3 '/': a comment or whitespace begins here, but the input ends inside it",
        ),
        ("nul 1", "1:1 'n'"),
        ("- 1", "1:1 '-'"),
        ("?", "1:1 '?'"),
    ];
    for (text, wanted) in cases {
        let arena = Arena::new();
        assert_eq!(found(&quoted::parse(&arena, text).unwrap_err()), wanted);
        let detailed = quoted::detailed::parse(&arena, text, Options::new());
        assert_eq!(found(&detailed.errors()[0]), wanted);
        let mut reader = quoted::statements::Values::new(Feed::reader(text.as_bytes()));
        let streamed = std::iter::from_fn(|| reader.next(&arena)).find_map(Result::err);
        assert_eq!(found(&streamed.unwrap()), wanted);
    }
}

#[test]
fn recovery_follows_only_the_first_token_that_goes_wrong_to_any_length() {
    let long = format!("\"{}\n 1 2 3 4\n", "1 ".repeat(1_000));
    let (arena, text) = (Arena::new(), format!("{long}{long}\"1\n 1 2 3"));
    let parsed = quoted::detailed::parse(&arena, &text, Options::new().recover(true));
    let told = parsed.errors().iter();
    let told: Vec<bool> = told
        .map(|error| error.message().contains("cannot go on"))
        .collect();
    assert_eq!(told, [true, false, true]);
}
