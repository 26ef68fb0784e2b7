//! Scanning by the rules themselves, one terminal at a time.

use super::scanner::Match;
use super::tables::{Matcher, Tables};

impl Tables<'_> {
    /// Where `terminal` ends if it matches at `at`.
    pub fn match_terminal(&self, terminal: u32, text: &[u8], at: usize) -> Option<usize> {
        let terminal = &self.terminals[terminal as usize];
        let end = match terminal.matcher {
            Matcher::End => (at == text.len()).then_some(at),
            Matcher::Literal(literal) => text[at..]
                .starts_with(literal.as_bytes())
                .then_some(at + literal.len()),
            Matcher::Pattern(start) => self.dfa.longest(start, text, at),
            Matcher::Word => self
                .dfa
                .longest(self.word, text, at)
                .filter(|&end| !self.is_reserved(&text[at..end])),
        }?;
        let word_end = terminal
            .word_offset
            .and_then(|offset| self.dfa.longest(self.word, text, at + offset as usize));
        word_end
            .is_none_or(|word_end| word_end <= end)
            .then_some(end)
    }

    pub(super) fn is_reserved(&self, word: &[u8]) -> bool {
        self.dfa.longest(self.reserved, word, 0) == Some(word.len())
    }

    /// The longest match at `at` among those of `terminals` that are `allowed`; the first at a tie.
    pub(super) fn best_match(
        &self,
        terminals: &[u32],
        text: &[u8],
        at: usize,
        mut allowed: impl FnMut(u32) -> bool,
    ) -> Option<Match> {
        let mut best: Option<Match> = None;
        for &terminal in terminals {
            if let Some(end) = self.match_terminal(terminal, text, at)
                && best.is_none_or(|best| end > best.end)
                && allowed(terminal)
            {
                best = Some(Match::new(terminal, end));
            }
        }
        best
    }
}
