//! Splits the text into tokens, and numbers its names.

use indexmap::IndexMap;

use super::token::{KEYWORD_KINDS, KEYWORDS, Kind, PREDEFINED_ERRORS, Token};
use crate::diagnostic::{Code, Diagnostics};
use crate::source::Place;

/// The quotes that are mistaken for `'`.
const OTHER_QUOTES: [char; 8] = ['‘', '’', '“', '”', '„', '´', '`', '"'];

/// The tokens, ending in `EndOfFile`, and how many names there are.
pub fn scan(text: &str, diagnostics: &mut Diagnostics) -> (Vec<Token>, usize) {
    let mut lexer = Lexer {
        text,
        at: 0,
        tokens: Vec::new(),
        ids: IndexMap::new(),
        ids_by_spelling: IndexMap::new(),
        diagnostics,
    };
    for word in KEYWORDS.iter().chain(&PREDEFINED_ERRORS) {
        lexer.id_of(word);
    }
    lexer.scan();
    (lexer.tokens, lexer.ids.len())
}

struct Lexer<'s> {
    text: &'s str,
    at: usize,
    tokens: Vec<Token>,
    /// By lower case. The keywords have the first numbers.
    ids: IndexMap<String, usize>,
    /// Saves folding the case of each use.
    ids_by_spelling: IndexMap<&'s str, usize>,
    diagnostics: &'s mut Diagnostics,
}

impl Lexer<'_> {
    // Bytes are indexed by hand, since a build script runs this unoptimised.
    fn scan(&mut self) {
        let bytes = self.text.as_bytes();
        while self.at < bytes.len() {
            let start = self.at;
            self.at += 1;
            match bytes[start] {
                b' ' | b'\t'..=b'\r' => {}
                b'%' => self.skip_line(),
                b'a'..=b'z' | b'A'..=b'Z' => self.word(start),
                b'0'..=b'9' => self.integer(start),
                b'-' if bytes.get(self.at).is_some_and(u8::is_ascii_digit) => self.integer(start),
                b'\'' => self.string(start),
                b'>' if bytes.get(self.at) == Some(&b'>') => {
                    self.at += 1;
                    self.push(Kind::Return, start, 0);
                }
                byte => match Kind::of_sign(byte) {
                    Some(kind) => self.push(kind, start, 0),
                    None => self.stray(start),
                },
            }
        }
        // An error at the end is shown just after the last token, not on an empty line.
        self.at = self.tokens.last().map_or(0, |token| token.place.end);
        self.push(Kind::EndOfFile, self.at, 0);
    }

    fn push(&mut self, kind: Kind, start: usize, id: usize) {
        let place = Place::new(start, self.at);
        self.tokens.push(Token { kind, place, id });
    }

    fn report(&mut self, start: usize, message: impl Into<String>, help: impl Into<String>) {
        let place = Place::new(start, self.at);
        self.diagnostics.report(Code::Syntax, place, message, help);
    }

    fn skip_line(&mut self) {
        let bytes = self.text.as_bytes();
        while self.at < bytes.len() && bytes[self.at] != b'\n' && bytes[self.at] != b'\r' {
            self.at += 1;
        }
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) {
        let rest = &self.text[self.at..];
        self.at += rest.find(|c: char| !test(c)).unwrap_or(rest.len());
    }

    fn id_of(&mut self, spelling: &str) -> usize {
        let next = self.ids.len();
        *self.ids.entry(spelling.to_lowercase()).or_insert(next)
    }

    /// Pushes the text from `start` as a name, or as the keyword that it is.
    fn push_name(&mut self, kind: Kind, start: usize) {
        let spelling = &self.text[start..self.at];
        let id = self.ids_by_spelling.get(spelling).copied();
        let id = id.unwrap_or_else(|| {
            let id = self.id_of(spelling);
            self.ids_by_spelling.insert(spelling, id);
            id
        });
        self.push(KEYWORD_KINDS.get(id).copied().unwrap_or(kind), start, id);
    }

    fn word(&mut self, start: usize) {
        let bytes = self.text.as_bytes();
        while self.at < bytes.len()
            && matches!(bytes[self.at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
        {
            self.at += 1;
        }
        if self.is_in_word() {
            self.bad_word(start);
        } else {
            self.push_name(Kind::Identifier, start);
        }
    }

    fn is_in_word(&self) -> bool {
        match self.text.as_bytes().get(self.at) {
            Some(b' ' | b'\n' | b':') | None => false,
            Some(_) => self.text[self.at..].starts_with(is_word_character),
        }
    }

    fn bad_word(&mut self, start: usize) {
        self.skip_while(is_word_character);
        self.report(
            start,
            format!("`{}` is not a name", &self.text[start..self.at]),
            "a name is a letter from A to Z, then such letters, digits and `_`",
        );
        self.push_name(Kind::Identifier, start);
    }

    fn integer(&mut self, start: usize) {
        self.skip_while(|c: char| c.is_ascii_digit());
        if self.is_in_word() {
            self.bad_word(start);
        } else {
            self.push(Kind::Integer, start, 0);
        }
    }

    fn string(&mut self, start: usize) {
        self.skip_while(|c: char| c != '\'' && c != '\n');
        if self.text[self.at..].starts_with('\'') {
            self.at += 1;
            return self.push_name(Kind::String, start);
        }
        // The rest of the line is most likely not meant to be in the string.
        self.at = start + 1;
        self.skip_while(|c: char| !c.is_whitespace() && !OTHER_QUOTES.contains(&c));
        if self.text[self.at..].starts_with(['‘', '’']) {
            return self.misquoted(start, '’');
        }
        let word = &self.text[start..self.at];
        let kept = word.strip_suffix([':', ';']).filter(|kept| kept.len() > 1);
        let kept = kept.unwrap_or(word);
        self.at = start + kept.len();
        self.report(
            start,
            "this string has no closing quote",
            "end it with `'` on the same line; a string has no escapes, so it cannot hold a `'`",
        );
        let id = self.id_of(&format!("{kept}'"));
        self.push(Kind::String, start, id);
    }

    /// Reads a string that has `quote` for a quote as if it had the right ones.
    fn misquoted(&mut self, start: usize, quote: char) {
        let is_quote = |c: char| c == '\'' || OTHER_QUOTES.contains(&c);
        let inside = start + self.text[start..].chars().next().map_or(0, char::len_utf8);
        self.at = inside;
        self.skip_while(|c: char| !is_quote(c) && c != '\n');
        let string = format!("'{}'", &self.text[inside..self.at]);
        let closing = self.text[self.at..].chars().next().filter(|&c| is_quote(c));
        self.at = closing.map_or(inside, |closing| self.at + closing.len_utf8());
        let message = match quote {
            '"' => "a string cannot be in double quotes".to_string(),
            '`' => "a string cannot be in backquotes".to_string(),
            _ => format!("{} is a typographic quote", describe(quote)),
        };
        if closing.is_some() {
            self.report(start, message, format!("use plain single quotes: {string}"));
            let id = self.id_of(&string);
            self.push(Kind::String, start, id);
        } else {
            self.report(start, message, "use plain single quotes, as in '+'");
        }
    }

    /// Reports a character that starts no token, and goes on with what was most likely meant.
    fn stray(&mut self, start: usize) {
        let rest = &self.text[start..];
        let character = rest.chars().next().unwrap_or_default();
        let shown = describe(character);
        self.at = start + character.len_utf8();
        match character {
            _ if OTHER_QUOTES.contains(&character) => self.misquoted(start, character),
            _ if is_word_character(character) => self.bad_word(start),
            _ if is_odd_space(character) => {
                self.skip_while(is_odd_space);
                let what = match character {
                    '\u{a0}' | '\u{2007}' | '\u{202f}' => "a no-break space",
                    _ if character.is_whitespace() => "a typographic space",
                    _ => "an invisible character",
                };
                let message = format!("U+{:04X} is {what}", u32::from(character));
                self.report(start, message, "replace it with an ordinary space");
            }
            '≫' | '»' => {
                self.report(
                    start,
                    format!("{shown} is a typographic sign"),
                    "write `>>`",
                );
                self.push(Kind::Return, start, 0);
            }
            '−' | '–' | '—' => {
                self.report(start, format!("{shown} is a typographic dash"), "write `-`");
            }
            _ if rest.starts_with("//") || rest.starts_with("--") => {
                self.at = start + 2;
                let message = format!("`{}` does not start a comment", &rest[..2]);
                self.report(start, message, "a comment starts with `%`");
                self.skip_line();
            }
            _ => {
                self.skip_while(|c: char| c == character || (c.is_control() && !c.is_whitespace()));
                self.report(
                    start,
                    format!("{shown} has no meaning in S/SL"),
                    "remove it, or put it in single quotes if it is a token's string",
                );
            }
        }
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_odd_space(character: char) -> bool {
    let is_invisible = matches!(
        character,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
    );
    is_invisible || (character.is_whitespace() && !character.is_ascii())
}

fn describe(character: char) -> String {
    let code = u32::from(character);
    if character.is_ascii_graphic() {
        format!("`{character}`")
    } else if character.is_control() {
        format!("U+{code:04X}")
    } else {
        format!("`{character}` (U+{code:04X})")
    }
}
