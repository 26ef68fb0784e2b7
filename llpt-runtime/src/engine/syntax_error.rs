//! The wording of a syntax error.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::tables::{Matcher, Tables, Terminal};
use crate::{ParseError, Span};

/// How many characters of the offending text a message quotes.
pub const MAX_QUOTED: usize = 30;

/// The error for `at`, where none of `expected` matches. The last token ended at `last_end`.
#[cold]
pub fn syntax_error(
    tables: &Tables<'_>,
    text: &str,
    environment: u32,
    expected: &[u32],
    last_end: usize,
    at: usize,
) -> ParseError {
    let name = |terminal: u32| tables.terminals[terminal as usize].name;
    let mut names: Vec<(bool, &str)> = expected
        .iter()
        .map(|&terminal| (terminal == Terminal::END, name(terminal)))
        .collect();
    names.sort_unstable();
    names.dedup();
    let names: Vec<String> = names.iter().map(|(_, name)| name.to_string()).collect();

    let Some(first) = text[at..].chars().next() else {
        let span = Span::new(last_end, last_end);
        return ParseError::syntax(text, span, names, name(Terminal::END), true);
    };
    let bytes = text.as_bytes();
    let end = (0..tables.terminals.len() as u32)
        .filter(|&terminal| tables.terminals[terminal as usize].environment == environment)
        .filter_map(|terminal| tables.match_terminal(terminal, bytes, at))
        .chain(tables.dfa.longest(tables.word, bytes, at))
        .fold(at + first.len_utf8(), usize::max);
    let mut found = quote(&text[at..end]);
    let is_word =
        |&terminal: &u32| matches!(tables.terminals[terminal as usize].matcher, Matcher::Word);
    if expected.iter().any(is_word) && tables.is_reserved(&bytes[at..end]) {
        found = format!("the reserved word {found}");
    }
    let is_incomplete = is_cut_short(tables, environment, expected, &bytes[at..]);
    ParseError::syntax(text, Span::new(at, end), names, &found, is_incomplete)
}

/// Whether `rest` is the beginning of an expected token or of whitespace, such as an open string.
fn is_cut_short(tables: &Tables<'_>, environment: u32, expected: &[u32], rest: &[u8]) -> bool {
    let begins = |&terminal: &u32| match tables.terminals[terminal as usize].matcher {
        Matcher::Literal(literal) => literal.as_bytes().starts_with(rest),
        Matcher::Pattern(start) => tables.dfa.survives(start, rest),
        Matcher::Word => !tables.is_reserved(rest) && tables.dfa.survives(tables.word, rest),
        Matcher::End => false,
    };
    let whitespace = tables.whitespace[environment as usize];
    expected.iter().any(begins) || tables.dfa.survives(whitespace, rest)
}

/// `found` in quotes, escaped and cut to a length that suits a message.
pub fn quote(found: &str) -> String {
    let mut quoted = String::from("'");
    let mut characters = found.chars();
    for character in characters.by_ref().take(MAX_QUOTED) {
        match character {
            '"' => quoted.push('"'),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    if characters.next().is_some() {
        quoted.push('…');
    }
    quoted + "'"
}
