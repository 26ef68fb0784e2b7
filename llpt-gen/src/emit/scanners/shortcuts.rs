//! Tokens that a table of first bytes finds with one branch: those of one byte, and words.

use indexmap::{IndexMap, IndexSet};

use super::Writer;
use super::bytes::{Ranges, byte, run};
use super::words::Words;
use crate::emit::layout::wrapped;
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::scanner::Outcome;

/// From this many tokens of one byte on, looking one up is quicker than a branch for each.
const MIN_LOOKED_UP: usize = 6;

/// The tables of a DFA state, by number.
#[derive(Clone, Copy, Default)]
pub struct Shortcuts {
    /// Gives the terminal that a byte is by itself.
    pub singles: Option<usize>,
    /// Gives, for a byte that begins words, the lengths of those that may be keywords.
    pub words: Option<usize>,
}

/// The functions that read a word, and then see whether it is a keyword.
pub struct WordReader {
    /// The state that the word begins in.
    pub start: u32,
    pub run: String,
    /// The outcome of a word that is no keyword.
    pub plain: String,
    /// Whether a word may go on with a character outside ASCII.
    pub goes_beyond_ascii: bool,
    /// Whether some word can go on with other bytes, which is left to the tables.
    pub may_go_on: bool,
    /// Each keyword as a pattern, with its outcome, unless they are left to the tables.
    pub keywords: Option<Vec<(String, String)>>,
}

/// Numbers a table. Each entry is a range of bytes, and their value.
fn table(tables: &mut IndexSet<String>, entries: impl Iterator<Item = (u8, u8, String)>) -> usize {
    let entry = |(low, high, value)| format!("({}, {}, {value})", byte(low), byte(high));
    tables.insert_full(wrapped(entries.map(entry), ", ", 4)).0
}

impl Writer<'_> {
    /// Has the functions for the words from `start` written, and returns the number of their table.
    pub(super) fn word_table(&mut self, start: u32, words: &Words) -> usize {
        let firsts = super::bytes::joined(&words.entries).into_iter();
        let special = words
            .lengths
            .iter()
            .map(|(&first, &lengths)| (first, first, lengths));
        let entries = firsts.map(|(low, high)| (low, high, 1)).chain(special);
        let entries = entries.map(|(low, high, lengths)| (low, high, format!("{lengths:#b}")));
        let table = table(&mut self.tables, entries);

        let plain = self.state(words.plain);
        let loops = plain.edges.iter().filter(|edge| edge.target == words.plain);
        let letters: Ranges = loops.map(|edge| (edge.low, edge.high)).collect_vec();
        let keyword = |(word, outcome): &(Vec<u8>, Outcome)| {
            (
                format!("b\"{}\"", word.escape_ascii()),
                self.outcome(*outcome),
            )
        };
        let keywords = words.keywords.as_ref();
        self.word_readers.push(WordReader {
            start,
            run: run(&letters),
            plain: plain
                .outcome
                .map(|outcome| self.outcome(outcome))
                .unwrap_or_default(),
            may_go_on: keywords
                .is_some_and(|all| all.iter().any(|&(_, outcome)| outcome == Outcome::Text)),
            goes_beyond_ascii: words.goes_beyond_ascii,
            keywords: keywords.map(|keywords| keywords.iter().map(keyword).collect_vec()),
        });
        table
    }

    /// Takes the tokens of one byte out of `by_target`, if there are many, and returns the number of their table.
    pub(super) fn singles_table(&mut self, by_target: &mut IndexMap<u32, Ranges>) -> Option<usize> {
        let mut singles: IndexMap<u32, TerminalId> = IndexMap::new();
        for (&target, ranges) in &*by_target {
            if let Some(Outcome::Terminal(terminal)) = self.final_outcome(target)
                && u16::try_from(terminal.0).is_ok()
                && !self.may_begin_whitespace(ranges)
            {
                singles.insert(target, terminal);
            }
        }
        if singles.len() < MIN_LOOKED_UP {
            return None;
        }
        let mut entries: Vec<(u8, u8, String)> = Vec::new();
        for (target, &terminal) in &singles {
            for &(low, high) in &by_target[target] {
                entries.push((low, high, self.outcome(Outcome::Terminal(terminal))));
            }
        }
        by_target.retain(|target, _| !singles.contains_key(target));
        Some(table(&mut self.tables, entries.into_iter()))
    }

    /// Shortcuts are tried before whitespace is skipped, so they must leave its first bytes alone.
    pub(super) fn may_begin_whitespace(&self, ranges: &[(u8, u8)]) -> bool {
        let mut firsts = self
            .whitespace
            .iter()
            .flat_map(|&start| &self.state(start).edges);
        firsts.any(|edge| {
            ranges
                .iter()
                .any(|&(low, high)| low <= edge.high && edge.low <= high)
        })
    }
}
