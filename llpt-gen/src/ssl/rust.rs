//! The Rust module for a compiled program.

use askama::Template;
use indexmap::IndexSet;
use llpt_runtime::__private::ssl::Signals;

use super::compiled::Compiled;
use super::symbols::{Class, Constant, Mechanism, Type, TypeId};
use crate::lists::CollectVec;
use crate::names::{
    camel_case, code_span, comment_text, first_free, identifier, snake_case, string_literal, unraw,
};

/// The types and traits that every module has. A program's own give way to them.
const FIXED_NAMES: [&str; 4] = ["Input", "Output", "ErrorSignal", "Streams"];

/// A program's names are not the user's Rust style, and few programs use every item.
const ALLOW: &str = "#[allow(dead_code, nonstandard_style, clippy::all, clippy::pedantic)]";

/// How many entries a row of an array holds.
const ROW_LENGTH: usize = 12;

/// The text of the module: its types, traits and table, and the functions that run it.
pub fn rust(compiled: &Compiled) -> String {
    let symbols = &compiled.symbols;
    let mut items = Namespace::default();
    for name in FIXED_NAMES {
        items.claim(name);
    }
    let types = symbols.types.iter();
    let types: Vec<Newtype> = types
        .map(|each| Newtype::new(each, &mut items))
        .collect_vec();
    let mechanisms = symbols.mechanisms.iter();
    let traits = mechanisms.map(|each| Trait::new(each, &types, &mut items));
    let traits: Vec<Trait> = traits.collect_vec();
    let mut bounds = String::from("Streams");
    for each in &traits {
        bounds = bounds + " + " + &each.name;
    }
    let module = Module {
        file: &compiled.file,
        version: env!("CARGO_PKG_VERSION"),
        enums: [
            Enum::new("Input", "An input token", &symbols.inputs),
            Enum::new("Output", "An output token", &symbols.outputs),
            Enum::new("ErrorSignal", "An error signal", &symbols.errors),
        ],
        bounds,
        types: &types,
        traits: &traits,
        signals: symbols.signals,
        word_count: compiled.words.len(),
        rules: table_rules(compiled),
        inputs: compiled.input_names(),
        lines: rows(&compiled.lines, |(address, line)| {
            format!("({address}, {line})")
        }),
    };
    module.render().expect("a String takes any text") + "\n"
}

#[derive(Template)]
#[template(path = "ssl/module.rs.jinja", escape = "none")]
struct Module<'c> {
    file: &'c str,
    version: &'static str,
    enums: [Enum<'c>; 3],
    types: &'c [Newtype],
    traits: &'c [Trait],
    /// The traits that a pass must have, joined by `+`.
    bounds: String,
    signals: Signals,
    word_count: usize,
    rules: Vec<TableRule<'c>>,
    inputs: Vec<(i32, &'c str)>,
    lines: Vec<String>,
}

/// The identifiers of one Rust scope. Case conversion can make two names one.
#[derive(Default)]
struct Namespace(IndexSet<String>);

impl Namespace {
    fn claim(&mut self, name: &str) -> String {
        let name = first_free(&identifier(name), |name| self.0.contains(name));
        self.0.insert(unraw(&name).to_string());
        name
    }
}

struct Enum<'c> {
    name: &'static str,
    summary: &'static str,
    members: Vec<Member<'c>>,
}

struct Member<'c> {
    name: String,
    doc: String,
    constant: &'c Constant,
    /// The variant with the same value, if this is not a variant itself.
    alias_of: Option<String>,
}

impl<'c> Enum<'c> {
    fn new(name: &'static str, summary: &'static str, class: &'c Class) -> Self {
        let mut names = Namespace::default();
        let member = |constant: &'c Constant| Member {
            name: names.claim(&camel_case(&constant.name)),
            doc: constant_doc(constant),
            constant,
            alias_of: None,
        };
        let mut members: Vec<Member> = class.constants.iter().map(member).collect_vec();
        let leaders = class.leaders();
        for (index, constant) in class.constants.iter().enumerate() {
            let position =
                leaders.partition_point(|&leader| class.constants[leader].value < constant.value);
            if leaders[position] != index {
                members[index].alias_of = Some(members[leaders[position]].name.clone());
            }
        }
        Self {
            name,
            summary,
            members,
        }
    }

    fn variants(&self) -> impl Iterator<Item = &Member<'c>> {
        let members = self.members.iter();
        members.filter(|member| member.alias_of.is_none())
    }
}

/// A type is open, since an operation such as a counter's returns values that have no name.
struct Newtype {
    name: String,
    doc: String,
    /// Each constant's name, documentation and value.
    values: Vec<(String, String, i32)>,
}

impl Newtype {
    fn new(definition: &Type, items: &mut Namespace) -> Self {
        let mut names = Namespace::default();
        let value = |constant: &Constant| {
            let name = names.claim(&snake_case(&constant.name).to_uppercase());
            (name, constant_doc(constant), constant.value)
        };
        Self {
            name: items.claim(&camel_case(&definition.name)),
            doc: code_span(&definition.name),
            values: definition.values.constants.iter().map(value).collect_vec(),
        }
    }
}

struct Trait {
    name: String,
    doc: String,
    methods: Vec<Method>,
}

struct Method {
    name: String,
    doc: String,
    opcode: i32,
    parameter: Option<String>,
    result: Option<String>,
}

impl Trait {
    fn new(mechanism: &Mechanism, types: &[Newtype], items: &mut Namespace) -> Self {
        let mut names = Namespace::default();
        let type_name = |id: TypeId| types[id].name.clone();
        let methods = mechanism.operations.iter().map(|operation| Method {
            name: names.claim(&snake_case(&operation.name)),
            doc: doc(&operation.name, &operation.comment),
            opcode: operation.value,
            parameter: operation.parameter.map(type_name),
            result: operation.result.map(type_name),
        });
        Self {
            name: items.claim(&camel_case(&mechanism.name)),
            doc: code_span(&mechanism.name),
            methods: methods.collect_vec(),
        }
    }
}

struct TableRule<'c> {
    name: &'c str,
    address: u32,
    rows: Vec<String>,
}

fn table_rules(compiled: &Compiled) -> Vec<TableRule<'_>> {
    let ends = compiled.rules.iter().skip(1);
    let ends = ends.map(|next| next.address as usize - 1);
    let rules = compiled
        .rules
        .iter()
        .zip(ends.chain([compiled.words.len()]));
    let rules = rules.map(|(rule, end)| TableRule {
        name: &rule.name,
        address: rule.address,
        rows: rows(
            &compiled.words[rule.address as usize - 1..end],
            i32::to_string,
        ),
    });
    rules.collect_vec()
}

fn rows<T>(entries: &[T], show: impl Fn(&T) -> String) -> Vec<String> {
    let row = |row: &[T]| row.iter().map(&show).collect_vec().join(", ");
    entries.chunks(ROW_LENGTH).map(row).collect_vec()
}

fn constant_doc(constant: &Constant) -> String {
    match &constant.string {
        Some(string) => doc(&format!("{} {string}", constant.name), &constant.comment),
        None => doc(&constant.name, &constant.comment),
    }
}

/// A definition and its comment, which stays plain text in Markdown.
fn doc(definition: &str, comment: &str) -> String {
    let mut doc = code_span(definition);
    if !comment.is_empty() {
        doc.push_str(": ");
    }
    for character in comment_text(&comment.replace('\t', " ")).chars() {
        if r"\`*_[]<>&~:".contains(character) {
            doc.push('\\');
        }
        doc.push(character);
    }
    doc
}
