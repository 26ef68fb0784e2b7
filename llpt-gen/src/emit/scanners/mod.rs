//! The DFA's states as functions.
//!
//! A state calls the next, so the depth of calls is bounded by the number of states. States on a
//! cycle share one function with a loop. What is not written as code is left to the tables: the
//! inside of characters outside ASCII, long cycles, and whatever is beyond the budget.

mod budget;
mod bytes;
mod words;

use indexmap::{IndexMap, IndexSet};

use self::budget::{MAX_INLINED_EDGES, coded_groups, inlined_sizes};
use self::bytes::{Ranges, byte, joined, pattern, run};
use self::words::Words;
use super::layout::{summary, wrapped};
use super::symbols::Symbols;
use crate::pipeline::Analysis;
use crate::scanner::{Dfa, DfaState, Edge, Outcome};

/// From this many tokens of one byte on, looking one up is quicker than a branch for each.
const MIN_LOOKED_UP: usize = 6;

pub struct Scanners {
    pub environments: Vec<Environment>,
    pub contexts: Vec<Context>,
    pub functions: Vec<Function>,
    pub lookups: Vec<Lookup>,
    /// Whether they are small enough to be inlined whole.
    pub is_small: bool,
}

pub struct Environment {
    pub comment: String,
    /// The pattern of the bytes that whitespace can begin with, and the call that matches one piece; if there is any.
    pub piece: Option<(String, String)>,
    /// Whether a space can be skipped by itself, with no effect on what is skipped after it.
    pub skips_space: bool,
}

pub struct Context {
    pub comment: String,
    pub environment: u32,
    pub call: String,
}

/// One state, or the states of one cycle.
pub struct Function {
    pub name: String,
    pub states: Vec<State>,
}

/// The function that reads a word, and then sees whether it is a keyword.
pub struct Lookup {
    /// The state that the word begins in.
    pub start: u32,
    pub run: String,
    /// The outcome of a word that is no keyword.
    pub plain: String,
    /// Whether a word may go on with a character outside ASCII.
    pub goes_beyond_ascii: bool,
    pub filter: String,
    /// Each keyword as a pattern, with its outcome, unless they are left to the tables.
    pub keywords: Option<Vec<(String, String)>>,
}

pub struct State {
    pub number: u32,
    /// The statement that runs the state's loop on itself.
    pub run: Option<String>,
    pub outcome: Option<String>,
    /// A pattern for the next byte, and what follows from it.
    pub arms: Vec<(String, String)>,
}

struct Writer<'w> {
    dfa: &'w Dfa,
    symbols: &'w Symbols,
    /// For each coded state, all states of its function.
    groups: IndexMap<u32, Vec<u32>>,
    /// The first state of each function that is called.
    called: IndexSet<u32>,
    lookups: Vec<Lookup>,
}

impl Scanners {
    /// The attribute of every function.
    pub fn inlining(&self) -> &'static str {
        if self.is_small {
            "#[cfg_attr(not(debug_assertions), inline(always))]"
        } else {
            "#[inline]"
        }
    }

    /// `scans` says in how many places each context is scanned, if that is not one.
    pub fn new(analysis: &Analysis, symbols: &Symbols, scans: Option<&[usize]>) -> Self {
        let (scanner, vocabulary) = (&analysis.scanner, &analysis.grammar.vocabulary);
        let starts = scanner
            .whitespace
            .iter()
            .copied()
            .chain(scanner.contexts.iter().map(|context| context.start));
        let mut writer = Writer {
            dfa: &scanner.dfa,
            symbols,
            groups: coded_groups(&scanner.dfa, starts),
            called: IndexSet::new(),
            lookups: Vec::new(),
        };
        let environments =
            vocabulary
                .environments
                .iter()
                .zip(&scanner.whitespace)
                .map(|(environment, &start)| Environment {
                    comment: summary(&format!("<{}>", environment.name)),
                    piece: (!writer.state(start).edges.is_empty()).then(|| {
                        (
                            pattern(&joined(&writer.state(start).edges)),
                            writer.call(start, "at", "Match::nothing(at)"),
                        )
                    }),
                    skips_space: writer.skips_space(start),
                });
        let environments: Vec<Environment> = environments.collect();
        let contexts = scanner.contexts.iter().map(|context| {
            let names: Vec<&str> = context
                .terminals
                .iter()
                .take(40)
                .map(|&terminal| vocabulary.name(terminal))
                .collect();
            Context {
                comment: summary(&names.join(" ")),
                environment: context.environment.0,
                call: writer.call(context.start, "at", "Match::before(text, at)"),
            }
        });
        let contexts: Vec<Context> = contexts.collect();
        let mut functions: Vec<Function> = Vec::new();
        while let Some(&first) = writer.called.get_index(functions.len()) {
            let states = writer.groups[&first]
                .clone()
                .into_iter()
                .map(|state| writer.write(state))
                .collect();
            functions.push(Function {
                name: writer.function_name(first),
                states,
            });
        }
        let sizes = inlined_sizes(&scanner.dfa, &writer.groups);
        let size = |start: u32| sizes.get(&start).copied().unwrap_or(1);
        let copies = scanner.contexts.iter().enumerate().map(|(index, context)| {
            (size(context.start) + size(scanner.whitespace[context.environment]))
                * scans.map_or(1, |scans| scans[index])
        });
        let is_small = copies.sum::<usize>() <= MAX_INLINED_EDGES;
        Self {
            environments,
            contexts,
            functions,
            lookups: writer.lookups,
            is_small,
        }
    }
}

impl<'w> Writer<'w> {
    fn state(&self, number: u32) -> &'w DfaState {
        &self.dfa.states[number as usize]
    }

    fn function_name(&self, first: u32) -> String {
        format!(
            "{}_{first}",
            if self.groups[&first].len() > 1 {
                "cycle"
            } else {
                "state"
            }
        )
    }

    /// The call that goes on from `state`. Only a start state, which matches nothing, may be uncoded.
    fn call(&mut self, state: u32, at: &str, best: &str) -> String {
        let Some(group) = self.groups.get(&state) else {
            return format!("LEXICON.dfa.take_over({state}, text, {at}, {best})");
        };
        self.called.insert(group[0]);
        let entry = if group.len() > 1 {
            format!("{state}, ")
        } else {
            String::new()
        };
        format!(
            "{}({entry}text, {at}, {best})",
            self.function_name(group[0])
        )
    }

    fn outcome(&self, outcome: Outcome) -> String {
        match outcome {
            Outcome::Terminal(terminal) => {
                format!("terminal::{}", self.symbols.terminals[terminal].variant)
            }
            Outcome::Text => "TEXT".into(),
            Outcome::Undecided => "UNDECIDED".into(),
        }
    }

    fn write(&mut self, number: u32) -> State {
        let state = self.state(number);
        let words = words::find(self.dfa, number).filter(|_| self.groups[&number].len() == 1);
        let mut by_target: IndexMap<u32, Ranges> = IndexMap::new();
        for edge in state.edges.iter().filter(|edge| {
            words
                .as_ref()
                .is_none_or(|words| !words.entries.contains(edge))
        }) {
            by_target
                .entry(edge.target)
                .or_default()
                .push((edge.low, edge.high));
        }
        let run = by_target.shift_remove(&number).map(|ranges| {
            // Whitespace is mostly one space, which is not worth a vector.
            let is_mostly_short = state.outcome == Some(Outcome::Text)
                && ranges.iter().all(|&(_, high)| high <= b' ');
            if is_mostly_short {
                format!(
                    "if let Some({}) = text.get(at) {{ {} }}",
                    pattern(&ranges),
                    run(&ranges)
                )
            } else {
                run(&ranges)
            }
        });
        let mut arms: Vec<(String, String)> = Vec::new();
        arms.extend(words.map(|words| self.word_arm(number, &words)));
        arms.extend(self.single_bytes_arm(&mut by_target));
        let mut left_to_tables: Ranges = Vec::new();
        for (target, ranges) in by_target {
            let (rest, target) = self.literal_after(target);
            let (pattern, length) = match rest.is_empty() {
                true => (format!("Some({})", pattern(&ranges)), 1),
                false => (
                    format!(
                        "Some({}) if text[at + 1..].starts_with(b\"{}\")",
                        pattern(&ranges),
                        rest.escape_ascii()
                    ),
                    1 + rest.len(),
                ),
            };
            let end = format!("at + {length}");
            match self
                .state(target)
                .outcome
                .filter(|_| self.state(target).edges.is_empty())
            {
                Some(outcome) => arms.push((
                    pattern,
                    format!("return Match::new({}, {end})", self.outcome(outcome)),
                )),
                None if self.groups[&number].contains(&target) => {
                    arms.push((pattern, format!("(state, at) = ({target}, {end})")))
                }
                None if self.groups.contains_key(&target) => arms.push((
                    pattern,
                    format!("return {}", self.call(target, &end, "best")),
                )),
                None => left_to_tables.extend(ranges),
            }
        }
        if !left_to_tables.is_empty() {
            // The tables know the state's every edge, so they may be asked about bytes that have none.
            let (ascii, others): (Ranges, Ranges) = left_to_tables
                .into_iter()
                .partition(|&(_, high)| high < 0x80);
            let lowest = others.iter().map(|&(low, _)| (low, u8::MAX)).min();
            let ranges: Ranges = ascii.into_iter().chain(lowest).collect();
            arms.push((
                format!("Some({})", pattern(&ranges)),
                format!("return LEXICON.dfa.take_over({number}, text, at, best)"),
            ));
        }
        State {
            number,
            run,
            outcome: state.outcome.map(|outcome| self.outcome(outcome)),
            arms,
        }
    }

    fn skips_space(&self, start: u32) -> bool {
        let edges = &self.state(start).edges;
        let after = edges
            .iter()
            .find(|edge| (edge.low..=edge.high).contains(&b' '))
            .map(|edge| self.state(edge.target));
        after.is_some_and(|after| {
            after.outcome.is_some() && after.edges.iter().all(|edge| edges.contains(edge))
        })
    }

    fn word_arm(&mut self, start: u32, words: &Words) -> (String, String) {
        let plain = self.state(words.plain);
        let letters: Ranges = plain
            .edges
            .iter()
            .filter(|edge| edge.target == words.plain)
            .map(|edge| (edge.low, edge.high))
            .collect();
        let keyword = |(word, outcome): &(Vec<u8>, Outcome)| {
            (
                format!("b\"{}\"", word.escape_ascii()),
                self.outcome(*outcome),
            )
        };
        self.lookups.push(Lookup {
            start,
            run: run(&letters),
            plain: plain
                .outcome
                .map(|outcome| self.outcome(outcome))
                .unwrap_or_default(),
            goes_beyond_ascii: words.goes_beyond_ascii,
            filter: format!("{:#x}", words.filter),
            keywords: words
                .keywords
                .as_ref()
                .map(|keywords| keywords.iter().map(keyword).collect()),
        });
        let firsts = joined(&words.entries);
        (
            format!("Some({})", pattern(&firsts)),
            format!("return word_{start}(text, at, best)"),
        )
    }

    /// Takes the tokens of one byte out of `by_target`, if there are many.
    fn single_bytes_arm(&self, by_target: &mut IndexMap<u32, Ranges>) -> Option<(String, String)> {
        let outcome = |target: u32| {
            self.state(target)
                .outcome
                .filter(|_| self.state(target).edges.is_empty())
        };
        let singles: Vec<(&Ranges, Outcome)> = by_target
            .iter()
            .filter_map(|(&target, ranges)| Some((ranges, outcome(target)?)))
            .collect();
        if singles.len() < MIN_LOOKED_UP {
            return None;
        }
        let all: Ranges = singles
            .iter()
            .flat_map(|(ranges, _)| ranges.iter().copied())
            .collect();
        let (lowest, highest) = all
            .iter()
            .fold((u8::MAX, 0), |(lowest, highest), &(low, high)| {
                (lowest.min(low), highest.max(high))
            });
        let entry = |value: u8| {
            let found = singles.iter().find(|(ranges, _)| {
                ranges
                    .iter()
                    .any(|&(low, high)| (low..=high).contains(&value))
            });
            found.map_or("0".into(), |&(_, outcome)| self.outcome(outcome))
        };
        let entries = wrapped((lowest..=highest).map(entry), ", ", 16);
        let step = format!(
            "{{\n            const OUTCOMES: &[u32] = &[\n                {entries}\n            ];\n            return Match::new(OUTCOMES[usize::from(byte - {})], at + 1);\n        }}",
            byte(lowest)
        );
        let arm = (format!("Some(byte @ ({}))", pattern(&all)), step);
        by_target.retain(|&target, _| outcome(target).is_none());
        Some(arm)
    }

    /// The bytes that alone lead on from `state` with nothing matched between, and the state after them.
    /// Going through states that are not code could close a cycle of calls.
    fn literal_after(&self, mut state: u32) -> (Vec<u8>, u32) {
        let mut bytes: Vec<u8> = Vec::new();
        while let (None, &[Edge { low, high, target }]) = (
            self.state(state).outcome,
            self.state(state).edges.as_slice(),
        ) && low == high
            && self
                .groups
                .get(&state)
                .is_some_and(|group| group.len() == 1)
            && target != state
        {
            bytes.push(low);
            state = target;
        }
        (bytes, state)
    }
}
