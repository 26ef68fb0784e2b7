//! Random texts of terminals and of whitespace, read off their automata.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use super::random::Random;
use crate::grammar::Spelling;
use crate::ids::{EnvironmentId, TerminalId};
use crate::pipeline::Analysis;
use crate::scanner::{Automaton, Mark};

/// The bytes that a sample is best read in.
const PRINTABLE: RangeInclusive<u8> = b' '..=b'~';
/// How many printable bytes are spent to avoid one other.
const UNPRINTABLE_COST: u32 = 16;
/// A text that is still no match at this length is given up.
const MAX_LENGTH: usize = 1 << 16;

pub struct Speller<'a> {
    analysis: &'a Analysis,
    /// By automaton and state, the least cost of the bytes that lead to a match.
    distances: Vec<OnceCell<Vec<u32>>>,
}

impl<'a> Speller<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        Self {
            analysis,
            distances: vec![OnceCell::new(); analysis.patterns.automata.len()],
        }
    }

    /// A text of `terminal`. The more `failures` there have been, the odder it may be.
    pub fn token(
        &self,
        terminal: TerminalId,
        failures: usize,
        random: &mut Random,
    ) -> Option<String> {
        match &self.analysis.grammar.vocabulary.lexeme(terminal).spelling {
            Some(Spelling::Literal { text, .. }) if failures < 4 => Some(text.clone()),
            _ => {
                let automaton = self.analysis.patterns.of_terminal[terminal]?;
                let length = 1 + random.below(5 + failures / 2);
                self.text(automaton, length, failures >= 12, random)
            }
        }
    }

    /// Text to put before a token of `environment`: first a space, then nothing, then any whitespace.
    pub fn gap(&self, environment: EnvironmentId, failures: usize, random: &mut Random) -> String {
        let automata = &self.analysis.patterns.whitespace[environment];
        let skips_space = |&index: &usize| self.analysis.patterns.automata[index].matches(" ");
        match failures % 4 {
            0 | 2 if automata.iter().any(skips_space) => " ".into(),
            2 | 3 if !automata.is_empty() => {
                let automaton = automata[random.below(automata.len())];
                self.text(automaton, 1, failures >= 8, random)
                    .unwrap_or_default()
            }
            _ => String::new(),
        }
    }

    /// Wanders for about `length` bytes, and then takes a cheapest way to a match.
    fn text(
        &self,
        index: usize,
        length: usize,
        is_odd: bool,
        random: &mut Random,
    ) -> Option<String> {
        let automaton = &self.analysis.patterns.automata[index];
        let distances = self.distances[index].get_or_init(|| distances_to_match(automaton));
        let mut bytes: Vec<u8> = Vec::new();
        let mut state: u32 = 0;
        while bytes.len() < MAX_LENGTH {
            let node = automaton.node(state);
            let continuation = continuation_of(&bytes);
            let is_match = node.mark == Mark::Match && continuation.is_none() && !bytes.is_empty();
            let is_wandering = bytes.len() < length;
            let mut choices: Vec<((u8, u32), usize)> = Vec::new();
            for edge in &node.edges {
                let rest = distances[edge.target as usize];
                for byte in (edge.low..=edge.high).filter(|_| rest != u32::MAX) {
                    let is_cheapest = rest + cost(byte) == distances[state as usize];
                    let is_wanted = match &continuation {
                        Some(range) => range.contains(&byte),
                        None if matches!(byte, 0x80..=0xc1 | 0xf5..) => false,
                        None => {
                            is_cheapest || is_wandering && (is_odd || PRINTABLE.contains(&byte))
                        }
                    };
                    if is_wanted {
                        choices.push(((byte, edge.target), if is_odd { 1 } else { weight(byte) }));
                    }
                }
            }
            let Some((byte, target)) = random.weighted(&choices) else {
                return String::from_utf8(bytes).ok().filter(|_| is_match);
            };
            bytes.push(byte);
            state = target;
        }
        None
    }
}

fn cost(byte: u8) -> u32 {
    if PRINTABLE.contains(&byte) {
        1
    } else {
        UNPRINTABLE_COST
    }
}

fn weight(byte: u8) -> usize {
    match byte {
        b'a'..=b'z' | b'0'..=b'9' => 8,
        b'A'..=b'Z' | b'\n' => 2,
        _ => 1,
    }
}

/// The bytes that can come next inside a character. The automata trust their input to be UTF-8.
fn continuation_of(bytes: &[u8]) -> Option<RangeInclusive<u8>> {
    let lead = bytes
        .iter()
        .rposition(|byte| !matches!(byte, 0x80..=0xbf))?;
    match bytes[lead..] {
        [0xe0] => Some(0xa0..=0xbf),
        [0xed] => Some(0x80..=0x9f),
        [0xf0] => Some(0x90..=0xbf),
        [0xf4] => Some(0x80..=0x8f),
        [0xc2..=0xf4] | [0xe0..=0xf4, _] | [0xf0..=0xf4, _, _] => Some(0x80..=0xbf),
        _ => None,
    }
}

fn distances_to_match(automaton: &Automaton) -> Vec<u32> {
    let mut sources: Vec<Vec<(usize, u32)>> = vec![Vec::new(); automaton.nodes.len()];
    let mut waiting: BinaryHeap<Reverse<(u32, usize)>> = BinaryHeap::new();
    for (state, node) in automaton.nodes.iter().enumerate() {
        for edge in &node.edges {
            let cheapest = (*PRINTABLE.start()).clamp(edge.low, edge.high);
            sources[edge.target as usize].push((state, cost(cheapest)));
        }
        if node.mark == Mark::Match {
            waiting.push(Reverse((0, state)));
        }
    }
    let mut distances: Vec<u32> = vec![u32::MAX; automaton.nodes.len()];
    while let Some(Reverse((distance, state))) = waiting.pop() {
        if distance < distances[state] {
            distances[state] = distance;
            let before = sources[state].iter();
            waiting.extend(before.map(|&(source, cost)| Reverse((distance + cost, source))));
        }
    }
    distances
}
