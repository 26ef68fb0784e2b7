//! The token that one coded state leaves for the next.

use super::dfa::{Match, Scanned};

/// A token or none. An `Option` would be copied through memory, in pieces that stall the processor.
#[derive(Clone, Copy)]
pub struct Ahead {
    terminal: u32,
    start: u32,
    end: u32,
}

impl Ahead {
    /// No token.
    pub const NONE: Self = Self {
        terminal: Match::NOTHING,
        start: 0,
        end: 0,
    };

    /// `token` is a terminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(token: Scanned) -> Self {
        Self {
            terminal: token.terminal,
            start: token.start as u32,
            end: token.end as u32,
        }
    }

    /// No token, with the least to write.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn used(self) -> Self {
        Self {
            terminal: Match::NOTHING,
            ..self
        }
    }

    /// Whether there is a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn is_some(self) -> bool {
        self.terminal != Match::NOTHING
    }

    /// The token, or else what a scanner gives for no match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn scanned(self) -> Scanned {
        Match::new(self.terminal, self.end as usize).from(self.start as usize)
    }

    /// The token, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(self) -> Option<Scanned> {
        self.is_some().then_some(self.scanned())
    }
}
