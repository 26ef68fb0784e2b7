//! Stretches of the input.

use core::fmt;
use core::ops::Range;

/// A stretch of the parsed text, as byte offsets.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The span from `start` up to `end`. Offsets stop at `u32::MAX`, and `end` at `start`.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        let start = u32::try_from(start).unwrap_or(u32::MAX);
        let end = u32::try_from(end).unwrap_or(u32::MAX);
        Self::from_offsets(start, end.max(start))
    }

    /// For the engine, whose offsets are in order already.
    #[inline(always)]
    pub(crate) const fn from_offsets(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The offset of the first byte.
    #[inline(always)]
    pub const fn start(self) -> usize {
        self.start as usize
    }

    /// The offset after the last byte.
    #[inline(always)]
    pub const fn end(self) -> usize {
        self.end as usize
    }

    /// Both offsets, to index the text with.
    #[inline(always)]
    pub const fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The length in bytes.
    #[inline(always)]
    pub const fn len(self) -> usize {
        self.end() - self.start()
    }

    /// Whether it holds no text.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The smallest span that holds both.
    #[inline]
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        Self::from_offsets(self.start.min(other.start), self.end.max(other.end))
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}..{}", self.start, self.end)
    }
}
