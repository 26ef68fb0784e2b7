//! Which LR states share their code.
//!
//! Sharing makes less to compile, and gives the processor fewer places to guess where a jump goes.
//! What it costs is that a goto from a shared state must be looked up.

use indexmap::IndexMap;
use llpt_runtime::__private as engine;

use crate::bnf::{Recipe, Symbol};
use crate::ids::{ContextId, NonterminalId, StateId};
use crate::lists::CollectVec;
use crate::lr::Lookahead;
use crate::pipeline::Analysis;

/// Up to this many states that could share code each have their own.
const MAX_UNSHARED: usize = 4;

#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    /// The same actions.
    Row(u32, u32, u32),
    /// The states after `e '+' e`, `e '*' e` and so on: one context, and one reduction each, which
    /// differs only in its terminals and in the variant that it builds.
    Operator(
        Option<ContextId>,
        NonterminalId,
        Vec<Option<NonterminalId>>,
        Recipe,
    ),
}

/// By state, all states that share its code, in order. They are `entered_by` one nonterminal, or all by none.
pub fn sharers(analysis: &Analysis, entered_by: &[Option<NonterminalId>]) -> Vec<Vec<StateId>> {
    let states = || StateId::all(analysis.parser.states.len());
    let mut sharers: Vec<Vec<StateId>> = states().map(|id| vec![id]).collect_vec();
    let row = |_: &Analysis, id: StateId| {
        let engine::State(start, default, context) = analysis.tables.states[id];
        Some(Likeness::Row(start, default, context))
    };
    for likeness in [
        &operator as &dyn Fn(&Analysis, StateId) -> Option<Likeness>,
        &row,
    ] {
        let mut groups: IndexMap<(Likeness, Option<NonterminalId>), Vec<StateId>> = IndexMap::new();
        for id in states().filter(|&id| sharers[id].len() == 1) {
            likeness(analysis, id)
                .into_iter()
                .for_each(|key| groups.entry((key, entered_by[id])).or_default().push(id));
        }
        for group in groups.values().filter(|group| group.len() > MAX_UNSHARED) {
            group.iter().for_each(|&id| sharers[id].clone_from(group));
        }
    }
    sharers
}

fn operator(analysis: &Analysis, id: StateId) -> Option<Likeness> {
    let state = &analysis.parser.states[id];
    let ([(production, _)], false) = (
        state.reductions.as_slice(),
        state.lookahead == Lookahead::Unneeded,
    ) else {
        return None;
    };
    let production = &analysis.bnf.productions[*production];
    let (node_type, variant) = analysis.tree.nodes[production.recipe.node?]?;
    let owns_attributes = analysis.semantics.families[node_type].attributes[variant]
        .list
        .iter()
        .any(|attribute| !attribute.borrows());
    let right = production.right.iter().map(|&symbol| match symbol {
        Symbol::Terminal(_) => None,
        Symbol::Nonterminal(nonterminal) => Some(nonterminal),
    });
    let recipe = Recipe {
        node: None,
        ..production.recipe.clone()
    };
    (!owns_attributes && state.default_reduction == Some(state.reductions[0].0)).then(|| {
        Likeness::Operator(
            analysis.scanner.state_contexts[id],
            production.left,
            right.collect_vec(),
            recipe,
        )
    })
}
