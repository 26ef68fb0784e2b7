//! The checks that several fuzz targets make.

use llpt_gen::Engine;
use llpt_gen::tools::emit::{self, Module, Runner};
use llpt_gen::tools::interpret;
use llpt_gen::tools::pipeline::Analysis;
use llpt_gen::tools::source::Source;
use llpt_runtime::{Arena, Options};
use llpt_tests_support::Outcome;
use llpt_tests_support::engines::Checked;
use proc_macro2::{TokenStream, TokenTree};

/// Splits the data at its first NUL: a grammar or program, and an input for it.
pub fn with_input(data: &str) -> (&str, &str) {
    data.split_once('\0').unwrap_or((data, ""))
}

/// The module as each engine writes it.
pub fn modules(analysis: &Analysis, source: &Source) -> [Module; 2] {
    [Engine::Tables, Engine::Code]
        .map(|engine| emit::module(analysis, source, "g.llpt", &Runner::States(engine)))
}

/// The identifiers of generated Rust. Panics unless rustc's lexer would take it.
pub fn identifiers(rust: &str) -> Vec<String> {
    let is_refused =
        |each: char| matches!(each, '\r' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let refused: Option<&str> = rust.split('\n').find(|line| line.contains(is_refused));
    assert_eq!(refused, None, "rustc refuses a character of this line");
    let mut streams: Vec<TokenStream> = vec![rust.parse().expect("generated Rust lexes")];
    let mut identifiers: Vec<String> = Vec::new();
    while let Some(stream) = streams.pop() {
        for token in stream {
            match token {
                TokenTree::Group(group) => streams.push(group.stream()),
                TokenTree::Ident(name) => identifiers.push(name.to_string()),
                TokenTree::Literal(_) | TokenTree::Punct(_) => {}
            }
        }
    }
    identifiers
}

/// What every interpreter makes of each text. Panics if they differ, or if recovery disagrees.
/// If `must_recover`, recovery must also give a tree.
pub fn agreed_outcomes(checked: &Checked, texts: &[&str], must_recover: bool) -> Vec<Outcome> {
    let analysis: &Analysis = checked.analysis.as_ref().expect("it has no errors");
    let (interpreters, grammar) = (checked.interpreters(), checked.source.text());
    let agreed = |text: &&str| {
        let (arena, options) = (Arena::new(), Options::new().recover(true));
        let parsed = interpret::parse_detailed(analysis, &arena, text, 0, options, &mut |_| {});
        assert!(
            parsed.tree().is_some() || !must_recover,
            "no tree for {text:?} by\n{grammar}"
        );
        let outcome = Outcome::of(parsed.into_result().map_err(|mut errors| errors.remove(0)));
        for (name, parse) in &interpreters {
            assert_eq!(parse(text, 0), outcome, "{name} on {text:?} by\n{grammar}");
        }
        outcome
    };
    texts.iter().map(agreed).collect()
}
