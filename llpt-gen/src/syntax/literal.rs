//! The escapes of a literal.

use crate::diagnostic::{Code, Diagnostics};
use crate::source::Place;

/// The text that `body`, found at `offset` between single quotes, stands for.
pub fn unescape(body: &str, offset: usize, diagnostics: &mut Diagnostics) -> String {
    let mut text = String::new();
    let mut rest = body;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        let length = if let Some((character, length)) = escape(escaped) {
            text.push(character);
            length
        } else {
            let length = escaped.chars().next().map_or(0, char::len_utf8);
            let start = offset + body.len() - escaped.len() - 1;
            text.push_str(&escaped[..length]);
            diagnostics.report(
                Code::Syntax,
                Place::new(start, start + 1 + length),
                format!("`\\{}` is not an escape of a literal", &escaped[..length]),
                r#"a literal knows \n \r \t \0 \\ \' \" \x41 and \u{41}; a regular expression goes in double quotes"#,
            );
            length
        };
        rest = &escaped[length..];
    }
    text + rest
}

/// The character that the escape after a backslash stands for, and its length.
fn escape(text: &str) -> Option<(char, usize)> {
    let from_hex = |digits: &str| {
        let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)?)
    };
    Some(match text.chars().next()? {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        '0' => ('\0', 1),
        quoted @ ('\\' | '\'' | '"') => (quoted, 1),
        'x' => (from_hex(text.get(1..3)?).filter(char::is_ascii)?, 3),
        'u' => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            (from_hex(&digits.replace('_', ""))?, digits.len() + 3)
        }
        _ => return None,
    })
}
