//! The typed stacks that hold the values of nonterminals.

use indexmap::IndexMap;

use super::layout::Namer;
use super::types::{Site, rust_type};
use crate::bnf::Slot;
use crate::lists::CollectVec;
use crate::names::{snake_case, unraw};
use crate::pipeline::Analysis;
use crate::tree::Type;

/// The names of the fields of the generated `Stacks`.
pub struct Stacks<'s> {
    pub analysis: &'s Analysis,
    /// The stack for the values of each type.
    values: IndexMap<Type, String>,
    /// The buffer for the open lists of each type of element.
    buffers: IndexMap<Type, String>,
}

impl<'s> Stacks<'s> {
    pub fn new(analysis: &'s Analysis) -> Self {
        let mut stacks = Self {
            analysis,
            values: IndexMap::new(),
            buffers: IndexMap::new(),
        };
        let mut namer = Namer::default();
        for slot in analysis
            .bnf
            .nonterminals
            .iter()
            .flat_map(|nonterminal| &nonterminal.slots)
        {
            let (known, shape, ending) = match slot {
                Slot::Value(shape) => (&mut stacks.values, shape, "stack"),
                Slot::OpenList(element) => (&mut stacks.buffers, element, "lists"),
            };
            let name =
                |of: &Type| namer.unique(&format!("{}_{ending}", type_word(analysis, of)), "_");
            known
                .entry(analysis.tree.type_of(shape))
                .or_insert_with_key(name);
        }
        stacks
    }

    /// The name and type of each field.
    pub fn fields(&self) -> Vec<(&str, String)> {
        let typed = |kind: &str, of: &Type| {
            format!("rt::{kind}<{}>", rust_type(self.analysis, of, Site::Parser))
        };
        let values = self
            .values
            .iter()
            .map(|(of, name)| (name.as_str(), typed("Values", of)));
        values
            .chain(
                self.buffers
                    .iter()
                    .map(|(of, name)| (name.as_str(), typed("Lists", of))),
            )
            .collect_vec()
    }

    /// The stack that holds `slot`.
    pub fn stack(&self, slot: &Slot) -> &str {
        match slot {
            Slot::Value(shape) => &self.values[&self.analysis.tree.type_of(shape)],
            Slot::OpenList(_) => "list_starts",
        }
    }

    /// The buffer of `slot`, which is an open list.
    pub fn buffer(&self, slot: &Slot) -> &str {
        let (Slot::OpenList(element) | Slot::Value(element)) = slot;
        &self.buffers[&self.analysis.tree.type_of(element)]
    }

    /// The type of the value of `slot`, or of an element of that open list.
    pub fn value_type(&self, slot: &Slot) -> String {
        let (Slot::OpenList(shape) | Slot::Value(shape)) = slot;
        rust_type(
            self.analysis,
            &self.analysis.tree.type_of(shape),
            Site::Parser,
        )
    }

    /// A word to name the variable of `slot` by.
    pub fn word(&self, slot: &Slot) -> String {
        match slot {
            Slot::Value(shape) => type_word(self.analysis, &self.analysis.tree.type_of(shape)),
            Slot::OpenList(_) => "list".into(),
        }
    }
}

fn type_word(analysis: &Analysis, of: &Type) -> String {
    match of {
        Type::Token => "token".into(),
        Type::Node(id) => snake_case(unraw(&analysis.tree.node_types[*id].name)),
        Type::List(element) => format!("{}_list", type_word(analysis, element)),
        Type::Option(element) => format!("optional_{}", type_word(analysis, element)),
        Type::Tuple(_) => "tuple".into(),
    }
}
