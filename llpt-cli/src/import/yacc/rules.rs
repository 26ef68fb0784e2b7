//! The rules of a yacc file.

use std::collections::HashSet;

use llpt_gen::tools::diagnostic::Code;
use llpt_gen::tools::source::Place;

use super::Reader;
use super::lexer::Kind;
use super::symbols::Written;
use crate::import::model::{Alternative, Grammar, Item, Rule, Symbol, SymbolId};
use crate::import::{Fallible, fail};

impl Reader<'_> {
    /// Reads the rule that is next.
    pub(super) fn rule(&mut self) -> Fallible<()> {
        let name = Written::Name(self.text().into());
        let head = self.advance();
        let left: SymbolId = self.symbols.mention(name, head.place);
        self.symbols.declare_rule(left);
        self.reference();
        let mut alternatives: Vec<Alternative> = Vec::new();
        while alternatives.is_empty() || self.peek().kind == Kind::Bar {
            alternatives.push(self.alternative()?);
            while self.eat(&Kind::Semicolon) {}
        }
        self.grammar.rules.push(Rule {
            left,
            comments: head.comments.clone(),
            alternatives,
        });
        Ok(())
    }

    /// Reads a `:` or a `|`, and the alternative after it.
    fn alternative(&mut self) -> Fallible<Alternative> {
        let first: usize = self.at;
        let mut alternative = Alternative {
            place: self.advance().place,
            ..Alternative::default()
        };
        // An action turns out to be in the middle when a symbol or another action follows it.
        let mut has_action = false;
        loop {
            let place: Place = self.peek().place;
            if let Some(symbol) = self.symbol()? {
                let items = &mut alternative.items;
                items.extend(std::mem::take(&mut has_action).then_some(Item::Action));
                let field: Option<String> = self.reference();
                items.push(Item::Symbol { symbol, field });
            } else if self.action(place)? {
                let follows_action = std::mem::replace(&mut has_action, true);
                alternative
                    .items
                    .extend(follows_action.then_some(Item::Action));
            } else if !self.annotation(&mut alternative, place)? {
                break;
            }
        }
        let comments = self.tokens[first..self.at].iter();
        alternative.comments = comments.flat_map(|token| token.comments.clone()).collect();
        Ok(alternative)
    }

    /// Reads a symbol, if one is next and begins no rule.
    pub(super) fn symbol(&mut self) -> Fallible<Option<SymbolId>> {
        let written: Written = match &self.peek().kind {
            Kind::Name if !self.is_at_rule() => Written::Name(self.text().into()),
            Kind::Character(text) if text.is_empty() => {
                return self.expected("a character", r"a quote is written '\''");
            }
            Kind::Character(text) => Written::Character(text.clone()),
            Kind::String(text) => Written::String(text.clone()),
            _ => return Ok(None),
        };
        let place: Place = self.advance().place;
        Ok(Some(self.symbols.mention(written, place)))
    }

    fn reference(&mut self) -> Option<String> {
        let Kind::Reference(name) = &self.peek().kind else {
            return None;
        };
        self.advance();
        Some(name.clone())
    }

    /// Skips an action with its type and its name, if one is next.
    fn action(&mut self, place: Place) -> Fallible<bool> {
        if self.eat(&Kind::Predicate) {
            let message = "`%?{ … }` is left out: its alternative is always allowed";
            self.lose_once(place, message.into());
            return Ok(true);
        }
        let is_typed = self.eat(&Kind::Tag);
        if self.eat(&Kind::Code) {
            self.reference();
            Ok(true)
        } else if is_typed {
            self.expected(
                "an action",
                "in a rule, a `<type>` stands only before an action",
            )
        } else {
            Ok(false)
        }
    }

    /// Reads a directive that belongs to an alternative, if one is next.
    fn annotation(&mut self, alternative: &mut Alternative, place: Place) -> Fallible<bool> {
        if self.peek().kind != Kind::Directive {
            return Ok(false);
        }
        let directive: String = self.directive();
        match directive.as_str() {
            "%empty" => _ = self.advance(),
            "%prec" => {
                self.advance();
                let Some(symbol) = self.symbol()? else {
                    return self.expected("a token", "`%prec` names a token or a level");
                };
                self.symbols.declare_token(symbol, false);
                if alternative.precedence.replace(symbol).is_some() {
                    let message = "an alternative can have only one `%prec`";
                    return fail(Code::Syntax, place, message, "remove one of the two");
                }
            }
            "%dprec" | "%merge" | "%expect" | "%expect-rr" => {
                self.advance();
                if self.number().is_none() && !self.eat(&Kind::Tag) {
                    return self.expected("an operand", "write as in `%dprec 1` or `%merge <f>`");
                }
                self.lose_once(
                    place,
                    format!("each `{directive}` of an alternative is left out"),
                );
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// Carries `%no-default-prec`: the `%prec` of a token that has none takes an alternative's away.
pub fn remove_default_precedence(grammar: &mut Grammar) {
    let operands = grammar.levels.iter().flat_map(|(_, operands)| operands);
    let ranked: HashSet<SymbolId> = operands.copied().collect();
    let unranked: SymbolId = grammar.add(Symbol {
        name: None,
        text: Some("no precedence".into()),
        is_token: true,
        place: Place::default(),
    });
    for alternative in grammar
        .rules
        .iter_mut()
        .flat_map(|rule| &mut rule.alternatives)
    {
        let last = alternative
            .symbols()
            .rfind(|&id| grammar.symbols[id].is_token);
        if last.is_some_and(|last| ranked.contains(&last)) {
            alternative.precedence.get_or_insert(unranked);
        }
    }
}
