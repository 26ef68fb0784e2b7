//! The leaves of a tree.
#![allow(unsafe_code)]

use alloc::string::String;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

use crate::Span;

/// A piece of the input that a terminal matched. It derefs to its text.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    // The offsets give the length, so a thin pointer does: 16 bytes where a `&str` would make 24.
    first_byte: NonNull<u8>,
    // The start, with the end in the upper half, so that a token is returned in two registers.
    // The ends of an inserted token are swapped: it stands at the lesser, and takes no input.
    ends: u64,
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
pub fn token(input: &str, span: Span) -> Token<'_> {
    token_or_else(input, span, || &input[span.range()])
}

/// The token at `span`. Its text is in `input` if that is quick to see, and else `look_up` gives it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn token_or_else<'a>(
    input: &'a str,
    span: Span,
    look_up: impl FnOnce() -> &'a str,
) -> Token<'a> {
    let bytes: &'a [u8] = match input.as_bytes().get(span.range()) {
        // A stretch of UTF-8 that begins and ends with ASCII is whole characters.
        Some(bytes @ [first, ..]) if (first | bytes[bytes.len() - 1]).is_ascii() => bytes,
        _ => {
            let text = look_up();
            assert!(text.len() == span.len(), "a token's text fills its span");
            text.as_bytes()
        }
    };
    Token {
        first_byte: NonNull::from(bytes).cast(),
        ends: span.start() as u64 | (span.end() as u64) << 32,
        text: PhantomData,
    }
}

/// A token that recovery has made up at `at`. Its text is not empty.
pub(crate) fn inserted_token(text: &str, at: usize) -> Token<'_> {
    let length = u32::try_from(text.len()).expect("inputs are shorter than 4 GiB");
    let at = at.min((u32::MAX - length) as usize) as u64;
    Token {
        first_byte: NonNull::from(text).cast(),
        ends: (at + u64::from(length)) | at << 32,
        text: PhantomData,
    }
}

impl<'a> Token<'a> {
    #[inline(always)]
    fn start_offset(&self) -> u32 {
        self.ends as u32
    }

    #[inline(always)]
    fn end_offset(&self) -> u32 {
        (self.ends >> 32) as u32
    }

    /// The text as it stands in the input.
    #[inline]
    pub fn text(&self) -> &'a str {
        let length = self.start_offset().abs_diff(self.end_offset()) as usize;
        // SAFETY: the pointer is from a `&'a str` of that length.
        unsafe {
            let bytes = core::slice::from_raw_parts(self.first_byte.as_ptr(), length);
            core::str::from_utf8_unchecked(bytes)
        }
    }

    /// Where it stands in the input.
    #[inline]
    pub fn span(&self) -> Span {
        Span::from_offsets(
            self.start_offset().min(self.end_offset()),
            self.end_offset(),
        )
    }

    /// Whether error recovery has made it up. If so, its span is empty, and its text is a shortest one that its terminal matches.
    #[inline]
    pub fn is_inserted(&self) -> bool {
        self.start_offset() > self.end_offset()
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

/// Tokens compare and hash as their texts do, wherever they stand.
impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl Eq for Token<'_> {}

impl Hash for Token<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.text().hash(hasher);
    }
}

impl Ord for Token<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text().cmp(other.text())
    }
}

impl PartialOrd for Token<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// So a map whose keys are tokens can be asked for a text.
impl Borrow<str> for Token<'_> {
    fn borrow(&self) -> &str {
        self.text()
    }
}

macro_rules! equal_to_texts {
    ($($text:ty),*) => {$(
        impl PartialEq<$text> for Token<'_> {
            fn eq(&self, other: &$text) -> bool {
                self.text() == &other[..]
            }
        }

        impl PartialEq<Token<'_>> for $text {
            fn eq(&self, other: &Token<'_>) -> bool {
                other == self
            }
        }
    )*};
}

equal_to_texts!(str, &str, String, &String);

impl fmt::Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.text(), formatter)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = if self.is_inserted() { "inserted " } else { "" };
        write!(formatter, "{mark}{:?}@{:?}", self.text(), self.span())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_gives_back_its_text_in_16_bytes() {
        let word = token("a größe b", Span::new(2, 9));
        assert_eq!(word.text(), "größe");
        assert_eq!(word, token("größe", Span::new(0, 7)));
        assert_ne!(word, token("größe", Span::new(0, 2)));
        assert_eq!(std::format!("{word:>6} {word:?}"), " größe \"größe\"@2..9");
        assert_eq!(token("ab", Span::new(2, 2)).text(), "");
        assert!(size_of::<Option<Token<'_>>>() <= 16);
    }

    #[test]
    fn a_token_is_a_key_and_compares_as_its_text() {
        let [b, a] = [0..1, 1..2].map(|at| token("ba", Span::new(at.start, at.end)));
        let owned = String::from("a");
        let borrowed: &String = &owned;
        assert_eq!([a == owned, borrowed == a, "a" == a], [true; 3]);
        assert_eq!([b == owned, borrowed == b, "a" == b], [false; 3]);
        let map = alloc::collections::BTreeMap::from([(b, 2), (a, 1)]);
        assert_eq!((map.keys().next(), map.get("b")), (Some(&a), Some(&2)));
    }

    #[test]
    fn an_inserted_token_has_text_and_an_empty_span() {
        let made_up = inserted_token("é", 7);
        assert_eq!(
            (made_up.text(), made_up.span(), made_up.is_inserted()),
            ("é", Span::new(7, 7), true)
        );
        assert_eq!(inserted_token("é", u32::MAX as usize).text(), "é");
        assert!(!token("ab", Span::new(2, 2)).is_inserted());
    }

    #[test]
    #[should_panic(expected = "char boundary")]
    fn half_a_character_is_no_token() {
        token("é", Span::new(0, 1));
    }
}
