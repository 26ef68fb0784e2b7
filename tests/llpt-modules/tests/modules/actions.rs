//! When actions run, and how they end a parse.

use std::error::Error;
use std::num::ParseIntError;
use std::rc::Rc;

use llpt_runtime::{Arena, ParseError};
use llpt_tests_llpt_modules::actions;

/// What the actions of a start rule have logged, and the error.
macro_rules! run {
    ($parse:ident, $text:expr) => {{
        let mut log: Vec<String> = Vec::new();
        let error: Option<ParseError> =
            actions::$parse(&Arena::new(), $text, &mut log, &Rc::new(()), 3).err();
        (log.join(", "), error)
    }};
}

#[test]
fn they_run_in_the_order_of_the_text() {
    assert_eq!(run!(parse, "<a>.").0, "begin, leaf a, after a, end 0 4 3");
    assert_eq!(
        run!(parse, "<a> ? b <c>: 1, 2; <d>:; .").0,
        "begin, leaf a, after a, option, option b, leaf c, c:1, c:2, row, leaf d, row, end 2 26 3"
    );
}

#[test]
fn a_reduction_that_needs_no_lookahead_comes_before_the_next_token() {
    assert_eq!(run!(parse_statements, "1; 2; @").0, "closed 1, closed 2");
    assert_eq!(run!(parse_statements, "a! @").0, "open a");
    assert_eq!(run!(parse, "@").0, "begin");
}

#[test]
fn none_runs_for_a_token_that_cannot_follow() {
    assert_eq!(run!(parse_statements, "a b @").0, "open a");
    assert_eq!(run!(parse_statements, "1; (a").0, "closed 1");
    let (log, error) = run!(parse_statements, "1; a )");
    assert_eq!((log.as_str(), error.unwrap().column()), ("closed 1", 6));
}

#[test]
fn an_error_ends_the_parse_at_its_node() {
    let failures = [
        (
            "byte 256",
            "byte 256",
            "number too large to fit in target type",
        ),
        ("str", "str", "a str"),
        ("string long", "string long", "long is long"),
        ("chained", "chained", "chained"),
        ("into", "into", "converted"),
        (
            "boxed",
            "boxed",
            "an error occurred when formatting an argument",
        ),
        ("tail", "tail", "a tail"),
        (
            "call 256",
            "call 256",
            "number too large to fit in target type",
        ),
        ("branch 100", "branch 100", "long"),
        (
            "branch 0",
            "branch 0",
            "an error occurred when formatting an argument",
        ),
        ("arm 2", "arm 2", "two"),
        (
            "arm 256",
            "arm 256",
            "number too large to fit in target type",
        ),
        ("middle 1 2", "middle 1", "in the middle"),
        (
            "each 1, 256, 2",
            "256",
            "number too large to fit in target type",
        ),
    ];
    for (statement, culprit, message) in failures {
        let text = format!("byte 1\n  {statement} early 1");
        let (log, error) = run!(parse_failing, &text);
        let error = error.unwrap();
        assert_eq!((&text[error.span().range()], log.as_str()), (culprit, ""));
        assert_eq!(
            error.to_string(),
            format!("2:{}: {message}", 3 + statement.find(culprit).unwrap())
        );
        assert!(error.expected().is_empty() && !error.is_incomplete());
    }
}

#[test]
fn the_actions_own_error_can_be_had_back() {
    let error = run!(parse_failing, "byte 256").1.unwrap();
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn other_returns_do_not_end_the_parse() {
    let (log, error) = run!(parse_failing, "early 10 early 1 closure 10 string abc");
    assert_eq!((log.as_str(), error.is_none()), ("short, Err(7)", true));
}

#[test]
fn an_action_that_ends_with_ok_lets_the_parse_go_on() {
    let (log, error) = run!(parse_failing, "call 1 branch 1 arm 0 arm 1 arm 9 loop 4 5");
    assert_eq!(
        (log.as_str(), error.is_none()),
        ("one, loop 4, loop 5", true)
    );
}
