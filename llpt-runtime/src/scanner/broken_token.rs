//! Where a long token went wrong. Its error stands at its start, which may be far from the mistake.

use alloc::format;
use alloc::string::String;

use super::dfa::Dfa;
use super::lexicon::Matcher;
use super::matches::Match;
use super::selection::Scan;
use super::syntax_error::{Rejection, described};
use crate::excerpt::boundary;
use crate::steps;

impl Scan<'_> {
    /// Adds to `rejection` which of the `expected` patterns got furthest, and what stopped it.
    /// It reads at most `reach` bytes with each.
    pub fn find_broken_token(
        &self,
        environment: u32,
        expected: &[u32],
        reach: usize,
        rejection: &mut Rejection,
    ) {
        let Some((start, found_end)) = rejection.place else {
            return;
        };
        let lexicon = self.lexicon;
        let patterns = expected.iter().filter_map(|&number| {
            let terminal = &lexicon.terminals[number as usize];
            match terminal.matcher {
                // A literal that ignores case is matched as a pattern.
                Matcher::Pattern(state) if !terminal.name.starts_with('\'') => {
                    Some((terminal.name, state))
                }
                Matcher::Word => Some((terminal.name, lexicon.word)),
                _ => None,
            }
        });
        let skipped = lexicon.environments[environment as usize].start;
        let limit = start.saturating_add(reach).min(self.text.len());
        let bytes = &self.text.as_bytes()[start..limit];
        let stops = patterns
            .chain([("a comment or whitespace", skipped)])
            .filter_map(|(name, state)| Some((name, start + lexicon.dfa.stop(state, bytes)?)));
        let Some((name, stop)) = stops.min_by_key(|&(_, stop)| core::cmp::Reverse(stop)) else {
            return;
        };
        // What was found may be a whole token of another kind, which is then the likelier mistake.
        let is_token = self.any_token(environment, start).outcome != Match::TEXT;
        let at = boundary(self.text, stop);
        if at < found_end + usize::from(is_token) || stop == limit && limit < self.text.len() {
            return;
        }
        let cause: String = match self.text[at..].chars().next() {
            Some(character) => {
                rejection.broken_at = Some(at);
                let character = described(&self.text[at..at + character.len_utf8()]);
                format!("cannot go on with {character}")
            }
            None => "the input ends inside it".into(),
        };
        rejection.found = format!("{}: {name} begins here, but {cause}", rejection.found);
    }
}

impl Dfa<'_> {
    /// How much of `text` is the beginning of a match from `state`, unless some of it is a whole one.
    fn stop(&self, mut state: u32, text: &[u8]) -> Option<usize> {
        for (at, &byte) in text.iter().enumerate() {
            steps::count(1);
            state = self.next(state, byte);
            if state == Self::DEAD {
                return Some(at);
            } else if self.outcomes[state as usize] != Match::NOTHING {
                return None;
            }
        }
        Some(text.len())
    }
}
