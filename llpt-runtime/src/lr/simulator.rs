//! Runs the tables over states alone, to learn what the parser would do.

use alloc::vec::Vec;

use super::stack::Entry;
use super::tables::{Action, Production, State, Tables};
use crate::scanner::Terminal;
use crate::steps;

/// A stack of states that can be tried out. Lookahead checks, repair and sampling each keep their
/// stacks in their own way, and all make the parser's moves through this.
pub trait Simulator {
    /// The state on top.
    fn top(&self) -> u32;

    /// Takes `count` states off, which leaves at least one.
    fn pop(&mut self, count: usize);

    /// Puts a state on top.
    fn push(&mut self, state: u32);

    /// Reduces by `production`, whatever the state.
    fn reduce(&mut self, tables: &Tables<'_>, production: u32) {
        let Production {
            nonterminal,
            length,
        } = tables.productions[production as usize];
        steps::count(1);
        self.pop(length as usize);
        self.push(tables.gotos.get(nonterminal, self.top()));
    }

    /// Makes the reduction for `terminal`, if that is its action, and returns the action.
    fn step(&mut self, tables: &Tables<'_>, terminal: u32) -> Action {
        let action = tables.action(tables.states[self.top() as usize], terminal);
        if action.is_reduce() {
            self.reduce(tables, action.operand());
        }
        action
    }

    /// Goes on until `terminal` is shifted or accepted. None if it is an error, or the steps run out.
    fn shift(&mut self, tables: &Tables<'_>, terminal: u32, steps_left: &mut usize) -> Option<()> {
        loop {
            *steps_left = steps_left.checked_sub(1)?;
            let action = self.step(tables, terminal);
            if action.is_shift() {
                self.push(action.operand());
            }
            if !action.is_reduce() {
                return (action != Action::ERROR).then_some(());
            }
        }
    }

    /// Makes the reductions that need no lookahead. None if the steps run out.
    fn run_default_reductions(
        &mut self,
        tables: &Tables<'_>,
        steps_left: &mut usize,
    ) -> Option<()> {
        while tables.states[self.top() as usize].context() == State::NO_LOOKAHEAD {
            *steps_left = steps_left.checked_sub(1)?;
            self.step(tables, Terminal::END);
        }
        Some(())
    }
}

/// How a stack that is being tried differs from the real one, which stays as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Overlay {
    /// How many entries of the real stack are left.
    pub height: usize,
    /// The states on top of those.
    pub pushed: Vec<u32>,
}

impl Overlay {
    pub fn of(stack: &[Entry]) -> Self {
        Self {
            height: stack.len(),
            pushed: Vec::new(),
        }
    }

    /// The state `depth` below the top.
    pub fn state_at(&self, stack: &[Entry], depth: usize) -> u32 {
        match self.pushed.len().checked_sub(depth + 1) {
            Some(index) => self.pushed[index],
            None => stack[self.height + self.pushed.len() - depth - 1].state,
        }
    }

    /// The stack that this makes of the real one.
    pub fn over<'o>(&'o mut self, stack: &'o [Entry]) -> impl Simulator {
        (self, stack)
    }
}

impl Simulator for (&mut Overlay, &[Entry]) {
    fn top(&self) -> u32 {
        let (overlay, stack) = self;
        overlay.state_at(stack, 0)
    }

    fn pop(&mut self, count: usize) {
        let (overlay, _) = self;
        let from_pushed = overlay.pushed.len().min(count);
        overlay.pushed.truncate(overlay.pushed.len() - from_pushed);
        overlay.height -= count - from_pushed;
    }

    fn push(&mut self, state: u32) {
        let (overlay, _) = self;
        overlay.pushed.push(state);
    }
}
