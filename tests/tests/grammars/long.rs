//! Inputs on which a careless parser does quadratic work. Each parse has a limit on its steps, and
//! panics when it exceeds that.

use llpt_gen::tools::interpret::parse_detailed;
use llpt_runtime::__private::with_step_limit;
use llpt_runtime::{Arena, Options};
use llpt_tests_support::engines::Checked;
use llpt_tests_support::{Outcome, cases};

use crate::compiled;

/// Quadratic work on these inputs would take tens of thousands for each byte.
const STEPS_PER_BYTE: usize = 1000;

/// Runs `parse`, which must take a number of steps in proportion to the length of `text`.
fn in_linear_steps<T>(text: &str, parse: impl FnOnce() -> T) -> T {
    let (result, steps) = with_step_limit(STEPS_PER_BYTE * text.len(), parse);
    assert!(steps >= text.len() / 2, "only {steps} steps were counted");
    result
}

/// Checks `text` on every engine, by the grammar of that name in `cases/long.toml`.
fn check(name: &str, text: &str, wanted: &Outcome) {
    let name = format!("long-{name}");
    let case = cases::all().into_iter().find(|case| case.name == name);
    let grammar: String = case.unwrap().grammar;
    // `assert_eq!` would print megabytes.
    for (engine, parse) in Checked::new(&grammar).interpreters() {
        assert!(
            in_linear_steps(text, || parse(text, 0)) == *wanted,
            "{engine}"
        );
    }
    for parser in compiled::parsers(&name, &grammar) {
        let outcome = in_linear_steps(text, || (parser.parse)(text));
        assert!(outcome == *wanted, "{}", parser.configuration);
    }
}

fn tree(text: &str) -> Outcome {
    Outcome::Tree(text.into())
}

#[test]
fn a_token_that_keeps_failing() {
    let text: String = "a".repeat(200_000);
    check("token", &text, &tree("(S _)"));
}

#[test]
fn whitespace_that_keeps_failing() {
    let text: String = "a".repeat(200_000) + "x";
    check("whitespace", &text, &tree(r#"(S "x")"#));
}

#[test]
fn comments_that_are_never_closed() {
    let text: String = "/* ".repeat(70_000) + "x";
    check("comment", &text, &tree(r#"(S "x")"#));
}

#[test]
fn a_token_that_only_the_bottom_of_the_stack_refuses() {
    let text = format!("q{}z", "ab".repeat(40_000));
    check("merged", &text, &tree(r#"(S::Q "z")"#));
}

#[test]
fn an_error_after_a_token_of_10_mb() {
    let text: String = "x".repeat(10_000_000) + "!";
    let wanted = Outcome::Error("1:10000001".into(), vec!["end of input".into()]);
    check("whitespace", &text, &wanted);
}

/// How many errors recovery finds, and whether it gives a tree.
fn recover(grammar: &str, text: &str) -> (usize, bool) {
    let analysis = Checked::new(grammar).analysis.unwrap();
    let (arena, options) = (Arena::new(), Options::new().recover(true));
    // The searches for repairs may take 1,200,000 steps whatever the length.
    let limit = 1_200_000 + STEPS_PER_BYTE * text.len();
    let (parsed, _) = with_step_limit(limit, || {
        parse_detailed(&analysis, &arena, text, 0, options, &mut |_| {})
    });
    (parsed.errors().len(), parsed.tree().is_some())
}

#[test]
fn a_repair_that_is_one_long_row_of_inserts() {
    let text: String = "(".repeat(50_000) + "x";
    assert_eq!(recover("%%\ns: '(' s ')' | 'x' ;", &text), (1, true));
}

#[test]
fn inserts_that_never_lead_to_an_end() {
    let grammar = "%right 'a'\n%%\ns: l 'a' ;\nl: 'a' l | 'a' ;";
    assert_eq!(recover(grammar, "a").0, 1);
}

#[test]
fn an_error_in_every_statement() {
    let grammar = "%%\ns: [ '(' e ')' ';' ]* ;\ne: 'x' | '(' e ')' ;";
    assert_eq!(recover(grammar, &"((x);(x);".repeat(1000)), (1000, true));
}

#[test]
#[should_panic(expected = "exceeded its step limit")]
fn the_limit_ends_a_parse_that_takes_more_steps() {
    let checked = Checked::new("%%\ns: \"a+\" ;");
    let (_, parse) = &checked.interpreters()[0];
    with_step_limit(999, || parse(&"a".repeat(1000), 0));
}
