//! Gives each definition its value.

use indexmap::IndexMap;
use llpt_runtime::__private::ssl::{Opcode, Signals};

use super::scope::{Meaning, Need, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::lists::CollectVec;
use crate::source::Place;
use crate::ssl::symbols::{Class, Constant, Mechanism, Operation, Symbols, Type};
use crate::ssl::syntax::{
    Definition, Name, PREDEFINED_ERRORS, Section, SectionKind, Syntax, Value, predefined_id,
};

const FIRST_ERROR: i64 = 10;

/// Puts the names of the sections into `scope`.
pub fn define(scope: &mut Scope, syntax: &Syntax) -> Symbols {
    check_order(scope, &syntax.sections);
    let mut symbols = Symbols::default();
    for (index, name) in PREDEFINED_ERRORS.into_iter().enumerate() {
        if scope.predefine(predefined_id(index), name, index as i32) {
            symbols.errors.constants.push(Constant {
                name: name.to_string(),
                string: None,
                value: index as i32,
                comment: String::new(),
                is_used: false,
                ids: [Some(predefined_id(index)), None],
            });
        }
    }

    let (mut next_input, mut next_output): (i64, i64) = (0, 0);
    let mut next_operation = i64::from(Opcode::FIRST_OPERATION);
    let mut opcodes: IndexMap<i32, Name> = IndexMap::new();
    for section in &syntax.sections {
        let mut constants = |meaning: Meaning, counter: &mut i64| -> Vec<Constant> {
            let definitions = section.definitions.iter();
            let define = |definition| constant(scope, definition, meaning, counter);
            definitions.map(define).collect_vec()
        };
        match section.kind {
            SectionKind::Input => {
                let tokens = constants(Meaning::Input, &mut next_input);
                symbols.inputs.constants.extend(tokens);
            }
            SectionKind::Output => {
                let tokens = constants(Meaning::Output, &mut next_output);
                symbols.outputs.constants.extend(tokens);
            }
            SectionKind::InputOutput => {
                let tokens = constants(Meaning::InputOutput, &mut next_input.max(next_output));
                symbols.inputs.constants.extend_from_slice(&tokens);
                symbols.outputs.constants.extend(tokens);
            }
            SectionKind::Error => {
                let signals = constants(Meaning::Error, &mut { FIRST_ERROR });
                symbols.errors.constants.extend(signals);
            }
            SectionKind::Type(name) => {
                let id = symbols.types.len();
                let name = heading(scope, name, Meaning::Type(id));
                scope.type_names.push(name);
                let mut counter: i64 = 0;
                let define = |each| constant(scope, each, Meaning::Value(id), &mut counter);
                let constants = section.definitions.iter().map(define).collect_vec();
                symbols.types.push(Type {
                    name: name.to_string(),
                    values: Class { constants },
                });
            }
            SectionKind::Mechanism(name) => {
                let name = heading(scope, name, Meaning::Mechanism).to_string();
                let define = |each| operation(scope, each, &mut next_operation, &mut opcodes);
                let operations = section.definitions.iter().map(define).collect_vec();
                symbols.mechanisms.push(Mechanism { name, operations });
            }
        }
    }
    symbols.signals = Signals {
        syntax_error: scope.signal(predefined_id(1)),
        premature_end: scope.signal(predefined_id(2)),
        extra_input: scope.signal(predefined_id(3)),
    };
    symbols
}

/// Records which constants the rules name.
pub fn mark_used(scope: &Scope, symbols: &mut Symbols) {
    let mark = |class: &mut Class| {
        for constant in &mut class.constants {
            constant.is_used = constant
                .ids
                .iter()
                .any(|id| id.is_some_and(|id| scope.is_used(id)));
        }
    };
    mark(&mut symbols.inputs);
    mark(&mut symbols.outputs);
    mark(&mut symbols.errors);
    for each in &mut symbols.types {
        mark(&mut each.values);
    }
}

fn check_order(scope: &mut Scope, sections: &[Section]) {
    const MIXED: u8 = 4;
    let mut latest: Option<(u8, Place)> = None;
    for section in sections {
        let rank: u8 = match section.kind {
            SectionKind::Input => 0,
            SectionKind::Output => 1,
            SectionKind::InputOutput => 2,
            SectionKind::Error => 3,
            SectionKind::Type(_) | SectionKind::Mechanism(_) => MIXED,
        };
        let (problem, help, earlier) = match latest {
            Some((last, place)) if last > rank => (
                "comes too late",
                "the order is `input`, `output`, `input output`, `error`, then types and mechanisms",
                (place, "it belongs above this"),
            ),
            Some((last, place)) if last == rank && rank != MIXED => {
                ("comes twice", "join the two", (place, "the first is here"))
            }
            _ => {
                latest = Some((rank, section.place));
                continue;
            }
        };
        let words: Vec<&str> = scope
            .source
            .at(section.place)
            .split_whitespace()
            .collect_vec();
        let message = format!("the section `{}` {problem}", words.join(" "));
        let diagnostic = Diagnostic::new(Code::BadDeclaration, section.place, message, help);
        scope
            .diagnostics
            .push(diagnostic.related(earlier.0, earlier.1));
    }
}

fn heading<'s>(scope: &mut Scope<'s>, name: Option<Name>, meaning: Meaning) -> &'s str {
    let Some(name) = name else {
        return "";
    };
    if scope.text(name).starts_with('\'') {
        refuse_string(scope, Some(name));
    }
    scope.define(name, meaning, 0);
    scope.text(name)
}

fn constant(
    scope: &mut Scope,
    definition: &Definition,
    meaning: Meaning,
    counter: &mut i64,
) -> Constant {
    if let Some(name) = definition.parameter.or(definition.result) {
        scope.diagnostics.report(
            Code::BadDeclaration,
            name.place,
            "only an operation can have a parameter or a result",
            "remove it, or move the definition into a `mechanism` section",
        );
    }
    if matches!(meaning, Meaning::Error | Meaning::Value(_)) {
        refuse_string(scope, definition.string);
    }
    let value = next_value(scope, definition, counter);
    scope.define(definition.name, meaning, value);
    if let Some(string) = definition.string {
        scope.define(string, meaning, value);
    }
    Constant {
        name: scope.text(definition.name).to_string(),
        string: definition.string.map(|name| scope.text(name).to_string()),
        value,
        comment: scope.source.at(definition.comment).trim().to_string(),
        is_used: false,
        ids: [Some(definition.name.id), definition.string.map(|it| it.id)],
    }
}

fn operation(
    scope: &mut Scope,
    definition: &Definition,
    counter: &mut i64,
    opcodes: &mut IndexMap<i32, Name>,
) -> Operation {
    refuse_string(scope, definition.string);
    let parameter = scope.typing(definition.parameter);
    let result = scope.typing(definition.result);
    let counter_before = *counter;
    let value = next_value(scope, definition, counter);
    let (name, place) = (scope.text(definition.name), definition.name.place);
    let clash = |owner: &str| {
        let message = format!("`{name}` has the value {value}, which is {owner}");
        let help = "give each operation a value of its own, from 14 up";
        Diagnostic::new(Code::BadDeclaration, place, message, help)
    };
    if value < Opcode::FIRST_OPERATION {
        scope.diagnostics.push(clash("too low for an operation"));
        *counter = counter_before;
    } else if let Some(other) = opcodes.insert(value, definition.name) {
        let diagnostic = clash("another operation's").related(other.place, "this has it too");
        scope.diagnostics.push(diagnostic);
    }
    let meaning = Meaning::Operation { parameter, result };
    scope.define(definition.name, meaning, value);
    Operation {
        name: name.to_string(),
        value,
        parameter: parameter.known(),
        result: result.known(),
        comment: scope.source.at(definition.comment).trim().to_string(),
    }
}

fn refuse_string(scope: &mut Scope, string: Option<Name>) {
    if let Some(string) = string {
        let (message, help) = ("only a token can have a string", "use a plain name alone");
        let diagnostics = &mut scope.diagnostics;
        diagnostics.report(Code::BadDeclaration, string.place, message, help);
    }
}

/// The value of a definition, which `counter` then follows.
fn next_value(scope: &mut Scope, definition: &Definition, counter: &mut i64) -> i32 {
    let (value, place): (Option<i64>, Place) = match definition.value {
        None => (Some(*counter), definition.name.place),
        Some(Value::Integer(place)) => (scope.source.at(place).parse().ok(), place),
        Some(Value::Name(name)) => {
            let symbol = scope.find(name, Need::Number);
            let value = symbol.map_or(*counter, |symbol| symbol.value.into());
            (Some(value), name.place)
        }
    };
    let value = value.and_then(|value| i32::try_from(value).ok());
    let value = value.unwrap_or_else(|| {
        scope.diagnostics.report(
            Code::TooLarge,
            place,
            format!(
                "the value of `{}` does not fit in 32 bits",
                scope.text(definition.name)
            ),
            format!("use a value from {} to {}", i32::MIN, i32::MAX),
        );
        // Far from other values, so that no clash follows from this error.
        i32::MAX / 2
    });
    *counter = i64::from(value) + 1;
    value
}
