//! Merges the views of each core again, wherever all of them still behave as they did.

use super::automaton::{Automaton, State};
use super::resolve::Resolver;
use super::set::TerminalSet;
use super::views::Views;
use crate::ids::StateId;
use crate::lists::CollectVec;

/// The automaton with as few copies of each core as a greedy search finds; None if one of each will do.
pub fn merge(resolver: &Resolver<'_>, cores: &Automaton, views: &Views) -> Option<Automaton> {
    if views.list.len() == cores.states.len() {
        return None;
    }
    let mut classes = Classes {
        resolver,
        cores,
        views,
        parents: (0..views.list.len()).collect_vec(),
        lookaheads: views
            .list
            .iter()
            .map(|view| view.lookaheads.clone())
            .collect_vec(),
    };
    let mut leaders: Vec<Vec<usize>> = vec![Vec::new(); cores.states.len()];
    for (index, view) in views.list.iter().enumerate() {
        if !leaders[view.core]
            .iter()
            .any(|&leader| classes.try_to_join(leader, index))
        {
            leaders[view.core].push(index);
        }
    }

    // The root of a class is its first view.
    let roots: Vec<usize> = (0..views.list.len())
        .filter(|&view| classes.find(view) == view)
        .collect_vec();
    let state_of = |root: usize| StateId::new(roots.partition_point(|&other| other < root));
    let copy = |&root: &usize| {
        let view = &views.list[root];
        let mut state: State = cores.states[view.core].clone();
        let shifts = state.shifts.iter_mut().map(|(_, target)| target);
        for (target, &view) in shifts
            .chain(state.gotos.iter_mut().map(|(_, target)| target))
            .zip(&view.targets)
        {
            *target = state_of(classes.find(view));
        }
        state
    };
    (roots.len() > cores.states.len()).then(|| Automaton {
        states: roots.iter().map(copy).collect_vec(),
        start_count: cores.start_count,
    })
}

/// A union-find over the views that can take back a failed attempt, which petgraph's cannot.
struct Classes<'c> {
    resolver: &'c Resolver<'c>,
    cores: &'c Automaton,
    views: &'c Views,
    parents: Vec<usize>,
    /// For the root of each class, the union of its views' lookaheads.
    lookaheads: Vec<Vec<TerminalSet>>,
}

impl Classes<'_> {
    fn find(&self, mut view: usize) -> usize {
        while self.parents[view] != view {
            view = self.parents[view];
        }
        view
    }

    /// Joins two views and, so that transitions stay single, all their successors; or else none.
    fn try_to_join(&mut self, first: usize, second: usize) -> bool {
        let mut joined: Vec<(usize, usize, Vec<TerminalSet>)> = Vec::new();
        let mut waiting: Vec<(usize, usize)> = vec![(first, second)];
        while let Some((left, right)) = waiting.pop() {
            let (left, right) = (self.find(left), self.find(right));
            let (root, child) = (left.min(right), left.max(right));
            if root == child {
                continue;
            }
            let Some(union) = self.union_if_harmless(root, child) else {
                for (root, child, before) in joined.into_iter().rev() {
                    (self.parents[child], self.lookaheads[root]) = (child, before);
                }
                return false;
            };
            self.parents[child] = root;
            joined.push((
                root,
                child,
                std::mem::replace(&mut self.lookaheads[root], union),
            ));
            let targets = self.views.list[root]
                .targets
                .iter()
                .zip(&self.views.list[child].targets);
            waiting.extend(
                targets
                    .filter(|(left, right)| left != right)
                    .map(|(&left, &right)| (left, right)),
            );
        }
        true
    }

    /// A terminal that one side has no action for may gain a reduction: it is still never shifted.
    fn union_if_harmless(&self, left: usize, right: usize) -> Option<Vec<TerminalSet>> {
        let core = self.views.list[left].core;
        let (state, interest) = (&self.cores.states[core], &self.views.interest[core]);
        let sides = [&self.lookaheads[left], &self.lookaheads[right]];
        let mut union = sides[0].clone();
        if sides[0] == sides[1] {
            return Some(union);
        }
        union
            .iter_mut()
            .zip(sides[1])
            .for_each(|(own, other)| _ = own.add_all(other));
        let [left_environments, right_environments] =
            sides.map(|side| self.resolver.environments(state, side, interest));
        let is_unchanged = |terminal| {
            let merged = self.resolver.resolve(state, &union, terminal).choice();
            sides.iter().all(|side| {
                self.resolver
                    .resolve(state, side, terminal)
                    .choice()
                    .is_none_or(|own| Some(own) == merged)
            })
        };
        let mut terminals = interest
            .iter()
            .filter(|&bit| self.resolver.is_terminal(bit));
        let is_harmless = left_environments == right_environments && terminals.all(is_unchanged);
        is_harmless.then_some(union)
    }
}
