//! Identifiers are read whole, and keywords are looked up afterwards.
//!
//! Where keywords and identifiers share a context, the DFA is a trie whose every branch can fall
//! into one looping state. Following it byte by byte costs a mispredicted branch or two on every
//! identifier, and a function for every prefix of a keyword.

use indexmap::{IndexMap, IndexSet};
use llpt_runtime::__private::length_bit;

use crate::lists::{self, CollectVec};
use crate::scanner::{Dfa, Edge, Outcome};

/// How many keywords are compared in code. More are left to the tables.
const MAX_KEYWORDS: usize = 200;
/// How many prefixes a trie may have, with their lengths and first bytes.
const MAX_PREFIXES: usize = 5000;

/// The words that can be read from one state.
pub struct Words {
    /// The state that a word ends in if it is no keyword. Its loop has the bytes of words.
    pub plain: u32,
    /// The edges that begin words.
    pub entries: Vec<Edge>,
    /// Whether any of those states has an edge outside ASCII.
    pub goes_beyond_ascii: bool,
    /// By first byte, the [`length_bit`] of each word that ends elsewhere.
    pub lengths: IndexMap<u8, u32>,
    /// Those words with what they are, if they are few. One that can go on with other bytes than those
    /// of words, as the `r` of `r"…"` can, or that is no token, is marked as [`Outcome::Text`].
    pub keywords: Option<Vec<(Vec<u8>, Outcome)>>,
}

/// The bytes on which a state loops, as a bit each. Only ASCII counts.
fn class(edges: impl Iterator<Item = Edge>) -> u128 {
    let mut bits: u128 = 0;
    for edge in edges {
        if edge.low < 0x80 {
            bits |= u128::MAX << edge.low & u128::MAX >> (0x7f - edge.high.min(0x7f));
        }
    }
    bits
}

/// The words from `start`, if a trie of keywords begins there.
pub fn find(dfa: &Dfa, start: u32) -> Option<Words> {
    let state = |number: u32| &dfa.states[number as usize];
    let ascii = |number: u32| {
        state(number)
            .edges
            .iter()
            .copied()
            .filter(|edge| edge.high < 0x80)
    };
    let is_loop = |number: u32| {
        let edges = &state(number).edges;
        state(number).outcome.is_some()
            && ascii(number).next().is_some()
            && edges.iter().all(|edge| {
                (edge.target == number) == (edge.low < 0x80)
                    && (edge.low < 0x80) == (edge.high < 0x80)
            })
    };
    let near = ascii(start).flat_map(|edge| std::iter::once(edge).chain(ascii(edge.target)));
    let mut loops: Vec<u32> = near
        .map(|edge| edge.target)
        .filter(|&target| target != start && is_loop(target))
        .collect_vec();
    lists::sort_by_key(&mut loops, |&number| {
        (std::cmp::Reverse(class(ascii(number)).count_ones()), number)
    });
    let plain = *loops.first()?;
    let letters = class(ascii(plain));
    let is_letter = |edge: &Edge| class([*edge].into_iter()) & letters != 0;

    let mut words = Words {
        plain,
        entries: Vec::new(),
        goes_beyond_ascii: false,
        lengths: IndexMap::new(),
        keywords: Some(Vec::new()),
    };
    for entry in ascii(start) {
        // Each state of the trie, with its depth. A cycle soon outgrows the limit.
        let mut prefixes: IndexSet<(u32, usize)> = IndexSet::new();
        prefixes.insert((entry.target, 1));
        let mut special: Vec<usize> = Vec::new();
        let mut next = 0;
        while let Some(&(number, length)) = prefixes
            .get_index(next)
            .filter(|_| prefixes.len() < MAX_PREFIXES)
        {
            if number != plain {
                let is_mixed =
                    |edge: &Edge| edge.target == number || edge.low < 0x80 && edge.high >= 0x80;
                if class(ascii(number)) & letters != letters
                    || state(number).edges.iter().any(is_mixed)
                {
                    break;
                }
                special.extend(
                    (state(number).outcome != state(plain).outcome
                        || class(ascii(number)) != letters)
                        .then_some(length),
                );
                prefixes.extend(
                    ascii(number)
                        .filter(is_letter)
                        .filter(|edge| edge.target != plain)
                        .map(|edge| (edge.target, length + 1)),
                );
            }
            next += 1;
        }
        if next == prefixes.len() {
            words.entries.push(entry);
            let mut states = prefixes.iter().map(|&(number, _)| number).chain([plain]);
            words.goes_beyond_ascii |=
                states.any(|number| state(number).edges.iter().any(|edge| edge.high >= 0x80));
            for first in entry.low..=entry.high {
                for &length in &special {
                    *words.lengths.entry(first).or_default() |= length_bit(length);
                }
            }
        }
    }
    words.keywords = keywords(dfa, &words, letters);
    // With no keyword to find, such as in the exponent of a number, the DFA's own states are quicker.
    let is_keyword = |(_, outcome): &(Vec<u8>, Outcome)| *outcome != Outcome::Text;
    let has_keywords = (words.keywords.as_ref()).is_none_or(|all| all.iter().any(is_keyword));
    (has_keywords && words.entries.iter().any(|entry| entry.target != plain)).then_some(words)
}

fn keywords(dfa: &Dfa, words: &Words, letters: u128) -> Option<Vec<(Vec<u8>, Outcome)>> {
    let state = |number: u32| &dfa.states[number as usize];
    let mut keywords: Vec<(Vec<u8>, Outcome)> = Vec::new();
    let mut waiting: Vec<(Vec<u8>, &[Edge])> = vec![(Vec::new(), &words.entries)];
    let mut visits = 0;
    while let Some((prefix, edges)) = waiting.pop() {
        for edge in edges
            .iter()
            .filter(|edge| edge.high < 0x80 && edge.target != words.plain)
        {
            let target = state(edge.target);
            let is_in_word = |&byte: &u8| prefix.is_empty() || letters >> byte & 1 != 0;
            for byte in (edge.low..=edge.high).filter(is_in_word) {
                visits += 1;
                if visits > MAX_PREFIXES {
                    return None;
                }
                let word: Vec<u8> = prefix.iter().copied().chain([byte]).collect_vec();
                if class(target.edges.iter().copied()) != letters || target.outcome.is_none() {
                    keywords.push((word.clone(), Outcome::Text));
                } else if target.outcome != state(words.plain).outcome {
                    keywords.push((word.clone(), target.outcome?));
                }
                waiting.push((word, &target.edges));
            }
        }
    }
    lists::sort_by(&mut keywords, |(left, _), (right, _)| left.cmp(right));
    (keywords.len() <= MAX_KEYWORDS).then_some(keywords)
}
