//! Ends the phrases on the stack with the least text, when no repair is found.
//!
//! This goes by the states' items and not by their actions, so it works whatever conflicts were settled.

use alloc::vec::Vec;

use super::recovery::Edit;
use crate::engine::stack::Trial;
use crate::engine::{Entry, Production, Tables};

/// What only recovery needs to know of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'t> {
    /// Sorted: a state, and a production with a position in it by which the state can be left. Each
    /// has one whose position is not 1, or else one for each nonterminal. A state that accepts has none.
    pub exits: &'t [(u32, u32, u32)],
    /// By production, where its symbols begin in `symbols`.
    pub offsets: &'t [u32],
    /// Terminals, and nonterminals numbered on after them.
    pub symbols: &'t [u32],
    /// By nonterminal, the production that gives its shortest text.
    pub shortest: &'t [u32],
    /// Sorted: the states after the elements of a list.
    pub list_states: &'t [u32],
}

/// A production, and how many of its symbols are on the stack.
pub type Exit = (u32, usize);

impl Outline<'_> {
    fn exits_of(&self, state: u32) -> impl Iterator<Item = Exit> {
        let first = self.exits.partition_point(|&(own, ..)| own < state);
        let own = self.exits[first..]
            .iter()
            .take_while(move |&&(own, ..)| own == state);
        own.map(|&(_, production, position)| (production, position as usize))
    }

    /// Leaves the top state of `trial`, by a way that cannot go round in a circle. None if it accepts.
    pub(super) fn leave(
        &self,
        tables: &Tables<'_>,
        stack: &[Entry],
        trial: &mut Trial,
    ) -> Option<Exit> {
        let top = trial.state_at(stack, 0);
        let left_side = |production: u32| tables.productions[production as usize].0;
        let mut exit = self.exits_of(top).next()?;
        // Such an exit only changes the top symbol. Look for the fewest that lead to a better one.
        let mut waiting: Vec<(Exit, Exit)> = Vec::new();
        for exit in self.exits_of(top).filter(|exit| exit.1 == 1) {
            waiting.push((exit, exit));
        }
        let mut looked_at = 0;
        let mut seen: Vec<u32> = alloc::vec![top];
        while let Some(&(first, (production, _))) = waiting.get(looked_at) {
            looked_at += 1;
            let state = tables
                .gotos
                .get(left_side(production), trial.state_at(stack, 1));
            if self.exits_of(state).all(|(_, position)| position != 1) {
                exit = first;
                break;
            } else if !seen.contains(&state) {
                seen.push(state);
                for next in self.exits_of(state) {
                    waiting.push((first, next));
                }
            }
        }
        trial.replace(tables, stack, exit.1, left_side(exit.0));
        Some(exit)
    }

    /// Adds the edits that make up the rest of `exit` and reduce it, unless the plan would outgrow `limit`.
    pub(super) fn write(
        &self,
        tables: &Tables<'_>,
        exit: Exit,
        plan: &mut Vec<Edit>,
        limit: usize,
    ) -> Option<()> {
        let mut open: Vec<Exit> = alloc::vec![exit];
        while let Some((production, position)) = open.pop() {
            let Production(_, length) = tables.productions[production as usize];
            if plan.len() > limit {
                return None;
            } else if position == length as usize {
                plan.push(Edit::Reduce(production));
                continue;
            }
            open.push((production, position + 1));
            let symbol = self.symbols[self.offsets[production as usize] as usize + position];
            match (symbol as usize).checked_sub(tables.lexicon.terminals.len()) {
                Some(nonterminal) => open.push((self.shortest[nonterminal], 0)),
                None => plan.push(Edit::Push(symbol)),
            }
        }
        Some(())
    }
}
