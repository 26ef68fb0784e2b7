//! The first stage: the text as a tree, with its names numbered but not yet looked up.

mod cursor;
mod definitions;
mod lexer;
mod rules;
mod token;

use self::cursor::Cursor;
#[cfg(feature = "tools")]
pub use self::rules::NESTING_LIMIT;
pub use self::token::{KEYWORDS, PREDEFINED_ERRORS, predefined_id};
use crate::diagnostic::Diagnostics;
use crate::source::{Place, Source};

/// Parses all that it can, and reports the rest.
pub fn parse(source: &Source, diagnostics: &mut Diagnostics) -> Syntax {
    let (tokens, name_count) = lexer::scan(source.text(), diagnostics);
    let mut cursor = Cursor::new(source, &tokens, diagnostics);
    Syntax {
        sections: definitions::sections(&mut cursor),
        rules: rules::rules(&mut cursor),
        name_count,
    }
}

pub struct Syntax {
    pub sections: Vec<Section>,
    pub rules: Vec<Rule>,
    /// Every [`Name::id`] is below this.
    pub name_count: usize,
}

/// An identifier or a string.
#[derive(Clone, Copy)]
pub struct Name {
    /// The same for all spellings that differ only in case.
    pub id: usize,
    pub place: Place,
}

impl Name {
    /// The number of a name that has been reported as missing, and stands for anything.
    pub const MISSING: usize = usize::MAX;
}

pub struct Section {
    pub kind: SectionKind,
    /// Of its heading.
    pub place: Place,
    pub definitions: Vec<Definition>,
}

/// A type or a mechanism lacks its name only after an error.
#[derive(Clone, Copy)]
pub enum SectionKind {
    Input,
    Output,
    InputOutput,
    Error,
    Type(Option<Name>),
    Mechanism(Option<Name>),
}

/// `name 'string' (parameter) >> result = value`. The section decides which parts are allowed.
pub struct Definition {
    pub name: Name,
    pub string: Option<Name>,
    pub parameter: Option<Name>,
    pub result: Option<Name>,
    pub value: Option<Value>,
    /// The comment that ends its line, after the `%`.
    pub comment: Place,
}

#[derive(Clone, Copy)]
pub enum Value {
    Integer(Place),
    Name(Name),
}

pub struct Rule {
    pub name: Name,
    pub result: Option<Name>,
    pub body: Vec<Action>,
    /// Of its `;`.
    pub end: Place,
}

pub enum Action {
    /// An input token or an update operation.
    Named(Use),
    InputAny(Place),
    Emit(Name),
    Error(Name),
    Call(Name),
    Return(Place, Option<Name>),
    Exit(Place),
    /// Its body, and the place of its `}`.
    Cycle(Vec<Action>, Place),
    Choice(Box<Choice>),
}

/// `name` or `name(argument)`.
#[derive(Clone, Copy)]
pub struct Use {
    pub name: Name,
    pub argument: Option<Name>,
}

pub struct Choice {
    /// Of its `[`.
    pub start: Place,
    pub selector: Selector,
    pub alternatives: Vec<Alternative>,
    /// The `*` alternative.
    pub otherwise: Option<Vec<Action>>,
    /// Of its `*`, or else of its `]`.
    pub default: Place,
}

pub enum Selector {
    Input,
    Peek,
    Rule(Name),
    Operation(Use),
}

pub struct Alternative {
    pub labels: Vec<Name>,
    pub body: Vec<Action>,
    /// Of its last token.
    pub end: Place,
}
