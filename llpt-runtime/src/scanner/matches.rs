//! What a scanner finds.

use crate::{Span, steps};

/// The number of the terminal that is the end of the input.
pub(super) const END: u32 = 0;

/// How far a scanner may read beyond its match before that must be remembered in a memo.
pub const MAX_OVERRUN: usize = 32;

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
            Self::new(END, at)
        }
    }

    /// This match, once the text up to `stop` has given no longer one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn after_reading(self, stop: usize) -> Self {
        steps::count(stop - self.end);
        if stop - self.end > MAX_OVERRUN {
            Self::new(Self::UNDECIDED, self.end)
        } else {
            self
        }
    }

    /// [`from`](Self::from), for use on the spot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn starting_at(self, start: usize) -> Unpacked {
        Unpacked {
            terminal: self.outcome,
            start,
            end: self.end,
        }
    }

    /// This match as a token that begins at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn from(self, start: usize) -> Scanned {
        Scanned {
            terminal: self.outcome,
            offsets: start as u32 as u64 | (self.end as u64) << 32,
        }
    }
}

/// A [`Scanned`] with its offsets apart, for a scanner that is inlined where its token is used.
#[derive(Clone, Copy)]
pub struct Unpacked {
    /// A terminal, or a constant of [`Match`].
    pub terminal: u32,
    /// The offset of the token.
    pub start: usize,
    /// The offset after it.
    pub end: usize,
}

impl Unpacked {
    /// Both offsets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn span(self) -> Span {
        Span::from_offsets(self.start as u32, self.end as u32)
    }

    /// For handing on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn packed(self) -> Scanned {
        Match::new(self.terminal, self.end).from(self.start)
    }
}

/// What a scanner found after the whitespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scanned {
    /// A terminal, or a constant of [`Match`].
    pub terminal: u32,
    /// Its start, with its end in the upper half. Two fields go from function to function in
    /// registers. Three would be copied through memory, in pieces that stall the processor.
    offsets: u64,
}

impl Scanned {
    /// No token.
    pub const NONE: Self = Match::nothing(0).from(0);

    /// Says only that the next token, or the whitespace before it, begins at `start`.
    #[inline(always)]
    pub const fn undecided(start: usize) -> Self {
        Match::new(Match::UNDECIDED, start).from(start)
    }

    /// The offset of the token.
    #[inline(always)]
    pub const fn start(self) -> usize {
        self.offsets as u32 as usize
    }

    /// The offset after it.
    #[inline(always)]
    pub const fn end(self) -> usize {
        (self.offsets >> 32) as usize
    }

    /// Both offsets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn span(self) -> Span {
        Span::from_offsets(self.offsets as u32, (self.offsets >> 32) as u32)
    }

    /// For use on the spot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn unpacked(self) -> Unpacked {
        Match::new(self.terminal, self.end()).starting_at(self.start())
    }

    /// Whether nothing was found.
    #[inline(always)]
    pub const fn is_none(self) -> bool {
        self.terminal == Match::NOTHING
    }

    /// Whether a terminal was found.
    #[inline(always)]
    pub const fn is_terminal(self) -> bool {
        self.terminal < Match::TEXT
    }

    /// Whether it holds no text.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.start() == self.end()
    }

    /// The same place with another terminal.
    #[inline(always)]
    pub const fn with_terminal(self, terminal: u32) -> Self {
        Self { terminal, ..self }
    }

    /// Its offsets in the whole input, if it was found in a text that begins at `base`.
    #[inline(always)]
    pub(crate) const fn offset_by(self, base: usize) -> Self {
        let offsets = self.offsets + (base as u64 | (base as u64) << 32);
        Self { offsets, ..self }
    }
}
