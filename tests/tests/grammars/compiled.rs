//! The parsers that build.rs has generated.

use llpt_runtime::Arena;
use llpt_tests_support::Outcome;
use llpt_tests_support::engines::{CONFIGURATIONS, carries};

pub struct Parser {
    pub configuration: &'static str,
    grammar: &'static str,
    pub parse: fn(&str) -> Outcome,
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

/// The grammar of that name, in each configuration that takes its text.
pub fn parsers(grammar: &str, text: &str) -> Vec<&'static Parser> {
    let found: Vec<&Parser> = PARSERS
        .iter()
        .filter(|each| each.grammar == grammar)
        .collect();
    let wanted = CONFIGURATIONS
        .iter()
        .filter(|(name, _)| carries(name, text));
    assert_eq!(found.len(), wanted.count(), "parsers of {grammar}");
    found
}
