//! Scanning functions may match the empty text, but not for ever.

use alloc::format;
use alloc::string::String;

use super::{Lexicon, Scanned};

/// How many empty tokens may follow one another, beside two for each symbol on the stack to close.
const MAX_IN_A_ROW: usize = 1000;

/// How many more may come before one that is not empty.
pub struct EmptyTokens(usize);

impl Default for EmptyTokens {
    fn default() -> Self {
        Self(MAX_IN_A_ROW)
    }
}

impl EmptyTokens {
    /// Notes `token`, read with `height` symbols on the stack, or says that it is one too many.
    #[inline]
    pub fn count(
        &mut self,
        lexicon: &Lexicon<'_>,
        token: Scanned,
        height: usize,
    ) -> Result<(), String> {
        if token.end > token.start {
            self.0 = MAX_IN_A_ROW + 2 * height;
        } else if self.0 > 0 {
            self.0 -= 1;
        } else {
            let name = lexicon.terminals[token.terminal as usize].name;
            return Err(format!(
                "the scanning function for {name} keeps matching here without advancing"
            ));
        }
        Ok(())
    }
}
