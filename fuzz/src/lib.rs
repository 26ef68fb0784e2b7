//! The checks that several fuzz targets make.

use llpt_gen::Engine;
use llpt_gen::tools::diagnostic::Diagnostics;
use llpt_gen::tools::emit::{self, Module, Runner};
use llpt_gen::tools::pipeline::Analysis;
use llpt_gen::tools::source::Source;
use llpt_gen::tools::{backend, interpret};
use llpt_runtime::{Arena, Options};
use llpt_tests_support::Outcome;
use llpt_tests_support::engines::{Checked, Parse};
use proc_macro2::{TokenStream, TokenTree};

/// Splits the data at its first NUL: a grammar or program, and an input for it.
pub fn with_input(data: &str) -> (&str, &str) {
    data.split_once('\0').unwrap_or((data, ""))
}

/// The module as each engine writes it, and as the S/SL backend does if it takes the grammar.
pub fn modules(analysis: &Analysis, source: &Source) -> Vec<Module> {
    let walker = backend::translate(analysis, source, &mut Diagnostics::default());
    let states = [Engine::Tables, Engine::Code].map(Runner::States);
    let runners = states.into_iter().chain(walker.map(Runner::Walker));
    runners
        .map(|runner| emit::module(analysis, source, "g.llpt", &runner))
        .collect()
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

/// What [`Checked::interpreters`] gives: the LR tables, stepwise parsing and the S/SL backend.
pub type Interpreters<'a> = Vec<(&'static str, Parse<'a>)>;

/// What every interpreter makes of `text`. Panics if they differ.
pub fn agreed_outcome(checked: &Checked, interpreters: &Interpreters<'_>, text: &str) -> Outcome {
    let (outcome, grammar) = (interpreters[0].1(text, 0), checked.source.text());
    for (name, parse) in &interpreters[1..] {
        assert_eq!(parse(text, 0), outcome, "{name} on {text:?} by\n{grammar}");
    }
    outcome
}

/// Whether recovery gives a tree. Panics unless its first error, or else its tree, is `wanted`.
pub fn recovers(checked: &Checked, text: &str, wanted: &Outcome) -> bool {
    let analysis: &Analysis = checked.analysis.as_ref().expect("it has no errors");
    let (arena, options) = (Arena::new(), Options::new().recover(true));
    let parsed = interpret::parse_detailed(analysis, &arena, text, 0, options, &mut |_| {});
    let has_tree: bool = parsed.tree().is_some();
    let outcome = Outcome::of(parsed.into_result().map_err(|mut errors| errors.remove(0)));
    let grammar: &str = checked.source.text();
    assert_eq!(&outcome, wanted, "recovery on {text:?} by\n{grammar}");
    has_tree
}
