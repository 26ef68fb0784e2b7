//! Whether a terminal would be shifted, after any reductions: Denny's lookahead correction (LAC, 2010).
//!
//! Most checks take one or two lookups among the [`Previews`]. The rest are simulated.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::simulator::{Overlay, Simulator};
use super::stack::Entry;
use super::tables::{Action, Previews, Tables};
use crate::{Span, steps};

/// Checks of fewer steps than this are repeated rather than remembered.
const SHORT_CHECK: usize = 16;

/// Checks terminals against one stack, and never changes it.
#[derive(Default)]
pub struct LookaheadCheck {
    overlay: Overlay,
    /// Points that long checks have passed, with how they ended. Without them, a right-recursive
    /// list whose every element is checked would take quadratic time.
    known: BTreeSet<(Checkpoint, bool)>,
    /// Those of the check under way.
    passed: Vec<Checkpoint>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Checkpoint {
    terminal: u32,
    top: u32,
    /// An entry that holds text, which by its height, state and span fixes all that is below it.
    below: (usize, u32, Span),
}

impl LookaheadCheck {
    /// Whether `terminal` is allowed in the state `top`, which is on the entries `below`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn allows(
        &mut self,
        tables: &Tables<'_>,
        below: &[Entry],
        top: u32,
        terminal: u32,
    ) -> bool {
        let action = tables.action(tables.states[top as usize], terminal);
        if !action.is_reduce() {
            return action != Action::ERROR;
        }
        let production = tables.productions[action.operand() as usize];
        match below.get(..below.len() + 1 - production.length as usize) {
            Some(left) => self.allows_after(tables, left, production.nonterminal, terminal),
            None => self.simulate(tables, below, top, terminal),
        }
    }

    /// Whether `terminal` is allowed once `nonterminal` has been reduced on top of `stack`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn allows_after(
        &mut self,
        tables: &Tables<'_>,
        stack: &[Entry],
        mut nonterminal: u32,
        terminal: u32,
    ) -> bool {
        let (previews, mut top) = (&tables.previews, stack.len() - 1);
        for _ in 0..SHORT_CHECK {
            steps::count(1);
            let verdict = previews.verdict(nonterminal, stack[top].state, terminal);
            if verdict == Previews::UNKNOWN {
                break;
            } else if verdict < Previews::FIRST_LETTER {
                return verdict == Previews::SHIFTED;
            }
            let (next, count) = previews.reductions[usize::from(verdict - Previews::FIRST_LETTER)];
            (nonterminal, top) = (next, top - count as usize);
        }
        let state = tables.gotos.get(nonterminal, stack[top].state);
        self.simulate(tables, &stack[..=top], state, terminal)
    }

    #[inline(never)]
    fn simulate(&mut self, tables: &Tables<'_>, stack: &[Entry], top: u32, terminal: u32) -> bool {
        self.overlay.height = stack.len();
        self.overlay.pushed.clear();
        self.overlay.pushed.push(top);
        let mut step_count: usize = 0;
        let is_allowed = loop {
            let action = self.overlay.over(stack).step(tables, terminal);
            if !action.is_reduce() {
                break action != Action::ERROR;
            }
            step_count += 1;
            if step_count > SHORT_CHECK
                && let &[top] = self.overlay.pushed.as_slice()
                && let below = stack[self.overlay.height - 1]
                && !below.span.is_empty()
            {
                let below = (self.overlay.height, below.state, below.span);
                let point = Checkpoint {
                    terminal,
                    top,
                    below,
                };
                let is_known = |&outcome: &bool| self.known.contains(&(point, outcome));
                if let Some(outcome) = [false, true].into_iter().find(is_known) {
                    break outcome;
                }
                // One point in a few is enough to end later checks soon.
                self.passed
                    .extend((step_count % SHORT_CHECK == 1).then_some(point));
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
