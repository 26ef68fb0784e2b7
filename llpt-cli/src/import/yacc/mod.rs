//! Reads the grammars of yacc and Bison.

mod c;
mod declarations;
mod lexer;
mod rules;
mod symbols;

use std::collections::HashSet;

use llpt_gen::tools::diagnostic::Code;
use llpt_gen::tools::source::{Place, Source};

use self::lexer::{Kind, Token};
use self::symbols::Symbols;
use super::model::Grammar;
use super::{Fallible, fail};

pub fn read(source: &Source) -> Fallible<Grammar> {
    let tokens: Vec<Token> = lexer::tokens(source)?;
    let mut reader = Reader {
        source,
        tokens: &tokens,
        at: 0,
        grammar: Grammar::default(),
        symbols: Symbols::default(),
        has_default_precedence: true,
        named_losses: HashSet::new(),
    };
    reader.grammar.heading = tokens[0].comments.clone();
    while !reader.eat(&Kind::Divider) {
        if !reader.declaration()? {
            let help = "a yacc file has declarations, `%%` and rules; a PRSTAB file has `<name> ::= symbols`";
            return reader.expected("a declaration or `%%`", help);
        }
    }
    while reader.peek().kind != Kind::End || reader.grammar.rules.is_empty() {
        if reader.is_at_rule() {
            reader.rule()?;
        } else if !reader.declaration()? {
            return reader.expected("a rule", "a rule is `name: symbols | symbols ;`");
        }
    }
    let mut grammar: Grammar = reader.symbols.resolve(reader.grammar)?;
    if !reader.has_default_precedence {
        rules::remove_default_precedence(&mut grammar);
    }
    Ok(grammar)
}

struct Reader<'s> {
    source: &'s Source,
    tokens: &'s [Token],
    at: usize,
    /// Its symbols are those of `symbols`, until these are resolved.
    grammar: Grammar,
    symbols: Symbols,
    has_default_precedence: bool,
    named_losses: HashSet<String>,
}

impl<'s> Reader<'s> {
    fn peek(&self) -> &'s Token {
        &self.tokens[self.at]
    }

    fn text(&self) -> &'s str {
        self.source.at(self.peek().place)
    }

    fn advance(&mut self) -> &'s Token {
        let token: &Token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let is_next = self.peek().kind == *kind;
        self.at += usize::from(is_next);
        is_next
    }

    fn number(&mut self) -> Option<u32> {
        let Kind::Number(number) = self.peek().kind else {
            return None;
        };
        self.advance();
        Some(number)
    }

    /// The `;` after a rule is optional, so only the `:` tells where the next begins.
    fn is_at_rule(&self) -> bool {
        let mut kinds = self.tokens[self.at..].iter().map(|token| &token.kind);
        matches!(
            (kinds.next(), kinds.next(), kinds.next()),
            (Some(Kind::Name), Some(Kind::Colon), _)
                | (
                    Some(Kind::Name),
                    Some(Kind::Reference(_)),
                    Some(Kind::Colon)
                )
        )
    }

    /// Names a kind of loss where it first occurs.
    fn lose_once(&mut self, place: Place, message: String) {
        if self.named_losses.insert(message.clone()) {
            self.grammar.lose(place, message);
        }
    }

    fn expected<T>(&self, what: &str, help: &str) -> Fallible<T> {
        let found: String = match (&self.peek().kind, self.text()) {
            (Kind::Code | Kind::Predicate | Kind::Prologue, _) => "C code".into(),
            (_, "") => "the end of the file".into(),
            (_, text) => format!("`{}`", text.chars().take(40).collect::<String>()),
        };
        let message = format!("expected {what}, found {found}");
        fail(Code::Syntax, self.peek().place, message, help)
    }
}
