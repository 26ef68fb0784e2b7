//! Guards and scanning functions.

use llpt_runtime::{Arena, Node, sexp};
use llpt_tests_llpt_modules::{hooks, lalr_hooks};

/// The tree and its span or the error, with what the actions have done.
macro_rules! outcome {
    ($module:ident, $text:expr) => {{
        let mut types: Vec<String> = Vec::new();
        let outcome = match $module::parse(&Arena::new(), $text, &mut types) {
            Ok(tree) => (sexp(tree), tree.span(), true),
            Err(error) => (error.to_string(), error.span(), error.is_incomplete()),
        };
        (outcome, types)
    }};
}

#[test]
fn they_are_asked_and_their_faults_are_errors() {
    let cases = [
        (
            "t; +t; {t} t t;",
            r#"(Items [(Item::Use "t") (Item::Define "t") (Item::Declare "t" "t")])"#,
        ),
        ("+t; t;", "1:6: expected NAME, found ';'"),
        ("#3a b", r#"(Items [(Item::Text "3a b")])"#),
        ("!a\nb;", r#"(Items [(Item::Line "a" "") (Item::Use "b")])"#),
        (
            "#9a",
            "1:2: the scanning function for COUNTED was asked at byte 1 and returned 11, which is no place from there on",
        ),
        (
            "?\n.",
            "2:1: the scanning function for BREAK keeps matching here without advancing",
        ),
    ];
    for (text, wanted) in cases {
        assert_eq!(outcome!(hooks, text).0.0, wanted);
    }
}

#[test]
fn every_short_text_comes_out_as_under_lalr() {
    let pieces = ["+t;", "t", ";", " ", "\n", "#1", "!", "?", ".", "{}", "é"];
    let mut texts: Vec<String> = vec![String::new()];
    for _ in 0..4 {
        let longer = texts
            .iter()
            .flat_map(|text| pieces.map(|piece| format!("{text}{piece}")));
        texts = longer.collect();
        for text in &texts {
            assert_eq!(
                outcome!(hooks, text),
                outcome!(lalr_hooks, text),
                "{text:?}"
            );
        }
    }
}
