//! Short, readable text for terminals.

use std::cell::{OnceCell, RefCell};

use indexmap::IndexMap;

use crate::grammar::{Spelling, Vocabulary};
use crate::ids::{EnvironmentId, TerminalId};
use crate::lists::{self, CollectVec};
use crate::scanner::{Automaton, Mark, Patterns};

/// How many different texts are tried for a pattern.
const VARIANTS: u8 = 9;
/// Where the parser has to choose.
pub const DOT: &str = "•";

pub struct Samples<'s> {
    vocabulary: &'s Vocabulary,
    patterns: &'s Patterns,
    /// By terminal, its texts once they have been asked for.
    known: Vec<OnceCell<Vec<String>>>,
    /// A trie of the texts that were tried, by parent and byte. The root is first.
    running: RefCell<IndexMap<Option<(usize, u8)>, Running>>,
}

/// The terminals that can begin with some text, each with its state after that text.
type Running = Vec<(TerminalId, u32)>;

impl<'s> Samples<'s> {
    pub fn new(vocabulary: &'s Vocabulary, patterns: &'s Patterns) -> Self {
        Self {
            vocabulary,
            patterns,
            known: vec![OnceCell::new(); vocabulary.terminals.len()],
            running: RefCell::default(),
        }
    }

    pub fn automaton(&self, terminal: TerminalId) -> Option<&'s Automaton> {
        self.patterns.of_terminal[terminal].map(|index| &self.patterns.automata[index])
    }

    /// Whether `text` is one piece of whitespace.
    pub fn is_skipped(&self, environment: EnvironmentId, text: &str) -> bool {
        let mut automata = self.patterns.whitespace[environment].iter();
        automata.any(|&index| self.patterns.automata[index].matches(text))
    }

    /// The text of a terminal where it comes for the `nth` time. One with no text stands by its name.
    pub fn text(&self, terminal: TerminalId, nth: usize) -> String {
        let texts = self.known[terminal].get_or_init(|| self.texts(terminal));
        match texts.len() {
            _ if terminal == TerminalId::END => String::new(),
            0 => self.vocabulary.name(terminal).to_string(),
            count => texts[nth % count].clone(),
        }
    }

    fn texts(&self, terminal: TerminalId) -> Vec<String> {
        let vocabulary = self.vocabulary;
        if let Some(Spelling::Literal { text, .. }) = &vocabulary.lexeme(terminal).spelling {
            return vec![text.clone()];
        }
        let mut texts: Vec<String> = (0..VARIANTS)
            .filter_map(|variant| shortest_match(self.automaton(terminal)?, variant))
            .collect_vec();
        texts.dedup();
        let environment = vocabulary.terminals[terminal].environment;
        let is_taken = |text: &String| {
            self.is_skipped(environment, text)
                || self.matching(text).into_iter().any(|rival| {
                    vocabulary.terminals[rival].environment == environment
                        && vocabulary.lexeme(rival).guard.is_none()
                        && vocabulary.rank(rival) < vocabulary.rank(terminal)
                })
        };
        let free: Vec<String> = texts
            .iter()
            .filter(|text| !is_taken(text))
            .cloned()
            .collect_vec();
        if free.is_empty() { texts } else { free }
    }

    /// The terminals that match `text`. The trie saves trying each of them on the texts of all others.
    fn matching(&self, text: &str) -> Vec<TerminalId> {
        let mut trie = self.running.borrow_mut();
        let all = TerminalId::all(self.vocabulary.terminals.len());
        trie.entry(None)
            .or_insert_with(|| all.map(|terminal| (terminal, 0)).collect_vec());
        let mut node: usize = 0;
        for byte in text.bytes() {
            let key = Some((node, byte));
            node = trie.get_index_of(&key).unwrap_or_else(|| {
                let after = trie[node].iter().filter_map(|&(terminal, state)| {
                    Some((terminal, self.automaton(terminal)?.step(state, byte)?))
                });
                let after: Running = after.collect_vec();
                trie.insert_full(key, after).0
            });
        }
        let matching = trie[node].iter().filter(|&&(terminal, state)| {
            self.automaton(terminal)
                .is_some_and(|own| own.node(state).mark == Mark::Match)
        });
        matching.map(|&(terminal, _)| terminal).collect_vec()
    }

    /// A text for each token. Those of one pattern differ, as in `1 + 2 + 3`.
    pub fn words(&self, tokens: &[TerminalId]) -> Vec<String> {
        let word = |(index, &token): (usize, &TerminalId)| {
            let earlier = tokens[..index].iter().filter(|&&other| other == token);
            self.text(token, earlier.count())
        };
        tokens.iter().enumerate().map(word).collect_vec()
    }

    /// The tokens as an input, with whitespace where the grammar takes it, and a dot after `dot` of them.
    pub fn input(&self, tokens: &[TerminalId], dot: usize) -> String {
        let mut input = String::new();
        let mut gap = "";
        for (index, (&token, word)) in tokens.iter().zip(self.words(tokens)).enumerate() {
            if token != TerminalId::END {
                let environment = self.vocabulary.terminals[token].environment;
                let mut gaps = [" ", "\t", "\n"].into_iter();
                gap = gaps
                    .find(|gap| self.is_skipped(environment, gap))
                    .unwrap_or("");
            }
            if index > 0 {
                input += gap;
            }
            if index == dot {
                input += DOT;
                input += if gap == " " { gap } else { "" };
            }
            input += &word;
        }
        if dot == tokens.len() {
            input += DOT;
        }
        visible(input.trim_end_matches(' '))
    }
}

/// `text` on one line, with escapes for what cannot be seen.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\\' | '\'' | '"' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// One of the shortest texts that `automaton` matches, in plain letters and digits where it can be.
fn shortest_match(automaton: &Automaton, variant: u8) -> Option<String> {
    let liked = [
        b'a' + variant,
        b'1' + variant,
        b'A' + variant,
        b'a',
        b'0',
        b'A',
        b'!',
    ];
    // Each state that has been reached, with the position of the one before it and the byte between.
    let mut trail: Vec<(u32, usize, u8)> = vec![(0, 0, 0)];
    let mut is_reached = vec![false; automaton.nodes.len()];
    let mut next = 0;
    while next == 0 || automaton.node(trail.get(next)?.0).mark != Mark::Match {
        let steps = automaton.node(trail[next].0).edges.iter().map(|edge| {
            let rank = liked
                .iter()
                .position(|&byte| edge.low <= byte && byte <= edge.high);
            let unliked = liked.len() + usize::from(!edge.low.is_ascii_graphic());
            (
                rank.unwrap_or(unliked),
                rank.map_or(edge.low, |rank| liked[rank]),
                edge.target,
            )
        });
        let mut steps: Vec<(usize, u8, u32)> = steps.collect_vec();
        lists::sort_distinct(&mut steps);
        for (_, byte, target) in steps {
            if !std::mem::replace(&mut is_reached[target as usize], true) {
                trail.push((target, next, byte));
            }
        }
        next += 1;
    }
    let mut bytes: Vec<u8> = Vec::new();
    while next != 0 {
        bytes.push(trail[next].2);
        next = trail[next].1;
    }
    bytes.reverse();
    String::from_utf8(bytes).ok()
}
