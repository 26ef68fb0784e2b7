//! A source file, and places in it.

use std::ops::Range;

use llpt_runtime::__private::{Excerpt, Position, boundary};

use crate::lists::CollectVec;

/// A stretch of a source file, as byte offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Place {
    /// From `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this place to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end.max(self.start))
    }

    /// The offsets, to index the text with.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The text of a grammar, with the name that messages call it by.
#[derive(Clone)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// How many characters begin before each multiple of [`BLOCK`].
    characters_before: Vec<usize>,
}

/// Columns are counted from offsets this far apart, so that many errors on one line take linear time.
const BLOCK: usize = 512;

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

impl Source {
    /// Drops a byte-order mark and turns CRLF into LF, as rustc does with its own sources.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        // Where CR alone ends the lines, the first `//` would swallow the file.
        let line_end = if text.contains('\n') { "\r\n" } else { "\r" };
        let text = text.replace(line_end, "\n");
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let after_blocks = text.as_bytes().chunks(BLOCK).scan(0, |sum, block| {
            *sum += count_characters(block);
            Some(*sum)
        });
        Self {
            name: name.into(),
            characters_before: std::iter::once(0).chain(after_blocks).collect_vec(),
            line_starts: std::iter::once(0).chain(after_breaks).collect_vec(),
            text,
        }
    }

    /// The file's name, as messages show it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text at `place`.
    pub fn at(&self, place: Place) -> &str {
        &self.text[place.range()]
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and column of `place`, and its line for drawing.
    pub fn excerpt(&self, place: Place) -> Excerpt {
        let offset = boundary(&self.text, place.start);
        let line = self.line(offset);
        let column = 1 + self.characters(offset) - self.characters(self.line_starts[line - 1]);
        let position = Position {
            offset,
            line,
            column,
        };
        Excerpt::at(&self.text, position, place.end)
    }

    /// How many characters come before `offset`.
    fn characters(&self, offset: usize) -> usize {
        let rest = &self.text.as_bytes()[offset - offset % BLOCK..offset];
        self.characters_before[offset / BLOCK] + count_characters(rest)
    }
}
