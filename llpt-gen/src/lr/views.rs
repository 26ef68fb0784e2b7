//! The canonical LR(1) automaton, blind to every lookahead that cannot reach a point of interest.

use indexmap::IndexSet;

use super::automaton::Automaton;
use super::flow::{Flow, Supply};
use super::lookaheads::Lookaheads;
use super::resolve::Resolver;
use super::set::TerminalSet;
use super::{MAX_STATES, TooManyStates};
use crate::ids::StateId;
use crate::lists::CollectVec;

/// All canonical states with one core that agree on the lookaheads of interest.
pub struct View {
    pub core: StateId,
    /// The view after each of the core's transitions.
    pub targets: Vec<usize>,
    /// For each of the core's reductions, its lookaheads of interest.
    pub lookaheads: Vec<TerminalSet>,
}

/// The start rules' views come first.
pub struct Views {
    pub list: Vec<View>,
    /// By core.
    pub interest: Vec<TerminalSet>,
}

impl Views {
    /// One view for each core, with its LALR(1) lookaheads.
    pub fn merged(
        resolver: &Resolver<'_>,
        cores: &Automaton,
        lookaheads: &Lookaheads,
        interest: Vec<TerminalSet>,
    ) -> Self {
        let list = cores.states.iter().map(|state| {
            let of_interest = |set: &TerminalSet| {
                let mut marked = resolver
                    .environment_bits(set.iter().filter(|_| !interest[state.core].is_empty()));
                marked.add_all(set);
                marked.intersection(&interest[state.core])
            };
            View {
                core: state.core,
                targets: state
                    .transitions()
                    .map(|(_, target)| target.index())
                    .collect_vec(),
                lookaheads: lookaheads[state.core].iter().map(of_interest).collect_vec(),
            }
        });
        Self {
            list: list.collect_vec(),
            interest,
        }
    }

    pub fn explore(
        cores: &Automaton,
        flow: &Flow,
        interest: Vec<TerminalSet>,
    ) -> Result<Self, TooManyStates> {
        let masks = masks(cores, flow, &interest);
        let mut found: IndexSet<(StateId, Vec<TerminalSet>)> = IndexSet::new();
        // A core with no mask has one view, and most transitions lead to such.
        let mut only_views: Vec<Option<usize>> = vec![None; cores.states.len()];
        for start in StateId::all(cores.start_count) {
            found.insert((start, Vec::new()));
        }
        let mut list: Vec<View> = Vec::new();
        while let Some((core, kernel)) = found.get_index(list.len()).cloned() {
            let state = &cores.states[core];
            let targets = state.transitions().map(|(_, target)| {
                if let Some(only) = only_views[target] {
                    return only;
                }
                let items = cores.states[target].kernel.iter().zip(&masks[target]);
                let next = items.map(|(&item, mask)| {
                    flow.before(state, item).given(&kernel).intersection(mask)
                });
                let (view, _) = found.insert_full((target, next.collect_vec()));
                only_views[target] = masks[target].is_empty().then_some(view);
                view
            });
            let of_interest = |&production| {
                flow.of_reduction(state, production)
                    .given(&kernel)
                    .intersection(&interest[core])
            };
            list.push(View {
                core,
                targets: targets.collect_vec(),
                lookaheads: state.reductions.iter().map(of_interest).collect_vec(),
            });
            if found.len() > MAX_STATES {
                return Err(TooManyStates(MAX_STATES, "states"));
            }
        }
        Ok(Self { list, interest })
    }

    /// The terminals of interest that have an action in `view`.
    pub fn context(&self, cores: &Automaton, view: &View) -> TerminalSet {
        let interest = &self.interest[view.core];
        let mut context = interest.emptied();
        context.extend(
            interest
                .iter()
                .filter(|&terminal| cores.states[view.core].shift(terminal).is_some()),
        );
        for set in &view.lookaheads {
            context.add_all(set);
        }
        context
    }
}

/// By core and kernel item, the lookaheads that may or may not reach a point of interest from
/// there. A core where there are none has an empty list.
fn masks(cores: &Automaton, flow: &Flow, interest: &[TerminalSet]) -> Vec<Vec<TerminalSet>> {
    let mut masks: Vec<Vec<TerminalSet>> = vec![Vec::new(); cores.states.len()];
    let mut waiting: Vec<StateId> = Vec::new();
    let mut is_waiting = vec![false; cores.states.len()];
    let widen =
        |masks: &mut Vec<TerminalSet>, core: StateId, supply: &Supply, wanted: &TerminalSet| {
            let uncertain = wanted.without(&supply.certain);
            if uncertain.is_empty() || supply.sources.is_empty() {
                return false;
            }
            masks.resize(cores.states[core].kernel.len(), wanted.emptied());
            supply.sources.iter().fold(false, |has_grown, &source| {
                masks[source].add_all(&uncertain) | has_grown
            })
        };
    for state in cores
        .states
        .iter()
        .filter(|state| !interest[state.core].is_empty())
    {
        for &production in &state.reductions {
            let has_grown = widen(
                &mut masks[state.core],
                state.core,
                flow.of_reduction(state, production),
                &interest[state.core],
            );
            if has_grown && !std::mem::replace(&mut is_waiting[state.core], true) {
                waiting.push(state.core);
            }
        }
    }

    let mut predecessors: Vec<Vec<StateId>> = vec![Vec::new(); cores.states.len()];
    for state in cores.states.iter().filter(|_| !waiting.is_empty()) {
        state
            .transitions()
            .for_each(|(_, target)| predecessors[target].push(state.core));
    }
    while let Some(core) = waiting.pop() {
        is_waiting[core] = false;
        for (&item, mask) in cores.states[core]
            .kernel
            .iter()
            .zip(masks[core].clone())
            .filter(|(_, mask)| !mask.is_empty())
        {
            for &before in &predecessors[core] {
                let has_grown = widen(
                    &mut masks[before],
                    before,
                    flow.before(&cores.states[before], item),
                    &mask,
                );
                if has_grown && !std::mem::replace(&mut is_waiting[before], true) {
                    waiting.push(before);
                }
            }
        }
    }
    masks
}
