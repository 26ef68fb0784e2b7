//! Scanning functions may match the empty text, but not for ever.

/// How many empty tokens may follow one another, beside two for each symbol on the stack to close.
const MAX_IN_A_ROW: usize = 1000;

/// Counts the empty tokens since the last one that held text.
#[derive(Default)]
pub struct EmptyTokens {
    /// The end of that token.
    after: Option<usize>,
    left: usize,
}

impl EmptyTokens {
    /// Counts one that follows the text up to `last_end`, with `height` symbols on the stack.
    /// Returns false if it is one too many.
    pub fn admit(&mut self, last_end: usize, height: usize) -> bool {
        if self.after.replace(last_end) != Some(last_end) {
            self.left = MAX_IN_A_ROW + 2 * height;
        }
        self.left
            .checked_sub(1)
            .map(|left| self.left = left)
            .is_some()
    }
}
