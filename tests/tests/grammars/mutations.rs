//! No grammar makes the generator panic.

use std::panic;

use fastrand::Rng;
use llpt_gen::tools::emit::{self, Runner};
use llpt_tests_support::engines::Checked;
use llpt_tests_support::{cases, random};

use crate::Failures;

/// What is put into grammars, apart from pieces of other grammars.
const FRAGMENTS: &str = r##"%% %{ %} %start %token %word %reserved %tokprec %left %nonassoc %prec %sep %sep? %empty
    %type %param %expect %max_depth %lr %ignorecase %whitespace %allow [ ] ]* ]? ( ) < > <> { } {} . ~ : ; | , = _= ? * +
    # #A $ $$ $s#2 $s#0 ' " '' "" \ /* // /// r#" 'a é 🦀 0 99999999999999999999 self Self _ fn let s s(s) [s]* <s> s?"##;

/// Words, runs of blanks, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let class = |each: char| (each.is_alphanumeric() || each == '_', each.is_whitespace());
    let mut pieces: Vec<&str> = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = match class(first) {
            (false, false) => first.len_utf8(),
            own => rest.find(|each| class(each) != own).unwrap_or(rest.len()),
        };
        pieces.push(rest.split_at(length).0);
        rest = &rest[length..];
    }
    pieces
}

fn mutate(random: &mut Rng, grammars: &[String]) -> String {
    let fragments: Vec<&str> = FRAGMENTS.split_whitespace().collect();
    let original = random.choice(grammars).unwrap();
    // Whole words and lines keep a grammar readable more often, so that later stages are reached.
    let mut parts: Vec<&str> = match random.u8(..3) {
        0 => pieces(original),
        1 => original.split_inclusive(' ').collect(),
        _ => original.split_inclusive('\n').collect(),
    };
    for _ in 0..random.usize(1..3) {
        let (at, other) = (random.usize(..parts.len()), random.usize(..parts.len()));
        match random.u8(..12) {
            0..2 => parts[at] = "",
            2..4 => parts.swap(at, other),
            4..6 => parts.insert(at, parts[other]),
            6..8 => parts[at] = parts[other],
            8..10 => parts.insert(at, fragments[random.usize(..fragments.len())]),
            10 => {
                let lines: Vec<&str> = random
                    .choice(grammars)
                    .unwrap()
                    .split_inclusive('\n')
                    .collect();
                parts.insert(at, lines[random.usize(..lines.len())]);
            }
            _ => parts.truncate(at + 1),
        }
    }
    parts.concat()
}

/// Runs all of the generator, and tells whether it accepted the grammar.
fn generate(grammar: &str) -> bool {
    let checked = Checked::new(grammar);
    assert_eq!(
        checked.messages().is_empty(),
        checked.diagnostics.is_empty()
    );
    let Some(analysis) = &checked.analysis else {
        return false;
    };
    emit::module(
        analysis,
        &checked.source,
        "test.llpt",
        &Runner::States(llpt_gen::Engine::Code),
    );
    for (_, parse) in checked.interpreters() {
        for text in ["", "a", "1 + x", "(("] {
            parse(text, 0);
        }
    }
    true
}

#[test]
fn mutated_grammars_are_built_or_refused() {
    let mut grammars: Vec<String> = cases::all().into_iter().map(|case| case.grammar).collect();
    // Unicode classes take long to compile, and add nothing here.
    grammars.retain(|grammar| !grammar.contains(r"\p{"));
    let mut failures = Failures::default();
    let mut accepted: usize = 0;
    for seed in random::seeds(1500) {
        let grammar = mutate(&mut Rng::with_seed(seed), &grammars);
        let result = panic::catch_unwind(|| generate(&grammar));
        failures.check(result.is_ok(), || {
            format!("mutation {seed} panics:\n{grammar}")
        });
        accepted += usize::from(result.unwrap_or(false));
    }
    failures.finish();
    assert!(
        accepted > 100,
        "only {accepted} grammars reached the last stage"
    );
}
