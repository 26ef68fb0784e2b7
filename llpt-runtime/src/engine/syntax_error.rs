//! The wording of a syntax error.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::lexicon::{Context, Matcher, Terminal};
use super::scan::Scan;
use crate::excerpt::Excerpt;
use crate::{ParseError, Span};

/// How many characters of the offending text a message quotes.
pub(crate) const MAX_QUOTED: usize = 30;

pub(crate) const END_OF_INPUT: &str = "end of input";

/// A syntax error that is not yet placed.
pub struct Mistake {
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

impl Mistake {
    /// The error in `text`, whose last token ends at `last_end`.
    pub fn in_text(self, text: &str, last_end: usize) -> ParseError {
        let (start, end) = self.place.unwrap_or((last_end, last_end));
        ParseError::syntax(
            text,
            Span::new(start, end),
            self.expected,
            &self.found,
            self.is_incomplete,
        )
        .broken_at(self.broken_at.map(|at| Excerpt::new(text, at..at)))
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

/// Spans are 32 bits wide.
#[inline]
pub(crate) fn check_length(length: usize) -> Result<(), ParseError> {
    if length < u32::MAX as usize {
        Ok(())
    } else {
        Err(too_long())
    }
}

#[cold]
fn too_long() -> ParseError {
    ParseError::with_message(
        "",
        Span::default(),
        "the input is too long: the limit is 4 GiB".into(),
    )
}

impl Scan<'_> {
    /// What is wrong at `at`, where no terminal of `context` that is `allowed` matches.
    #[cold]
    pub fn mistake(
        &self,
        context: &Context<'_>,
        at: usize,
        allowed: &mut dyn FnMut(u32) -> bool,
    ) -> Mistake {
        let expected: Vec<u32> = context
            .terminals
            .iter()
            .copied()
            .filter(|&terminal| allowed(terminal))
            .collect();
        let mut mistake = self.describe(context.environment, &expected, at);
        mistake.is_incomplete |= self.is_cut_short(context.environment, &expected, at);
        self.find_broken_token(context.environment, &expected, usize::MAX, &mut mistake);
        mistake
    }

    /// The same for these terminals, but for telling whether the text ends inside one, which may read all of it.
    pub fn describe(&self, environment: u32, expected: &[u32], at: usize) -> Mistake {
        let terminal = |number: u32| &self.lexicon.terminals[number as usize];
        let mut names: Vec<String> = Vec::new();
        for &number in expected.iter().filter(|&&number| number != Terminal::END) {
            names.push(terminal(number).name.into());
        }
        let names = expected_names(names, expected.contains(&Terminal::END));
        if at == self.text.len() {
            return Mistake {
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
        Mistake {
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
