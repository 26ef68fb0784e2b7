//! What rules read: the trait, and its forms for text, bytes and tokens.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use crate::Span;

/// The environment of a set of rules: what an item is, and how a literal is compared.
///
/// Positions start at 0 and grow with each item. The provided methods take them to be offsets
/// into [`source`](Self::source); if yours are not, replace [`span`](Self::span),
/// [`first_byte`](Self::first_byte) and [`literal`](Self::literal).
pub trait Input {
    /// What a pattern is matched against.
    type Item: Copy;
    /// What a literal and `%slice` give.
    type Slice;

    /// The item at `at` and the position after it, or `None` at the end.
    fn item(&self, at: usize) -> Option<(Self::Item, usize)>;

    /// The items between two positions.
    fn slice(&self, range: Range<usize>) -> Self::Slice;

    /// The text that errors quote and count lines in. It need not be UTF-8.
    fn source(&self) -> &[u8];

    /// Where the items between two positions stand in the source.
    fn span(&self, range: Range<usize>) -> Span {
        Span::new(range.start, range.end)
    }

    /// The position after any whitespace at `at`.
    #[inline]
    fn skip(&self, at: usize) -> usize {
        at
    }

    /// The position after `literal`, if it stands at `at`.
    #[inline]
    fn literal(&self, at: usize, literal: &[u8]) -> Option<usize> {
        let rest = self.source().get(at..)?;
        rest.starts_with(literal).then(|| at + literal.len())
    }

    /// The byte that every literal which matches at `at` begins with. Alternatives dispatch on it.
    #[inline]
    fn first_byte(&self, at: usize) -> Option<u8> {
        self.source().get(at).copied()
    }

    /// The end of what an error at `at` quotes as found, or `None` at the end of the input.
    fn found_end(&self, at: usize) -> Option<usize> {
        self.item(at).map(|(_, end)| end)
    }
}

type ScanningFunction = fn(&str, usize) -> Option<usize>;

/// Text as an [`Input`]. Items are `char`s, and positions are byte offsets.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    text: &'a str,
    whitespace: Option<ScanningFunction>,
}

impl<'a> Text<'a> {
    /// Text in which nothing is skipped but a byte-order mark at the start.
    #[inline]
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            whitespace: None,
        }
    }

    /// Skips what a scanning function matches, again and again, before each terminal and `%token`.
    #[must_use]
    pub fn skipping(mut self, whitespace: fn(&str, usize) -> Option<usize>) -> Self {
        self.whitespace = Some(whitespace);
        self
    }
}

/// A scanning function for Unicode whitespace, to give to [`Text::skipping`].
pub fn whitespace(text: &str, at: usize) -> Option<usize> {
    let end = text.len() - text.get(at..)?.trim_start().len();
    (end > at).then_some(end)
}

impl<'a> Input for Text<'a> {
    type Item = char;
    type Slice = &'a str;

    #[inline]
    fn item(&self, at: usize) -> Option<(char, usize)> {
        let character = self.text.get(at..)?.chars().next()?;
        Some((character, at + character.len_utf8()))
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> &'a str {
        self.text.get(range).unwrap_or_default()
    }

    #[inline]
    fn source(&self) -> &[u8] {
        self.text.as_bytes()
    }

    #[inline]
    fn skip(&self, mut at: usize) -> usize {
        if at == 0 && self.text.starts_with('\u{feff}') {
            at = '\u{feff}'.len_utf8();
        }
        while let Some(end) = self.whitespace.and_then(|scan| scan(self.text, at))
            && end > at
            && self.text.is_char_boundary(end)
        {
            at = end;
        }
        at
    }

    #[inline]
    fn literal(&self, at: usize, literal: &[u8]) -> Option<usize> {
        let end = Bytes::new(self.source()).literal(at, literal)?;
        self.text.is_char_boundary(end).then_some(end)
    }

    /// A whole word, since "expected 'true', found 't'" would mislead.
    fn found_end(&self, at: usize) -> Option<usize> {
        let (_, item_end) = self.item(at)?;
        let after = self.text[at..].trim_start_matches(char::is_alphanumeric);
        Some(item_end.max(self.text.len() - after.len()))
    }
}

/// Bytes as an [`Input`]. Items are `u8`s, and positions are offsets.
#[derive(Clone, Copy, Debug)]
pub struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    /// Bytes of which none is skipped.
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }
}

impl<'a> Input for Bytes<'a> {
    type Item = u8;
    type Slice = &'a [u8];

    #[inline]
    fn item(&self, at: usize) -> Option<(u8, usize)> {
        self.0.get(at).map(|&byte| (byte, at + 1))
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> &'a [u8] {
        self.0.get(range).unwrap_or_default()
    }

    #[inline]
    fn source(&self) -> &[u8] {
        self.0
    }
}

/// Your own tokens as an [`Input`]. Items are `&T`s, and positions are indices.
///
/// A literal matches one token whose whole text it is.
#[derive(Clone, Debug)]
pub struct Tokens<'a, T> {
    tokens: &'a [T],
    text: Cow<'a, str>,
    spans: Vec<Span>,
}

impl<'a, T> Tokens<'a, T> {
    /// Tokens that were scanned from `text`. `span_of` is asked about each, in order.
    pub fn new(text: &'a str, tokens: &'a [T], span_of: impl FnMut(&T) -> Span) -> Self {
        Self {
            tokens,
            text: Cow::Borrowed(text),
            spans: tokens.iter().map(span_of).collect(),
        }
    }

    /// Tokens with no source. Their `Display` forms, joined by spaces, stand in for it.
    pub fn without_source(tokens: &'a [T]) -> Self
    where
        T: Display,
    {
        let mut text = String::new();
        let mut spans = Vec::with_capacity(tokens.len());
        for token in tokens {
            let start = text.len();
            text += &token.to_string();
            spans.push(Span::new(start, text.len()));
            text.push(' ');
        }
        Self {
            tokens,
            text: Cow::Owned(text),
            spans,
        }
    }

    fn text_of(&self, at: usize) -> Option<&[u8]> {
        self.text.as_bytes().get(self.spans.get(at)?.range())
    }
}

impl<'a, T> Input for Tokens<'a, T> {
    type Item = &'a T;
    type Slice = &'a [T];

    fn item(&self, at: usize) -> Option<(&'a T, usize)> {
        self.tokens.get(at).map(|token| (token, at + 1))
    }

    fn slice(&self, range: Range<usize>) -> &'a [T] {
        self.tokens.get(range).unwrap_or_default()
    }

    fn source(&self) -> &[u8] {
        self.text.as_bytes()
    }

    /// An empty range stands just after the token before it.
    fn span(&self, range: Range<usize>) -> Span {
        let before = &self.spans[..range.end.min(self.spans.len())];
        let end = before.last().map_or(0, |last| last.end());
        Span::new(
            before.get(range.start).map_or(end, |first| first.start()),
            end,
        )
    }

    fn literal(&self, at: usize, literal: &[u8]) -> Option<usize> {
        (self.text_of(at)? == literal).then(|| at + 1)
    }

    fn first_byte(&self, at: usize) -> Option<u8> {
        self.text_of(at)?.first().copied()
    }
}
