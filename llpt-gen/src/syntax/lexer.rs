//! The tokens of a `.llpt` file.

use super::ast::Spelling;
use super::rust::{self, RustCode, Until, identifier_length, quoted_length};
use super::{habits, literal};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{Place, Source};

#[derive(Clone)]
pub enum TokenKind {
    Name,
    Number,
    Spelled(Spelling),
    /// `%token`, `%sep?` and the like.
    Directive,
    /// `<NAME>` or `<>`, touching the token before it.
    Tag,
    /// `#Name`.
    Label,
    Punctuation,
    /// The first `%%`.
    Divider,
    Block(RustCode),
    Prologue(RustCode),
    /// `%param` with the rest of its line.
    Parameter(RustCode),
    /// The path after a declaration's `=`.
    Path(RustCode),
    /// The second `%%` with the rest of the file.
    Epilogue(RustCode),
    /// Text that has been reported already.
    Invalid,
    End,
}

#[derive(Clone)]
pub struct Token {
    pub kind: TokenKind,
    pub place: Place,
    /// The `///` lines before it.
    pub docs: Vec<String>,
}

/// All tokens, the last of which is `End` or `Epilogue`.
pub fn tokens(source: &Source, diagnostics: &mut Diagnostics) -> Vec<Token> {
    let mut lexer = Lexer {
        source,
        diagnostics,
        tokens: Vec::new(),
        at: 0,
        is_in_rules: false,
        is_in_allow: false,
    };
    if let Some(offset) = source.text().find('\0') {
        lexer.diagnostics.push(describe_stray('\0', offset));
        lexer.push(TokenKind::Invalid, offset, source.text().len(), Vec::new());
    }
    while !matches!(
        lexer.tokens.last().map(|token| &token.kind),
        Some(TokenKind::End | TokenKind::Epilogue(_))
    ) {
        let docs = lexer.skip_trivia();
        let start = lexer.at;
        let (kind, length) = lexer.token();
        lexer.push(kind, start, start + length, docs);
    }
    lexer.tokens
}

struct Lexer<'s> {
    source: &'s Source,
    diagnostics: &'s mut Diagnostics,
    tokens: Vec<Token>,
    at: usize,
    is_in_rules: bool,
    /// The operands of `%allow` are the only names with hyphens.
    is_in_allow: bool,
}

impl<'s> Lexer<'s> {
    fn rest(&self) -> &'s str {
        &self.source.text()[self.at..]
    }

    fn place(&self, length: usize) -> Place {
        Place::new(self.at, self.at + length)
    }

    fn push(&mut self, kind: TokenKind, start: usize, end: usize, docs: Vec<String>) {
        // The end is shown where the text stops, not on a blank line after it.
        let last = self.source.text().trim_end().len();
        let place = if matches!(kind, TokenKind::End) {
            Place::new(last, last)
        } else {
            Place::new(start, end)
        };
        self.tokens.push(Token { kind, place, docs });
        self.at = end;
    }

    fn skip_trivia(&mut self) -> Vec<String> {
        let mut docs: Vec<String> = Vec::new();
        loop {
            let rest = self.rest();
            self.at += if rest.starts_with([' ', '\t', '\n', '\r', '\x0b', '\x0c']) {
                1
            } else if rest.starts_with("//") {
                let line = rest.lines().next().unwrap_or(rest);
                docs.extend(rust::doc_lines(line));
                line.len()
            } else if let Some(length) = rest.strip_prefix("/*").and_then(|body| body.find("*/")) {
                length + 4
            } else {
                return docs;
            };
        }
    }

    fn token(&mut self) -> (TokenKind, usize) {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            return (TokenKind::End, 0);
        };
        let after_first = &rest[first.len_utf8()..];
        let name_after = identifier_length(after_first);
        match first {
            _ if self.may_begin_item() && habits::begins_rust_item(rest) => self.rust_item(),
            '\'' | '"' => self.quoted(),
            '{' => self.rust(1, Until::Brace, TokenKind::Block),
            '%' => self.directive(),
            '/' if rest.starts_with("/*") => {
                self.report(2, "this comment is never closed", "end it with `*/`");
                (TokenKind::Invalid, rest.len())
            }
            '/' if slashed_length(rest) > 0 => {
                let length = slashed_length(rest);
                let help =
                    "write it in double quotes, as in `\"[a-z]+\"`; to match a slash, write `'/'`";
                self.report(length, "a pattern does not go between slashes", help);
                (TokenKind::Invalid, length)
            }
            '<' if self.touches_taggable() && after_first[name_after..].starts_with('>') => {
                (TokenKind::Tag, name_after + 2)
            }
            '<' if after_first.starts_with('-') => {
                self.report(2, "unexpected `<-`", habits::RULE_HELP);
                (TokenKind::Invalid, 2)
            }
            '#' if name_after > 0 => (TokenKind::Label, 1 + name_after),
            ':' | ';' | '|' | ',' | '=' | '~' | '.' | '*' | '+' | '?' | '(' | ')' | '[' | ']'
            | '<' | '>' => (TokenKind::Punctuation, 1),
            '0'..='9' => (
                TokenKind::Number,
                rest.bytes().take_while(u8::is_ascii_digit).count(),
            ),
            _ if self.follows_equals() && identifier_length(rest) > 0 => self.path(),
            _ if self.is_in_allow && first.is_ascii_alphabetic() => {
                (TokenKind::Name, hyphenated_length(rest))
            }
            _ if identifier_length(rest) > 0 => (TokenKind::Name, identifier_length(rest)),
            _ => self.stray(first),
        }
    }

    /// Whether nothing that goes before can go on here.
    fn may_begin_item(&self) -> bool {
        let path = self.rest().strip_prefix("use ");
        path.is_some_and(|path| path[identifier_length(path)..].starts_with("::"))
            || self.tokens.last().is_none_or(|last| {
                matches!(last.kind, TokenKind::Divider) || self.source.at(last.place) == ";"
            })
    }

    /// Rust that stands among the declarations or the rules is one error, however many items it has.
    fn rust_item(&mut self) -> (TokenKind, usize) {
        let (text, rest) = (self.source.text(), self.rest());
        let help = "put it between `%{` and `%}` among the declarations, or after a second `%%`";
        let word = identifier_length(rest).max(1);
        self.report(word, "Rust cannot stand here", help);
        let mut end = self.at;
        while habits::begins_rust_item(text[end..].trim_start()) {
            let Some(offset) = text[end..].find(['{', ';']) else {
                return (TokenKind::Invalid, rest.len());
            };
            let mark = Place::new(end + offset, end + offset + 1);
            end = match self.source.at(mark) {
                ";" => mark.end,
                _ => rust::read(self.source, mark, Until::Brace)
                    .map_or(text.len(), |code| code.place.end),
            };
            end += usize::from(text[end..].starts_with(';'));
        }
        (TokenKind::Invalid, end - self.at)
    }

    fn follows_equals(&self) -> bool {
        !self.is_in_rules
            && self
                .tokens
                .last()
                .is_some_and(|last| self.source.at(last.place) == "=")
    }

    fn path(&mut self) -> (TokenKind, usize) {
        let code = rust::read_path(self.source, self.at);
        let length = code.place.end - self.at;
        (TokenKind::Path(code), length)
    }

    fn touches_taggable(&self) -> bool {
        self.tokens.last().is_some_and(|last| {
            let is_taggable = matches!(
                last.kind,
                TokenKind::Name | TokenKind::Spelled(_) | TokenKind::Directive | TokenKind::Path(_)
            );
            last.place.end == self.at && (is_taggable || self.source.at(last.place) == ")")
        })
    }

    fn directive(&mut self) -> (TokenKind, usize) {
        let rest = self.rest();
        let length = 1 + hyphenated_length(&rest[1..]);
        self.is_in_allow = &rest[..length] == "%allow";
        match &rest[..length] {
            "%" if rest.starts_with("%{") => self.rust(2, Until::PercentBrace, TokenKind::Prologue),
            "%" if rest.starts_with("%%") && self.is_in_rules => {
                self.rust(2, Until::EndOfFile, TokenKind::Epilogue)
            }
            "%" if rest.starts_with("%%") => {
                self.is_in_rules = true;
                (TokenKind::Divider, 2)
            }
            "%" => self.stray('%'),
            "%param" => self.rust(length, Until::EndOfLine, TokenKind::Parameter),
            "%sep" if rest[length..].starts_with('?') => (TokenKind::Directive, length + 1),
            _ => (TokenKind::Directive, length),
        }
    }

    fn rust(
        &mut self,
        opener: usize,
        until: Until,
        kind: fn(RustCode) -> TokenKind,
    ) -> (TokenKind, usize) {
        match rust::read(self.source, self.place(opener), until) {
            Ok(code) => {
                let length = code.place.end - self.at;
                (kind(code), length)
            }
            Err(diagnostic) => {
                // Where broken Rust ends is anyone's guess, and a wrong one gives false errors.
                self.diagnostics.push(*diagnostic);
                (TokenKind::Invalid, self.rest().len())
            }
        }
    }

    fn quoted(&mut self) -> (TokenKind, usize) {
        let rest = self.rest();
        let line = rest.lines().next().unwrap_or(rest);
        let flags = rest
            .strip_prefix("\"(?")
            .map(|flags| flags.split([')', ':', '-']).next().unwrap_or(""));
        let may_span_lines = flags.is_some_and(|flags| flags.contains('x'));
        let Some(length) = quoted_length(if may_span_lines { rest } else { line }) else {
            let what = if rest.starts_with('"') {
                "pattern"
            } else {
                "literal"
            };
            let help = format!(
                "add the closing {0} on the same line; inside, write it \\{0}",
                &rest[..1]
            );
            self.report(1, format!("this {what} is never closed"), help);
            return (TokenKind::Invalid, line.len());
        };
        let body = &rest[1..length - 1];
        if rest.starts_with('"') {
            return (
                TokenKind::Spelled(Spelling::Pattern(body.to_string())),
                length,
            );
        }
        let ignores_case =
            rest[length..].starts_with('i') && identifier_length(&rest[length..]) == 1;
        let text = literal::unescape(body, self.at + 1, self.diagnostics);
        (
            TokenKind::Spelled(Spelling::Literal { text, ignores_case }),
            length + usize::from(ignores_case),
        )
    }

    fn stray(&mut self, character: char) -> (TokenKind, usize) {
        let mut diagnostic = describe_stray(character, self.at);
        if let Some(help) = habits::help(self.source.text(), self.at) {
            diagnostic.help = help.into();
        }
        self.diagnostics.push(diagnostic);
        let first = character.len_utf8();
        let line = self.rest()[first..].lines().next().unwrap_or("");
        if character == '#'
            && habits::line_around(self.source.text(), self.at)
                .0
                .trim()
                .is_empty()
        {
            return (TokenKind::Invalid, first + line.len());
        }
        // What stands between typographic quotes would be more errors.
        let closer = match character {
            '‘' | '’' | '‚' => line.find(['’', '‘', '\'']),
            '“' | '”' | '„' => line.find(['”', '“', '"']),
            _ => None,
        };
        let through =
            |offset: usize| offset + line[offset..].chars().next().map_or(0, char::len_utf8);
        let repeats = line.len() - line.trim_start_matches(character).len();
        (TokenKind::Invalid, first + closer.map_or(repeats, through))
    }

    fn report(&mut self, length: usize, message: impl Into<String>, help: impl Into<String>) {
        self.diagnostics
            .report(Code::Syntax, self.place(length), message, help);
    }
}

/// The length of a `/pattern/` with no space in it, as other tools write one, or 0.
fn slashed_length(text: &str) -> usize {
    let word = text.split(char::is_whitespace).next().unwrap_or(text);
    match word.rfind('/') {
        Some(last) if last > 1 => last + 1,
        _ => 0,
    }
}

fn hyphenated_length(text: &str) -> usize {
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    text.bytes().take_while(is_part).count()
}

/// The error for a character at `offset` that begins no token.
pub fn describe_stray(character: char, offset: usize) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(character));
    let (what, help): (String, &str) = match character {
        '‘' | '’' | '‚' => (
            format!("typographic quote `{character}`"),
            "write the plain quote '",
        ),
        '“' | '”' | '„' => (
            format!("typographic quote `{character}`"),
            "write the plain quote \"",
        ),
        '\u{a0}' | '\u{202f}' | '\u{2007}' => {
            (format!("no-break space ({code})"), "write a plain space")
        }
        _ if character.is_whitespace() => {
            (format!("kind of space ({code})"), "write a plain space")
        }
        _ if character.escape_debug().len() > 2 || character.is_control() => (
            format!("invisible character ({code})"),
            "remove it, or write it as an escape inside quotes",
        ),
        '}' => (
            "`}`".to_string(),
            "remove it, or look for the `{` that is missing",
        ),
        _ => (
            format!("`{character}`"),
            "to match this text, put it in single quotes",
        ),
    };
    let place = Place::new(offset, offset + character.len_utf8());
    Diagnostic::new(Code::Syntax, place, format!("unexpected {what}"), help)
}
