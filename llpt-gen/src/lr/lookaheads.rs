//! LALR(1) lookaheads, after DeRemer and Pennello, *Efficient Computation of LALR(1) Look-Ahead
//! Sets* (1982). The method works as well on an automaton whose states have been split.

use super::automaton::Automaton;
use super::set::{TerminalSet, close_over};
use crate::bnf::{Bnf, Symbol};
use crate::ids::{ProductionId, StateId};
use crate::lists::CollectVec;

/// By state, a set for each of its reductions.
pub type Lookaheads = Vec<Vec<TerminalSet>>;

pub fn compute(bnf: &Bnf, automaton: &Automaton, width: usize) -> Lookaheads {
    let states = &automaton.states;
    let empty = TerminalSet::new(width);

    // What a transition *reads* depends only on the state that it leads to.
    let mut read: Vec<TerminalSet> = vec![empty.clone(); states.len()];
    let mut reads: Vec<Vec<usize>> = Vec::new();
    for (state, read) in states.iter().zip(&mut read) {
        read.extend(state.shifts.iter().map(|&(terminal, _)| terminal));
        let over_empty = state
            .gotos
            .iter()
            .filter(|&&(nonterminal, _)| bnf.nullable[nonterminal]);
        reads.push(over_empty.map(|(_, target)| target.index()).collect_vec());
    }
    close_over(&mut read, &reads);

    // The transitions on nonterminals are numbered state by state.
    let mut first_transition: Vec<usize> = Vec::new();
    let mut follow: Vec<TerminalSet> = Vec::new();
    for state in states {
        first_transition.push(follow.len());
        follow.extend(state.gotos.iter().map(|&(_, target)| read[target].clone()));
    }

    let mut includes: Vec<Vec<usize>> = vec![Vec::new(); follow.len()];
    let mut lookback: Vec<(StateId, ProductionId, usize)> = Vec::new();
    for (origin, state) in StateId::all(states.len()).zip(states) {
        for (index, &(left, _)) in state.gotos.iter().enumerate() {
            let transition = first_transition[origin] + index;
            for &production in &bnf.nonterminals[left].productions {
                let right = &bnf.productions[production].right;
                let is_solid = |symbol: &Symbol| !bnf.is_nullable(*symbol);
                let last_solid = right.iter().rposition(is_solid).unwrap_or(0);
                let mut current = origin;
                for (position, &symbol) in right.iter().enumerate() {
                    if let (Symbol::Nonterminal(nonterminal), true) =
                        (symbol, position >= last_solid)
                    {
                        includes
                            [first_transition[current] + states[current].goto_index(nonterminal)]
                        .push(transition);
                    }
                    current = states[current].after(symbol);
                }
                lookback.push((current, production, transition));
            }
        }
    }
    close_over(&mut follow, &includes);

    let mut lookaheads: Lookaheads = states
        .iter()
        .map(|state| vec![empty.clone(); state.reductions.len()])
        .collect_vec();
    for (state, production, transition) in lookback {
        let index = states[state]
            .reductions
            .partition_point(|&other| other < production);
        lookaheads[state][index].add_all(&follow[transition]);
    }
    lookaheads
}
