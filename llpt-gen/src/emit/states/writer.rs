//! What is known of the automaton while coded states are written, and the lines of the arm at hand.

use indexmap::{IndexMap, IndexSet};

use super::jumps::Jumps;
use super::sharing::{Style, sharers};
use crate::bnf::Slot;
use crate::emit::entry_points::EntryPoints;
use crate::emit::stacks::Stacks;
use crate::emit::symbols::Symbols;
use crate::ids::{NonterminalId, StateId};
use crate::lists::{self, CollectVec};
use crate::pipeline::Analysis;

pub struct Writer<'w> {
    pub analysis: &'w Analysis,
    pub stacks: &'w Stacks<'w>,
    pub symbols: &'w Symbols,
    pub predecessors: Vec<Vec<StateId>>,
    /// By state, the nonterminal that leads to it, if one does.
    pub entered_by: Vec<Option<NonterminalId>>,
    /// By state, the states that share its code, the first of which stands for all.
    pub sharers: Vec<Vec<StateId>>,
    /// By nonterminal, whether its span can be empty: it derives no tokens, or only those of functions.
    pub may_be_empty: Vec<bool>,
    /// The start rules that can be read a statement at a time, and their lists.
    pub statement_lists: Vec<NonterminalId>,
    /// The stacks whose top value goes from arm to arm in a variable, its *holder*.
    pub held_stacks: Vec<&'w str>,
    pub jumps: Jumps,
    pub lookups: IndexSet<Lookup>,
    pub draft: Draft,
}

/// A dense table in which coded states look a state or an action up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Lookup {
    /// By state, the state after a nonterminal.
    Gotos(NonterminalId),
    /// By terminal, where a state shifts to.
    Shifts(StateId),
    /// By state from the first of some sharers to the last, and by terminal, the action.
    Actions(StateId),
}

/// The arm that is being written.
#[derive(Default)]
pub struct Draft {
    /// Whether it goes on for as long as it knows the parser's moves, even where other arms make them too.
    pub is_unrolled: bool,
    pub lines: Vec<String>,
    pub depth: usize,
    pub variables: usize,
    /// The contexts that it scans.
    pub scans: Vec<usize>,
    /// The states that it may jump to.
    pub targets: Vec<StateId>,
    /// Whether a reduction or a lookahead check counts on the symbol that the arm began with being held.
    pub uses_top: bool,
}

impl<'w> Writer<'w> {
    pub fn new(
        stacks: &'w Stacks<'w>,
        symbols: &'w Symbols,
        entry_points: &EntryPoints,
        style: Style,
    ) -> Self {
        let analysis = stacks.analysis;
        let (states, vocabulary) = (&analysis.parser.states, &analysis.grammar.vocabulary);
        let mut predecessors: Vec<Vec<StateId>> = vec![Vec::new(); states.len()];
        let mut entered_by: Vec<Option<NonterminalId>> = vec![None; states.len()];
        for (id, state) in StateId::all(states.len()).zip(states) {
            for target in state.targets() {
                predecessors[target].push(id);
            }
            for &(nonterminal, target) in &state.gotos {
                entered_by[target] = Some(nonterminal);
            }
        }
        let readers = entry_points
            .functions
            .iter()
            .filter_map(|function| function.statements.as_ref());
        Self {
            analysis,
            stacks,
            symbols,
            predecessors,
            sharers: sharers(analysis, &entered_by, style),
            held_stacks: held_stacks(stacks, &entered_by, style),
            entered_by,
            may_be_empty: (analysis.bnf)
                .deriving_only(&|terminal| vocabulary.lexeme(terminal).function.is_some()),
            statement_lists: readers.flat_map(|reader| reader.nonterminals).collect_vec(),
            jumps: Jumps::new(&[], states.len()),
            lookups: IndexSet::new(),
            draft: Draft::default(),
        }
    }

    /// Whether only one arm leads to `id`, and no other state shares its code.
    pub fn has_one_source(&self, id: StateId) -> bool {
        let arm = |source: &StateId| self.sharers[*source][0];
        let sources = &self.predecessors[id];
        self.sharers[id].len() == 1 && sources.iter().all(|source| arm(source) == arm(&sources[0]))
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        let (line, draft) = (line.as_ref(), &mut self.draft);
        draft.depth -= usize::from(line.starts_with('}'));
        draft
            .lines
            .push(format!("{}{line}", "    ".repeat(draft.depth)));
        draft.depth += usize::from(line.ends_with('{') && !line.starts_with("//"));
    }

    pub fn lines(&mut self, lines: &[&str]) {
        lines.iter().for_each(|line| self.line(line));
    }

    pub fn variable(&mut self, word: &str) -> String {
        self.draft.variables += 1;
        format!("{word}_{}", self.draft.variables)
    }
}

/// Those of the types that lead to the most states.
fn held_stacks<'s>(
    stacks: &'s Stacks<'s>,
    entered_by: &[Option<NonterminalId>],
    style: Style,
) -> Vec<&'s str> {
    let mut counts: IndexMap<&str, usize> = IndexMap::new();
    for &nonterminal in entered_by.iter().flatten() {
        if let [slot @ Slot::Value(_)] = &stacks.analysis.bnf.nonterminals[nonterminal].slots[..] {
            *counts.entry(stacks.stack(slot)).or_default() += 1;
        }
    }
    let mut held: Vec<&str> = counts.keys().copied().collect_vec();
    lists::sort_by_key(&mut held, |stack| std::cmp::Reverse(counts[stack]));
    held.truncate(style.max_holders());
    held
}
