//! A position among the tokens, and the phrases that declarations and rules share.

use super::ast::{Name, Symbol, SymbolKind};
use super::lexer::{Token, TokenKind};
use super::rust::RustCode;
use super::{MAX_NESTING, habits};
use crate::diagnostic::{Code, Diagnostics};
use crate::source::{Place, Source};

/// A syntax error that has been reported. The caller skips to where it can go on.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

pub struct Cursor<'s> {
    pub source: &'s Source,
    pub diagnostics: &'s mut Diagnostics,
    tokens: Vec<Token>,
    index: usize,
    nesting: usize,
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s Source, tokens: Vec<Token>, diagnostics: &'s mut Diagnostics) -> Self {
        Self {
            source,
            diagnostics,
            tokens,
            index: 0,
            nesting: 0,
        }
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    /// The last token stands for all that would come after it.
    pub fn ahead(&self, count: usize) -> &Token {
        &self.tokens[(self.index + count).min(self.tokens.len() - 1)]
    }

    pub fn text_ahead(&self, count: usize) -> &'s str {
        self.source.at(self.ahead(count).place)
    }

    pub fn text(&self) -> &'s str {
        self.text_ahead(0)
    }

    pub fn place(&self) -> Place {
        self.peek().place
    }

    pub fn previous_place(&self) -> Place {
        self.tokens[self.index.saturating_sub(1)].place
    }

    pub fn index(&self) -> usize {
        self.index
    }

    /// The tokens from `index` up to the current one.
    pub fn since(&self, index: usize) -> &[Token] {
        &self.tokens[index..self.index]
    }

    pub fn is_at_end(&self) -> bool {
        self.index + 1 >= self.tokens.len()
    }

    /// Moves past the current token, and returns its place.
    pub fn advance(&mut self) -> Place {
        let place = self.place();
        self.index = (self.index + 1).min(self.tokens.len() - 1);
        place
    }

    /// Moves past the punctuation or directive `text`, if that is next.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.text() == text;
        if is_next {
            self.advance();
        }
        is_next
    }

    pub fn error(
        &mut self,
        place: Place,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.diagnostics.report(Code::Syntax, place, message, help);
        Reported
    }

    /// Reports that the current token is not `wanted`.
    pub fn expected(&mut self, wanted: &str, help: impl Into<String>) -> Reported {
        let follows_invalid =
            self.index > 0 && matches!(self.tokens[self.index - 1].kind, TokenKind::Invalid);
        let found = match self.peek().kind {
            TokenKind::Invalid => return Reported,
            _ if follows_invalid => return Reported,
            TokenKind::End => "the end of the file".to_string(),
            TokenKind::Epilogue(_) => "`%%`".to_string(),
            TokenKind::Prologue(_) => "`%{`".to_string(),
            TokenKind::Parameter(_) => "`%param`".to_string(),
            TokenKind::Block(_) => "a block of Rust".to_string(),
            _ => format!("`{}`", self.text().lines().next().unwrap_or("")),
        };
        let habit = habits::help(self.source.text(), self.place().start);
        self.error(
            self.place(),
            format!("expected {wanted}, found {found}"),
            habit.map_or_else(|| help.into(), String::from),
        )
    }

    /// Moves past the bracket `close` that belongs to the one at `open`.
    pub fn close(&mut self, open: Place, close: &str) -> Parsed<()> {
        if self.eat(close) {
            return Ok(());
        }
        let (bracket, line) = (self.source.at(open), self.source.line(open.start));
        let help = match (close, self.text()) {
            ("]", "|") => {
                "a list or an option has one alternative: give several a rule of their own"
                    .to_string()
            }
            _ if habits::is_child_name(self.source.text(), self.place().start) => {
                habits::CHILD_HELP.to_string()
            }
            _ => format!("close the `{bracket}` of line {line}"),
        };
        Err(self.expected(&format!("`{close}`"), help))
    }

    /// Parses something that stands in brackets.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            let message = format!("brackets nest more than {MAX_NESTING} deep");
            let help = "give the inner part a rule of its own";
            self.diagnostics
                .report(Code::TooLarge, self.previous_place(), message, help);
            return Err(Reported);
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    pub fn block(&mut self, help: &str) -> Parsed<RustCode> {
        let TokenKind::Block(code) = self.peek().kind.clone() else {
            return Err(self.expected("`{`", help));
        };
        self.advance();
        Ok(code)
    }

    pub fn is_at_name(&self) -> bool {
        matches!(self.peek().kind, TokenKind::Name)
    }

    pub fn name(&mut self, wanted: &str, help: &str) -> Parsed<Name> {
        if !self.is_at_name() || self.text() == "_" {
            return Err(self.expected(wanted, help));
        }
        Ok(self.take_name())
    }

    /// Moves past the current token, and returns its text as a name.
    pub fn take_name(&mut self) -> Name {
        Name {
            text: self.text().to_string(),
            place: self.advance(),
        }
    }

    pub fn tag(&mut self) -> Option<Name> {
        matches!(self.peek().kind, TokenKind::Tag).then(|| {
            let mut name = self.take_name();
            name.text = name.text.trim_matches(['<', '>']).to_string();
            name
        })
    }

    pub fn is_at_symbol(&self) -> bool {
        matches!(self.peek().kind, TokenKind::Name | TokenKind::Spelled(_))
    }

    /// Whether the token `count` ahead is a `(` that touches the one before it.
    pub fn opens_arguments(&self, count: usize) -> bool {
        self.text_ahead(count) == "("
            && self.ahead(count).place.start == self.ahead(count - 1).place.end
    }

    pub fn symbol(&mut self, help: &str) -> Parsed<Symbol> {
        let (text, place) = (self.text().to_string(), self.place());
        let kind = match &self.peek().kind {
            TokenKind::Spelled(spelling) => {
                let kind = SymbolKind::Spelled(spelling.clone());
                self.advance();
                kind
            }
            TokenKind::Name if self.opens_arguments(1) => {
                self.advance();
                let open = self.advance();
                SymbolKind::Named(self.nested(|cursor| cursor.arguments(open))?)
            }
            TokenKind::Name => {
                self.advance();
                SymbolKind::Named(Vec::new())
            }
            _ => return Err(self.expected("a name, a literal or a pattern", help)),
        };
        Ok(Symbol {
            kind,
            text,
            place: place.to(self.previous_place()),
            tag: self.tag(),
        })
    }

    fn arguments(&mut self, open: Place) -> Parsed<Vec<Symbol>> {
        let help = "an argument is one symbol; give anything more a rule of its own";
        let mut arguments = vec![self.symbol(help)?];
        while self.eat(",") && self.text() != ")" {
            arguments.push(self.symbol(help)?);
        }
        match self.text() {
            "|" => Err(self.expected(
                "`,` or `)`",
                "a `(` that touches a name begins its arguments: put a space before a choice",
            )),
            "*" | "+" | "?" => Err(self.expected("`,` or `)`", help)),
            _ => self.close(open, ")").map(|()| arguments),
        }
    }

    /// Whether `name:`, `name(A, B)<TAG>:` or `name ~ {` is next. That is how a rule ends with no `;`.
    pub fn is_at_rule(&self) -> bool {
        let mut count = 1;
        if self.opens_arguments(1) {
            count += 1;
            while matches!(self.ahead(count).kind, TokenKind::Name) || self.text_ahead(count) == ","
            {
                count += 1;
            }
            if self.text_ahead(count) != ")" {
                return false;
            }
            count += 1;
        }
        count += usize::from(matches!(self.ahead(count).kind, TokenKind::Tag));
        let has_block = matches!(
            self.ahead(count + 1).kind,
            TokenKind::Block(_) | TokenKind::Invalid
        );
        let mark = self.text_ahead(count);
        self.is_at_name() && (mark == ":" || mark == "~" && has_block)
    }

    /// What stands before the current token on its line, if that is only blanks.
    pub fn indentation(&self) -> Option<&'s str> {
        let start = self.place().start;
        let gap = &self.source.text()[self.previous_place().end.min(start)..start];
        let line = gap.rsplit_once('\n').map(|(_, line)| line);
        line.or((self.index == 0).then_some(""))
    }

    /// Whether a rule is next that can be trusted to be one, after an error.
    pub fn is_at_line_with_rule(&self) -> bool {
        self.is_at_rule() && self.indentation().is_some()
    }
}
