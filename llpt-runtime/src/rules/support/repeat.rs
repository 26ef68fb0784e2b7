//! Counting the elements of a repetition.

use core::ops::{Bound, RangeBounds};
use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use super::calls::fault_at_next;
use crate::rules::{Input, Outcome, Parser};

/// How many required elements may match nothing in one parse, besides one for each position passed.
/// A table may have no columns, but a count read from the input must not buy endless work.
const MAX_EMPTY_ELEMENTS: usize = 1 << 16;

/// What may follow `^`.
#[diagnostic::on_unimplemented(message = "a count is a `usize` or a range of them, not `{Self}`")]
pub trait Count {
    /// The fewest and the most elements.
    fn bounds(&self) -> (Bound<&usize>, Bound<&usize>);
}

impl Count for usize {
    #[inline]
    fn bounds(&self) -> (Bound<&usize>, Bound<&usize>) {
        (Bound::Included(self), Bound::Included(self))
    }
}

macro_rules! count_by_range {
    ($($range:ty),*) => {$(
        impl Count for $range {
            #[inline]
            fn bounds(&self) -> (Bound<&usize>, Bound<&usize>) {
                (self.start_bound(), self.end_bound())
            }
        }
    )*};
}
count_by_range!(
    Range<usize>,
    RangeFrom<usize>,
    RangeFull,
    RangeInclusive<usize>,
    RangeTo<usize>,
    RangeToInclusive<usize>
);

/// A repetition under way.
#[derive(Debug)]
pub struct Repeat {
    taken: usize,
    min: usize,
    max: usize,
    has_separator: bool,
}

impl Repeat {
    /// A repetition with no element yet. An empty range is never satisfied.
    #[inline]
    pub fn new(count: impl Count, has_separator: bool) -> Self {
        let (min, max) = match count.bounds() {
            (_, Bound::Excluded(0)) => (1, 0),
            (start, end) => (
                if let Bound::Included(&min) = start {
                    min
                } else {
                    0
                },
                match end {
                    Bound::Included(&max) => max,
                    Bound::Excluded(&end) => end - 1,
                    Bound::Unbounded => usize::MAX,
                },
            ),
        };
        Self {
            taken: 0,
            min,
            max,
            has_separator,
        }
    }

    /// Whether a separator is due.
    #[inline]
    pub fn has_begun(&self) -> bool {
        self.taken > 0
    }

    /// Whether it may take no more.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.taken >= self.max
    }

    /// Whether it may end here.
    #[inline]
    pub fn is_satisfied(&self) -> bool {
        self.taken >= self.min
    }

    /// Counts an element that began, with its separator, at `start`. `false` ends the repetition
    /// without it, as it matched nothing and would do so for ever.
    ///
    /// # Errors
    ///
    /// If a count requires too many elements that match nothing.
    #[inline]
    pub fn accept<I: Input>(&mut self, parser: &mut Parser<I>, start: usize) -> Outcome<bool> {
        let awaits_separator = self.has_separator && !self.has_begun();
        if parser.position <= start && !awaits_separator {
            if self.is_satisfied() {
                return Ok(false);
            }
            parser.empty_elements += 1;
            if parser.empty_elements.saturating_sub(parser.position) > MAX_EMPTY_ELEMENTS {
                let message = "a count asks for too many elements that match nothing";
                return Err(fault_at_next(parser, message.into(), false));
            }
        }
        self.taken += 1;
        Ok(true)
    }
}
