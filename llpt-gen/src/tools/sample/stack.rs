//! Parser stacks that share their lower parts, each with the fewest tokens that would finish it.

use llpt_runtime::__private::{Simulator, Tables};

use crate::bnf::Role;
use crate::ids::{StateId, TerminalId};
use crate::lr::{Item, State};
use crate::pipeline::Analysis;

/// The most tokens that a sentence can have.
pub const MAX_SIZE: usize = 1_000_000;

/// Lengths stop growing here, so that they are the same for any size of `usize`.
const TOO_LONG: usize = MAX_SIZE + 1;

/// A stack, by the index of its top entry.
#[derive(Clone, Copy)]
pub struct Stack(usize);

struct Entry {
    state: StateId,
    below: Stack,
    /// By goto of its core, the fewest tokens that finish the text after that nonterminal.
    /// It is filled when something is first pushed on this entry.
    after_gotos: Vec<usize>,
}

pub struct Stacks<'a> {
    analysis: &'a Analysis,
    entries: Vec<Entry>,
}

/// One of the stacks, as the parser's moves lead from each to the next.
struct Cursor<'c, 'a> {
    stacks: &'c mut Stacks<'a>,
    stack: Stack,
}

impl Simulator for Cursor<'_, '_> {
    fn top(&self) -> u32 {
        self.stacks.state(self.stack).0
    }

    fn pop(&mut self, count: usize) {
        self.stack = self.stacks.pop(self.stack, count);
    }

    fn push(&mut self, state: u32) {
        self.stack = self.stacks.push(self.stack, StateId(state));
    }
}

impl<'a> Stacks<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        Self {
            analysis,
            entries: Vec::new(),
        }
    }

    /// Forgets all stacks, and gives the one that holds only `start`.
    pub fn restart(&mut self, tables: &Tables<'_>, start: StateId) -> Stack {
        self.entries.clear();
        let root = self.add(Stack(0), start);
        self.run_default_reductions(tables, root)
    }

    /// Forgets the stacks that were made after `stack`.
    pub fn forget_after(&mut self, stack: Stack) {
        self.entries.truncate(stack.0 + 1);
    }

    pub fn state(&self, stack: Stack) -> StateId {
        self.entries[stack.0].state
    }

    /// The stack with which the parser scans next after `terminal`, if it can shift that.
    /// For the end of the input, it is the stack that accepts.
    pub fn shift(
        &mut self,
        tables: &Tables<'_>,
        stack: Stack,
        terminal: TerminalId,
    ) -> Option<Stack> {
        let mut cursor = Cursor {
            stacks: self,
            stack,
        };
        cursor.shift(tables, terminal.0, &mut { usize::MAX })?;
        let shifted = cursor.stack;
        Some(self.run_default_reductions(tables, shifted))
    }

    pub fn allows(&mut self, tables: &Tables<'_>, stack: Stack, terminal: TerminalId) -> bool {
        let count = self.entries.len();
        let is_allowed = self.shift(tables, stack, terminal).is_some();
        self.entries.truncate(count);
        is_allowed
    }

    /// By the rules alone: where conflicts are settled, it may take more.
    pub fn tokens_to_finish(&self, stack: Stack) -> usize {
        let kernel = &self.analysis.parser.cores.states[self.top(stack).core].kernel;
        let lengths = kernel
            .iter()
            .map(|&item| self.finish_item(item, self.pop(stack, item.dot as usize)));
        lengths.min().unwrap_or(TOO_LONG)
    }

    fn top(&self, stack: Stack) -> &'a State {
        &self.analysis.parser.states[self.state(stack)]
    }

    fn pop(&self, stack: Stack, count: usize) -> Stack {
        (0..count).fold(stack, |stack, _| self.entries[stack.0].below)
    }

    fn run_default_reductions(&mut self, tables: &Tables<'_>, stack: Stack) -> Stack {
        // More in a row than this would be a loop of empty rules.
        let mut steps_left = self.entries.len() + tables.states.len();
        let mut cursor = Cursor {
            stacks: self,
            stack,
        };
        cursor.run_default_reductions(tables, &mut steps_left);
        cursor.stack
    }

    fn push(&mut self, below: Stack, state: StateId) -> Stack {
        if self.entries[below.0].after_gotos.is_empty() {
            self.measure_gotos(below);
        }
        self.add(below, state)
    }

    fn add(&mut self, below: Stack, state: StateId) -> Stack {
        self.entries.push(Entry {
            state,
            below,
            after_gotos: Vec::new(),
        });
        Stack(self.entries.len() - 1)
    }

    /// One goto's length can rest on another's, through an item that begins here.
    fn measure_gotos(&mut self, stack: Stack) {
        let cores = &self.analysis.parser.cores.states;
        let gotos = &cores[self.top(stack).core].gotos;
        self.entries[stack.0].after_gotos = vec![TOO_LONG; gotos.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, &(_, target)) in gotos.iter().enumerate() {
                for &item in &cores[target].kernel {
                    let length = self.finish_item(item, self.pop(stack, item.dot as usize - 1));
                    let known = &mut self.entries[stack.0].after_gotos[index];
                    has_changed |= length < *known;
                    *known = length.min(*known);
                }
            }
        }
    }

    /// The fewest tokens that finish `item`, which began on `base`, and then the text.
    fn finish_item(&self, item: Item, base: Stack) -> usize {
        let bnf = &self.analysis.bnf;
        let left = bnf.productions[item.production].left;
        let own = bnf.shortest.length(item.rest(bnf));
        if bnf.nonterminals[left].role == Role::Start {
            // The end of the input is no token.
            return own.saturating_sub(1).min(TOO_LONG);
        }
        let core = &self.analysis.parser.cores.states[self.top(base).core];
        (own + self.entries[base.0].after_gotos[core.goto_index(left)]).min(TOO_LONG)
    }
}
