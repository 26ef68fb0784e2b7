//! Scanning with the DFA's tables.

use super::tables::{Dfa, Tables, Terminal};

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
    /// A keyword's boundary or a reserved word is involved: each terminal must be tried by itself.
    pub const UNDECIDED: u32 = u32::MAX - 1;
    /// A piece of whitespace, or some other text that is no terminal.
    pub const TEXT: u32 = u32::MAX - 2;

    /// A match of `outcome` that ends at `end`.
    #[inline(always)]
    pub const fn new(outcome: u32, end: usize) -> Self {
        Self { outcome, end }
    }

    /// No match at `at`.
    #[inline(always)]
    pub const fn nothing(at: usize) -> Self {
        Self::new(Self::NOTHING, at)
    }

    /// What is known before a token is scanned at `at`: the end of the input, or nothing.
    #[inline(always)]
    pub const fn before(text: &[u8], at: usize) -> Self {
        if at < text.len() {
            Self::nothing(at)
        } else {
            Self::new(Terminal::END, at)
        }
    }

    /// This match as a token that begins at `start`.
    #[inline(always)]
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

impl Dfa<'_> {
    /// The state that matches nothing.
    pub const DEAD: u32 = 0;

    #[inline(always)]
    fn next(&self, state: u32, byte: u8) -> u32 {
        let class = self.classes[usize::from(byte)];
        self.transitions.get(state, u32::from(class))
    }

    /// Goes on from `state`, reading at `at`, and returns the longest match, or else `best`.
    pub fn run(&self, mut state: u32, text: &[u8], mut at: usize, mut best: Match) -> Match {
        while let Some(&byte) = text.get(at) {
            state = self.next(state, byte);
            if state == Self::DEAD {
                break;
            }
            at += 1;
            let outcome = self.outcomes[state as usize];
            if outcome != Match::NOTHING {
                best = Match::new(outcome, at);
            }
        }
        best
    }

    /// The end of the longest match from `state` at `at`, if it is not empty.
    pub(super) fn longest(&self, state: u32, text: &[u8], at: usize) -> Option<usize> {
        let end = self.run(state, text, at, Match::nothing(at)).end;
        (end > at).then_some(end)
    }

    /// Whether all of `text` is the beginning of a match from `state`.
    pub(super) fn survives(&self, state: u32, text: &[u8]) -> bool {
        let step = |state, &byte| Some(self.next(state, byte)).filter(|&next| next != Self::DEAD);
        text.iter().try_fold(state, step).is_some()
    }
}

impl Tables<'_> {
    /// The offset after the whitespace of `environment` that begins at `at`.
    pub fn skip_whitespace(&self, environment: u32, text: &[u8], mut at: usize) -> usize {
        let start = self.whitespace[environment as usize];
        while let Some(end) = self.dfa.longest(start, text, at) {
            at = end;
        }
        at
    }

    /// The next token of `context` at or after `at`.
    pub fn scan(&self, context: u32, text: &[u8], at: usize) -> Scanned {
        let context = &self.contexts[context as usize];
        let start = self.skip_whitespace(context.environment, text, at);
        let best = Match::before(text, start);
        self.dfa.run(context.start, text, start, best).from(start)
    }
}
