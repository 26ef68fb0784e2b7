//! Keeps scanning linear where a pattern reads far and then fails.

use alloc::collections::BTreeMap;
use core::cell::{Cell, RefCell};

use super::matches::{MAX_OVERRUN, Match};

/// What has been read of one text for nothing, so that it is not read again for every token.
///
/// This is Reps's memoised maximal munch (1998). It starts only when a scan has gone far beyond its
/// match, so ordinary input pays one comparison a token.
#[derive(Debug, Default)]
pub struct Memo {
    limit: Cell<usize>,
    /// By offset and state, the longest match that ends there or later. The offsets are
    /// multiples of [`MAX_OVERRUN`].
    pub(super) results: RefCell<BTreeMap<(usize, u32), Match>>,
    /// Whether a scan has been cut off by the end of the text, so that more text could change it.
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
        if stop > best.end + MAX_OVERRUN {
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
