//! The leaves of a tree.
#![allow(unsafe_code)]

use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

use crate::Span;

/// A piece of the input that a terminal matched. It derefs to its text.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    // The span has the length, so a thin pointer does: 16 bytes where a `&str` would make 24.
    first_byte: NonNull<u8>,
    span: Span,
    text: PhantomData<&'a str>,
}

// SAFETY: a token is a `&str` and two integers.
unsafe impl Send for Token<'_> {}
// SAFETY: as for `Send`.
unsafe impl Sync for Token<'_> {}

/// The token at `span` of `input`.
///
/// # Panics
///
/// If `span` is not a stretch of whole characters of `input`.
#[inline(always)]
pub fn token(input: &str, span: Span) -> Token<'_> {
    Token {
        first_byte: NonNull::from(&input[span.range()]).cast(),
        span,
        text: PhantomData,
    }
}

impl<'a> Token<'a> {
    /// The text as it stands in the input.
    #[inline]
    pub fn text(&self) -> &'a str {
        // SAFETY: `token` took the pointer from a `&'a str` of the span's length.
        unsafe {
            let bytes = core::slice::from_raw_parts(self.first_byte.as_ptr(), self.span.len());
            core::str::from_utf8_unchecked(bytes)
        }
    }

    /// Where it stands in the input.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }
}

impl Deref for Token<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.text()
    }
}

impl AsRef<str> for Token<'_> {
    fn as_ref(&self) -> &str {
        self.text()
    }
}

impl PartialEq<str> for Token<'_> {
    fn eq(&self, other: &str) -> bool {
        self.text() == other
    }
}

impl PartialEq<&str> for Token<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.text() == *other
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.text(), formatter)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}@{:?}", self.text(), self.span)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_gives_back_its_text_in_16_bytes() {
        let word = token("a größe b", Span::new(2, 9));
        assert_eq!(word.text(), "größe");
        assert_eq!(std::format!("{word:>6} {word:?}"), " größe \"größe\"@2..9");
        assert_eq!(token("ab", Span::new(2, 2)).text(), "");
        assert!(size_of::<Option<Token<'_>>>() <= 16);
    }

    #[test]
    #[should_panic(expected = "char boundary")]
    fn half_a_character_is_no_token() {
        token("é", Span::new(0, 1));
    }
}
