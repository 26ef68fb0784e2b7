//! Random sentences of a grammar.
//!
//! A derivation from the rules need not parse, since precedence, conflicts and the longest match
//! all take sentences away. So a sentence is written by walking the parser itself, with each token
//! spelled so that it scans back, and is given out only once the engine has accepted it.

mod random;
mod spelling;
mod stack;
mod walk;

use std::fmt;

use llpt_runtime::Arena;

use self::random::Random;
use self::spelling::Speller;
pub use self::stack::MAX_SIZE;
use self::stack::Stacks;
use self::walk::Walk;
use crate::ids::StateId;
use crate::pipeline::Analysis;
use crate::tools::interpret;

/// How many walks are tried for one sentence.
const ATTEMPTS: usize = 60;

/// Why no sentence was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoSentence {
    /// The shortest one has more than [`MAX_SIZE`] tokens.
    TooLong,
    /// The search gave up.
    NotFound,
    /// It gave up in a grammar with guards or scanning functions.
    NeedsRust,
}

impl fmt::Display for NoSentence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(
                formatter,
                "the shortest sentence has more than {MAX_SIZE} tokens"
            ),
            Self::NotFound => formatter.write_str(
                "found no sentence that parses; settled conflicts, or tokens that run \
                 into each other with no whitespace to part them, may leave none",
            ),
            Self::NeedsRust => formatter.write_str(
                "found no sentence that parses with no Rust: guards are taken as false, \
                 and scanning functions as never matching",
            ),
        }
    }
}

/// Gives the same sentences for the same grammar and seed on every machine.
pub struct Sampler<'a> {
    analysis: &'a Analysis,
    start: usize,
    random: Random,
    stacks: Stacks<'a>,
    speller: Speller<'a>,
    /// It is given again where the search fails, so that a long run does not end by bad luck.
    latest: Option<String>,
}

impl<'a> Sampler<'a> {
    /// For the start rule numbered `start`, of a grammar with no errors.
    pub fn new(analysis: &'a Analysis, start: usize, seed: u64) -> Self {
        Self {
            analysis,
            start,
            random: Random::new(seed),
            stacks: Stacks::new(analysis),
            speller: Speller::new(analysis),
            latest: None,
        }
    }

    /// The next sentence. It has at most `size` tokens, unless no such sentence can be found.
    pub fn sentence(&mut self, size: usize) -> Result<String, NoSentence> {
        let size = size.min(MAX_SIZE);
        let mut wanted = size - self.random.below(size / 2 + 1);
        for attempt in 0..ATTEMPTS {
            let start = StateId::new(self.start);
            let root =
                (self.analysis.tables).with_view(|tables| self.stacks.restart(tables, start));
            let shortest = self.stacks.tokens_to_finish(root);
            if shortest > MAX_SIZE {
                return Err(NoSentence::TooLong);
            }
            // Short sentences are likelier to parse, but conflicts may have taken the shortest away.
            let extra = attempt.saturating_sub(ATTEMPTS / 2);
            let tries_shortest = extra == 0 && attempt % 10 == 9;
            let limit = if tries_shortest {
                shortest
            } else {
                wanted.max(shortest + extra)
            };
            let found = self.analysis.tables.with_view(|tables| {
                let (stacks, random) = (&mut self.stacks, &mut self.random);
                Walk::new(self.analysis, tables, stacks, &self.speller, random).run(root, limit)
            });
            if let Some(sentence) = found.filter(|sentence| self.accepts(sentence)) {
                return Ok(self.latest.insert(sentence).clone());
            }
            wanted = (wanted * 2 / 3).max(self.random.below(size.min(8) + 1));
        }
        self.latest
            .clone()
            .ok_or(match self.analysis.grammar.vocabulary.hooks[..] {
                [] => NoSentence::NotFound,
                _ => NoSentence::NeedsRust,
            })
    }

    /// Whether `text` parses.
    pub fn accepts(&self, text: &str) -> bool {
        interpret::parse(self.analysis, &Arena::new(), text, self.start, &mut |_| {}).is_ok()
    }
}
