//! What each name means, and the errors of using one wrongly.

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{Place, Source};
use crate::ssl::symbols::TypeId;
use crate::ssl::syntax::{Name, SectionKind, Syntax};

/// The class of a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Input,
    Output,
    InputOutput,
    Error,
    Value(TypeId),
    Type(TypeId),
    Mechanism,
    Operation { parameter: Typing, result: Typing },
    Rule { result: Typing },
}

/// The type of a parameter or a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    Absent,
    Known(TypeId),
    /// An error has been reported, so anything goes.
    Unknown,
}

impl Typing {
    pub fn known(self) -> Option<TypeId> {
        match self {
            Self::Known(id) => Some(id),
            _ => None,
        }
    }
}

/// What a place in the program needs.
#[derive(Clone, Copy)]
pub enum Need {
    Input,
    /// A name that stands alone as an action.
    Action,
    Output,
    Error,
    Value(TypeId),
    /// The right side of `=`.
    Number,
    Type,
    ChoiceOperation,
    Procedure,
    ChoiceRule,
    Anything,
}

impl Need {
    pub fn value_of(typing: Typing) -> Self {
        typing.known().map_or(Self::Anything, Self::Value)
    }

    fn admits(self, meaning: Meaning) -> bool {
        match (self, meaning) {
            (Self::Input | Self::Action, Meaning::Input | Meaning::InputOutput)
            | (Self::Output, Meaning::Output | Meaning::InputOutput)
            | (Self::Error, Meaning::Error)
            | (Self::Type, Meaning::Type(_))
            | (Self::Anything, _) => true,
            (Self::Value(needed), Meaning::Value(found)) => needed == found,
            (Self::Action, Meaning::Operation { result, .. })
            | (Self::Procedure, Meaning::Rule { result }) => result == Typing::Absent,
            (Self::ChoiceOperation, Meaning::Operation { result, .. })
            | (Self::ChoiceRule, Meaning::Rule { result }) => result != Typing::Absent,
            (Self::Number, Meaning::Type(_) | Meaning::Mechanism | Meaning::Rule { .. }) => false,
            (Self::Number, _) => true,
            _ => false,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Symbol<'s> {
    pub meaning: Meaning,
    /// For a rule, its index.
    pub value: i32,
    pub spelling: &'s str,
    /// Of its definition. The predefined errors have none.
    pub place: Option<Place>,
}

pub struct Scope<'s> {
    pub source: &'s Source,
    pub diagnostics: &'s mut Diagnostics,
    /// By the names' numbers, as are the next three.
    symbols: Vec<Option<Symbol<'s>>>,
    /// Known from the start, to tell a name that comes too late from one that never comes.
    first_definitions: Vec<Option<Place>>,
    is_used: Vec<bool>,
    is_duplicate: Vec<bool>,
    pub type_names: Vec<&'s str>,
}

impl<'s> Scope<'s> {
    pub fn new(source: &'s Source, syntax: &Syntax, diagnostics: &'s mut Diagnostics) -> Self {
        let mut first_definitions: Vec<Option<Place>> = vec![None; syntax.name_count];
        let mut note = |name: Name| {
            first_definitions[name.id].get_or_insert(name.place);
        };
        for section in &syntax.sections {
            if let SectionKind::Type(Some(name)) | SectionKind::Mechanism(Some(name)) = section.kind
            {
                note(name);
            }
            for definition in &section.definitions {
                note(definition.name);
                definition.string.map(&mut note);
            }
        }
        syntax.rules.iter().for_each(|rule| note(rule.name));
        Self {
            source,
            diagnostics,
            symbols: vec![None; syntax.name_count],
            first_definitions,
            is_used: vec![false; syntax.name_count],
            is_duplicate: vec![false; syntax.name_count],
            type_names: Vec::new(),
        }
    }

    pub fn text(&self, name: Name) -> &'s str {
        self.source.at(name.place)
    }

    pub fn define(&mut self, name: Name, meaning: Meaning, value: i32) {
        let spelling = self.text(name);
        let Some(first) = self.symbols[name.id] else {
            self.symbols[name.id] = Some(Symbol {
                meaning,
                value,
                spelling,
                place: Some(name.place),
            });
            return;
        };
        self.is_duplicate[name.id] = true;
        let help = match (first.meaning, meaning) {
            (Meaning::Input, Meaning::Output) => {
                "to read and emit one token, define it once, under `input output:`"
            }
            _ if first.spelling != spelling => "rename one: S/SL ignores case, in strings too",
            _ => {
                "rename one: tokens, errors, types, values, operations and rules share their names"
            }
        };
        let message = format!("`{spelling}` is defined twice");
        let diagnostic = Diagnostic::new(Code::DuplicateName, name.place, message, help);
        self.report_with_definition(diagnostic, first);
    }

    /// Defines an error signal unless the program has the name, and says whether it did.
    pub fn predefine(&mut self, id: usize, spelling: &'static str, value: i32) -> bool {
        let is_free = self.first_definitions[id].is_none();
        if is_free {
            self.symbols[id] = Some(Symbol {
                meaning: Meaning::Error,
                value,
                spelling,
                place: None,
            });
        }
        is_free
    }

    /// The value of the name with this number, if it is an error signal.
    pub fn signal(&self, id: usize) -> Option<i32> {
        let symbol = self.symbols[id].filter(|symbol| symbol.meaning == Meaning::Error);
        symbol.map(|symbol| symbol.value)
    }

    pub fn is_used(&self, id: usize) -> bool {
        self.is_used[id]
    }

    /// What `name` stands for, if that is what is needed. Otherwise it reports an error.
    pub fn find(&mut self, name: Name, need: Need) -> Option<Symbol<'s>> {
        // Neither has one meaning, and both have been reported.
        if name.id == Name::MISSING || self.is_duplicate[name.id] {
            return None;
        }
        match self.symbols[name.id] {
            Some(symbol) if need.admits(symbol.meaning) => {
                self.is_used[name.id] |= !matches!(need, Need::Number);
                return Some(symbol);
            }
            Some(symbol) => self.wrong_class(name, need, symbol),
            None => self.undefined(name, need),
        }
        None
    }

    /// The value of `name`, or any number after an error.
    pub fn value(&mut self, name: Name, need: Need) -> i32 {
        match self.find(name, need) {
            Some(symbol) => symbol.value,
            None => 0,
        }
    }

    /// The type that `name` stands for.
    pub fn typing(&mut self, name: Option<Name>) -> Typing {
        let Some(name) = name else {
            return Typing::Absent;
        };
        match self.find(name, Need::Type).map(|symbol| symbol.meaning) {
            Some(Meaning::Type(id)) => Typing::Known(id),
            _ => Typing::Unknown,
        }
    }

    pub fn report_with_definition(&mut self, diagnostic: Diagnostic, symbol: Symbol) {
        let label = format!("defined here as {}", self.describe(symbol.meaning));
        self.diagnostics.push(match symbol.place {
            Some(place) => diagnostic.related(place, label),
            None => diagnostic,
        });
    }

    fn undefined(&mut self, name: Name, need: Need) {
        let text = self.text(name);
        let error = |message: String, help: String| {
            Diagnostic::new(Code::UndefinedSymbol, name.place, message, help)
        };
        let diagnostic = if let Some(later) = self.first_definitions[name.id] {
            let message = format!("`{text}` is used before it is defined");
            error(message, "move its definition above this".into()).related(later, "defined here")
        } else {
            let help = self.suggestion(text, need);
            let help = help.unwrap_or_else(|| self.advice(need).1);
            error(format!("`{text}` is not defined"), help)
        };
        self.diagnostics.push(diagnostic);
    }

    fn suggestion(&self, text: &str, need: Need) -> Option<String> {
        let symbols = self.symbols.iter().flatten();
        let fitting = symbols.filter(|symbol| need.admits(symbol.meaning));
        // Every string of one character is one change from every other.
        let is_sign = text.starts_with('\'') && text.chars().count() <= 4;
        self.diagnostics
            .suggest(text, fitting.map(|symbol| symbol.spelling))
            .filter(|_| !is_sign)
    }

    fn wrong_class(&mut self, name: Name, need: Need, symbol: Symbol) {
        let text = self.text(name);
        let (needed, general) = self.advice(need);
        let is_choice = |result: Typing| result != Typing::Absent;
        let help = match (need, symbol.meaning) {
            (Need::Output, Meaning::Input) | (Need::Input, Meaning::Output) => {
                "to read and emit one token, define it under `input output:`".to_string()
            }
            (Need::Input, Meaning::Value(_)) => {
                "to choose on a value, start the choice with `[@Rule` or `[Operation`".to_string()
            }
            (Need::Value(_) | Need::Number | Need::Type | Need::Input, _) => general,
            (_, Meaning::Output) => format!("to emit it, write `.{text}`"),
            (_, Meaning::Error) => format!("to signal it, write `#{text}`"),
            (_, Meaning::Rule { result }) if is_choice(result) => {
                format!("choose on its value: `[@{text} | … ]`")
            }
            (_, Meaning::Operation { result, .. }) if is_choice(result) => {
                format!("choose on its value: `[{text} | … ]`")
            }
            (Need::ChoiceRule, Meaning::Rule { .. })
            | (Need::ChoiceOperation, Meaning::Operation { .. }) => {
                format!("give it a result, by defining it as `{text} >> Type`")
            }
            (_, Meaning::Rule { .. }) => format!("to call it, write `@{text}`"),
            (Need::ChoiceOperation, Meaning::Input | Meaning::InputOutput) => {
                format!("if it is a label, write `| {text}:`")
            }
            (_, Meaning::Operation { .. } | Meaning::Input) => {
                format!("write `{text}` with no sign before it")
            }
            _ => general,
        };
        let message = format!(
            "`{text}` is {}, not {needed}",
            self.describe(symbol.meaning)
        );
        let diagnostic = Diagnostic::new(Code::WrongClass, name.place, message, help);
        self.report_with_definition(diagnostic, symbol);
    }

    fn describe(&self, meaning: Meaning) -> String {
        let text = match meaning {
            Meaning::Input => "an input token",
            Meaning::Output => "an output token",
            Meaning::InputOutput => "an input and output token",
            Meaning::Error => "an error signal",
            Meaning::Value(id) => return self.advice(Need::Value(id)).0,
            Meaning::Type(_) => "a type",
            Meaning::Mechanism => "a mechanism",
            Meaning::Operation { .. } if Need::Action.admits(meaning) => "an update operation",
            Meaning::Operation { .. } => "a choice operation",
            Meaning::Rule { .. } if Need::Procedure.admits(meaning) => "a procedure rule",
            Meaning::Rule { .. } => "a choice rule",
        };
        text.to_string()
    }

    /// What is needed, and how to get one.
    fn advice(&self, need: Need) -> (String, String) {
        let (needed, place) = match need {
            Need::Input => ("an input token", "under `input:` or `input output:`"),
            Need::Action => (
                "an input token or an update operation",
                "under `input:` or in a mechanism",
            ),
            Need::Output => ("an output token", "under `output:` or `input output:`"),
            Need::Error => ("an error signal", "under `error:`"),
            Need::Value(id) => {
                let name = self.type_names[id];
                let help = format!("use a name that is defined under `type {name}:`");
                return (format!("a value of the type `{name}`"), help);
            }
            Need::Number => ("a name with a value", "above, or an integer"),
            Need::Type => ("a type", "above by `type Name:`"),
            Need::ChoiceOperation => ("a choice operation", "in a mechanism as `Name >> Type`"),
            Need::Procedure => ("a procedure rule", "as `Name: actions;`"),
            Need::ChoiceRule => ("a choice rule", "as `Name >> Type: actions;`"),
            Need::Anything => ("a value", "in a `type` section"),
        };
        let help = format!("use a name that is defined {place}");
        (needed.to_string(), help)
    }
}
