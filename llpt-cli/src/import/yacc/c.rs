//! As much of C as it takes to find the end of an action, and to read a literal.

use llpt_gen::tools::diagnostic::Code;
use llpt_gen::tools::source::Place;

use crate::import::{Fallible, fail};

/// The length of the comment at `at`, if there is one.
pub fn comment_length(text: &str, at: usize) -> Fallible<Option<usize>> {
    Ok(match text.as_bytes()[at..] {
        [b'/', b'/', ..] => text[at..].lines().next().map(str::len),
        [b'/', b'*', ..] => match text[at + 2..].find("*/") {
            Some(length) => Some(length + 4),
            None => return never_closed(at, "comment", "end it with `*/`"),
        },
        _ => None,
    })
}

/// The length of the `{ … }` or `%{ … %}` at `start`.
pub fn block_length(text: &str, start: usize) -> Fallible<usize> {
    let is_prologue = text[start..].starts_with('%');
    let (mut at, mut depth): (usize, usize) = (start + 1, 1);
    // A quote that its line does not close, as in `1'000`, is skipped. Then so are the later ones.
    let mut unquoted_until: [usize; 2] = [0, 0];
    while depth > 0 {
        at += match text.as_bytes()[at..] {
            [] if is_prologue => return never_closed(start, "`%{`", "end it with `%}`"),
            [] => return never_closed(start, "`{`", "look for the `}` that is missing"),
            [b'/', ..] => comment_length(text, at)?.unwrap_or(1),
            [quote @ (b'"' | b'\''), ..] => {
                let until: &mut usize = &mut unquoted_until[usize::from(quote == b'"')];
                match (at >= *until).then(|| quoted_length(&text[at..])) {
                    Some(Ok(length)) => length,
                    Some(Err(length)) => {
                        *until = at + length;
                        1
                    }
                    None => 1,
                }
            }
            [b'%', b'}', ..] if is_prologue => return Ok(at + 2 - start),
            _ if is_prologue => 1,
            [b'<', b'<', ..] => 2,
            [b'{', ..] | [b'<', b'%', ..] => {
                depth += 1;
                1
            }
            [b'%', b'>', ..] if depth > 1 => {
                depth -= 1;
                2
            }
            [b'}', ..] => {
                depth -= 1;
                1
            }
            _ => 1,
        };
    }
    Ok(at - start)
}

/// The length of the literal that `text` begins with, or else that of its line.
fn quoted_length(text: &str) -> Result<usize, usize> {
    let bytes: &[u8] = text.as_bytes();
    let mut at: usize = 1;
    loop {
        match bytes.get(at) {
            None | Some(b'\n') => return Err(at),
            Some(b'\\') => at += 2,
            Some(&byte) if byte == bytes[0] => return Ok(at + 1),
            Some(_) => at += 1,
        }
    }
}

/// The text that the literal at `start` stands for, and its length.
pub fn literal(text: &str, start: usize) -> Fallible<(String, usize)> {
    let Ok(length) = quoted_length(&text[start..]) else {
        return never_closed(start, "literal", "add the closing quote on the same line");
    };
    let end: usize = start + length - 1;
    let mut rest: &str = &text[start + 1..end];
    let mut value = String::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let Some((character, used)) = escape(escaped) else {
            let place = Place::new(end - escaped.len() - 1, end - escaped.len());
            let help = r"C knows \a \b \f \n \r \t \v \\ \' \? \101 \x41 and \u0041";
            return fail(Code::Syntax, place, "this is not an escape", help);
        };
        value.extend(plain.chars().chain([character]));
        rest = &escaped[used..];
    }
    Ok((value + rest, length))
}

/// The character that the escape after a backslash stands for, and its length.
fn escape(text: &str) -> Option<(char, usize)> {
    let number = |from: usize, radix: u32, most: usize| -> Option<(char, usize)> {
        let digits = text[from..].chars().take(most);
        let end: usize = from + digits.take_while(|digit| digit.is_digit(radix)).count();
        let code: u32 = u32::from_str_radix(&text[from..end], radix).ok()?;
        Some((char::from_u32(code)?, end))
    };
    let character: char = match text.chars().next()? {
        '0'..='7' => return number(0, 8, 3),
        'x' => return number(1, 16, usize::MAX),
        'u' => return number(1, 16, 4),
        'U' => return number(1, 16, 8),
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        same @ ('\\' | '\'' | '"' | '?') => same,
        _ => return None,
    };
    Some((character, 1))
}

fn never_closed<T>(at: usize, what: &str, help: &str) -> Fallible<T> {
    let message = format!("this {what} is never closed");
    fail(Code::Syntax, Place::new(at, at + 1), message, help)
}
