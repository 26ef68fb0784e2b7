//! Seeded random grammars, and a reference parser for them that shares no code with the product.

mod canonical;
mod generate;
mod model;
mod plain;
mod real;
mod scan;
mod sentences;

use std::env;
use std::ops::Range;

use fastrand::Rng;

use self::canonical::Canonical;
pub use self::canonical::Findings;
use self::model::Grammar;
use self::plain::Plain;
pub use self::real::{RealGrammar, real_grammars};
use self::scan::Scanner;
use crate::Outcome;

/// Which forms a random grammar uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Terminals and rules alone.
    Plain,
    /// Also options, lists, separators, choices and actions.
    Extended,
    /// Also an alternative with more cases than the generator writes out.
    Wide,
}

/// A random grammar with its reference parser.
pub struct Sample {
    /// As a `.llpt` file.
    pub text: String,
    seed: u64,
    grammar: Grammar,
    plain: Plain,
    canonical: Canonical,
}

/// `count` seeds, or as many times that as the variable `LLPT_TEST_SCALE` says.
pub fn seeds(count: u64) -> Range<u64> {
    0..count * env::var("LLPT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// The grammars that build.rs compiles, each with a name.
pub fn compiled_batch() -> impl Iterator<Item = (String, Sample)> {
    let sizes: [(Style, u64); 3] = [(Style::Plain, 12), (Style::Extended, 12), (Style::Wide, 1)];
    sizes.into_iter().flat_map(|(style, count)| {
        (0..)
            .map(move |seed| Sample::new(style, seed))
            .filter(|sample| !sample.findings().may_clash && !sample.findings().has_ambiguous_cases)
            .take(seeds(count).count())
            .map(move |sample| {
                (
                    format!("random-{style:?}-{}", sample.seed).to_lowercase(),
                    sample,
                )
            })
    })
}

impl Sample {
    /// A grammar in which every rule is used and derives some text, and none derives itself.
    pub fn new(style: Style, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        loop {
            let grammar = generate::grammar(&mut random, style);
            let plain = Plain::new(&grammar);
            if plain.is_sound() {
                let canonical = Canonical::new(&grammar, &plain);
                if canonical.findings.has_ambiguous_action {
                    continue;
                }
                return Self {
                    text: grammar.to_string(),
                    seed,
                    grammar,
                    plain,
                    canonical,
                };
            }
        }
    }

    /// What is wrong with the canonical automaton.
    pub fn findings(&self) -> &Findings {
        &self.canonical.findings
    }

    /// What the reference parser makes of `text`.
    pub fn outcome(&self, text: &str) -> Outcome {
        let scanner = Scanner::new(&self.grammar, &self.plain, &self.text);
        self.canonical.parse(&self.plain, &scanner, text)
    }

    /// Sentences and near misses, each with what the reference parser makes of it.
    pub fn inputs(&self, count: usize) -> Vec<(String, Outcome)> {
        let mut random = Rng::with_seed(self.seed);
        let scanner = Scanner::new(&self.grammar, &self.plain, &self.text);
        let input = |_| {
            let text = sentences::text(&mut random, &self.grammar, &self.plain);
            let outcome = self.canonical.parse(&self.plain, &scanner, &text);
            (text, outcome)
        };
        (0..count).map(input).collect()
    }
}
