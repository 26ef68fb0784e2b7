//! The DFA's states as functions.
//!
//! A state calls the next, so the depth of calls is bounded by the number of states. States on a
//! cycle share one function with a loop. What is not written as code is left to the tables: the
//! inside of characters outside ASCII, long cycles, and whatever is beyond the budget.

mod budget;
mod bytes;
mod shortcuts;
mod words;

use indexmap::{IndexMap, IndexSet};
use llpt_runtime::__private::MAX_OVERRUN;

use self::budget::{MAX_INLINED_EDGES, MAX_INLINED_FIRST_EDGES, coded_groups, inlined_sizes};
use self::bytes::{Ranges, joined, pattern, run};
use self::shortcuts::{Shortcuts, WordReader};
use super::layout::summary;
use super::symbols::Symbols;
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::pipeline::Analysis;
use crate::scanner::{Dfa, DfaState, Edge, Outcome};

pub const INLINE_IF_OPTIMISED: &str = "#[cfg_attr(not(debug_assertions), inline(always))]";

pub struct Scanners {
    pub environments: Vec<Environment>,
    pub contexts: Vec<Context>,
    pub functions: Vec<Function>,
    pub word_readers: Vec<WordReader>,
    /// The entries of each table of first bytes.
    pub tables: IndexSet<String>,
    /// Whether they are small enough to be inlined whole.
    pub is_small: bool,
    /// Whether at least the first state of each context is.
    inlines_first_states: bool,
}

pub struct Environment {
    pub comment: String,
    /// The pattern of the bytes that whitespace can begin with, and the call that matches one piece; if there is any.
    pub piece: Option<(String, String)>,
    /// Whether a space can be skipped by itself, with no effect on what is skipped after it.
    pub skips_space: bool,
    /// If one space is a piece, the pattern of the bytes that would make it a longer one.
    pub after_space: Option<String>,
    /// The hooks that are asked for whitespace.
    pub functions: Vec<u32>,
}

pub struct Context {
    pub comment: String,
    pub environment: usize,
    /// Its first state in the DFA.
    pub start: u32,
    pub shortcuts: Shortcuts,
    pub call: String,
    /// If coded states scan it and must ask functions first: the hook and the terminal of each that scans a token.
    pub functions: Option<Vec<(u32, String)>>,
}

/// One state, or the states of one cycle.
pub struct Function {
    pub name: String,
    begins_a_context: bool,
    pub states: Vec<State>,
}

pub struct State {
    pub number: u32,
    /// The statement that runs the state's loop on itself.
    pub run: Option<String>,
    pub outcome: Option<String>,
    pub shortcuts: Shortcuts,
    /// Those that can be tried before whitespace is skipped.
    early_shortcuts: Shortcuts,
    /// A pattern for the next byte, and what follows from it.
    pub arms: Vec<(String, String)>,
}

struct Writer<'w> {
    dfa: &'w Dfa,
    symbols: &'w Symbols,
    /// By environment, the state for a piece of its whitespace.
    whitespace: &'w [u32],
    /// For each coded state, all states of its function.
    groups: IndexMap<u32, Vec<u32>>,
    /// The first state of each function that is called.
    called: IndexSet<u32>,
    word_readers: Vec<WordReader>,
    tables: IndexSet<String>,
}

impl Scanners {
    /// The attribute of `function`.
    pub fn inlining(&self, function: &Function) -> &'static str {
        if self.is_small || self.inlines_first_states && function.begins_a_context {
            INLINE_IF_OPTIMISED
        } else {
            "#[inline]"
        }
    }

    /// The attribute of a function that few tokens need.
    pub fn rare_inlining(&self) -> &'static str {
        if self.is_small {
            INLINE_IF_OPTIMISED
        } else {
            "#[inline(never)]"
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
            whitespace: &scanner.whitespace,
            word_readers: Vec::new(),
            tables: IndexSet::new(),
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
                    after_space: writer
                        .after_space(start)
                        .filter(|after| !after.edges.is_empty())
                        .map(|after| pattern(&joined(&after.edges))),
                    skips_space: writer.skips_space(start),
                    functions: environment
                        .functions
                        .iter()
                        .map(|hook| hook.0)
                        .collect_vec(),
                });
        let environments: Vec<Environment> = environments.collect_vec();
        let contexts = scanner.contexts.iter().enumerate().map(|(index, context)| {
            let names: Vec<&str> = context
                .terminals
                .iter()
                .take(40)
                .map(|&terminal| vocabulary.name(terminal))
                .collect_vec();
            let is_coded = scans.is_some_and(|scans| scans[index] > 0);
            let function = |&terminal: &TerminalId| {
                let hook = vocabulary.lexeme(terminal).function?;
                Some((hook.0, writer.outcome(Outcome::Terminal(terminal))))
            };
            let functions = context.functions(vocabulary).iter().filter_map(function);
            Context {
                functions: (is_coded && context.asks_functions(vocabulary))
                    .then(|| functions.collect_vec()),
                comment: summary(&names.join(" ")),
                environment: context.environment.index(),
                start: context.start,
                shortcuts: Shortcuts::default(),
                call: writer.call(context.start, "at", "Match::before(text, at)"),
            }
        });
        let mut contexts: Vec<Context> = contexts.collect_vec();
        let mut functions: Vec<Function> = Vec::new();
        while let Some(&first) = writer.called.get_index(functions.len()) {
            let states = writer.groups[&first]
                .clone()
                .into_iter()
                .map(|state| writer.write(state))
                .collect_vec();
            functions.push(Function {
                name: writer.function_name(first),
                begins_a_context: false,
                states,
            });
        }
        let mut first_edges: usize = 0;
        for (number, context) in contexts.iter_mut().enumerate() {
            if let Some(index) = writer.called.get_index_of(&context.start) {
                context.shortcuts = functions[index].states[0].early_shortcuts;
                functions[index].begins_a_context = true;
                let edges: usize = functions[index]
                    .states
                    .iter()
                    .map(|state| state.arms.len())
                    .sum();
                first_edges += edges * (1 + scans.map_or(0, |scans| scans[number]));
            }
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
            word_readers: writer.word_readers,
            tables: writer.tables,
            is_small,
            inlines_first_states: scans.is_some() && first_edges <= MAX_INLINED_FIRST_EDGES,
        }
    }
}

impl<'w> Writer<'w> {
    fn state(&self, number: u32) -> &'w DfaState {
        &self.dfa.states[number as usize]
    }

    /// What has been matched in the state of that number, if no byte leads on from it.
    fn final_outcome(&self, number: u32) -> Option<Outcome> {
        let state = self.state(number);
        state.outcome.filter(|_| state.edges.is_empty())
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
        let run = by_target.shift_remove(&number).map(|ranges| run(&ranges));
        let words_come_first = words
            .as_ref()
            .is_some_and(|words| !self.may_begin_whitespace(&joined(&words.entries)));
        let shortcuts = Shortcuts {
            singles: self.singles_table(&mut by_target),
            words: words.map(|words| self.word_table(number, &words)),
        };
        let mut arms: Vec<(String, String)> = Vec::new();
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
            match self.final_outcome(target) {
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
            let ranges: Ranges = ascii.into_iter().chain(lowest).collect_vec();
            arms.push((
                format!("Some({})", pattern(&ranges)),
                format!("return LEXICON.dfa.take_over({number}, text, at, best)"),
            ));
        }
        State {
            number,
            run,
            outcome: state.outcome.map(|outcome| self.outcome(outcome)),
            shortcuts,
            early_shortcuts: Shortcuts {
                words: shortcuts.words.filter(|_| words_come_first),
                ..shortcuts
            },
            arms,
        }
    }

    /// The state after a space from `start`, if that is a match.
    fn after_space(&self, start: u32) -> Option<&'w DfaState> {
        let mut edges = self.state(start).edges.iter();
        let edge = edges.find(|edge| (edge.low..=edge.high).contains(&b' '))?;
        Some(self.state(edge.target)).filter(|after| after.outcome.is_some())
    }

    fn skips_space(&self, start: u32) -> bool {
        let edges = &self.state(start).edges;
        self.after_space(start)
            .is_some_and(|after| after.edges.iter().all(|edge| edges.contains(edge)))
    }

    /// The bytes that alone lead on from `state` with nothing matched between, and the state after them.
    /// Going through states that are not code could close a cycle of calls. The runtime counts on
    /// the limit to know that a token far from the end of a partial text is final.
    fn literal_after(&self, mut state: u32) -> (Vec<u8>, u32) {
        let mut bytes: Vec<u8> = Vec::new();
        while let (None, &[Edge { low, high, target }]) = (
            self.state(state).outcome,
            self.state(state).edges.as_slice(),
        ) && low == high
            && bytes.len() < MAX_OVERRUN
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
