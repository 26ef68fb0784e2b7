//! The rules of one `rules!` block, as read.

use proc_macro2::{Span, TokenStream};
use syn::{Attribute, Expr, Generics, Ident, LitStr, Pat, Path, Stmt, Type, Visibility};

#[derive(Default)]
pub struct Grammar {
    /// The type that `%input` gives.
    pub input: Option<Type>,
    /// The name under which Rust in the rules sees the parser.
    pub parser_name: Option<Ident>,
    /// The `%param`s, which every rule takes after its own parameters.
    pub shared: Vec<Parameter>,
    pub rules: Vec<Rule>,
}

pub struct Parameter {
    pub is_mutable: bool,
    pub name: Ident,
    pub of_type: Type,
}

pub struct Rule {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    /// For a `%token` rule, its name in expected sets.
    pub token_label: Option<LitStr>,
    pub name: Ident,
    pub generics: Generics,
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub body: Vec<Alternative>,
}

pub struct Alternative {
    pub span: Span,
    pub parts: Vec<Part>,
}

pub struct Part {
    pub span: Span,
    pub binding: Option<Binding>,
    pub kind: Kind,
}

pub enum Binding {
    /// `name=` or `mut name=`.
    Name { is_mutable: bool, name: Ident },
    /// `_=` or `(a, b)=`.
    Pattern(Box<Pat>),
}

pub enum Kind {
    Literal(Vec<u8>),
    ComputedLiteral(Box<Expr>),
    EqualItem(Box<Expr>),
    Pattern(Pattern),
    /// A call of the rule with this index in the block.
    Rule(usize, Vec<Expr>),
    Function(Path, Vec<Expr>),
    Group(Vec<Alternative>),
    Try(Vec<Alternative>),
    Slice(Vec<Alternative>),
    Option(Vec<Alternative>),
    Repeat(Box<Repeat>),
    Lookahead(Box<Part>),
    Not(Box<Part>),
    Else(Box<Part>, Otherwise),
    Predicate(Code),
    Code(Code),
    Position,
}

/// A Rust pattern for one item.
pub struct Pattern {
    pub pattern: TokenStream,
    pub guard: Option<Box<Expr>>,
    /// Whether it is a bare path such as `Tok::Comma`, which says no more than a literal does.
    pub is_constant: bool,
    /// What it adds to an expected set, as format strings.
    pub labels: Vec<LitStr>,
}

pub struct Repeat {
    pub body: Vec<Alternative>,
    pub separator: Option<Vec<Alternative>>,
    pub allows_trailing: bool,
    pub count: Count,
}

pub enum Count {
    AtLeast(usize),
    Given(Box<Expr>),
}

pub enum Otherwise {
    Code(Code),
    Message(LitStr),
}

/// Rust in braces.
pub struct Code {
    pub span: Span,
    pub statements: Vec<Stmt>,
}

impl Code {
    /// Whether it ends in an expression with no `;`.
    pub fn has_tail(&self) -> bool {
        match self.statements.last() {
            Some(Stmt::Expr(_, semicolon)) => semicolon.is_none(),
            Some(Stmt::Macro(call)) => call.semi_token.is_none(),
            _ => false,
        }
    }
}

impl Alternative {
    /// The block at the end, which gives the alternative's value.
    pub fn final_code(&self) -> Option<&Code> {
        match self.parts.last()? {
            Part {
                kind: Kind::Code(code),
                binding: None,
                ..
            } => Some(code),
            _ => None,
        }
    }
}

impl Kind {
    /// The lists of alternatives directly inside it.
    pub fn choices(&self) -> Vec<&[Alternative]> {
        match self {
            Self::Group(body) | Self::Try(body) | Self::Slice(body) | Self::Option(body) => {
                vec![body]
            }
            Self::Repeat(repeat) => [Some(&*repeat.body), repeat.separator.as_deref()]
                .into_iter()
                .flatten()
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The part that it is a prefix or a suffix of.
    pub fn operand(&self) -> Option<&Part> {
        match self {
            Self::Lookahead(part) | Self::Not(part) | Self::Else(part, _) => Some(part),
            _ => None,
        }
    }
}

impl Grammar {
    /// The indices of the parts whose values make that of an alternative with no final block.
    pub fn kept_parts(&self, alternative: &Alternative) -> Vec<usize> {
        match alternative.parts.as_slice() {
            // A lone part needs no name to be the value: `op=( '+' | '-' )`.
            [only] if only.binding.is_none() && self.has_value(&only.kind) => vec![0],
            parts => (0..parts.len())
                .filter(|&index| self.is_kept(&parts[index]))
                .collect(),
        }
    }

    pub fn has_value(&self, kind: &Kind) -> bool {
        match kind {
            Kind::Rule(index, _) => self.rules[*index].result.is_some(),
            Kind::Not(_) | Kind::Predicate(_) => false,
            _ => true,
        }
    }

    fn is_kept(&self, part: &Part) -> bool {
        let keeps = |alternative: &Alternative| match alternative.final_code() {
            Some(code) => code.has_tail(),
            None => alternative.parts.iter().any(|part| self.is_kept(part)),
        };
        if let Some(binding) = &part.binding {
            return matches!(binding, Binding::Name { .. });
        }
        match &part.kind {
            Kind::Literal(_) | Kind::ComputedLiteral(_) | Kind::EqualItem(_) => false,
            Kind::Pattern(pattern) => !pattern.is_constant,
            Kind::Lookahead(_) | Kind::Code(_) => false,
            Kind::Group(body) | Kind::Try(body) | Kind::Option(body) => body.iter().any(keeps),
            Kind::Repeat(repeat) => repeat.body.iter().any(keeps),
            Kind::Else(part, _) => self.is_kept(part),
            kind => self.has_value(kind),
        }
    }
}
