//! `%anywhere` rules with hooks, and pushed text.

use llpt_runtime::{Arena, Node, Options, Span, sexp};
use llpt_tests_llpt_modules::constructs;

fn parse(text: &str, ranges: &[(usize, usize)]) -> String {
    match constructs::parse(&Arena::new(), text, ranges) {
        Ok(tree) => sexp(tree),
        Err(error) => error.to_string(),
    }
}

#[test]
fn the_hooks_of_initiators_and_resumers_are_asked_in_any_stretch() {
    for text in [
        "when yes: a #1 b;",
        "a when no: # x #1 b;",
        "a when no: when yes: x #1 y whenever #2 b;",
        "when when yes: yes #1 : a b #2;",
        // The condition is evaluated before the inner construct ends, and used after that.
        "when when yes: no : #1 x #2 a b;",
    ] {
        assert_eq!(parse(text, &[]), r#"(Names ["a" "b"])"#, "{text}");
    }
}

#[test]
fn a_condition_ends_as_an_action_does() {
    assert_eq!(parse("when always: a #1;", &[]), r#"(Names ["a"])"#);
    assert_eq!(parse("a when maybe: b #1;", &[]), "1:3: say yes or no");
}

#[test]
fn replacements_are_ranges_of_the_text_in_order() {
    assert_eq!(
        parse("<é b c>;", &[(0, 2), (4, 4), (6, 6)]),
        r#"(Names ["new" "bnew" "cnew"])"#
    );
    for ranges in [&[(0, 1)][..], &[(3, 7)], &[(4, 3)], &[(3, 4), (0, 2)]] {
        let error = parse("<é b c>;", ranges);
        assert!(error.starts_with("1:1: "), "{error}");
        assert!(
            error.contains("not a part of the text to replay"),
            "{error}"
        );
    }
}

#[test]
fn spans_in_pushed_text_are_placed_where_it_is_written() {
    let (arena, options) = (Arena::new(), Options::new().recover(true));
    let parsed =
        constructs::detailed::parse(&arena, "a <x  b ? c> when no: #1;", options, &[(0, 1)]);
    let tree = parsed.tree().unwrap();
    let column = |span: Span| parsed.error_at(span, "here").column();
    let columns: Vec<usize> = tree.name.iter().map(|name| column(name.span())).collect();
    assert_eq!(columns, [1, 4, 7, 11]);
    assert_eq!(tree.span(), Span::new(0, 25));
    assert_eq!(parsed.asides().len(), 2);
    let errors = parsed.errors().iter().map(|error| error.column());
    assert_eq!(errors.collect::<Vec<usize>>(), [9]);
    assert_eq!(column(Span::new(900, 999)), 12);
}
