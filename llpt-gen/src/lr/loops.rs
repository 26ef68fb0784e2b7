//! Conflicts can be settled so that a parser reduces empty rules for ever, as with
//! `s: e s 'x' | 'y'` when `e` is empty and wins over the shift. Such a terminal is never shifted,
//! so it is made an error where the loop begins.

use super::table::{Action, State};
use crate::bnf::Bnf;
use crate::graph;
use crate::ids::{StateId, TerminalId};
use crate::lists::CollectVec;

/// More reductions than this for one terminal, all of empty text, count as a loop.
const MAX_STEPS: usize = 100_000;

/// Returns the terminals that were taken out of a state's context.
pub fn break_loops(
    bnf: &Bnf,
    states: &mut [State],
    terminal_count: usize,
) -> Vec<(StateId, TerminalId)> {
    let over_empty = |state: &State| -> Vec<usize> {
        let gotos = state
            .gotos
            .iter()
            .filter(|&&(nonterminal, _)| bnf.nullable[nonterminal]);
        gotos.map(|(_, target)| target.index()).collect_vec()
    };
    let targets: Vec<Vec<usize>> = states.iter().map(over_empty).collect_vec();
    let mut broken: Vec<(StateId, TerminalId)> = Vec::new();
    for cycle in graph::components(&targets) {
        if cycle.len() == 1 && !targets[cycle[0]].contains(&cycle[0]) {
            continue;
        }
        for id in cycle.into_iter().map(StateId::new) {
            for terminal in TerminalId::all(terminal_count) {
                if reduces_for_ever(bnf, states, id, terminal) {
                    if states[id].context.contains(terminal) {
                        broken.push((id, terminal));
                    }
                    states[id].forbid(terminal);
                }
            }
        }
    }
    broken
}

/// Whether the reductions for `terminal` from `start` come back to a state that they have not popped.
fn reduces_for_ever(bnf: &Bnf, states: &[State], start: StateId, terminal: TerminalId) -> bool {
    let mut stack: Vec<StateId> = vec![start];
    for _ in 0..MAX_STEPS {
        let Action::Reduce(production) = states[stack[stack.len() - 1]].action(terminal) else {
            return false;
        };
        let production = &bnf.productions[production];
        stack.truncate(stack.len().saturating_sub(production.right.len()));
        match stack
            .last()
            .and_then(|&exposed| states[exposed].goto(production.left))
        {
            None => return false,
            Some(next) if stack.contains(&next) => return true,
            Some(next) => stack.push(next),
        }
    }
    true
}
