//! Types, values, and what the operators do with them.

use std::fmt;

use llpt_runtime::{Span, Token};

use crate::env::Mistake;

/// A built-in type, or one that a `type` statement has made from it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type<'a> {
    pub name: &'a str,
    built_in: &'static str,
    /// Tells apart two types of one name in different blocks.
    declared_at: Option<Span>,
}

impl<'a> Type<'a> {
    pub const BOOL: Self = Self::built_in("bool");
    pub const INT: Self = Self::built_in("int");
    pub const TEXT: Self = Self::built_in("text");
    pub const BUILT_IN: [Self; 3] = [Self::BOOL, Self::INT, Self::TEXT];

    const fn built_in(name: &'static str) -> Self {
        Self {
            name,
            built_in: name,
            declared_at: None,
        }
    }

    /// A new type with the same values.
    pub fn renamed(self, name: Token<'a>) -> Self {
        Self {
            name: name.text(),
            declared_at: Some(name.span()),
            ..self
        }
    }

    /// The type that `operator` gives for operands of this one.
    pub fn after(self, operator: Token<'_>) -> Result<Self, Mistake> {
        match operator.text() {
            "==" | "<" => Ok(Self::BOOL),
            _ if self.built_in == Self::INT.name => Ok(self),
            _ => {
                let message = format!("`{operator}` takes numbers, not {self}");
                Err(Mistake::new(operator.span(), message))
            }
        }
    }

    /// `target`, if it has the same values.
    pub fn cast(self, target: Self, span: Span) -> Result<Self, Mistake> {
        (self.built_in == target.built_in)
            .then_some(target)
            .ok_or_else(|| Mistake::new(span, format!("cannot cast {self} to {target}")))
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

/// What an expression gives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value<'a> {
    Bool(bool),
    Int(i64),
    Text(&'a str),
}

impl Value<'_> {
    /// The operands have a type that `operator` takes.
    pub fn apply(self, operator: Token<'_>, other: Self) -> Result<Self, Mistake> {
        let number = match (self, operator.text(), other) {
            (_, "==", _) => return Ok(Self::Bool(self == other)),
            (_, "<", _) => return Ok(Self::Bool(self < other)),
            (_, "/", Self::Int(0)) => {
                return Err(Mistake::new(operator.span(), "division by zero"));
            }
            (Self::Int(left), "+", Self::Int(right)) => left.checked_add(right),
            (Self::Int(left), "-", Self::Int(right)) => left.checked_sub(right),
            (Self::Int(left), "*", Self::Int(right)) => left.checked_mul(right),
            (Self::Int(left), "/", Self::Int(right)) => left.checked_div(right),
            _ => unreachable!("the types were checked"),
        };
        let overflow = || Mistake::new(operator.span(), "the result is too large");
        number.map(Self::Int).ok_or_else(overflow)
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => truth.fmt(formatter),
            Self::Int(number) => number.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}
