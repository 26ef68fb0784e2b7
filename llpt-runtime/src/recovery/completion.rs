//! Ends the phrases on the stack with the least text, when no repair is found.
//!
//! This goes by the states' items and not by their actions, so it works whatever conflicts were settled.

use alloc::vec::Vec;

use super::edit::Edit;
use crate::lr::{Entry, Overlay, Simulator, Tables};

/// What only recovery needs to know of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'t> {
    /// Sorted: a state, and one of its items (a production and a position) by which it can be left.
    /// An item at position 1 only replaces the top symbol, which could go round in a circle. So a state
    /// lists one other item if it has one, and else an item for each left side. One that accepts lists none.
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

    /// Leaves the top state of `overlay`, by a way that cannot go round in a circle. None if it accepts.
    pub(super) fn leave(
        &self,
        tables: &Tables<'_>,
        stack: &[Entry],
        overlay: &mut Overlay,
    ) -> Option<Exit> {
        let top = overlay.state_at(stack, 0);
        let left_side = |production: u32| tables.productions[production as usize].nonterminal;
        let mut exit = self.exits_of(top).next()?;
        // Such an exit only changes the top symbol. Look for the fewest that lead to a better one.
        let mut worklist: Vec<(Exit, Exit)> = Vec::new();
        for exit in self.exits_of(top).filter(|exit| exit.1 == 1) {
            worklist.push((exit, exit));
        }
        let mut looked_at = 0;
        let mut seen: Vec<u32> = alloc::vec![top];
        while let Some(&(first, (production, _))) = worklist.get(looked_at) {
            looked_at += 1;
            let state = tables
                .gotos
                .get(left_side(production), overlay.state_at(stack, 1));
            if self.exits_of(state).all(|(_, position)| position != 1) {
                exit = first;
                break;
            } else if !seen.contains(&state) {
                seen.push(state);
                for next in self.exits_of(state) {
                    worklist.push((first, next));
                }
            }
        }
        let mut simulator = overlay.over(stack);
        simulator.pop(exit.1);
        simulator.push(tables.gotos.get(left_side(exit.0), simulator.top()));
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
            let length = tables.productions[production as usize].length;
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
