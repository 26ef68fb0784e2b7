//! Which symbols of a stack recovery has touched.
//!
//! A symbol is touched if it holds a token that was inserted, or one next to a deletion. An action
//! does not run on such text.

use crate::Span;

/// What recovery has done to one stack.
#[derive(Clone, Copy, Default)]
pub struct Repairs {
    /// How many symbols there are up to the topmost touched one, which may be the next to be pushed.
    touched_height: usize,
    /// Whether text has been deleted since the last token that was read.
    has_deleted: bool,
    /// The index of the lowest symbol that is empty because it was made up.
    lowest_inserted: Option<usize>,
}

impl Repairs {
    /// Text is deleted after `height` symbols.
    pub fn delete(&mut self, height: usize) {
        (self.touched_height, self.has_deleted) = (height + 1, true);
    }

    /// An inserted token is pushed on `height` symbols.
    pub fn insert(&mut self, height: usize) {
        self.touched_height = height + 1;
        self.lowest_inserted.get_or_insert(height);
    }

    /// A token that was read is pushed on `height` symbols.
    #[inline]
    pub fn shift(&mut self, height: usize) {
        if core::mem::take(&mut self.has_deleted) {
            self.touched_height = height + 1;
        }
    }

    /// The symbols from `base` up become one that covers `span`. Returns how many of them there
    /// are up to the last touched one.
    #[inline]
    pub fn reduce(&mut self, base: usize, span: Span) -> usize {
        let touched = self.touched_height.saturating_sub(base);
        self.touched_height = self.touched_height.min(base + 1);
        if self.lowest_inserted.is_some_and(|index| index >= base) {
            self.lowest_inserted = span.is_empty().then_some(base);
        }
        touched
    }

    /// The token after a deletion is read by whichever coroutine runs next, whose repairs are `next`.
    pub fn pass_deletion_on(&mut self, next: &mut Option<Self>) {
        if core::mem::take(&mut self.has_deleted) {
            next.get_or_insert_default().has_deleted = true;
        }
    }

    /// Whether they make no difference any more, except to actions.
    #[inline]
    pub fn are_absorbed(&self) -> bool {
        self.lowest_inserted.is_none() && !self.has_deleted
    }
}
