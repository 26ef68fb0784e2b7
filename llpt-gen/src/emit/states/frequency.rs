//! Guesses from the grammar alone which states the parser will be in most often.
//!
//! The guess rests on one habit of language design: what is written often is made short. So each
//! rule shares its uses among its productions in favour of those with the shortest text, and hands
//! them on to the rules that these are made of. Recursion multiplies them, which puts expressions first.

use indexmap::IndexMap;

use crate::bnf::{Bnf, Symbol};
use crate::ids::StateId;
use crate::lists::{self, CollectVec};
use crate::lr::Item;
use crate::pipeline::Analysis;

/// How deep the imagined texts nest. Rules that are further from the start count as never used.
const MAX_DEPTH: usize = 40;

/// The first state of each group of `sharers`. At a tie, the state of the earlier production comes first.
pub fn busiest_first(analysis: &Analysis, sharers: &[Vec<StateId>]) -> Vec<StateId> {
    let parser = &analysis.parser;
    let uses = production_uses(&analysis.bnf, analysis.grammar.starts.len());
    let kernel = |id: StateId| &parser.cores.states[parser.states[id].core].kernel;
    let states = || StateId::all(parser.states.len());
    // An item such as `expr • '+' expr` is in many states, each of which gets only a part of its uses.
    let mut holders: IndexMap<Item, f64> = IndexMap::new();
    for &item in states().flat_map(kernel) {
        *holders.entry(item).or_default() += 1.0;
    }
    let visits = |&id: &StateId| {
        let shares = kernel(id)
            .iter()
            .map(|item| uses[item.production] / holders[item]);
        shares.fold(0.0, f64::max)
    };
    let arms = states().filter(|&id| sharers[id][0] == id);
    let mut arms: Vec<(f64, StateId)> = arms
        .map(|id| (sharers[id].iter().map(visits).sum(), id))
        .collect_vec();
    let position = |id: StateId| kernel(id).iter().map(|item| item.production).min();
    lists::sort_by(&mut arms, |&(visits, id), &(other_visits, other)| {
        (other_visits.total_cmp(&visits)).then_with(|| position(id).cmp(&position(other)))
    });
    arms.into_iter().map(|(_, id)| id).collect_vec()
}

/// By production, how often it is used in a text of each of the first `start_count` start productions.
fn production_uses(bnf: &Bnf, start_count: usize) -> Vec<f64> {
    let weight = |right: &[Symbol]| {
        let length = bnf.shortest.length(right).max(1) as f64;
        1.0 / (length * length)
    };
    let weights: Vec<f64> = bnf
        .productions
        .iter()
        .map(|production| weight(&production.right))
        .collect_vec();
    let mut totals: Vec<f64> = vec![0.0; bnf.nonterminals.len()];
    for (production, weight) in bnf.productions.iter().zip(&weights) {
        totals[production.left] += weight;
    }

    let mut uses: Vec<f64> = vec![0.0; bnf.productions.len()];
    // By nonterminal, its uses at the depth at hand.
    let mut level: Vec<f64> = vec![0.0; bnf.nonterminals.len()];
    for production in &bnf.productions[..start_count] {
        level[production.left] = 1.0;
    }
    for _ in 0..MAX_DEPTH {
        let mut next: Vec<f64> = vec![0.0; level.len()];
        for (index, production) in bnf.productions.iter().enumerate() {
            let count = level[production.left] * weights[index] / totals[production.left];
            uses[index] += count;
            for &symbol in &production.right {
                if let Symbol::Nonterminal(nonterminal) = symbol {
                    next[nonterminal] += count;
                }
            }
        }
        level = next;
    }
    uses
}
