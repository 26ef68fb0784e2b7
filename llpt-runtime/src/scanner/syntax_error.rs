//! The wording of a syntax error.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::lexicon::{Matcher, Terminal};
use super::selection::Scan;
use crate::{ParseError, Span};

/// How many characters of the offending text a message quotes.
pub(crate) const MAX_QUOTED: usize = 30;

pub(crate) const END_OF_INPUT: &str = "end of input";

/// A syntax error that is not yet placed.
pub struct Rejection {
    /// The names of the terminals that could have stood there.
    pub expected: Vec<String>,
    /// What stands there, in words.
    pub found: String,
    /// Where that is in the scanned text. None at its end.
    pub place: Option<(usize, usize)>,
    /// Where the token that begins there goes wrong.
    pub broken_at: Option<usize>,
    /// Whether more text could mend it.
    pub is_incomplete: bool,
}

impl Rejection {
    /// The error, which is still to be given its place.
    pub fn into_error(self) -> ParseError {
        ParseError::syntax(
            "",
            Span::default(),
            self.expected,
            &self.found,
            self.is_incomplete,
        )
    }
}

/// The names as an error lists them: sorted, each once, and with the end of the input last.
pub(crate) fn expected_names(mut names: Vec<String>, expects_end: bool) -> Vec<String> {
    names.sort_unstable();
    names.dedup();
    if expects_end {
        names.push(END_OF_INPUT.into());
    }
    names
}

impl Scan<'_> {
    /// What is wrong at `at`, where none of the `expected` terminals matches. It reads only one
    /// token, and so does not tell whether the text ends inside an expected one.
    pub fn describe(&self, environment: u32, expected: &[u32], at: usize) -> Rejection {
        let terminal = |number: u32| &self.lexicon.terminals[number as usize];
        let mut names: Vec<String> = Vec::new();
        for &number in expected.iter().filter(|&&number| number != Terminal::END) {
            names.push(terminal(number).name.into());
        }
        let names = expected_names(names, expected.contains(&Terminal::END));
        if at == self.text.len() {
            return Rejection {
                expected: names,
                found: terminal(Terminal::END).name.into(),
                place: None,
                broken_at: None,
                is_incomplete: true,
            };
        }
        let end = self.any_token(environment, at).end;
        let found = &self.text[at..end];
        let expects_word = expected
            .iter()
            .any(|&number| matches!(terminal(number).matcher, Matcher::Word));
        let found = if expects_word && self.lexicon.is_reserved(found.as_bytes()) {
            format!("the reserved word {}", quote(found))
        } else {
            described(found)
        };
        Rejection {
            expected: names,
            found,
            place: Some((at, end)),
            broken_at: None,
            is_incomplete: false,
        }
    }

    /// Whether the rest of the text is the beginning of an expected token or of whitespace, such as an open string.
    pub fn is_cut_short(&self, environment: u32, expected: &[u32], at: usize) -> bool {
        let (lexicon, rest) = (self.lexicon, &self.text.as_bytes()[at..]);
        let begins = |&terminal: &u32| match lexicon.terminals[terminal as usize].matcher {
            Matcher::Literal(literal) => literal.as_bytes().starts_with(rest),
            Matcher::Pattern(start) => lexicon.dfa.survives(start, rest),
            Matcher::Word => !lexicon.is_reserved(rest) && lexicon.dfa.survives(lexicon.word, rest),
            Matcher::End | Matcher::Function(_) | Matcher::Never => false,
        };
        expected.iter().any(begins)
            || lexicon
                .dfa
                .survives(lexicon.environments[environment as usize].start, rest)
    }
}

/// `text` in quotes, and with a name if that does not show it.
pub(super) fn described(text: &str) -> String {
    match unseen_character(text) {
        Some(name) => format!("{} ({name})", quote(text)),
        None => quote(text),
    }
}

/// What to call `text` if it is one character that looks like another, or like nothing.
fn unseen_character(text: &str) -> Option<&'static str> {
    let mut characters = text.chars();
    let (Some(character), None) = (characters.next(), characters.next()) else {
        return None;
    };
    Some(match character {
        '\n' | '\t' | ' ' => return None,
        '\r' => "a carriage return, as in a Windows line end",
        '\u{feff}' => "a byte-order mark, which may stand only at the start",
        '\u{a0}' | '\u{202f}' | '\u{2007}' => "a no-break space",
        '‘' | '’' | '‚' | '“' | '”' | '„' => "a typographic quote",
        _ if character.is_whitespace() => "an unusual kind of space",
        _ if character.is_control() || character.escape_debug().len() > 2 => {
            "an invisible character"
        }
        _ => return None,
    })
}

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
