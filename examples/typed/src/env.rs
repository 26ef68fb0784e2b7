//! What names mean while a program is checked, and what they hold while it runs.

use std::cell::Cell;

use llpt_runtime::{Cycle, Scopes, Span, Token};

use crate::typed::Constant;
use crate::value::{Type, Value};

/// `%max_depth` bounds one expression, but not a chain of constants that each need a later one.
const MAX_WAITING_CONSTANTS: usize = 16;

/// What is wrong with a program that parses, and where.
#[derive(Clone)]
pub struct Mistake {
    pub span: Span,
    pub message: String,
}

impl Mistake {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { span, message }
    }
}

impl From<Cycle> for Mistake {
    fn from(cycle: Cycle) -> Self {
        Self::new(cycle.span(), "this constant depends on itself")
    }
}

/// What a name is declared as.
#[derive(Clone, Copy)]
pub enum Symbol<'a> {
    Type(Type<'a>),
    Variable(Type<'a>),
    Constant(&'a Constant<'a>),
}

/// The symbol table, and the values of variables.
pub struct Env<'a> {
    symbols: Scopes<&'a str, Symbol<'a>>,
    pub values: Scopes<&'a str, Value<'a>>,
    waiting_constants: Cell<usize>,
}

impl<'a> Env<'a> {
    /// It has the built-in types.
    pub fn new() -> Self {
        let mut symbols = Scopes::new();
        for built_in in Type::BUILT_IN {
            symbols.insert(built_in.name, Symbol::Type(built_in));
        }
        Self {
            symbols,
            values: Scopes::new(),
            waiting_constants: Cell::new(0),
        }
    }

    /// Forgets what `body` declares.
    pub fn in_block<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        self.symbols.enter();
        self.values.enter();
        let result = body(self);
        self.values.leave();
        self.symbols.leave();
        result
    }

    /// A name may hide one of an outer block, unless that is a type's.
    pub fn declare(&mut self, name: Token<'a>, symbol: Symbol<'a>) -> Result<(), Mistake> {
        if let Some(Symbol::Type(_)) = self.symbols.get(name.text()) {
            return Err(Mistake::new(name.span(), format!("`{name}` is a type")));
        } else if self.symbols.insert(name.text(), symbol).is_some() {
            let message = format!("`{name}` is declared twice in this block");
            return Err(Mistake::new(name.span(), message));
        }
        Ok(())
    }

    pub fn symbol(&self, name: Token<'_>) -> Result<Symbol<'a>, Mistake> {
        let unknown = || Mistake::new(name.span(), format!("`{name}` is not declared"));
        self.symbols.get(name.text()).copied().ok_or_else(unknown)
    }

    pub fn type_named(&self, name: Token<'_>) -> Result<Type<'a>, Mistake> {
        match self.symbol(name)? {
            Symbol::Type(named) => Ok(named),
            _ => unreachable!("the guard has seen its declaration, and nothing hides a type"),
        }
    }

    pub fn type_of(&self, name: Token<'_>) -> Result<Type<'a>, Mistake> {
        match self.symbol(name)? {
            Symbol::Variable(declared) => Ok(declared),
            Symbol::Constant(constant) => Ok(constant.value(self)?.0),
            Symbol::Type(_) => Err(Mistake::new(name.span(), format!("`{name}` is a type"))),
        }
    }

    pub fn value_of(&self, name: Token<'_>) -> Result<Value<'a>, Mistake> {
        match (self.values.get(name.text()), self.symbols.get(name.text())) {
            (Some(value), _) => Ok(*value),
            (None, Some(Symbol::Constant(constant))) => Ok(constant.value(self)?.1),
            _ => unreachable!("the name was checked"),
        }
    }

    /// Runs `work`, for the constant `name`, unless too many wait for it.
    pub fn one_deeper<T>(
        &self,
        name: Token<'_>,
        work: impl FnOnce() -> Result<T, Mistake>,
    ) -> Result<T, Mistake> {
        let waiting = self.waiting_constants.get();
        if waiting == MAX_WAITING_CONSTANTS {
            let message = format!("{waiting} constants wait for `{name}`: put it before them");
            return Err(Mistake::new(name.span(), message));
        }
        self.waiting_constants.set(waiting + 1);
        let result = work();
        self.waiting_constants.set(waiting);
        result
    }
}
