//! Terminals that are quoted as another tool wants them, and so mean something else here.

use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{Grammar, Spelling};
use crate::source::Place;

/// Reports text in double quotes, a pattern in single ones, and escapes that are doubled.
pub fn quoting(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let vocabulary = &grammar.vocabulary;
    let lexemes = vocabulary.lexemes.iter();
    let terminals = lexemes.filter_map(|lexeme| Some((lexeme.spelling.as_ref()?, lexeme.place)));
    let has_text_in_double_quotes = terminals.clone().any(
        |(spelling, _)| matches!(spelling, Spelling::Pattern(pattern) if is_plain_text(pattern)),
    );
    let whitespace = vocabulary.environments.iter().flat_map(|own| &own.patterns);
    let all = terminals
        .map(|(spelling, place)| (spelling, place, false))
        .chain(whitespace.map(|(spelling, place)| (spelling, *place, true)));
    for (spelling, place, is_whitespace) in all {
        match spelling {
            Spelling::Literal { text, .. } if has_range(text) => report(
                place,
                "this looks like a pattern, but in single quotes it matches only its own text",
                "put it in double quotes",
                diagnostics,
            ),
            Spelling::Pattern(pattern) if has_text_in_double_quotes && is_dots(pattern) => report(
                place,
                "in double quotes, a `.` matches any character",
                &format!("for the text, write `'{pattern}'`; for any character, `\"[^\\n]\"`"),
                diagnostics,
            ),
            Spelling::Pattern(pattern) => {
                if let Some(letter) = doubled_escape(pattern, is_whitespace) {
                    report(
                        place,
                        &format!("`\\\\{letter}` matches a backslash and the letter `{letter}`"),
                        &format!("write `\\{letter}`: a pattern has no second layer of escapes"),
                        diagnostics,
                    );
                }
            }
            Spelling::Literal { .. } => {}
        }
    }
}

fn report(place: Place, message: &str, help: &str, diagnostics: &mut Diagnostics) {
    diagnostics.report(Code::WrongQuoting, place, message, help);
}

/// Whether a pattern is a word, or punctuation that means itself.
pub(super) fn is_plain_text(pattern: &str) -> bool {
    let is_made_of = |is_part: fn(char) -> bool| pattern.chars().all(is_part);
    pattern.len() > 1 && is_made_of(char::is_alphabetic)
        || !pattern.is_empty() && is_made_of(|character| "=<>,;:!-/%&@~".contains(character))
}

fn is_dots(pattern: &str) -> bool {
    [".", "..", "...", "..="].contains(&pattern)
}

/// Whether a class such as `[0-9]` stands in `text`.
fn has_range(text: &str) -> bool {
    let inside = text
        .split_once('[')
        .and_then(|(_, rest)| rest.split_once(']'));
    inside.is_some_and(|(class, _)| {
        class.as_bytes().windows(3).any(|range| {
            range[0].is_ascii_alphanumeric() && range[1] == b'-' && range[0] < range[2]
        })
    })
}

/// The `d` of a `\\d+`. With nothing to repeat it, it may be an escape of the language that is read.
fn doubled_escape(pattern: &str, is_whitespace: bool) -> Option<char> {
    let mut rest = pattern.as_bytes();
    loop {
        rest = match rest {
            [b'\\', b'\\', letter @ (b'd' | b's' | b'w'), b'+' | b'*', ..] => {
                return Some(char::from(*letter));
            }
            [b'\\', b'\\', letter @ (b's' | b't' | b'n' | b'r'), ..] if is_whitespace => {
                return Some(char::from(*letter));
            }
            [b'\\', _, after @ ..] | [_, after @ ..] => after,
            [] => return None,
        };
    }
}
