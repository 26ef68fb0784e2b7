//! `ParseError`.

use std::error::Error;

use llpt_runtime::{Arena, ParseError};
use llpt_tests_llpt_modules::shapes;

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
