//! The parser's stack, and what it allows next.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::tables::{Action, Production, State, Tables};
use crate::Span;

/// Trials shorter than this are repeated rather than remembered.
const SHORT_TRIAL: usize = 16;

/// A symbol on the stack. A terminal has no other value than this.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The symbol's text. An empty one stands at the end of the token before it.
    pub span: Span,
    /// The state that the symbol led to.
    pub state: u32,
    /// For a nonterminal, the depth of its tree under `%max_depth`. For a terminal, its number if
    /// recovery has inserted it, and else 0.
    pub detail: u32,
}

impl Entry {
    /// A symbol with no depth, or one that was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(span: Span, state: u32) -> Self {
        Self {
            span,
            state,
            detail: 0,
        }
    }

    /// The span from this symbol, which is not empty, up to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn up_to(self, end: usize) -> Span {
        Span::from_offsets(self.span.start() as u32, end as u32)
    }
}

/// The span from the first token of `symbols` to the last; `otherwise` is where an empty one stands.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_of(symbols: &[Entry], otherwise: usize) -> Span {
    let end = symbols.last().map_or(otherwise, |last| last.span.end());
    let first = symbols.iter().find(|symbol| !symbol.span.is_empty());
    let start = first.map_or(end, |first| first.span.start());
    Span::from_offsets(start as u32, end as u32)
}

/// A stack that is only being tried: states over what is left of the real one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trial {
    /// How many entries of the real stack are left.
    pub height: usize,
    pub pushed: Vec<u32>,
}

impl Trial {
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

    pub fn row(&self, tables: &Tables<'_>, stack: &[Entry]) -> State {
        tables.states[self.state_at(stack, 0) as usize]
    }

    /// Puts `nonterminal` in place of the top `length` symbols.
    pub fn replace(
        &mut self,
        tables: &Tables<'_>,
        stack: &[Entry],
        length: usize,
        nonterminal: u32,
    ) {
        let from_pushed = self.pushed.len().min(length);
        self.pushed.truncate(self.pushed.len() - from_pushed);
        self.height -= length - from_pushed;
        self.pushed
            .push(tables.gotos.get(nonterminal, self.state_at(stack, 0)));
    }

    /// Makes the reduction for `terminal`, if that is its action, and returns the action.
    pub fn step(&mut self, tables: &Tables<'_>, stack: &[Entry], terminal: u32) -> Action {
        let action = tables.action(self.row(tables, stack), terminal);
        if action.is_reduce() {
            let Production(nonterminal, length) = tables.productions[action.operand() as usize];
            self.replace(tables, stack, length as usize, nonterminal);
        }
        action
    }
}

/// Tries terminals against a stack without changing it (Denny's lookahead correction, 2010).
#[derive(Default)]
pub struct Trials {
    trial: Trial,
    /// Points of long trials, with how they ended. Without them, a right-recursive list whose every
    /// element is tried would take quadratic time.
    known: BTreeSet<(TrialPoint, bool)>,
    passed: Vec<TrialPoint>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TrialPoint {
    terminal: u32,
    pushed: u32,
    /// An entry that holds text, which by its height, state and span fixes all that is below it.
    below: (usize, u32, Span),
}

impl Trials {
    /// Whether the parser would shift or accept `terminal`, after any reductions.
    pub fn allows(&mut self, tables: &Tables<'_>, stack: &[Entry], terminal: u32) -> bool {
        self.trial.height = stack.len();
        self.trial.pushed.clear();
        let mut steps = 0;
        let is_allowed = loop {
            let action = self.trial.step(tables, stack, terminal);
            if !action.is_reduce() {
                break action != Action::ERROR;
            }
            steps += 1;
            let below = stack[self.trial.height - 1];
            if let (true, &[pushed]) = (
                steps > SHORT_TRIAL && !below.span.is_empty(),
                self.trial.pushed.as_slice(),
            ) {
                let point = TrialPoint {
                    terminal,
                    pushed,
                    below: (self.trial.height, below.state, below.span),
                };
                if let Some(outcome) = [false, true]
                    .into_iter()
                    .find(|&outcome| self.known.contains(&(point, outcome)))
                {
                    break outcome;
                }
                // One point in a few is enough to end later trials soon.
                self.passed
                    .extend((steps % SHORT_TRIAL == 1).then_some(point));
            }
        };
        if !self.passed.is_empty() {
            // What is known of symbols that are long gone must not pile up.
            if self.known.len() > 64 * (stack.len() + tables.lexicon.terminals.len()) {
                self.known.clear();
            }
            self.known
                .extend(self.passed.drain(..).map(|point| (point, is_allowed)));
        }
        is_allowed
    }
}
