//! What is wrong inside a number or a string.

use std::ops::Range;

pub fn is_well_formed_number(text: &str) -> bool {
    let (digits, radix, marks): (&str, u32, [char; 2]) = match text.get(..2) {
        Some("0x" | "0X") => (&text[2..], 16, ['p', 'P']),
        _ => (text, 10, ['e', 'E']),
    };
    let (mantissa, exponent): (&str, &str) = digits.split_once(marks).unwrap_or((digits, "0"));
    let are_digits =
        |text: &str, radix: u32| !text.is_empty() && text.chars().all(|each| each.is_digit(radix));
    are_digits(&mantissa.replacen('.', "", 1), radix)
        && are_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent), 10)
}

/// The bad escapes of a string in quotes, each with its place in `text`.
pub fn bad_escapes(text: &str) -> Vec<(Range<usize>, &'static str)> {
    let mut found: Vec<(Range<usize>, &'static str)> = Vec::new();
    let mut characters = text.char_indices();
    while let Some((start, _)) = characters.find(|&(_, character)| character == '\\') {
        let Some((at, letter)) = characters.next() else {
            break;
        };
        let end: usize = at + letter.len_utf8();
        found.extend(fault(letter, &text[at..]).map(|fault| (start..end, fault)));
    }
    found
}

/// `escape` is the text after a backslash, and begins with `letter`.
fn fault(letter: char, escape: &str) -> Option<&'static str> {
    let (is_good, fault): (bool, &str) = match letter {
        'x' => (
            digits(&escape[1..], 16, 2).len() == 2,
            "'\\x' needs two hexadecimal digits",
        ),
        'u' => (
            escape.strip_prefix("u{").is_some_and(|rest| {
                let code: &str = digits(rest, 16, usize::MAX);
                i32::from_str_radix(code, 16).is_ok() && rest[code.len()..].starts_with('}')
            }),
            "'\\u' needs a hexadecimal number below 2^31, in braces",
        ),
        '0'..='9' => (
            digits(escape, 10, 3).parse::<u8>().is_ok(),
            "a decimal escape may be 255 at most",
        ),
        _ => (
            "abfnrtvz\\\"'\r\n".contains(letter),
            "there is no such escape",
        ),
    };
    (!is_good).then_some(fault)
}

/// The digits that `text` begins with, up to `limit` of them.
fn digits(text: &str, radix: u32, limit: usize) -> &str {
    let leading = text.chars().take(limit);
    &text[..leading.take_while(|each| each.is_digit(radix)).count()]
}
