//! The parser's stack, and what it allows next.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::tables::{Action, Production, Tables};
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
    /// The depth of its tree, kept only under `%max_depth`.
    pub(super) depth: u32,
}

/// The span from the first token of `symbols` to the last; `otherwise` is where an empty one stands.
#[inline(always)]
pub fn span_of(symbols: &[Entry], otherwise: usize) -> Span {
    let end = symbols.last().map_or(otherwise, |last| last.span.end());
    let first = symbols.iter().find(|symbol| !symbol.span.is_empty());
    let start = first.map_or(end, |first| first.span.start());
    Span::from_offsets(start as u32, end as u32)
}

/// Tries terminals against a stack without changing it (Denny's lookahead correction, 2010).
#[derive(Default)]
pub struct Trials {
    /// The states that the trial has pushed over what it has left of the stack.
    pushed: Vec<u32>,
    /// Points of long trials that failed. Without them, a right-recursive list whose every
    /// element is tried would take quadratic time.
    dead_ends: BTreeSet<TrialPoint>,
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
        self.pushed.clear();
        self.passed.clear();
        let mut height = stack.len();
        let mut state = stack[height - 1].state;
        for step in 0.. {
            let action = tables.action(tables.states[state as usize], terminal);
            if action == Action::ERROR {
                break;
            } else if !action.is_reduce() {
                return true;
            }
            let Production(nonterminal, length) = tables.productions[action.operand() as usize];
            let from_pushed = self.pushed.len().min(length as usize);
            self.pushed.truncate(self.pushed.len() - from_pushed);
            height -= length as usize - from_pushed;
            let below = stack[height - 1];
            let exposed = self.pushed.last().copied().unwrap_or(below.state);
            state = tables.gotos.get(nonterminal, exposed);
            if step >= SHORT_TRIAL && self.pushed.is_empty() && !below.span.is_empty() {
                let point = TrialPoint {
                    terminal,
                    pushed: state,
                    below: (height, below.state, below.span),
                };
                if self.dead_ends.contains(&point) {
                    break;
                }
                self.passed.push(point);
            }
            self.pushed.push(state);
        }
        self.dead_ends.extend(self.passed.drain(..));
        false
    }
}
