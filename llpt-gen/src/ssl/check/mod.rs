//! The second stage: every name is looked up, and becomes a value of the right class.

mod definitions;
mod rules;
mod scope;

use self::scope::Scope;
use super::symbols::{Symbols, TypeId};
use super::syntax::Syntax;
use crate::diagnostic::Diagnostics;
use crate::source::Source;

/// Checks a program. The result means something only if no error is reported.
pub fn check(source: &Source, syntax: &Syntax, diagnostics: &mut Diagnostics) -> Program {
    let mut scope = Scope::new(source, syntax, diagnostics);
    let mut symbols = definitions::define(&mut scope, syntax);
    let rules = rules::check(&mut scope, &syntax.rules);
    definitions::mark_used(&scope, &mut symbols);
    Program { symbols, rules }
}

pub struct Program {
    pub symbols: Symbols,
    pub rules: Vec<Rule>,
}

/// An offset in the text, from which the table gets its lines.
pub type Offset = usize;

pub struct Rule {
    pub name: String,
    pub start: Offset,
    pub result: Option<TypeId>,
    /// With the instruction that ends the rule.
    pub body: Vec<Step>,
}

/// An action, or one instruction of an action.
pub enum Step {
    /// An opcode, and its operand if it has one.
    Instruction(Offset, i32, Option<i32>),
    /// A call of the rule with this index.
    Call(Offset, usize),
    Exit(Offset),
    /// Its body, and where it ends.
    Cycle(Vec<Step>, Offset),
    Choice(Box<Choice>),
}

/// A choice, after the steps that work out its selector.
pub struct Choice {
    pub start: Offset,
    /// `inputChoice` or `choice`.
    pub opcode: i32,
    pub alternatives: Vec<Alternative>,
    pub default: Fallback,
    pub default_start: Offset,
}

pub struct Alternative {
    pub labels: Vec<i32>,
    pub body: Vec<Step>,
    pub end: Offset,
}

/// What a choice does when no label matches.
pub enum Fallback {
    Otherwise(Vec<Step>),
    /// Requires the first label's token, and takes the first alternative.
    Repair,
    Fail,
}
