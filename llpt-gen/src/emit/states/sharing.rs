//! Which LR states share their code.
//!
//! Sharing makes less to compile, and gives the processor fewer places to guess where a jump goes.
//! What it costs is that a goto from a shared state must be looked up.

use indexmap::IndexMap;
use llpt_runtime::__private as runtime;

use crate::bnf::{Recipe, Symbol};
use crate::ids::{ContextId, NonterminalId, StateId};
use crate::lists::CollectVec;
use crate::lr::Lookahead;
use crate::pipeline::Analysis;

/// What the code of a grammar is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Speed alone, where all states fit.
    Fast,
    /// Fitting more states in the same number of lines.
    Compact,
}

impl Style {
    /// Each variable that lives across all arms slows the compiler down, and takes a register.
    pub fn max_holders(self) -> usize {
        match self {
            Self::Fast => 8,
            Self::Compact => 1,
        }
    }

    /// Up to this many states that could share code each have their own.
    fn max_unshared(self) -> usize {
        match self {
            Self::Fast => 4,
            Self::Compact => 1,
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    /// The same actions.
    Row(u32, u32, u32),
    /// The states after `e '+' e`, `e '*' e` and so on: one context, and one reduction each, which
    /// differs only in its terminals and in the variant that it builds.
    Operator(
        Option<ContextId>,
        NonterminalId,
        Vec<Option<Symbol>>,
        Recipe,
    ),
}

/// By state, all states that share its code, in order. They are `entered_by` one nonterminal, or all by none.
pub fn sharers(
    analysis: &Analysis,
    entered_by: &[Option<NonterminalId>],
    style: Style,
) -> Vec<Vec<StateId>> {
    let states = || StateId::all(analysis.parser.states.len());
    let mut sharers: Vec<Vec<StateId>> = states().map(|id| vec![id]).collect_vec();
    let row = |_: &Analysis, id: StateId| {
        let runtime::State(start, default, context) = analysis.tables.states[id];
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
        for group in groups
            .values()
            .filter(|group| group.len() > style.max_unshared())
        {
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
    // The token of a function may be empty, which changes how the span is worked out.
    let vocabulary = &analysis.grammar.vocabulary;
    let right = production.right.iter().map(|&symbol| match symbol {
        Symbol::Terminal(terminal) if vocabulary.lexeme(terminal).function.is_none() => None,
        _ => Some(symbol),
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
