//! What can be known of a part without running it.
//!
//! Rust is opaque here. Every doubt is settled so that no mistake is reported for it: the checks
//! at run time catch what these miss.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

use crate::grammar::{Alternative, Code, Count, Grammar, Kind, Otherwise};

#[derive(Clone, Copy, PartialEq)]
pub enum Fact {
    /// It can match while taking no input.
    MayBeEmpty,
    /// It never lets the next alternative be tried.
    NeverDeclines,
    /// Some input of finite length matches it.
    CanEnd,
}

/// One fact, for each rule of a grammar.
pub struct Facts<'g> {
    grammar: &'g Grammar,
    fact: Fact,
    of_rule: Vec<bool>,
}

impl<'g> Facts<'g> {
    /// The least fixed point.
    pub fn new(grammar: &'g Grammar, fact: Fact) -> Self {
        let of_rule = vec![false; grammar.rules.len()];
        let mut facts = Self {
            grammar,
            fact,
            of_rule,
        };
        loop {
            let rules = grammar.rules.iter();
            let next: Vec<bool> = rules.map(|rule| facts.of_choice(&rule.body)).collect();
            if next == facts.of_rule {
                return facts;
            }
            facts.of_rule = next;
        }
    }

    pub fn of_choice(&self, choice: &[Alternative]) -> bool {
        choice
            .iter()
            .any(|alternative| self.of_alternative(alternative))
    }

    pub fn of_alternative(&self, alternative: &Alternative) -> bool {
        for part in &alternative.parts {
            if !self.of(&part.kind) {
                return false;
            }
            if self.fact == Fact::CanEnd && may_return(&part.kind) {
                break;
            }
        }
        true
    }

    pub fn of(&self, kind: &Kind) -> bool {
        let can_end = self.fact == Fact::CanEnd;
        match kind {
            Kind::Literal(_)
            | Kind::ComputedLiteral(_)
            | Kind::EqualItem(_)
            | Kind::Pattern(_)
            | Kind::Function(..) => can_end,
            Kind::Rule(index, _) => self.of_rule[*index],
            Kind::Group(body) | Kind::Slice(body) => self.of_choice(body),
            Kind::Try(body) => self.fact != Fact::NeverDeclines && self.of_choice(body),
            Kind::Option(_) | Kind::Position => true,
            Kind::Repeat(repeat) => match repeat.count {
                Count::AtLeast(0) => true,
                Count::AtLeast(_) => self.of_choice(&repeat.body),
                Count::Given(_) => can_end,
            },
            Kind::Lookahead(_) | Kind::Not(_) | Kind::Predicate(_) => {
                self.fact != Fact::NeverDeclines
            }
            Kind::Else(part, Otherwise::Message(_)) => {
                self.fact == Fact::NeverDeclines || self.of(&part.kind)
            }
            Kind::Else(part, Otherwise::Code(_)) if self.fact == Fact::MayBeEmpty => {
                self.of(&part.kind)
            }
            Kind::Else(_, Otherwise::Code(code)) | Kind::Code(code) => {
                can_end || !self.uses_parser(code)
            }
        }
    }

    /// Such code may take input, or report a mismatch.
    fn uses_parser(&self, code: &Code) -> bool {
        let name = self.grammar.parser_name.as_ref();
        name.is_some_and(|name| mentions(code, &name.to_string()))
    }
}

/// Whether Rust in the part may leave the rule before the parts after it.
fn may_return(kind: &Kind) -> bool {
    if let Kind::Code(code) | Kind::Else(_, Otherwise::Code(code)) = kind
        && mentions(code, "return")
    {
        return true;
    }
    let alternatives = kind.choices().into_iter().flatten();
    let mut inner = alternatives.flat_map(|it| &it.parts).chain(kind.operand());
    inner.any(|part| may_return(&part.kind))
}

fn mentions(code: &Code, word: &str) -> bool {
    fn holds(tokens: TokenStream, word: &str) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(found) => found == word,
            TokenTree::Group(group) => holds(group.stream(), word),
            _ => false,
        })
    }
    let mut statements = code.statements.iter();
    statements.any(|statement| holds(statement.to_token_stream(), word))
}
