//! Logical lines and indentation, as CPython's tokenizer has them.
//!
//! The layout tokens are empty and stand before a line break. The break is skipped only after one of
//! them has found the next line level with the innermost block, so a missing DEDENT is a syntax error.

/// A margin's width with tabs of 8 columns and of 1, which must agree on the order of margins.
type Margin = (u32, u32);

#[derive(Default)]
pub struct Lines {
    blocks: Vec<Margin>,
    brackets: u32,
    /// A line break that may be skipped, and the first token after it.
    passable: (usize, usize),
}

impl Lines {
    pub fn open(&mut self) {
        self.brackets += 1;
    }

    pub fn close(&mut self) {
        self.brackets = self.brackets.saturating_sub(1);
    }

    fn innermost(&self) -> Margin {
        self.blocks.last().copied().unwrap_or_default()
    }
}

fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn end_of_line(text: &[u8], at: usize) -> usize {
    text[at..]
        .iter()
        .position(|&byte| is_break(byte))
        .map_or(text.len(), |length| at + length)
}

/// The first token from `at` on, and its margin.
fn first_token(text: &[u8], mut at: usize) -> (usize, Margin) {
    let (mut margin, mut continued) = ((0, 0), 0);
    loop {
        match text[at..] {
            [] => return (at, (0, 0)),
            [b' ', ..] => margin = (margin.0 + 1, margin.1 + 1),
            [b'\t', ..] => margin = (margin.0 / 8 * 8 + 8, margin.1 + 1),
            [b'\x0c', ..] => margin = (0, 0),
            [b'\n' | b'\r', ..] => (margin, continued) = ((0, 0), 0),
            [b'#', ..] => at = end_of_line(text, at) - 1,
            [b'\\', b'\r', b'\n', _, ..] | [b'\\', b'\n', _, ..] => {
                continued = if continued == 0 { margin.0 } else { continued };
                at += 1 + usize::from(text[at + 1] == b'\r');
            }
            _ => {
                return (
                    at,
                    if continued == 0 {
                        margin
                    } else {
                        (continued, continued)
                    },
                );
            }
        }
        at += 1;
    }
}

fn next_line(text: &str, at: usize) -> Option<(usize, Margin)> {
    let text = text.as_bytes();
    text.get(at)
        .is_none_or(|&byte| is_break(byte))
        .then(|| first_token(text, at))
}

pub fn line_break(text: &str, at: usize, lines: &Lines) -> Option<usize> {
    if !is_break(*text.as_bytes().get(at)?) {
        None
    } else if lines.brackets > 0 {
        Some(at + 1)
    } else {
        (lines.passable.0 == at).then_some(lines.passable.1.max(at))
    }
}

pub fn start(text: &str, at: usize) -> Option<usize> {
    let (token, margin) = first_token(
        text.as_bytes(),
        if text.starts_with('\u{feff}') { 3 } else { 0 },
    );
    (margin == (0, 0)).then_some(token.max(at))
}

pub fn newline(text: &str, at: usize, lines: &mut Lines) -> Option<usize> {
    let (token, margin) = next_line(text, at)?;
    if at == text.len() && text.ends_with('\n') {
        return None; // A backslash before the end of the text.
    }
    if margin == lines.innermost() {
        lines.passable = (at, token);
    }
    (margin.0 <= lines.innermost().0).then_some(at)
}

pub fn indent(text: &str, at: usize, lines: &mut Lines) -> Option<usize> {
    let (token, margin) = next_line(text, at)?;
    (margin.0 > lines.innermost().0 && margin.1 > lines.innermost().1).then(|| {
        lines.blocks.push(margin);
        lines.passable = (at, token);
        at
    })
}

pub fn dedent(text: &str, at: usize, lines: &mut Lines) -> Option<usize> {
    let (token, margin) = next_line(text, at)?;
    (margin.0 < lines.innermost().0).then(|| {
        lines.blocks.pop();
        if margin == lines.innermost() {
            lines.passable = (at, token);
        }
        at
    })
}

/// `match` is a keyword if its logical line ends in a colon, which no simple statement does.
pub fn match_keyword(text: &str, at: usize) -> Option<usize> {
    let rest = text.get(at..)?.strip_prefix("match")?;
    if rest.starts_with(|next: char| next == '_' || next.is_alphanumeric()) {
        return None;
    }
    let (rest, mut index, mut depth, mut last) = (rest.as_bytes(), 0, 0, 0);
    while let Some(&byte) = rest.get(index) {
        index += 1;
        match byte {
            b'\n' | b'\r' if depth <= 0 => break,
            b' ' | b'\t' | b'\x0c' | b'\n' | b'\r' => continue,
            b'#' => {
                index = end_of_line(rest, index);
                continue;
            }
            b'\\' => {
                index += 1 + usize::from(rest[index..].starts_with(b"\r\n"));
                continue;
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'\'' | b'"' => {
                let quotes = &[byte; 3][..if rest[index..].starts_with(&[byte; 2]) {
                    3
                } else {
                    1
                }];
                index += quotes.len() - 1;
                while !rest.get(index..)?.starts_with(quotes) {
                    index += 1 + usize::from(*rest.get(index)? == b'\\');
                }
                index += quotes.len();
            }
            _ => {}
        }
        last = byte;
    }
    (last == b':').then_some(at + "match".len())
}
