//! Longest matches by the DFA's tables, in linear time.

use alloc::vec::Vec;

use super::matches::{MAX_OVERRUN, Match};
use super::memo::Memo;
use crate::steps;

/// A deterministic automaton over bytes.
#[derive(Clone, Copy, Debug)]
pub struct Dfa<'t> {
    /// The column of each byte.
    pub classes: &'t [u8; 256],
    /// By state, where its row starts among the cells, and the next state for the columns that it lacks.
    pub rows: &'t [(u32, u32)],
    /// Rows that overlap, as in a [`SparseTable`](crate::lr::SparseTable). A cell is four bytes: its
    /// column, then the next state with the low byte first. Unicode classes take tens of thousands,
    /// and rustc reads bytes many times faster than numbers.
    pub cells: &'t [u8],
    /// By state, the terminal that is matched there, or a constant of [`Match`].
    pub outcomes: &'t [u32],
}

impl Dfa<'_> {
    /// The state that matches nothing.
    pub const DEAD: u32 = 0;

    #[inline(always)]
    pub(super) fn next(&self, state: u32, byte: u8) -> u32 {
        let ((start, default), column) =
            (self.rows[state as usize], self.classes[usize::from(byte)]);
        let offset = 4 * (start as usize + usize::from(column));
        match self.cells.get(offset..offset + 4) {
            Some(&[owner, low, middle, high]) if owner == column => {
                u32::from_le_bytes([low, middle, high, 0])
            }
            _ => default,
        }
    }

    /// Goes on from `state`, reading at `at`, and returns the longest match, or else `best`.
    pub fn run(
        &self,
        mut state: u32,
        text: &[u8],
        mut at: usize,
        mut best: Match,
        memo: &Memo,
    ) -> Match {
        let (start, remembers) = (at, memo.covers(at));
        let mut checkpoints: Vec<(usize, u32)> = Vec::new();
        loop {
            let Some(&byte) = text.get(at) else {
                let could_go_on = (0..=u8::MAX).any(|byte| self.next(state, byte) != Self::DEAD);
                memo.reached_end.set(memo.reached_end.get() | could_go_on);
                break;
            };
            state = self.next(state, byte);
            if state == Self::DEAD {
                break;
            }
            at += 1;
            let outcome = self.outcomes[state as usize];
            if outcome != Match::NOTHING {
                best = Match::new(outcome, at);
            }
            if remembers && at.is_multiple_of(MAX_OVERRUN) {
                if let Some(&known) = memo.results.borrow().get(&(at, state)) {
                    best = if known.outcome == Match::NOTHING {
                        best
                    } else {
                        known
                    };
                    break;
                }
                checkpoints.push((at, state));
            }
        }
        for (offset, state) in checkpoints {
            let result = if best.end >= offset {
                best
            } else {
                Match::nothing(offset)
            };
            memo.results.borrow_mut().insert((offset, state), result);
        }
        steps::count(at - start);
        memo.overran(at, best)
    }

    /// [`run`](Self::run) for a generated scanner, which has no memo and gives up where it would need one.
    pub fn take_over(&self, state: u32, text: &[u8], at: usize, best: Match) -> Match {
        let memo = Memo::default();
        let best = self.run(state, text, at, best, &memo);
        if memo.covers(0) {
            Match::new(Match::UNDECIDED, best.end)
        } else {
            best
        }
    }

    /// The end of the longest match from `state` at `at`, if it is not empty.
    pub(super) fn longest(&self, state: u32, text: &[u8], at: usize, memo: &Memo) -> Option<usize> {
        let end = self.run(state, text, at, Match::nothing(at), memo).end;
        (end > at).then_some(end)
    }

    /// Whether all of `text` is the beginning of a match from `state`.
    pub(super) fn survives(&self, state: u32, text: &[u8]) -> bool {
        let step = |state, &byte| {
            steps::count(1);
            Some(self.next(state, byte)).filter(|&next| next != Self::DEAD)
        };
        text.iter().try_fold(state, step).is_some()
    }
}
