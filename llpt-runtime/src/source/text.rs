//! One of the texts of an input, and how far it has been read.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

use crate::excerpt::Position;
use crate::scanner::{Lexicon, Memo, Scan};
use crate::{ParseError, Span};

pub struct Text<'i> {
    pub content: Cow<'i, str>,
    /// The offset of its first byte.
    pub base: usize,
    /// The offset of the next byte to read.
    pub next: usize,
    pub memo: Memo,
    /// The last place that was looked up, as the next is usually near.
    pub known: Cell<Position>,
    pub origin: Origin,
    pub pushed_from: Option<Span>,
    pub depth: usize,
}

pub enum Origin {
    Input,
    Named(String),
    /// The first begins at 0, and all sources are in earlier texts.
    Parts(Vec<Part>),
}

/// A part of a text that is made of earlier ones. It lasts until the next part.
pub struct Part {
    /// Where it begins, within its text.
    pub at: usize,
    pub source: Span,
    /// Whether it stands in place of the source, rather than being a copy of it.
    pub is_replacement: bool,
}

impl<'i> Text<'i> {
    pub fn new(content: Cow<'i, str>, base: usize, origin: Origin) -> Self {
        let start = Position::start_of(&content);
        Self {
            content,
            base,
            next: base + start.offset,
            memo: Memo::default(),
            known: Cell::new(start),
            origin,
            pushed_from: None,
            depth: 0,
        }
    }

    #[inline(always)]
    pub fn scan<'s>(&'s self, lexicon: &'s Lexicon<'s>) -> Scan<'s> {
        Scan {
            lexicon,
            text: &self.content,
            memo: &self.memo,
        }
    }

    /// The span of the input for these offsets within this text.
    #[inline(always)]
    pub fn span(&self, start: usize, end: usize) -> Span {
        Span::from_offsets((self.base + start) as u32, (self.base + end) as u32)
    }

    pub fn end(&self) -> usize {
        self.base + self.content.len()
    }
}

/// Spans are 32 bits wide.
pub fn check_length(length: usize) -> Result<(), ParseError> {
    if length < u32::MAX as usize {
        return Ok(());
    }
    let message: String = "the input is too long: the limit is 4 GiB".into();
    Err(ParseError::with_message("", Span::default(), message))
}
