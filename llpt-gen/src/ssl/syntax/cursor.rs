//! The parser's place in the tokens, and its way of reporting errors.

use super::Name;
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{Place, Source};

pub struct Cursor<'s> {
    pub source: &'s Source,
    tokens: &'s [Token],
    index: usize,
    /// The next token. At the end it stays `EndOfFile`.
    pub next: Token,
    /// The place of the token before it.
    pub last: Place,
    /// The index of the token that the last error was found at.
    reported: Option<usize>,
    pub diagnostics: &'s mut Diagnostics,
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s Source, tokens: &'s [Token], diagnostics: &'s mut Diagnostics) -> Self {
        Self {
            source,
            tokens,
            index: 0,
            next: tokens[0],
            last: Place::default(),
            reported: None,
            diagnostics,
        }
    }

    /// The kind of the token `distance` after the next.
    pub fn ahead(&self, distance: usize) -> Kind {
        if self.index + distance < self.tokens.len() {
            self.tokens[self.index + distance].kind
        } else {
            Kind::EndOfFile
        }
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.next.kind == kind
    }

    pub fn advance(&mut self) -> Place {
        self.last = self.next.place;
        if self.index + 1 < self.tokens.len() {
            self.index += 1;
            self.next = self.tokens[self.index];
        }
        self.last
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.advance();
        }
        is_there
    }

    /// Reads the next token as a name.
    pub fn take_name(&mut self) -> Name {
        let id = self.next.id;
        let place = self.advance();
        Name { id, place }
    }

    /// Reads an identifier or a string, or reports that `what` is missing.
    pub fn name(&mut self, what: &str, help: &str) -> Option<Name> {
        if matches!(self.next.kind, Kind::Identifier | Kind::String) {
            return Some(self.take_name());
        }
        if self.at_keyword() && !self.at_line_start() {
            return Some(self.keyword_as_name());
        }
        self.expected(what, help);
        None
    }

    /// As [`name`](Self::name), with a stand-in for a name that is missing.
    pub fn name_or_missing(&mut self, what: &str, help: &str) -> Name {
        let (id, place) = (Name::MISSING, self.next.place);
        self.name(what, help).unwrap_or(Name { id, place })
    }

    pub fn at_keyword(&self) -> bool {
        let is_word = self
            .next_text()
            .starts_with(|c: char| c.is_ascii_alphabetic());
        is_word && !self.at(Kind::Identifier)
    }

    /// Reports the next token, a keyword, and reads it as the name that it was meant to be.
    pub fn keyword_as_name(&mut self) -> Name {
        let word = self.next_text();
        self.error(
            format!("`{word}` is a keyword, so it cannot be a name"),
            format!("choose another name; a token can still have the string '{word}'"),
        );
        self.take_name()
    }

    pub fn at_line_start(&self) -> bool {
        let gap = self.last.end.min(self.next.place.start)..self.next.place.start;
        self.index == 0 || self.source.text()[gap].contains('\n')
    }

    /// Whether `Name:` or `Name >> Type:` starts `distance` tokens after the next.
    pub fn at_rule_head(&self, distance: usize) -> bool {
        match (self.ahead(distance), self.ahead(distance + 1)) {
            (Kind::Identifier, Kind::Colon) => true,
            (Kind::Identifier, Kind::Return) => {
                self.ahead(distance + 2) == Kind::Identifier
                    && self.ahead(distance + 3) == Kind::Colon
            }
            _ => false,
        }
    }

    pub fn next_text(&self) -> &'s str {
        self.source.at(self.next.place)
    }

    /// Reads `(name)`, if it is next.
    pub fn parenthesised(&mut self, what: &str, help: &str) -> Option<Name> {
        if !self.eat(Kind::OpenParenthesis) {
            return None;
        }
        let name = self.name_or_missing(what, help);
        if !self.eat(Kind::CloseParenthesis) {
            self.expected("`)`", help);
            let is_inside =
                |kind: Kind| matches!(kind, Kind::Identifier | Kind::Integer | Kind::Comma);
            while is_inside(self.next.kind) && !self.at_line_start() {
                self.advance();
            }
            self.eat(Kind::CloseParenthesis);
        }
        Some(name)
    }

    /// Reads a `:`, or reports it. A `;` is taken to be a slip for it.
    pub fn colon(&mut self, help: &str) {
        if !self.eat(Kind::Colon) {
            self.expected("`:`", help);
            self.eat(Kind::Semicolon);
        }
    }

    pub fn expected(&mut self, what: &str, help: &str) {
        let found = match self.next.kind {
            Kind::EndOfFile => "the end of the file".to_string(),
            _ => format!("`{}`", self.next_text()),
        };
        self.error(format!("expected {what}, found {found}"), help);
    }

    /// Reports a `;` that is missing before the next token.
    pub fn missing_semicolon(&mut self, what: &str) {
        let place = Place::new(self.last.end, self.last.end);
        let message = format!("this {what} does not end in `;`");
        self.report(Diagnostic::new(Code::Syntax, place, message, "add `;`"));
    }

    /// Reports an error at the next token.
    pub fn error(&mut self, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::new(
            Code::Syntax,
            self.next.place,
            message,
            help,
        ));
    }

    /// A second error at one token only follows from the first, and is dropped.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.reported.replace(self.index) != Some(self.index) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Drops a token that has been reported. An error at the one after it counts as the same error.
    pub fn discard(&mut self) {
        self.advance();
        self.reported = Some(self.index);
    }
}
