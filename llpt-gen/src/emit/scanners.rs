//! The DFA's states as functions.
//!
//! A state calls the next, so the depth of calls is bounded by the number of states. States on a
//! cycle share one function with a loop. What is not written as code is left to the tables: the
//! inside of characters outside ASCII, long cycles, and whatever is beyond the budget.

use indexmap::{IndexMap, IndexSet};

use super::layout::{summary, wrapped};
use super::symbols::Symbols;
use crate::graph;
use crate::pipeline::Analysis;
use crate::scanner::{Dfa, DfaState, Edge, Outcome};

/// How many states are written as code, nearest to a start first.
const MAX_CODED_STATES: usize = 800;
/// How many states a cycle that is written as code may have.
const MAX_CYCLE_LENGTH: usize = 16;
/// With more ranges than this, testing many bytes at once is no quicker than testing one.
const MAX_RUN_RANGES: usize = 6;

pub struct Scanners {
    pub environments: Vec<Environment>,
    pub contexts: Vec<Context>,
    pub functions: Vec<Function>,
}

pub struct Environment {
    pub comment: String,
    /// The call that matches one piece of whitespace, if there is any.
    pub call: Option<String>,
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

pub struct State {
    pub number: u32,
    /// The statement that runs the state's loop on itself.
    pub run: Option<String>,
    pub outcome: Option<String>,
    /// A pattern for the next byte, and what follows from it.
    pub arms: Vec<(String, String)>,
}

/// Inclusive and sorted.
type Ranges = Vec<(u8, u8)>;

struct Writer<'w> {
    dfa: &'w Dfa,
    symbols: &'w Symbols,
    /// For each coded state, all states of its function.
    groups: IndexMap<u32, Vec<u32>>,
    /// The first state of each function that is called.
    called: IndexSet<u32>,
}

impl Scanners {
    pub fn new(analysis: &Analysis, symbols: &Symbols) -> Self {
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
        };
        let environments =
            vocabulary
                .environments
                .iter()
                .zip(&scanner.whitespace)
                .map(|(environment, &start)| Environment {
                    comment: summary(&format!("<{}>", environment.name)),
                    call: (!writer.state(start).edges.is_empty())
                        .then(|| writer.call(start, "at", "Match::nothing(at)")),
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
        Self {
            environments,
            contexts,
            functions,
        }
    }
}

fn coded_groups(dfa: &Dfa, starts: impl Iterator<Item = u32>) -> IndexMap<u32, Vec<u32>> {
    let edges = |state: u32| dfa.states[state as usize].edges.iter();
    let takes_whole_characters = |state: u32| {
        edges(state).any(|edge| edge.target == state && edge.low <= 0x80 && edge.high == 0xff)
    };
    let mut coded: IndexSet<u32> = starts.collect();
    let mut next = 0;
    while let Some(&state) = coded
        .get_index(next)
        .filter(|_| coded.len() < MAX_CODED_STATES)
    {
        coded.extend(
            edges(state)
                .filter(|edge| edge.low < 0x80 || takes_whole_characters(edge.target))
                .map(|edge| edge.target),
        );
        next += 1;
    }
    coded.truncate(MAX_CODED_STATES);
    let coded = &coded;
    let inner_edges = coded.iter().enumerate().flat_map(|(from, &state)| {
        edges(state).filter_map(move |edge| Some((from, coded.get_index_of(&edge.target)?)))
    });
    let mut groups: IndexMap<u32, Vec<u32>> = IndexMap::new();
    for component in graph::components(coded.len(), inner_edges)
        .into_iter()
        .filter(|component| component.len() <= MAX_CYCLE_LENGTH)
    {
        let group: Vec<u32> = component.into_iter().map(|index| coded[index]).collect();
        groups.extend(group.iter().map(|&state| (state, group.clone())));
    }
    groups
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
        let mut by_target: IndexMap<u32, Ranges> = IndexMap::new();
        for edge in &state.edges {
            by_target
                .entry(edge.target)
                .or_default()
                .push((edge.low, edge.high));
        }
        let run = by_target.shift_remove(&number).map(|ranges| run(&ranges));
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

fn byte(value: u8) -> String {
    match value {
        b'"' => "b'\"'".into(),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("b'{}'", value.escape_ascii()),
        _ => format!("{value:#04x}"),
    }
}

fn pattern(ranges: &[(u8, u8)]) -> String {
    let range = |&(low, high): &(u8, u8)| {
        if low == high {
            byte(low)
        } else {
            format!("{}..={}", byte(low), byte(high))
        }
    };
    wrapped(ranges.iter().map(range), " | ", 16)
}

/// The statement that skips the bytes in `ranges`.
fn run(ranges: &[(u8, u8)]) -> String {
    let bytes: Vec<u8> = (0..=u8::MAX).collect();
    let is_inside = |byte: u8| {
        ranges
            .iter()
            .any(|&(low, high)| (low..=high).contains(&byte))
    };
    let pieces =
        bytes.chunk_by(|&left, &right| is_inside(left) == is_inside(right) && right != 0x80);
    let (inside, outside): (Ranges, Ranges) = pieces
        .map(|piece| (piece[0], piece[piece.len() - 1]))
        .partition(|&(low, _)| is_inside(low));
    let (function, tested) = if inside.len() <= outside.len() {
        ("skip_while", inside)
    } else {
        ("skip_until", outside)
    };
    if tested.len() > MAX_RUN_RANGES {
        return format!(
            "while let Some({}) = text.get(at) {{ at += 1; }}",
            pattern(ranges)
        );
    }
    let pairs: Vec<String> = tested
        .iter()
        .map(|&(low, high)| format!("({}, {})", byte(low), byte(high)))
        .collect();
    format!("at = rt::{function}(text, at, [{}]);", pairs.join(", "))
}
