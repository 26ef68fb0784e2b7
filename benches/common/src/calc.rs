//! The tree of `calc.llpt`, for the parsers that are not given one.

use crate::{Census, Counted, Span};

pub struct Program<'a>(pub &'a [&'a Statement<'a>], pub Span);

pub struct Block<'a>(pub &'a [&'a Statement<'a>], pub Span);

pub enum Statement<'a> {
    Assign(&'a str, &'a Expr<'a>, Span),
    Evaluate(&'a Expr<'a>, Span),
    Print(&'a Expr<'a>, Span),
    Return(&'a Expr<'a>, Span),
    If(&'a Expr<'a>, &'a Block<'a>, Option<&'a Block<'a>>, Span),
    While(&'a Expr<'a>, &'a Block<'a>, Span),
    For(&'a str, &'a Expr<'a>, &'a Expr<'a>, &'a Block<'a>, Span),
    Func(&'a str, &'a [&'a str], &'a Block<'a>, Span),
}

impl Statement<'_> {
    pub fn span(&self) -> Span {
        let (Self::Assign(.., span)
        | Self::Evaluate(.., span)
        | Self::Print(.., span)
        | Self::Return(.., span)
        | Self::If(.., span)
        | Self::While(.., span)
        | Self::For(.., span)
        | Self::Func(.., span)) = *self;
        span
    }
}

pub enum Expr<'a> {
    Binary(Operator, &'a Expr<'a>, &'a Expr<'a>, Span),
    Negate(&'a Expr<'a>, Span),
    Not(&'a Expr<'a>, Span),
    Call(&'a str, &'a [&'a Expr<'a>], Span),
    Variable(&'a str, Span),
    Number(&'a str, Span),
}

/// Each has the name of its variant in `calc.llpt`.
#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Counted for Program<'_> {
    fn count(&self, census: &mut Census) {
        census.node("Program", self.1);
        self.0.count(census);
    }
}

impl Counted for Block<'_> {
    fn count(&self, census: &mut Census) {
        census.node("Block", self.1);
        self.0.count(census);
    }
}

impl Counted for Statement<'_> {
    fn count(&self, census: &mut Census) {
        match *self {
            Self::Assign(name, value, span) => {
                census.node("Assign", span);
                census.token(name);
                value.count(census);
            }
            Self::Evaluate(value, span) => {
                census.node("Evaluate", span);
                value.count(census);
            }
            Self::Print(value, span) => {
                census.node("Print", span);
                value.count(census);
            }
            Self::Return(value, span) => {
                census.node("Return", span);
                value.count(census);
            }
            Self::If(condition, then, otherwise, span) => {
                census.node("If", span);
                condition.count(census);
                then.count(census);
                otherwise.as_slice().count(census);
            }
            Self::While(condition, body, span) => {
                census.node("While", span);
                condition.count(census);
                body.count(census);
            }
            Self::For(name, first, last, body, span) => {
                census.node("For", span);
                census.token(name);
                [first, last].count(census);
                body.count(census);
            }
            Self::Func(name, parameters, body, span) => {
                census.node("Func", span);
                census.token(name);
                parameters.iter().for_each(|each| census.token(each));
                body.count(census);
            }
        }
    }
}

impl Counted for Expr<'_> {
    fn count(&self, census: &mut Census) {
        match *self {
            Self::Binary(operator, left, right, span) => {
                census.node(&format!("{operator:?}"), span);
                [left, right].count(census);
            }
            Self::Negate(operand, span) => {
                census.node("Negate", span);
                operand.count(census);
            }
            Self::Not(operand, span) => {
                census.node("Not", span);
                operand.count(census);
            }
            Self::Call(name, arguments, span) => {
                census.node("Call", span);
                census.token(name);
                arguments.count(census);
            }
            Self::Variable(name, span) => {
                census.node("Variable", span);
                census.token(name);
            }
            Self::Number(token, span) => {
                census.node("Number", span);
                census.token(token);
            }
        }
    }
}
