//! How LR(1) lookaheads flow from item to item over the LR(0) automaton.
//!
//! Sets here have one more bit for each environment, set wherever one of its terminals is. That
//! lets views tell environments apart without telling their terminals apart.

use std::collections::VecDeque;

use super::automaton::{Automaton, Item, State};
use super::resolve::{environment_bit, width};
use super::set::{TerminalSet, close_over};
use crate::bnf::{Bnf, Symbol};
use crate::grammar::Grammar;
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::lists::CollectVec;

/// Where the items of a state that share their lookaheads get them: one kernel item, or all
/// productions of one nonterminal of the closure.
#[derive(Clone)]
pub struct Supply {
    /// What they have in every canonical state with this core.
    pub certain: TerminalSet,
    /// The kernel items whose lookaheads they have too.
    pub sources: Vec<usize>,
}

pub struct Flow {
    /// By state: the kernel items, then the nonterminals of the gotos.
    supplies: Vec<Vec<Supply>>,
    /// By production, its left side and its length.
    productions: Vec<(NonterminalId, u32)>,
    start_count: usize,
}

/// By nonterminal, the terminals that its text can begin with.
pub fn first_sets(grammar: &Grammar, bnf: &Bnf) -> Vec<TerminalSet> {
    Firsts::new(grammar, bnf, false).sets
}

struct Firsts<'g> {
    grammar: &'g Grammar,
    bnf: &'g Bnf,
    sets: Vec<TerminalSet>,
    marks_environments: bool,
}

impl<'g> Firsts<'g> {
    fn new(grammar: &'g Grammar, bnf: &'g Bnf, marks_environments: bool) -> Self {
        let mut sets = vec![TerminalSet::new(width(grammar)); bnf.nonterminals.len()];
        let mut firsts = Self {
            grammar,
            bnf,
            sets: Vec::new(),
            marks_environments,
        };
        let mut begins_with: Vec<Vec<usize>> = vec![Vec::new(); sets.len()];
        for production in &bnf.productions {
            for &symbol in &production.right {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        firsts.add_terminal(terminal, &mut sets[production.left])
                    }
                    Symbol::Nonterminal(nonterminal) => {
                        begins_with[production.left].push(nonterminal.index())
                    }
                }
                if !bnf.is_nullable(symbol) {
                    break;
                }
            }
        }
        close_over(&mut sets, &begins_with);
        firsts.sets = sets;
        firsts
    }

    fn add_terminal(&self, terminal: TerminalId, set: &mut TerminalSet) {
        set.insert(terminal);
        if self.marks_environments && self.grammar.vocabulary.has_environment(terminal) {
            set.insert(environment_bit(
                self.grammar,
                self.grammar.vocabulary.terminals[terminal].environment,
            ));
        }
    }

    /// Adds what `symbols` can begin with, and returns whether they can be empty.
    fn add(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        symbols.iter().all(|&symbol| match symbol {
            Symbol::Terminal(terminal) => {
                self.add_terminal(terminal, set);
                false
            }
            Symbol::Nonterminal(nonterminal) => {
                set.add_all(&self.sets[nonterminal]);
                self.bnf.nullable[nonterminal]
            }
        })
    }
}

/// A nonterminal that productions of another begin with, what follows it there, and whether that can be nothing.
type LeftCorner = (NonterminalId, TerminalSet, bool);

impl Flow {
    pub fn new(grammar: &Grammar, bnf: &Bnf, cores: &Automaton) -> Self {
        let firsts = Firsts::new(grammar, bnf, true);
        let empty = TerminalSet::new(width(grammar));
        let mut corners: Vec<Vec<LeftCorner>> = vec![Vec::new(); bnf.nonterminals.len()];
        for production in &bnf.productions {
            if let [Symbol::Nonterminal(corner), rest @ ..] = production.right.as_slice() {
                let known = &mut corners[production.left];
                let index = known
                    .iter()
                    .position(|(own, ..)| own == corner)
                    .unwrap_or_else(|| {
                        known.push((*corner, empty.clone(), false));
                        known.len() - 1
                    });
                let (_, follows, passes_on) = &mut known[index];
                *passes_on |= firsts.add(rest, follows);
            }
        }
        let mut flow = Self {
            supplies: cores
                .states
                .iter()
                .map(|state| supplies(bnf, &firsts, &corners, state, &empty))
                .collect_vec(),
            productions: bnf
                .productions
                .iter()
                .map(|production| (production.left, production.right.len() as u32))
                .collect_vec(),
            start_count: bnf.start_count,
        };
        flow.find_certain(cores, &empty);
        flow
    }

    /// The greatest fixed point: a kernel item is certain of what every predecessor gives it.
    fn find_certain(&mut self, cores: &Automaton, empty: &TerminalSet) {
        let mut kernels: Vec<Vec<TerminalSet>> = vec![Vec::new(); cores.states.len()];
        let mut waiting: VecDeque<StateId> = VecDeque::new();
        for start in StateId::all(cores.start_count) {
            kernels[start].push(empty.clone());
            waiting.push_back(start);
        }
        let mut is_waiting = vec![false; cores.states.len()];
        while let Some(id) = waiting.pop_front() {
            is_waiting[id] = false;
            let state = &cores.states[id];
            let given: Vec<TerminalSet> = self.supplies[id]
                .iter()
                .map(|supply| supply.given(&kernels[id]))
                .collect_vec();
            for (_, target) in state.transitions() {
                let mut has_changed = false;
                for (index, &item) in cores.states[target].kernel.iter().enumerate() {
                    let set = &given[self.supply_index(state, item.back())];
                    if let Some(known) = kernels[target].get_mut(index) {
                        has_changed |= known.keep_only(set);
                    } else {
                        kernels[target].push(set.clone());
                        has_changed = true;
                    }
                }
                if has_changed && !std::mem::replace(&mut is_waiting[target], true) {
                    waiting.push_back(target);
                }
            }
        }
        for (supplies, kernel) in self.supplies.iter_mut().zip(&kernels) {
            for supply in supplies {
                supply.certain = supply.given(kernel);
            }
        }
    }

    fn supply_index(&self, state: &State, item: Item) -> usize {
        if item.dot > 0 || item.production.index() < self.start_count {
            state.kernel.partition_point(|&other| other < item)
        } else {
            state.kernel.len() + state.goto_index(self.productions[item.production].0)
        }
    }

    /// The supply of `item` of a successor's kernel, before the transition from `state`.
    pub fn before(&self, state: &State, item: Item) -> &Supply {
        &self.supplies[state.core][self.supply_index(state, item.back())]
    }

    /// The supply of the reduction by `production` in `state`.
    pub fn of_reduction(&self, state: &State, production: ProductionId) -> &Supply {
        let item = Item {
            production,
            dot: self.productions[production].1,
        };
        &self.supplies[state.core][self.supply_index(state, item)]
    }

    /// The terminals with an action in the canonical state that `path` leads to from `start`.
    pub fn context_after(&self, cores: &Automaton, start: StateId, path: &[Symbol]) -> TerminalSet {
        let mut state = &cores.states[start];
        let mut kernel: Vec<TerminalSet> = Vec::new();
        for &symbol in path {
            let next = &cores.states[state.after(symbol)];
            kernel = next
                .kernel
                .iter()
                .map(|&item| self.before(state, item).given(&kernel))
                .collect_vec();
            state = next;
        }
        let mut context = self.supplies[start][0].certain.emptied();
        context.extend(state.shifts.iter().map(|&(terminal, _)| terminal));
        for &production in &state.reductions {
            context.add_all(&self.of_reduction(state, production).given(&kernel));
        }
        context
    }
}

impl Supply {
    /// Its lookaheads when the kernel items have `kernel`, which may be left empty for none.
    pub fn given(&self, kernel: &[TerminalSet]) -> TerminalSet {
        let mut set = self.certain.clone();
        for source in self.sources.iter().filter_map(|&source| kernel.get(source)) {
            set.add_all(source);
        }
        set
    }
}

/// The supplies of one state, as yet certain only of what the state itself generates.
fn supplies(
    bnf: &Bnf,
    firsts: &Firsts<'_>,
    corners: &[Vec<LeftCorner>],
    state: &State,
    empty: &TerminalSet,
) -> Vec<Supply> {
    let own = |source: Option<usize>| Supply {
        certain: empty.clone(),
        sources: source.into_iter().collect_vec(),
    };
    let mut closure: Vec<Supply> = vec![own(None); state.gotos.len()];
    for (index, item) in state.kernel.iter().enumerate() {
        if let [Symbol::Nonterminal(next), rest @ ..] = item.rest(bnf) {
            let supply = &mut closure[state.goto_index(*next)];
            if firsts.add(rest, &mut supply.certain) {
                supply.sources.push(index);
            }
        }
    }
    let mut passes_to: Vec<Vec<usize>> = vec![Vec::new(); closure.len()];
    for (&(left, _), passes_to) in state.gotos.iter().zip(&mut passes_to) {
        for (corner, follows, passes_on) in &corners[left] {
            let index = state.goto_index(*corner);
            closure[index].certain.add_all(follows);
            passes_to.extend(passes_on.then_some(index));
        }
    }
    let mut waiting: Vec<usize> = (0..closure.len()).rev().collect_vec();
    while let Some(from) = waiting.pop() {
        for &to in &passes_to[from] {
            let Ok([from, supply]) = closure.get_disjoint_mut([from, to]) else {
                continue;
            };
            let known = supply.sources.len();
            supply.sources.extend(&from.sources);
            supply.sources.sort_unstable();
            supply.sources.dedup();
            if supply.certain.add_all(&from.certain) || supply.sources.len() > known {
                waiting.push(to);
            }
        }
    }
    (0..state.kernel.len())
        .map(|index| own(Some(index)))
        .chain(closure)
        .collect_vec()
}
