//! A `.llpt` file as it is written.

use super::rust::RustCode;
use crate::source::Place;

/// A whole file.
pub struct File {
    pub declarations: Vec<Declaration>,
    /// The words of declarations that have a syntax error. Any of them may have been meant to declare.
    pub unread: Vec<String>,
    pub rules: Vec<Rule>,
    /// What follows the second `%%`.
    pub epilogue: Option<RustCode>,
}

/// An identifier, and where it stands.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

/// A declaration, with the place of its `%` word.
pub struct Declaration {
    pub kind: DeclarationKind,
    pub place: Place,
}

/// What a declaration says.
pub enum DeclarationKind {
    Prologue(RustCode),
    Start(Vec<Name>),
    Token(Box<Token>),
    Whitespace(Option<Name>, Vec<Symbol>),
    /// `%whitespace = path`.
    WhitespaceFunction(Option<Name>, RustCode),
    Anywhere(Vec<Name>),
    Precedence(Associativity, Vec<Symbol>),
    TokenOrder(Vec<Symbol>),
    Word(Symbol),
    Reserved(Vec<Symbol>),
    IgnoreCase,
    ExpectShiftReduce(u32),
    ExpectReduceReduce(u32),
    PlainLalr,
    Type {
        name: Name,
        rule: Name,
    },
    Parameter(Parameter),
    MaxDepth(u32),
    Allow(Vec<Name>),
}

/// A `%token`. One with neither a spelling nor a function was reported as a syntax error.
pub struct Token {
    pub name: Name,
    pub spelling: Option<Symbol>,
    /// The path after `=`.
    pub function: Option<RustCode>,
    pub tag: Option<Name>,
    /// The block after `%if`.
    pub guard: Option<RustCode>,
}

/// How a level of precedence groups its own terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Associativity {
    Left,
    Right,
    NonAssociative,
    /// `%precedence`: a conflict within the level stays a conflict.
    Undeclared,
}

/// A `%param`.
#[derive(Clone)]
pub struct Parameter {
    pub name: Name,
    pub rust_type: RustCode,
}

/// What a terminal matches.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Spelling {
    Literal { text: String, ignores_case: bool },
    Pattern(String),
}

/// A name, a literal or a pattern, perhaps with a tag.
#[derive(Clone)]
pub struct Symbol {
    pub kind: SymbolKind,
    /// The environment's name, which is empty for `<>`.
    pub tag: Option<Name>,
    /// As written, without the tag and any arguments.
    pub text: String,
    pub place: Place,
}

/// The forms of a symbol.
#[derive(Clone)]
pub enum SymbolKind {
    /// A name with its arguments, if it has any.
    Named(Vec<Symbol>),
    Spelled(Spelling),
}

/// One rule, or more alternatives for an earlier one.
pub struct Rule {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub tag: Option<Name>,
    pub docs: Vec<String>,
    /// The `~ { … }` block.
    pub shared: Vec<Member>,
    pub alternatives: Vec<Alternative>,
    /// Whether a syntax error has cost it some of its text.
    pub is_damaged: bool,
    /// How many bytes of the file it takes.
    pub length: usize,
}

/// One alternative of a rule.
pub struct Alternative {
    pub items: Vec<Item>,
    pub is_chain: bool,
    pub label: Option<Name>,
    pub precedence: Option<Symbol>,
    pub action: Option<RustCode>,
    pub members: Vec<Member>,
    pub docs: Vec<String>,
    /// Its symbols on one line, with no Rust.
    pub text: String,
    /// The place of those symbols.
    pub place: Place,
}

/// One part of an alternative.
pub struct Item {
    pub kind: ItemKind,
    /// The name before `=`, which may be `_`.
    pub name: Option<Name>,
    /// As written, on one line and with no Rust.
    pub text: String,
    pub place: Place,
}

/// The forms of an item.
pub enum ItemKind {
    /// One symbol, or a choice of terminals.
    Symbols(Vec<Symbol>),
    Group(Group),
    Action(RustCode),
    /// The block after a `%resume`, which is put before it.
    Condition(RustCode),
    Resume,
}

/// A list or an option.
pub struct Group {
    pub items: Vec<Item>,
    pub repeat: Repeat,
    /// Symbols in sequence, each perhaps a choice.
    pub separator: Vec<Vec<Symbol>>,
    pub allows_trailing_separator: bool,
    pub precedence: Option<Symbol>,
    /// Whether it is written with `[ ]`, and not as a suffix on one symbol.
    pub has_brackets: bool,
}

/// How often a group's body stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    Optional,
    ZeroOrMore,
    OneOrMore,
}

/// Something that a `.` or `~` block adds to a node type.
#[derive(Clone)]
pub enum Member {
    Method(Method),
    Attribute(Attribute),
}

impl Member {
    pub fn name(&self) -> &Name {
        match self {
            Self::Method(method) => &method.name,
            Self::Attribute(attribute) => &attribute.name,
        }
    }
}

/// A method, or only its signature, or only its body.
#[derive(Clone)]
pub struct Method {
    pub name: Name,
    pub signature: Option<Signature>,
    pub body: Option<RustCode>,
}

/// A method's signature, in the parts that must be merged across a family.
#[derive(Clone)]
pub struct Signature {
    pub docs: Vec<String>,
    /// Each `#[…]`.
    pub annotations: Vec<RustCode>,
    /// From after `pub` to before the parentheses.
    pub head: RustCode,
    /// `&self` or `&'a self`. An associated function has none.
    pub receiver: Option<RustCode>,
    /// The pattern and the type of each other parameter.
    pub parameters: Vec<(RustCode, RustCode)>,
    /// The result and any `where` clause.
    pub tail: RustCode,
}

/// `let name: Type = value;`
#[derive(Clone)]
pub struct Attribute {
    pub name: Name,
    pub docs: Vec<String>,
    pub rust_type: RustCode,
    pub value: Option<RustCode>,
}
