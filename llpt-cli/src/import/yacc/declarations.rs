//! The directives outside rules.

use llpt_gen::tools::source::Place;

use super::Reader;
use super::lexer::Kind;
use crate::import::Fallible;
use crate::import::model::SymbolId;

/// The directives that shape only the C, and go with it.
const ABOUT_C: &str = "code debug define defines error-verbose file-prefix fixed-output-files \
    header language lex-param locations name-prefix no-lines output pure-parser require skeleton \
    token-table type union verbose yacc";

impl Reader<'_> {
    /// Reads a declaration, if one is next.
    pub(super) fn declaration(&mut self) -> Fallible<bool> {
        if self.eat(&Kind::Prologue) || self.eat(&Kind::Semicolon) {
            return Ok(true);
        } else if self.peek().kind != Kind::Directive {
            return Ok(false);
        }
        let directive: String = self.directive();
        let place: Place = self.advance().place;
        match directive.as_str() {
            "%token" | "%term" => _ = self.tokens(true)?,
            "%left" => self.level("%left")?,
            "%right" => self.level("%right")?,
            "%nonassoc" | "%binary" => self.level("%nonassoc")?,
            "%precedence" => self.level("%precedence")?,
            "%nterm" => {
                for id in self.list(|_, _| ())? {
                    self.symbols.declare_rule(id);
                }
            }
            "%start" => {
                let starts: Vec<SymbolId> = self.list(|_, _| ())?;
                self.grammar.starts.extend(starts);
            }
            "%expect" => self.expectation("%expect", place)?,
            "%expect-rr" => self.expectation("%expect_rr", place)?,
            "%default-prec" => self.has_default_precedence = true,
            "%no-default-prec" => self.has_default_precedence = false,
            _ => self.leave_out(&directive, place),
        }
        Ok(true)
    }

    /// The next token's text in today's spelling, which has `-` for `_`.
    pub(super) fn directive(&self) -> String {
        self.text().replace('_', "-")
    }

    /// One or more symbols, with any types between them. `rest` reads what follows each.
    fn list(&mut self, rest: impl Fn(&mut Self, SymbolId)) -> Fallible<Vec<SymbolId>> {
        let mut symbols: Vec<SymbolId> = Vec::new();
        loop {
            while self.eat(&Kind::Tag) {}
            match self.symbol()? {
                Some(id) => {
                    rest(self, id);
                    symbols.push(id);
                }
                None if symbols.is_empty() => {
                    return self.expected("a symbol", "list what the directive is about");
                }
                None => return Ok(symbols),
            }
        }
    }

    fn tokens(&mut self, has_aliases: bool) -> Fallible<Vec<SymbolId>> {
        self.list(|reader, id| {
            let number: Option<u32> = reader.number();
            reader.symbols.declare_token(id, number == Some(0));
            if let (Kind::String(alias), true) = (&reader.peek().kind, has_aliases)
                && reader.symbols.declare_alias(id, alias)
            {
                reader.advance();
            }
        })
    }

    fn level(&mut self, directive: &'static str) -> Fallible<()> {
        let operands: Vec<SymbolId> = self.tokens(false)?;
        self.grammar.levels.push((directive, operands));
        Ok(())
    }

    fn expectation(&mut self, directive: &'static str, place: Place) -> Fallible<()> {
        let Some(count) = self.number() else {
            return self.expected("a number", "say how many conflicts there are");
        };
        self.grammar.expectations.insert(directive, (count, place));
        Ok(())
    }

    /// Skips the operands of a directive that has no counterpart, and names it unless it is about C.
    fn leave_out(&mut self, directive: &str, place: Place) {
        let mut operands: Vec<&str> = Vec::new();
        while !self.is_at_rule()
            && !matches!(
                self.peek().kind,
                Kind::Directive | Kind::Prologue | Kind::Semicolon | Kind::Divider | Kind::End
            )
        {
            operands.push(self.text().trim_matches(['"', '{', '}', ' ']));
            self.advance();
        }
        let mut shown: String = directive.into();
        let reason: &str = match (directive, &operands[..]) {
            ("%define", ["lr.type", "lalr"]) => return,
            ("%define", ["lr.type", ..]) => {
                shown += " lr.type";
                "remove `%lr lalr` for a parser that behaves as the canonical one"
            }
            ("%define", [variable, ..]) if variable.starts_with("lr.") => {
                shown = format!("%define {variable}");
                "the tables have no such setting"
            }
            ("%glr-parser" | "%nondeterministic-parser", _) => {
                "each conflict is settled once, by shifting or by the earlier alternative"
            }
            ("%parse-param" | "%param", _) => "declare what actions need with `%param name: Type`",
            ("%destructor", _) => "the tree is freed with its arena",
            ("%printer", _) => "every node has `Debug`",
            ("%initial-action", _) => "do that before calling the parser",
            _ if ABOUT_C.split(' ').any(|known| known == &directive[1..]) => return,
            _ => "it is not one of Bison's directives",
        };
        self.lose_once(place, format!("`{shown}` is left out: {reason}"));
    }
}
