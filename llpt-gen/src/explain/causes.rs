//! Sorts conflicts by what brings them about.

use indexmap::IndexMap;

use crate::bnf::{Bnf, Role, Symbol};
use crate::ids::{NonterminalId, ProductionId};
use crate::lists::CollectVec;
use crate::lr::{Conflict, Item};
use crate::source::Place;

#[derive(PartialEq, Eq, Hash)]
pub enum Cause {
    /// This rule is the last operand of one operator and the first of the next.
    Operand(NonterminalId),
    /// What is written here may end, or the parser may read on.
    OpenEnd(Place),
    /// All that is written here may end at one point.
    SameEnd(Vec<Place>),
}

/// The conflicts of each cause, led by the one that is easiest to show.
pub fn group<'c>(bnf: &Bnf, conflicts: &[&'c Conflict]) -> IndexMap<Cause, Vec<&'c Conflict>> {
    let mut groups: IndexMap<Cause, Vec<&Conflict>> = IndexMap::new();
    for &conflict in conflicts {
        groups
            .entry(cause(bnf, conflict))
            .or_default()
            .push(conflict);
    }
    for group in groups.values_mut() {
        let place = |conflict: &Conflict| bnf.productions[conflict.reductions[0]].place;
        let first = (0..group.len()).min_by_key(|&index| place(group[index]));
        group[..=first.unwrap_or(0)].rotate_right(1);
    }
    groups
}

fn cause(bnf: &Bnf, conflict: &Conflict) -> Cause {
    let reduced = &bnf.productions[conflict.reductions[0]];
    if conflict.shifts.is_empty() {
        let places = conflict
            .reductions
            .iter()
            .map(|&id| bnf.productions[id].place);
        let mut places: Vec<Place> = places.collect_vec();
        places.dedup();
        return Cause::SameEnd(places);
    }
    match reduced.right.as_slice() {
        &[_, .., Symbol::Nonterminal(operand)]
            if matches!(bnf.nonterminals[operand].role, Role::Rule(_))
                && conflict.shifts.iter().any(|item| item.dot == 1) =>
        {
            Cause::Operand(operand)
        }
        _ => Cause::OpenEnd(reduced.place),
    }
}

/// The pairs of items that can stand for `conflict`. The first of each is the one that wins.
pub fn rivals(bnf: &Bnf, conflict: &Conflict) -> Vec<[Item; 2]> {
    let completed = |production: ProductionId| Item {
        production,
        dot: bnf.productions[production].right.len() as u32,
    };
    let first = completed(conflict.reductions[0]);
    if conflict.shifts.is_empty() {
        return vec![[first, completed(conflict.reductions[1])]];
    }
    conflict
        .shifts
        .iter()
        .map(|&shift| [shift, first])
        .collect_vec()
}
