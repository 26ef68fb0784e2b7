//! The one DFA in which several automata run side by side.

use indexmap::IndexSet;

use super::automaton::{Automaton, Edge, Mark, Node, moves, push_edge};
use super::patterns::Patterns;
use crate::grammar::Vocabulary;
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::lr::TerminalSet;

/// How many states the DFA of a whole grammar may have.
pub const MAX_DFA_STATES: usize = 100_000;

/// How many patterns may go on over all of its edges together. This bounds time and memory.
const MAX_THREADS: usize = 10_000_000;

/// The DFA has outgrown this limit, of these things.
pub struct TooManyDfaStates(pub usize, pub &'static str);

/// An automaton over the bytes of valid UTF-8, with many start states.
pub struct Dfa {
    pub states: Vec<DfaState>,
}

impl Dfa {
    /// The state that matches nothing. No edge leads to it.
    pub const DEAD: u32 = llpt_runtime::__private::Dfa::DEAD;
}

pub struct DfaState {
    pub outcome: Option<Outcome>,
    pub edges: Vec<Edge>,
}

/// What the text read so far is, if nothing longer matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Terminal(TerminalId),
    /// Whitespace, or a reserved word.
    Text,
    /// A reserved word, a guarded token, or a keyword that the word token may go on past. The engine must look closer.
    Undecided,
}

/// Why an automaton runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Terminal(TerminalId),
    Text,
    /// To notice that the word token's match is reserved.
    Reserved,
    /// It has ended, just after a keyword that it was.
    Overrun,
}

impl Role {
    fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            _ => None,
        }
    }
}

/// An automaton, its role and its state.
type Thread = (u32, Role, u32);

const OVERRUN: Thread = (0, Role::Overrun, 0);

pub struct Product<'p> {
    vocabulary: &'p Vocabulary,
    automata: Vec<Automaton>,
    sets: IndexSet<Vec<Thread>>,
    thread_count: usize,
    /// By terminal, those that are still running somewhere that it matches.
    beside: Vec<TerminalSet>,
}

impl<'p> Product<'p> {
    pub fn new(vocabulary: &'p Vocabulary, patterns: &Patterns, empty: TerminalSet) -> Self {
        Self {
            vocabulary,
            automata: patterns
                .automata
                .iter()
                .map(Automaton::with_loops_on_bytes)
                .collect_vec(),
            sets: IndexSet::from([Vec::new()]),
            thread_count: 0,
            beside: vec![empty; vocabulary.terminals.len()],
        }
    }

    /// The state in which all of these automata begin.
    pub fn start(&mut self, automata: Vec<(usize, Role)>) -> u32 {
        self.state_of(
            automata
                .into_iter()
                .map(|(automaton, role)| (automaton as u32, role, 0))
                .collect_vec(),
        )
    }

    fn state_of(&mut self, mut threads: Vec<Thread>) -> u32 {
        // A reserved word matters only while the word token is running.
        if !threads.iter().any(|&(_, role, _)| matches!(role, Role::Terminal(terminal) if self.vocabulary.is_word(terminal))) {
            threads.retain(|&(_, role, _)| role != Role::Reserved);
        }
        threads.sort_unstable();
        threads.dedup();
        self.thread_count += threads.len();
        self.sets.insert_full(threads).0 as u32
    }

    /// The DFA, and by terminal the later ones that it meets: in some context, a match of one of
    /// the two is also a match of the other, or the beginning of one.
    pub fn finish(mut self) -> Result<(Dfa, Vec<TerminalSet>), TooManyDfaStates> {
        let automata = std::mem::take(&mut self.automata);
        let mut states: Vec<DfaState> = Vec::new();
        while let Some(set) = self.sets.get_index(states.len()) {
            let threads: Vec<Thread> = set
                .iter()
                .copied()
                .filter(|&thread| thread != OVERRUN)
                .collect_vec();
            let nodes: Vec<&Node> = threads
                .iter()
                .map(|&(automaton, _, state)| automata[automaton as usize].node(state))
                .collect_vec();
            let matching = threads
                .iter()
                .zip(&nodes)
                .filter(|(_, node)| node.mark == Mark::Match);
            let matching: Vec<Role> = matching.map(|(&(_, role, _), _)| role).collect_vec();
            let outcome = self.outcome(&matching);
            let mut state = DfaState {
                outcome: outcome.or(set.contains(&OVERRUN).then_some(Outcome::Undecided)),
                edges: Vec::new(),
            };
            self.note_meetings(&matching, &threads);
            for (low, high, targets) in moves(&nodes) {
                let next = targets.into_iter().map(|(index, target)| {
                    let (automaton, role, _) = threads[index];
                    if automata[automaton as usize].node(target).mark == Mark::Overrun {
                        OVERRUN
                    } else {
                        (automaton, role, target)
                    }
                });
                let target = self.state_of(next.collect_vec());
                if target != Dfa::DEAD {
                    push_edge(&mut state.edges, Edge { low, high, target });
                }
            }
            states.push(state);
            if self.sets.len() > MAX_DFA_STATES {
                return Err(TooManyDfaStates(MAX_DFA_STATES, "DFA states"));
            } else if self.thread_count > MAX_THREADS {
                return Err(TooManyDfaStates(MAX_THREADS, "steps to build its DFA"));
            }
        }
        Ok((Dfa { states }, by_the_earlier(self.beside)))
    }

    fn note_meetings(&mut self, matching: &[Role], threads: &[Thread]) {
        if matching.is_empty() || threads.len() < 2 {
            return;
        }
        let mut running = self.beside[0].emptied();
        running.extend(threads.iter().filter_map(|&(_, role, _)| role.terminal()));
        for terminal in matching.iter().filter_map(|role| role.terminal()) {
            self.beside[terminal].add_all(&running);
        }
    }

    fn outcome(&self, matching: &[Role]) -> Option<Outcome> {
        let terminals = matching.iter().filter_map(|role| role.terminal());
        match terminals.min_by_key(|&terminal| self.vocabulary.rank(terminal)) {
            Some(winner)
                if self.vocabulary.is_word(winner) && matching.contains(&Role::Reserved) =>
            {
                Some(Outcome::Undecided)
            }
            Some(winner) if self.vocabulary.lexeme(winner).guard.is_some() => {
                Some(Outcome::Undecided)
            }
            Some(winner) => Some(Outcome::Terminal(winner)),
            None => matching.contains(&Role::Text).then_some(Outcome::Text),
        }
    }
}

/// The same pairs of different terminals, each once, in the set of its earlier terminal.
fn by_the_earlier(mut sets: Vec<TerminalSet>) -> Vec<TerminalSet> {
    for later in TerminalId::all(sets.len()) {
        let others = sets[later].iter().take_while(|&other| other <= later);
        for other in others.collect_vec() {
            sets[other].insert(later);
            sets[later].remove(other);
        }
    }
    sets
}
