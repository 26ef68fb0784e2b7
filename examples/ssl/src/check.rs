//! The streams and the mechanisms of `checker.ssl`.

use llpt_runtime::ssl::Error;

use crate::checker::{
    self, Counts, ErrorSignal, Found, Input, Kind, Output, Quantity, Streams, Symbols, Types,
};
use crate::{Problem, Token, parser};

#[derive(Clone, Copy)]
struct Symbol {
    /// The type of a variable, or of a function's result.
    kind: Kind,
    arity: i32,
}

fn look_up(class: parser::Output, name: &str) -> Option<Symbol> {
    let (kind, arity) = match (class, name) {
        (parser::Output::Variable, "x" | "y") => (Kind::INTEGER, 0),
        (parser::Output::Variable, "done") => (Kind::BOOLEAN, 0),
        (parser::Output::Function, "random") => (Kind::INTEGER, 0),
        (parser::Output::Function, "odd") => (Kind::BOOLEAN, 1),
        (parser::Output::Function, "min" | "max") => (Kind::INTEGER, 2),
        _ => return None,
    };
    Some(Symbol { kind, arity })
}

/// The name of the expression's type, unless a problem hides it.
pub fn check(
    text: &str,
    postfix: &[Token<parser::Output>],
    problems: &mut Vec<Problem>,
) -> Result<Option<&'static str>, Error> {
    let mut pass = Checker {
        text,
        postfix,
        read: 0,
        types: Vec::new(),
        counts: Vec::new(),
        symbols: Vec::new(),
        problems,
    };
    checker::run(&mut pass)?;
    Ok(match pass.type_choose() {
        Kind::INTEGER => Some("integer"),
        Kind::BOOLEAN => Some("boolean"),
        _ => None,
    })
}

struct Checker<'p> {
    text: &'p str,
    postfix: &'p [Token<parser::Output>],
    read: usize,
    types: Vec<Kind>,
    counts: Vec<i32>,
    symbols: Vec<Option<Symbol>>,
    problems: &'p mut Vec<Problem>,
}

impl Checker<'_> {
    fn top_symbol(&self) -> Option<Symbol> {
        self.symbols.last().copied().flatten()
    }
}

impl Streams for Checker<'_> {
    fn peek(&mut self) -> Option<Input> {
        let name = self.postfix.get(self.read)?.kind.name();
        Some(Input::from_name(name).expect("the checker knows all of the parser's tokens"))
    }

    fn accept(&mut self) {
        self.read += 1;
    }

    fn emit(&mut self, token: Output) {
        match token {}
    }

    fn error(&mut self, signal: ErrorSignal) {
        let message = match signal {
            ErrorSignal::EUnknownVariable => "there is no such variable",
            ErrorSignal::EUnknownFunction => "there is no such function",
            ErrorSignal::EIntegerNeeded => "an integer is needed",
            ErrorSignal::EBooleanNeeded => "a boolean is needed",
            ErrorSignal::ETooFewArguments => "there are too few arguments",
            ErrorSignal::ETooManyArguments => "there are too many arguments",
            _ => "the postfix is malformed",
        };
        let last = self.postfix[..self.read].last();
        let offset = last.map_or(0, |token| token.place.start);
        self.problems.push(Problem { offset, message });
    }
}

impl Types for Checker<'_> {
    fn type_push(&mut self, kind: Kind) {
        self.types.push(kind);
    }

    fn type_push_symbol(&mut self) {
        let symbol = self.top_symbol();
        self.type_push(symbol.map_or(Kind::UNKNOWN, |symbol| symbol.kind));
    }

    fn type_pop(&mut self) {
        self.types.pop();
    }

    fn type_choose(&mut self) -> Kind {
        self.types.last().copied().unwrap_or(Kind::UNKNOWN)
    }
}

impl Counts for Checker<'_> {
    fn count_push_arity(&mut self) {
        let symbol = self.top_symbol();
        self.counts.push(symbol.map_or(0, |symbol| symbol.arity));
    }

    fn count_decrement(&mut self) {
        if let Some(count) = self.counts.last_mut() {
            *count -= 1;
        }
    }

    fn count_pop(&mut self) {
        self.counts.pop();
    }

    fn count_choose(&mut self) -> Quantity {
        Quantity::new(self.counts.last().copied().unwrap_or(0))
    }
}

impl Symbols for Checker<'_> {
    fn symbol_push(&mut self) {
        let token = &self.postfix[self.read - 1];
        let name = &self.text[token.place.clone()];
        self.symbols.push(look_up(token.kind, name));
    }

    fn symbol_pop(&mut self) {
        self.symbols.pop();
    }

    fn symbol_choose(&mut self) -> Found {
        match self.top_symbol() {
            Some(_) => Found::PRESENT,
            None => Found::MISSING,
        }
    }
}
