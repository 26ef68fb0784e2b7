//! The parser's states, with their conflicts settled.

use super::automaton::{self, Automaton};
use super::flow::Flow;
use super::lookaheads::Lookaheads;
use super::resolve::{Choice, Resolver};
use super::set::TerminalSet;
use crate::bnf::{Bnf, Role, Symbol};
use crate::graph;
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::lists::CollectVec;

/// A state of the parser. No terminal has two actions.
pub struct State {
    /// Its LR(0) state, which has its items.
    pub core: StateId,
    /// Sorted. Shifting the end of the input accepts.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Sorted.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// None of the sets is empty.
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    /// The terminals that the default reduction must not be made for.
    pub errors: Vec<TerminalId>,
    /// The reduction that is also made for terminals with no action, which fail later.
    pub default_reduction: Option<ProductionId>,
    /// The terminals that it shifts or reduces on.
    pub context: TerminalSet,
    /// Those that it reduces on and that may never be shifted, depending on the stack.
    /// Under `%lr lalr` this is not worked out, so it is the whole context.
    pub uncertain: TerminalSet,
    pub lookahead: Lookahead,
}

/// Where a state gets the terminal that it acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookahead {
    /// It makes its one reduction whatever comes next.
    Unneeded,
    /// It is entered only after a reduction that has needed it.
    InHand,
    /// It may have to scan it.
    Scanned,
}

/// What a state does with a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    Error,
}

impl State {
    /// What it does with `terminal`, by default if need be.
    pub fn action(&self, terminal: TerminalId) -> Action {
        match self.shifts.binary_search_by_key(&terminal, |&(own, _)| own) {
            Ok(_) if terminal == TerminalId::END => Action::Accept,
            Ok(index) => Action::Shift(self.shifts[index].1),
            Err(_) if self.errors.contains(&terminal) => Action::Error,
            Err(_) => {
                let reduction = self
                    .reductions
                    .iter()
                    .find(|(_, set)| set.contains(terminal));
                reduction
                    .map(|&(production, _)| production)
                    .or(self.default_reduction)
                    .map_or(Action::Error, Action::Reduce)
            }
        }
    }

    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        let found = self
            .gotos
            .binary_search_by_key(&nonterminal, |&(own, _)| own);
        found.ok().map(|index| self.gotos[index].1)
    }

    /// Rejects `terminal`, which it does not shift.
    pub(super) fn forbid(&mut self, terminal: TerminalId) {
        self.reductions
            .iter_mut()
            .for_each(|(_, set)| set.remove(terminal));
        self.reductions.retain(|(_, set)| !set.is_empty());
        self.context.remove(terminal);
        self.errors.push(terminal);
    }

    /// The states after its shifts and its gotos.
    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        self.shifts
            .iter()
            .map(|&(_, target)| target)
            .chain(self.gotos.iter().map(|&(_, target)| target))
    }
}

/// Settles every state, and leaves out those that no transition leads to any more.
pub fn states(
    resolver: &Resolver<'_>,
    automaton: &Automaton,
    lookaheads: &Lookaheads,
) -> Vec<State> {
    let mut states: Vec<State> = automaton
        .states
        .iter()
        .zip(lookaheads)
        .map(|(state, sets)| settle(resolver, state, sets))
        .collect_vec();
    if states
        .iter()
        .zip(&automaton.states)
        .all(|(settled, state)| settled.shifts.len() == state.shifts.len())
    {
        return states;
    }
    let successors = |state: &State| -> Vec<usize> {
        let mut targets = live_gotos(resolver.bnf, &states, state);
        for &(_, target) in &state.shifts {
            targets.push(target);
        }
        targets.iter().map(|target| target.index()).collect_vec()
    };
    let successors: Vec<Vec<usize>> = states.iter().map(successors).collect_vec();
    let starts: Vec<usize> = (0..automaton.start_count).collect_vec();
    let is_reached = graph::reachable(&successors, &starts);
    let numbers: Vec<StateId> = is_reached
        .iter()
        .scan(0, |count, &is_kept| {
            Some(StateId(std::mem::replace(
                count,
                *count + u32::from(is_kept),
            )))
        })
        .collect_vec();
    let mut is_kept = is_reached.iter();
    states.retain(|_| is_kept.next() == Some(&true));
    for state in &mut states {
        state.gotos.retain(|&(_, target)| is_reached[target]);
        state
            .shifts
            .iter_mut()
            .for_each(|(_, target)| *target = numbers[*target]);
        state
            .gotos
            .iter_mut()
            .for_each(|(_, target)| *target = numbers[*target]);
    }
    states
}

/// The targets of the gotos of `origin`, less those after an action that settled conflicts have cut off.
///
/// In yacc the state after an action is entered from the one before it. Here it is entered from
/// where the alternative begins, so the way between the two has to be looked at.
fn live_gotos(bnf: &Bnf, states: &[State], origin: &State) -> Vec<StateId> {
    let mut cut_off: Vec<NonterminalId> = Vec::new();
    let mut targets: Vec<StateId> = Vec::new();
    // An action's rule comes after that of the action before it.
    for &(left, target) in &origin.gotos {
        let can_be_read = |&production: &ProductionId| {
            let mut right = bnf.productions[production].right.iter();
            let end = right.try_fold(origin, |state, &symbol| match symbol {
                Symbol::Terminal(terminal) => match state.action(terminal) {
                    Action::Shift(next) => Some(&states[next]),
                    _ => None,
                },
                Symbol::Nonterminal(earlier) if cut_off.binary_search(&earlier).is_ok() => None,
                Symbol::Nonterminal(nonterminal) => Some(&states[state.goto(nonterminal)?]),
            });
            end.is_some()
        };
        let nonterminal = &bnf.nonterminals[left];
        if nonterminal.role != Role::Prefix || nonterminal.productions.iter().any(can_be_read) {
            targets.push(target);
        } else {
            cut_off.push(left);
        }
    }
    targets
}

fn settle(resolver: &Resolver<'_>, state: &automaton::State, lookaheads: &[TerminalSet]) -> State {
    let (mut context, contested) = resolver.contested(state, lookaheads);
    let mut shifts = state.shifts.clone();
    let mut reductions: Vec<(ProductionId, TerminalSet)> = state
        .reductions
        .iter()
        .copied()
        .zip(lookaheads.iter().cloned())
        .collect_vec();
    let mut errors: Vec<TerminalId> = Vec::new();
    let mut unshifted = contested.emptied();
    for terminal in contested.iter() {
        let choice = resolver.resolve(state, lookaheads, terminal).choice();
        for (_, set) in reductions
            .iter_mut()
            .filter(|(production, _)| choice != Some(Choice::Reduce(*production)))
        {
            set.remove(terminal);
        }
        unshifted.extend((choice != Some(Choice::Shift)).then_some(terminal));
        if choice == Some(Choice::Error) {
            context.remove(terminal);
            errors.push(terminal);
        }
    }
    shifts.retain(|&(terminal, _)| !unshifted.contains(terminal));
    reductions.retain(|(_, set)| !set.is_empty());
    State {
        core: state.core,
        shifts,
        gotos: state.gotos.clone(),
        default_reduction: reductions
            .iter()
            .rev()
            .max_by_key(|(_, set)| set.len())
            .map(|&(production, _)| production),
        reductions,
        errors,
        uncertain: context.emptied(),
        context,
        lookahead: Lookahead::InHand,
    }
}

/// Finds the states that need no lookahead, and of the others, those that can be entered with none.
pub fn mark_scanning(bnf: &Bnf, states: &mut [State]) {
    let mut goto_targets: Vec<Vec<StateId>> = vec![Vec::new(); bnf.nonterminals.len()];
    let mut waiting: Vec<StateId> = StateId::all(bnf.start_count).collect_vec();
    for state in states.iter_mut() {
        state
            .gotos
            .iter()
            .for_each(|&(nonterminal, target)| goto_targets[nonterminal].push(target));
        waiting.extend(
            state
                .shifts
                .iter()
                .filter(|(terminal, _)| *terminal != TerminalId::END)
                .map(|&(_, target)| target),
        );
        if state.shifts.is_empty() && state.errors.is_empty() && state.reductions.len() == 1 {
            state.lookahead = Lookahead::Unneeded;
        }
    }
    while let Some(id) = waiting.pop() {
        let state = &mut states[id];
        match (state.lookahead, state.default_reduction) {
            (Lookahead::Unneeded, Some(production)) => {
                waiting.append(&mut goto_targets[bnf.productions[production].left])
            }
            _ => state.lookahead = Lookahead::Scanned,
        }
    }
}

/// A terminal that every canonical state of a core reduces on will be shifted, unless some state forbids it.
pub fn mark_certain(cores: &Automaton, flow: &Flow, states: &mut [State]) {
    let mut forbidden = states[0].context.emptied();
    for state in states.iter() {
        forbidden.extend(state.errors.iter().copied());
    }
    for state in states
        .iter_mut()
        .filter(|state| state.lookahead == Lookahead::Scanned)
    {
        let core = &cores.states[state.core];
        let mut certain = forbidden.emptied();
        for &production in &core.reductions {
            certain.add_all(&flow.of_reduction(core, production).certain);
        }
        certain.extend(core.shifts.iter().map(|&(terminal, _)| terminal));
        let certain = certain.without(&forbidden);
        for (_, set) in &state.reductions {
            state.uncertain.add_all(&set.without(&certain));
        }
    }
}

/// Under `%lr lalr`, no terminal is known to be certain.
pub fn mark_all_uncertain(states: &mut [State]) {
    for state in states
        .iter_mut()
        .filter(|state| state.lookahead == Lookahead::Scanned)
    {
        state.uncertain = state.context.clone();
    }
}
