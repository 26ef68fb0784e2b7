//! One parser's stack, with the token that it has in hand.

use alloc::vec::Vec;

use super::constructs::Stretch;
use crate::Span;
use crate::engine::stack::Trials;
use crate::engine::{Context, Entry, Tables};

#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    pub terminal: u32,
    /// Empty for a token with no text, which stands after the symbol before it.
    pub span: Span,
    pub is_inserted: bool,
}

impl Lookahead {
    pub fn without_text(terminal: u32) -> Self {
        Self {
            terminal,
            span: Span::default(),
            is_inserted: false,
        }
    }
}

/// The main parser, or that of one construct of an `%anywhere` rule.
#[derive(Default)]
pub(super) struct Coroutine {
    pub number: u32,
    pub stack: Vec<Entry>,
    pub trials: Trials,
    pub lookahead: Option<Lookahead>,
    /// Whether it builds no values and runs no actions.
    pub is_muted: bool,
    /// The index of the topmost symbol that recovery has touched, which may be the next one.
    pub repaired: Option<usize>,
    /// The initiator that began it.
    pub opening: Option<Lookahead>,
    /// Whether one of its stretches has been handed over.
    pub has_handed_over: bool,
    /// What the condition of its next `%resume` has said.
    pub condition: Option<bool>,
    /// Whether its last stretch is behind it.
    pub is_closed: bool,
    /// The `%resume` that it is at.
    pub stretch: Option<Stretch>,
}

impl Coroutine {
    pub fn new(number: u32, state: u32, at: usize) -> Self {
        Self {
            number,
            stack: alloc::vec![Entry::new(Span::new(at, at), state)],
            ..Self::default()
        }
    }

    pub fn top(&self) -> Entry {
        self.stack[self.stack.len() - 1]
    }

    pub fn allows(&mut self, tables: &Tables<'_>, terminal: u32) -> bool {
        self.trials.allows(tables, &self.stack, terminal)
    }

    /// The context of its state, with the number that generated scanners know it by.
    pub fn context<'t>(&mut self, tables: &Tables<'t>) -> (Context<'t>, Option<u32>) {
        let number = tables.states[self.top().state as usize].context();
        match tables.lexicon.contexts.get(number as usize) {
            Some(&context) => (context, Some(number)),
            None => (
                tables
                    .lexicon
                    .open_context(&mut |terminal| self.allows(tables, terminal)),
                None,
            ),
        }
    }
}
