//! Longest matches by the DFA's tables, in linear time.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::lexicon::Terminal;

/// Reading this far for nothing is remembered, at offsets that are this far apart.
const STRIDE: usize = 32;

/// A deterministic automaton over bytes.
#[derive(Clone, Copy, Debug)]
pub struct Dfa<'t> {
    /// The column of each byte.
    pub classes: &'t [u8; 256],
    /// By state, where its row starts among the cells, and the next state for the columns that it lacks.
    pub rows: &'t [(u32, u32)],
    /// Rows that overlap, as in a [`SparseTable`](super::SparseTable). A cell is four bytes: its
    /// column, then the next state with the low byte first. Unicode classes take tens of thousands,
    /// and rustc reads bytes many times faster than numbers.
    pub cells: &'t [u8],
    /// By state, the terminal that is matched there, or a constant of [`Match`].
    pub outcomes: &'t [u32],
}

/// The longest match so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// A terminal, or one of the constants.
    pub outcome: u32,
    /// The offset after it.
    pub end: usize,
}

impl Match {
    /// Nothing matches.
    pub const NOTHING: u32 = u32::MAX;
    /// A keyword's boundary, a reserved word, a guard or a long look ahead is involved: each terminal must be tried by itself.
    pub const UNDECIDED: u32 = u32::MAX - 1;
    /// A piece of whitespace, or some other text that is no terminal.
    pub const TEXT: u32 = u32::MAX - 2;

    /// A match of `outcome` that ends at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(outcome: u32, end: usize) -> Self {
        Self { outcome, end }
    }

    /// No match at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn nothing(at: usize) -> Self {
        Self::new(Self::NOTHING, at)
    }

    /// What is known before a token is scanned at `at`: the end of the input, or nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn before(text: &[u8], at: usize) -> Self {
        if at < text.len() {
            Self::nothing(at)
        } else {
            Self::new(Terminal::END, at)
        }
    }

    /// This match, once the text up to `stop` has given no longer one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn after_reading(self, stop: usize) -> Self {
        if stop - self.end > STRIDE {
            Self::new(Self::UNDECIDED, self.end)
        } else {
            self
        }
    }

    /// This match as a token that begins at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn from(self, start: usize) -> Scanned {
        Scanned {
            terminal: self.outcome,
            start,
            end: self.end,
        }
    }
}

/// What a scanner found after the whitespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scanned {
    /// A terminal, or a constant of [`Match`].
    pub terminal: u32,
    /// The offset of the token.
    pub start: usize,
    /// The offset after it.
    pub end: usize,
}

impl Scanned {
    /// Whether a terminal was found.
    #[inline(always)]
    pub const fn is_terminal(self) -> bool {
        self.terminal < Match::TEXT
    }
}

/// What has been read of one text for nothing, so that it is not read again for every token.
///
/// This is Reps's memoised maximal munch (1998). It starts only when a scan has gone far beyond its
/// match, so ordinary input pays one comparison a token.
#[derive(Debug, Default)]
pub struct Memo {
    limit: Cell<usize>,
    /// By offset and state, the longest match that ends there or later.
    results: RefCell<BTreeMap<(usize, u32), Match>>,
    pub(crate) reached_end: Cell<bool>,
}

impl Memo {
    /// Whether a scan from `at` must use the tables, which remember.
    #[inline(always)]
    pub fn covers(&self, at: usize) -> bool {
        at < self.limit.get()
    }

    /// Notes that the text up to `stop` was read and gave only `best`, and returns that.
    #[inline(always)]
    pub(super) fn overran(&self, stop: usize, best: Match) -> Match {
        if stop > best.end + STRIDE {
            self.extend(best.end, stop);
        }
        best
    }

    #[cold]
    fn extend(&self, start: usize, stop: usize) {
        if !self.covers(start) {
            self.results.borrow_mut().clear();
        }
        self.limit.set(self.limit.get().max(stop));
    }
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
        let remembers = memo.covers(at);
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
            if remembers && at.is_multiple_of(STRIDE) {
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
        let step = |state, &byte| Some(self.next(state, byte)).filter(|&next| next != Self::DEAD);
        text.iter().try_fold(state, step).is_some()
    }
}
