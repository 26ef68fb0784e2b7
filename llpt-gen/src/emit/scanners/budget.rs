//! Which DFA states are written as code, and how large that is.

use crate::graph;
use crate::lists::CollectVec;
use crate::scanner::Dfa;
use indexmap::{IndexMap, IndexSet};

/// How many states are written as code, nearest to a start first.
pub(super) const MAX_CODED_STATES: usize = 800;

/// How many states a cycle that is written as code may have.
pub(super) const MAX_CYCLE_LENGTH: usize = 16;

/// Scanners are inlined whole if all their copies have no more edges than this. A parser then goes
/// straight from a byte to its action, but compiles in time that grows faster than its size.
pub(super) const MAX_INLINED_EDGES: usize = 1200;

/// The same for inlining only the first state of each context, which saves a call for most tokens.
pub(super) const MAX_INLINED_FIRST_EDGES: usize = 400;

pub(super) fn coded_groups(
    dfa: &Dfa,
    starts: impl Iterator<Item = u32>,
) -> IndexMap<u32, Vec<u32>> {
    let edges = |state: u32| dfa.states[state as usize].edges.iter();
    let takes_whole_characters = |state: u32| {
        edges(state).any(|edge| edge.target == state && edge.low <= 0x80 && edge.high == 0xff)
    };
    let mut coded: IndexSet<u32> = IndexSet::new();
    for start in starts {
        coded.insert(start);
    }
    let mut next = 0;
    while let Some(&state) = coded
        .get_index(next)
        .filter(|_| coded.len() < MAX_CODED_STATES)
    {
        for edge in edges(state) {
            if edge.low < 0x80 || takes_whole_characters(edge.target) {
                coded.insert(edge.target);
            }
        }
        next += 1;
    }
    coded.truncate(MAX_CODED_STATES);
    let coded_targets = |&state: &u32| -> Vec<usize> {
        edges(state)
            .filter_map(|edge| coded.get_index_of(&edge.target))
            .collect_vec()
    };
    let successors: Vec<Vec<usize>> = coded.iter().map(coded_targets).collect_vec();
    let mut groups: IndexMap<u32, Vec<u32>> = IndexMap::new();
    for component in graph::components(&successors)
        .into_iter()
        .filter(|component| component.len() <= MAX_CYCLE_LENGTH)
    {
        let group: Vec<u32> = component
            .into_iter()
            .map(|index| coded[index])
            .collect_vec();
        for &state in &group {
            groups.insert(state, group.clone());
        }
    }
    groups
}

/// By coded state, about how many edges its function has with all that it calls.
pub(super) fn inlined_sizes(dfa: &Dfa, groups: &IndexMap<u32, Vec<u32>>) -> IndexMap<u32, usize> {
    let mut sizes: IndexMap<u32, usize> = IndexMap::new();
    // A group comes after those that it calls.
    for (&state, group) in groups {
        let mut size: usize = 0;
        for &member in group {
            let mut targets: Vec<u32> = Vec::new();
            for edge in &dfa.states[member as usize].edges {
                if !targets.contains(&edge.target) {
                    targets.push(edge.target);
                    let called = sizes
                        .get(&edge.target)
                        .filter(|_| !group.contains(&edge.target));
                    size += 1 + called.unwrap_or(&0);
                }
            }
        }
        sizes.insert(state, size.min(MAX_INLINED_EDGES + 1));
    }
    sizes
}
