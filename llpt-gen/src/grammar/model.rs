//! A grammar whose names are resolved.

use crate::diagnostic::Code;
use crate::ids::{ActionId, AlternativeId, EnvironmentId, HookId, LexemeId, RuleId, TerminalId};
use crate::lists::CollectVec;
use crate::names::camel_case;
use crate::source::Place;
pub use crate::syntax::ast::{Associativity, Member, Name, Parameter, Repeat, Spelling};
use crate::syntax::rust::RustCode;

/// The output of this stage.
pub struct Grammar {
    pub vocabulary: Vocabulary,
    /// Those with no parameters come first, in the order of the file.
    pub rules: Vec<Rule>,
    pub alternatives: Vec<Alternative>,
    pub actions: Vec<Action>,
    pub starts: Vec<RuleId>,
    /// The rules that may stand anywhere, each with its place in `%anywhere`.
    pub anywhere: Vec<(RuleId, Place)>,
    /// The rules that no start rule leads to.
    pub unused_rules: Vec<Name>,
    pub settings: Settings,
}

/// An action, or the condition of a `%resume`.
pub struct Action {
    pub code: RustCode,
    pub is_condition: bool,
}

/// Rust that is asked while scanning.
pub enum Hook {
    /// The block after `%if`.
    Guard(RustCode),
    /// The path of a function.
    Function(RustCode),
}

/// The terminals, and all that is declared about scanning them.
pub struct Vocabulary {
    pub lexemes: Vec<Lexeme>,
    /// The first is the end of the input.
    pub terminals: Vec<Terminal>,
    pub environments: Vec<Environment>,
    /// The `%word` token, and the environment that its `%token` gives it.
    pub word: Option<(LexemeId, EnvironmentId)>,
    pub reserved: Vec<LexemeId>,
    pub reserves_all_keywords: bool,
    /// Each operand of a precedence line.
    pub precedence_operands: Vec<PrecedenceOperand>,
    pub hooks: Vec<Hook>,
    /// The terminal that stands for `%resume`.
    pub resume: Option<TerminalId>,
}

impl Vocabulary {
    /// Whether the grammar has guards or scanning functions.
    pub fn has_hooks(&self) -> bool {
        !self.hooks.is_empty()
    }

    pub fn lexeme(&self, terminal: TerminalId) -> &Lexeme {
        &self.lexemes[self.terminals[terminal].lexeme]
    }

    /// What messages and expected sets call the terminal.
    pub fn name(&self, terminal: TerminalId) -> &str {
        &self.lexeme(terminal).shown
    }

    /// The name with its tag, for where terminals of several environments stand side by side.
    pub fn tagged_name(&self, terminal: TerminalId) -> String {
        match self.environments[self.terminals[terminal].environment]
            .name
            .as_str()
        {
            "" => self.name(terminal).to_string(),
            tag => format!("{}<{tag}>", self.name(terminal)),
        }
    }

    /// Whether it is the `%word` token, in any environment.
    pub fn is_word(&self, terminal: TerminalId) -> bool {
        self.word
            .is_some_and(|(word, _)| word == self.terminals[terminal].lexeme)
    }

    /// Among matches of one length, the terminal with the least rank wins.
    pub fn rank(&self, terminal: TerminalId) -> impl Ord + use<> {
        let lexeme = self.lexeme(terminal);
        match (lexeme.function, lexeme.listed_at, lexeme.guard) {
            (Some(function), ..) => (0, function.index()),
            (_, Some(position), _) => (4, position),
            (.., Some(_)) => (if lexeme.is_literal() { 1 } else { 3 }, lexeme.place.start),
            _ => (if lexeme.is_literal() { 2 } else { 5 }, lexeme.place.start),
        }
    }

    /// The end of the input and `%resume` have no text, and so take the environment of the terminals beside them.
    pub fn has_environment(&self, terminal: TerminalId) -> bool {
        terminal != TerminalId::END && Some(terminal) != self.resume
    }
}

/// A named token, or a literal or pattern with no name.
pub struct Lexeme {
    /// Its token's name, or else its spelling in the grammar.
    pub shown: String,
    pub is_named: bool,
    /// None for the end of the input, `%resume`, a function's token, and what could not be resolved.
    pub spelling: Option<Spelling>,
    /// Where its spelling is first written.
    pub place: Place,
    pub precedence: Option<Precedence>,
    /// Its position in `%tokprec`.
    pub listed_at: Option<usize>,
    pub guard: Option<HookId>,
    pub function: Option<HookId>,
}

impl Lexeme {
    /// Whether it stands for something that was reported as an error.
    pub fn is_unresolved(&self) -> bool {
        self.spelling.is_none() && self.function.is_none() && self.is_named
    }

    /// Whether it is a pattern that only its place in the file puts before or after another.
    pub fn is_ranked_by_place_alone(&self) -> bool {
        !self.is_literal() && self.listed_at.is_none() && self.guard.is_none()
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.spelling, Some(Spelling::Literal { .. }))
    }
}

/// A lexeme in one whitespace environment.
pub struct Terminal {
    pub lexeme: LexemeId,
    pub environment: EnvironmentId,
    /// Its first use in a rule. A declared token that no rule uses has none.
    pub first_use: Option<Place>,
}

/// What is skipped before the terminals of one tag.
pub struct Environment {
    /// Empty for the default one.
    pub name: String,
    pub patterns: Vec<(Spelling, Place)>,
    pub functions: Vec<HookId>,
}

/// A line of `%left` or the like. Later lines have higher levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    pub level: usize,
    pub associativity: Associativity,
}

/// A terminal or a bare name in a precedence line.
pub struct PrecedenceOperand {
    pub name: Name,
    pub precedence: Precedence,
    /// Whether a rule has it as a terminal or after `%prec`.
    pub is_used: bool,
}

/// A rule with no parameters, or one use of a rule with some.
pub struct Rule {
    /// The name at its head.
    pub name: Name,
    /// The name with any arguments.
    pub shown: String,
    /// The name of its type, if it is the one that names its family.
    pub type_name: String,
    /// The name that `%type` gives it.
    pub declared_type: Option<Name>,
    /// For a use with arguments, what is the same in uses that differ only in unnamed terminals.
    pub likeness: Option<String>,
    pub docs: Vec<String>,
    pub shared: Vec<Member>,
    pub alternatives: Vec<AlternativeId>,
    /// Whether an error has cost it some of its text.
    pub is_damaged: bool,
}

impl Rule {
    /// Its name with any arguments, as a part of a Rust name.
    pub fn camel_name(&self) -> String {
        match self.likeness {
            Some(_) => self.type_name.clone(),
            None => camel_case(&self.name.text),
        }
    }
}

/// One alternative of a rule.
pub struct Alternative {
    pub rule: RuleId,
    /// Counted from 1 within its rule.
    pub number: usize,
    pub items: Vec<Item>,
    pub is_chain: bool,
    pub label: Option<Name>,
    /// The name that is all there is to the alternative.
    pub sole_name: Option<String>,
    /// Given by `%prec`, whose operand may itself have none.
    pub precedence: Option<Option<Precedence>>,
    pub action: Option<ActionId>,
    pub members: Vec<Member>,
    pub docs: Vec<String>,
    /// Its symbols on one line.
    pub text: String,
    /// The same for every use of a rule with parameters, and else unique.
    pub place: Place,
}

/// A terminal or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Rule(RuleId),
}

/// One part of an alternative.
pub struct Item {
    pub kind: ItemKind,
    /// The name before `=`, unless it is `_`.
    pub name: Option<Name>,
    /// Whether it is a child in the tree.
    pub is_kept: bool,
    /// As written, on one line and with no Rust.
    pub text: String,
    pub place: Place,
}

/// The forms of an item.
pub enum ItemKind {
    Symbols(Symbols),
    Group(Group),
    Action(ActionId),
}

/// One symbol, or a choice of terminals.
pub struct Symbols {
    pub choices: Vec<Symbol>,
    /// The name of the rule, token or parameter.
    pub name: Option<String>,
    /// The patterns by which `$"…"` finds it.
    pub patterns: Vec<String>,
}

/// A list or an option.
pub struct Group {
    pub items: Vec<Item>,
    pub repeat: Repeat,
    pub separator: Vec<Vec<Symbol>>,
    pub allows_trailing_separator: bool,
    pub precedence: Option<Option<Precedence>>,
}

/// The form of a value, before rules are given their types.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Token,
    Rule(RuleId),
    List(Box<Shape>),
    Option(Box<Shape>),
    Tuple(Vec<Shape>),
}

/// The items that are children in the tree.
pub fn kept(items: &[Item]) -> impl Iterator<Item = &Item> + Clone {
    items.iter().filter(|item| item.is_kept)
}

impl Item {
    /// The form of its value. An action has none, which is the empty tuple.
    pub fn shape(&self) -> Shape {
        match &self.kind {
            ItemKind::Symbols(symbols) => match symbols.choices[0] {
                Symbol::Rule(rule) => Shape::Rule(rule),
                Symbol::Terminal(_) => Shape::Token,
            },
            ItemKind::Group(group) if group.repeat == Repeat::Optional => {
                Shape::Option(Box::new(group.element()))
            }
            ItemKind::Group(group) => Shape::List(Box::new(group.element())),
            ItemKind::Action(_) => Shape::Tuple(Vec::new()),
        }
    }
}

impl Group {
    /// The form of an element: the one kept child, or else a tuple.
    pub fn element(&self) -> Shape {
        let mut shapes: Vec<Shape> = kept(&self.items).map(Item::shape).collect_vec();
        if shapes.len() == 1 {
            shapes.remove(0)
        } else {
            Shape::Tuple(shapes)
        }
    }

    /// Whether an action stands anywhere in it.
    pub fn has_action(&self) -> bool {
        self.items.iter().any(|item| match &item.kind {
            ItemKind::Symbols(_) => false,
            ItemKind::Group(group) => group.has_action(),
            ItemKind::Action(_) => true,
        })
    }
}

/// The declarations that name neither terminals nor rules.
#[derive(Default)]
pub struct Settings {
    pub prologue: Vec<RustCode>,
    pub epilogue: Option<RustCode>,
    pub parameters: Vec<Parameter>,
    pub expected_shift_reduce: Option<(u32, Place)>,
    pub expected_reduce_reduce: Option<(u32, Place)>,
    pub max_depth: Option<(u32, Place)>,
    pub is_plain_lalr: bool,
    pub allowed: Vec<Code>,
}
