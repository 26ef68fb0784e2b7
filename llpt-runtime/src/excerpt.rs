//! A place in a text, with its line drawn above a caret.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

/// How many characters of a long line are shown on each side of the place.
const REACH: usize = 100;

/// A line and column, with enough of the line to draw it without the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    shown: String,
    caret_offset: usize,
    caret_width: usize,
}

/// An offset whose line and column are known, from which to find those of a nearby one.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// In bytes.
    pub offset: usize,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
}

impl Position {
    /// The beginning of `text`, where a byte-order mark takes no column.
    pub fn start_of(text: &str) -> Self {
        Self {
            offset: if text.starts_with('\u{feff}') { 3 } else { 0 },
            line: 1,
            column: 1,
        }
    }

    /// The position of `offset`. If that is outside `text` or inside a character, it is moved back.
    pub fn moved_to(self, text: &str, offset: usize) -> Self {
        let offset = boundary(text, offset).max(Self::start_of(text).offset);
        let between = &text[offset.min(self.offset)..offset.max(self.offset)];
        let breaks = between.bytes().filter(|&byte| byte == b'\n').count();
        let is_ahead = offset >= self.offset;
        let column = match (breaks, is_ahead) {
            (0, true) => self.column + between.chars().count(),
            (0, false) => self.column - between.chars().count(),
            _ => {
                1 + text[Self::start_of(text).offset..offset]
                    .chars()
                    .rev()
                    .take_while(|&character| character != '\n')
                    .count()
            }
        };
        Self {
            offset,
            line: if is_ahead {
                self.line + breaks
            } else {
                self.line - breaks
            },
            column,
        }
    }
}

/// The nearest offset at or before `offset` that is between two characters of `text`.
pub fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}

impl Excerpt {
    /// The excerpt for `place`. Offsets outside `text` or inside a character are moved back.
    pub fn new(text: &str, place: Range<usize>) -> Self {
        Self::at(
            text,
            Position::start_of(text).moved_to(text, place.start),
            place.end,
        )
    }

    /// The excerpt from `position` up to `end`. This takes constant time, however long the line is.
    pub fn at(text: &str, position: Position, end: usize) -> Self {
        let Position {
            offset: start,
            line,
            column,
        } = position;
        let first = text[..start]
            .char_indices()
            .rev()
            .take(REACH.min(column - 1))
            .last();
        let before = &text[first.map_or(start, |(offset, _)| offset)..start];
        let after = &text[start..boundary(text, start + 4 * (REACH + 2))];
        let after = after.split('\n').next().unwrap_or("");
        let after = after.strip_suffix('\r').unwrap_or(after);

        let mut shown = String::new();
        let mut caret_offset = 0;
        if column - 1 > REACH {
            caret_offset += push_visible(&mut shown, '…');
        }
        for character in before.chars() {
            caret_offset += push_visible(&mut shown, character);
        }
        let mut caret_width = 0;
        let mut rest = after.char_indices();
        for (offset, character) in rest.by_ref().take(REACH) {
            let width = push_visible(&mut shown, character);
            if start + offset < end {
                caret_width += width;
            }
        }
        if rest.next().is_some() {
            shown.push('…');
        }
        Self {
            line,
            column,
            shown,
            caret_offset,
            caret_width: caret_width.max(1),
        }
    }

    /// The width of the line number.
    pub fn gutter(&self) -> usize {
        self.line.to_string().len()
    }

    /// Writes the numbered line, and the carets below it, with no final line break.
    pub fn draw(&self, out: &mut dyn fmt::Write, gutter: usize) -> fmt::Result {
        let shown = self.shown.trim_end();
        let gap = if shown.is_empty() { "" } else { " " };
        writeln!(out, "{:>gutter$} |{gap}{shown}", self.line)?;
        let (offset, width) = (self.caret_offset, self.caret_width);
        write!(out, "{:gutter$} | {:offset$}{:^<width$}", "", "", "")
    }
}

/// Adds a character in a form that cannot steer a terminal, and returns its width in cells.
fn push_visible(shown: &mut String, character: char) -> usize {
    let (character, width) = match character {
        '\t' => {
            shown.push_str("    ");
            return 4;
        }
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => (char::REPLACEMENT_CHARACTER, 1),
        _ if character.is_control() => (char::REPLACEMENT_CHARACTER, 1),
        // The main blocks of combining and of wide characters: a full table is not worth a crate.
        '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' => {
            (character, 0)
        }
        '\u{1100}'..='\u{115f}'
        | '\u{2e80}'..='\u{a4cf}'
        | '\u{ac00}'..='\u{d7a3}'
        | '\u{f900}'..='\u{faff}'
        | '\u{ff01}'..='\u{ff60}'
        | '\u{1f300}'..='\u{1faff}'
        | '\u{20000}'..='\u{3fffd}' => (character, 2),
        _ => (character, 1),
    };
    shown.push(character);
    width
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(text: &str, place: Range<usize>) -> String {
        let excerpt = Excerpt::new(text, place);
        let mut out = std::format!("{}:{}\n", excerpt.line, excerpt.column);
        excerpt.draw(&mut out, 1).unwrap();
        out
    }

    #[test]
    fn the_caret_stands_under_the_place() {
        assert_eq!(
            drawn("a\r\n\tb cd\r\n", 6..8),
            "2:4\n2 |     b cd\n  |       ^^"
        );
        assert_eq!(drawn("\u{feff}名 x", 7..8), "1:3\n1 | 名 x\n  |    ^");
        assert_eq!(drawn("a\x1b[", 1..2), "1:2\n1 | a\u{fffd}[\n  |  ^");
    }

    #[test]
    fn a_place_outside_the_text_is_moved_into_it() {
        assert_eq!(drawn("ab", 9..12), "1:3\n1 | ab\n  |   ^");
        assert_eq!(drawn("é", 1..1), "1:1\n1 | é\n  | ^");
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let out = drawn(&"x".repeat(200_000), 100_000..200_000);
        assert!(out.starts_with("1:100001\n1 | …x"));
        assert!(out.len() < 500);
    }
}
