//! JSON. Positions are passed and returned, so that they stay in registers.

use bench_common::json::{Member, Value};
use bench_common::{Scratch, Span};
use bumpalo::Bump;

use crate::MAX_DEPTH;
use crate::bytes::{byte, digits, string_characters, whitespace};

/// The error is the offset of the fault.
pub fn parse<'a>(arena: &'a Bump, text: &'a str) -> Result<&'a Value<'a>, usize> {
    let mut parser = Parser {
        arena,
        text,
        items: Scratch::default(),
        members: Scratch::default(),
        fault: 0,
    };
    let (value, end) = parser.value(0, 0).ok_or(parser.fault)?;
    match whitespace(text.as_bytes(), end) {
        (end, _) if end == text.len() => Ok(value),
        (fault, _) => Err(fault),
    }
}

/// A value, and the offset of its end.
type Parsed<'a> = Option<(&'a Value<'a>, usize)>;

struct Parser<'a> {
    arena: &'a Bump,
    text: &'a str,
    items: Scratch<&'a Value<'a>>,
    members: Scratch<&'a Member<'a>>,
    fault: usize,
}

impl<'a> Parser<'a> {
    #[cold]
    fn fail<T>(&mut self, at: usize) -> Option<T> {
        self.fault = at;
        None
    }

    #[inline(always)]
    fn value(&mut self, at: usize, depth: u32) -> Parsed<'a> {
        let text = self.text;
        let bytes = text.as_bytes();
        let (start, first) = whitespace(bytes, at);
        let (value, end): (&Value, usize) = match first {
            b'"' => {
                let end = self.string(start)?;
                (
                    self.arena
                        .alloc(Value::String(&text[start..end], Span::new(start, end))),
                    end,
                )
            }
            b'-' | b'0'..=b'9' => {
                let end = self.number(start + usize::from(first == b'-'))?;
                (
                    self.arena
                        .alloc(Value::Number(&text[start..end], Span::new(start, end))),
                    end,
                )
            }
            b'{' if depth < MAX_DEPTH => self.object(start, depth + 1)?,
            b'[' if depth < MAX_DEPTH => self.array(start, depth + 1)?,
            b't' => self.literal(start, b"true", Value::True)?,
            b'f' => self.literal(start, b"false", Value::False)?,
            b'n' => self.literal(start, b"null", Value::Null)?,
            _ => return self.fail(start),
        };
        Some((value, end))
    }

    #[inline(always)]
    fn literal(&mut self, start: usize, word: &[u8], node: fn(Span) -> Value<'a>) -> Parsed<'a> {
        let end = start + word.len();
        if self.text.as_bytes().get(start..end) != Some(word) {
            return self.fail(start);
        }
        Some((self.arena.alloc(node(Span::new(start, end))), end))
    }

    fn array(&mut self, start: usize, depth: u32) -> Parsed<'a> {
        let bytes = self.text.as_bytes();
        let mark = self.items.mark();
        let (mut at, mut next) = whitespace(bytes, start + 1);
        while next != b']' {
            let (item, end) = self.value(at, depth)?;
            self.items.push(item);
            (at, next) = whitespace(bytes, end);
            match next {
                b',' => at += 1,
                b']' => break,
                _ => return self.fail(at),
            }
        }
        let items = self.items.take(mark, self.arena);
        Some((
            self.arena
                .alloc(Value::Array(items, Span::new(start, at + 1))),
            at + 1,
        ))
    }

    fn object(&mut self, start: usize, depth: u32) -> Parsed<'a> {
        let text = self.text;
        let bytes = text.as_bytes();
        let mark = self.members.mark();
        let (mut at, mut next) = whitespace(bytes, start + 1);
        if next != b'}' {
            loop {
                if next != b'"' {
                    return self.fail(at);
                }
                let key_end = self.string(at)?;
                let (colon, found) = whitespace(bytes, key_end);
                if found != b':' {
                    return self.fail(colon);
                }
                let (value, end) = self.value(colon + 1, depth)?;
                let (key, span) = (&text[at..key_end], Span::new(at, end));
                self.members
                    .push(self.arena.alloc(Member { key, value, span }));
                (at, next) = whitespace(bytes, end);
                match next {
                    b',' => (at, next) = whitespace(bytes, at + 1),
                    b'}' => break,
                    _ => return self.fail(at),
                }
            }
        }
        let members = self.members.take(mark, self.arena);
        Some((
            self.arena
                .alloc(Value::Object(members, Span::new(start, at + 1))),
            at + 1,
        ))
    }

    /// The end of the string whose quote is at `start`.
    #[inline(always)]
    fn string(&mut self, start: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let mut at = start + 1;
        loop {
            at = string_characters(bytes, at);
            at += match bytes.get(at..)? {
                [b'"', ..] => return Some(at + 1),
                [
                    b'\\',
                    b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't',
                    ..,
                ] => 2,
                [b'\\', b'u', a, b, c, d, ..]
                    if [a, b, c, d].into_iter().all(u8::is_ascii_hexdigit) =>
                {
                    6
                }
                _ => return self.fail(at),
            };
        }
    }

    /// The end of the number whose first digit should be at `start`.
    #[inline(always)]
    fn number(&mut self, start: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let mut at = self.some_digits(start)?;
        if byte(bytes, start) == b'0' && at > start + 1 {
            return self.fail(start + 1);
        }
        if byte(bytes, at) == b'.' {
            at = self.some_digits(at + 1)?;
        }
        if byte(bytes, at) | 0x20 == b'e' {
            let sign = matches!(byte(bytes, at + 1), b'+' | b'-');
            at = self.some_digits(at + 1 + usize::from(sign))?;
        }
        Some(at)
    }

    #[inline(always)]
    fn some_digits(&mut self, start: usize) -> Option<usize> {
        let end = digits(self.text.as_bytes(), start);
        if end == start {
            self.fail(start)
        } else {
            Some(end)
        }
    }
}
