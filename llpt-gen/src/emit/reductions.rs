//! The typed stacks, and each recipe as statements on them.

use indexmap::IndexMap;

use super::entry_points::action_name;
use super::layout::{Namer, field_entry, summary, tuple, wrapped};
use super::methods::constructor_name;
use super::types::{self, Site, rust_type, variant_path};
use crate::bnf::{ActionCall, Input, Production, Slot, Symbol, Value};
use crate::ids::{AlternativeId, ProductionId};
use crate::names::{snake_case, unraw};
use crate::pipeline::Analysis;
use crate::tree::Type;

/// How many of the productions that share an arm its comment lists.
const MAX_COMMENTS: usize = 8;

/// Names the stacks, and writes the reductions.
pub struct Builder<'b> {
    analysis: &'b Analysis,
    /// The stack for the values of each type.
    stacks: IndexMap<Type, String>,
    /// The buffer for the open lists of each type of element.
    buffers: IndexMap<Type, String>,
}

/// One arm of the `match` on productions.
pub struct Reduction {
    pub comments: Vec<String>,
    pub productions: String,
    pub statements: Vec<String>,
}

impl<'b> Builder<'b> {
    pub fn new(analysis: &'b Analysis) -> Self {
        let mut builder = Self {
            analysis,
            stacks: IndexMap::new(),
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
                Slot::Value(shape) => (&mut builder.stacks, shape, "stack"),
                Slot::OpenList(element) => (&mut builder.buffers, element, "lists"),
            };
            let name =
                |of: &Type| namer.unique(&format!("{}_{ending}", type_word(analysis, of)), "_");
            known
                .entry(analysis.tree.type_of(shape))
                .or_insert_with_key(name);
        }
        builder
    }

    pub fn stack_of(&self, of: &Type) -> &str {
        &self.stacks[of]
    }

    /// The name and type of each field of the generated `Stacks`.
    pub fn fields(&self) -> Vec<(&str, String)> {
        let typed = |kind: &str, of: &Type| {
            format!("rt::{kind}<{}>", rust_type(self.analysis, of, Site::Parser))
        };
        let stacks = self
            .stacks
            .iter()
            .map(|(of, name)| (name.as_str(), typed("Values", of)));
        stacks
            .chain(
                self.buffers
                    .iter()
                    .map(|(of, name)| (name.as_str(), typed("Lists", of))),
            )
            .collect()
    }

    /// The productions that some state reduces by and that do anything, with equal ones in one arm.
    pub fn reductions(&self) -> Vec<Reduction> {
        let Analysis {
            grammar,
            bnf,
            parser,
            ..
        } = self.analysis;
        let mut is_used = vec![false; bnf.productions.len()];
        for state in &parser.states {
            state
                .reductions
                .iter()
                .map(|&(production, _)| production)
                .chain(state.default_reduction)
                .for_each(|production| is_used[production] = true);
        }
        let mut arms: IndexMap<Vec<String>, Vec<ProductionId>> = IndexMap::new();
        for id in ProductionId::all(is_used.len()).filter(|&id| is_used[id]) {
            arms.entry(self.statements(&bnf.productions[id]))
                .or_default()
                .push(id);
        }
        let arms = arms
            .into_iter()
            .filter(|(statements, _)| !statements.is_empty());
        arms.map(|(statements, productions)| Reduction {
            comments: productions
                .iter()
                .take(MAX_COMMENTS)
                .map(|&id| summary(&bnf.production_text(grammar, id, None)))
                .collect(),
            productions: wrapped(productions.iter().map(|id| id.0), " | ", 12),
            statements,
        })
        .collect()
    }

    /// The stack that holds `slot`.
    fn stack(&self, slot: &Slot) -> String {
        match slot {
            Slot::Value(shape) => {
                format!("stacks.{}", self.stacks[&self.analysis.tree.type_of(shape)])
            }
            Slot::OpenList(_) => "stacks.list_starts".into(),
        }
    }

    /// The buffer of `slot`, which is an open list.
    fn buffer(&self, slot: &Slot) -> String {
        let (Slot::OpenList(element) | Slot::Value(element)) = slot;
        format!(
            "stacks.{}",
            self.buffers[&self.analysis.tree.type_of(element)]
        )
    }

    fn statements(&self, production: &Production) -> Vec<String> {
        let (recipe, bnf) = (&production.recipe, &self.analysis.bnf);
        let slots = &bnf.nonterminals[production.left].slots;
        let mut inputs: IndexMap<Input, &Slot> = IndexMap::new();
        for (position, &symbol) in production.right.iter().enumerate() {
            if let Symbol::Nonterminal(nonterminal) = symbol {
                inputs.extend(
                    bnf.nonterminals[nonterminal]
                        .slots
                        .iter()
                        .enumerate()
                        .map(|(slot, kind)| (Input { position, slot }, kind)),
                );
            }
        }
        let mut handed_over: Vec<Input> = Vec::new();
        for (_, value) in recipe.action.iter().flat_map(|call| self.arguments(call)) {
            value.each_input(&mut |input| handed_over.push(input));
        }
        // Values that would be popped only to be pushed again stay where they are.
        let needs_results = recipe.node.is_some()
            || recipe
                .action
                .as_ref()
                .is_some_and(|call| self.analysis.semantics.actions[call.action].node.is_some());
        let stays = |(input, result): &(&Input, &Value)| {
            !needs_results
                && **result == Value::Input(**input)
                && !recipe.ended_lists.contains(input)
                && !handed_over.contains(input)
        };
        let staying = inputs.keys().zip(&recipe.results).take_while(stays).count();
        let is_used = {
            let used: Vec<Input> = recipe
                .kept_inputs()
                .into_iter()
                .chain(handed_over.iter().copied())
                .collect();
            move |input: &Input| used.contains(input)
        };

        let names = Names {
            analysis: self.analysis,
            inputs: &inputs,
        };
        let mut statements: Vec<String> = Vec::new();
        for (input, slot) in inputs.iter().skip(staying).rev() {
            let (variable, popped) = (names.of(*input), format!("{}.pop()", self.stack(slot)));
            statements.push(match (recipe.ended_lists.contains(input), is_used(input)) {
                (false, false) => format!("{popped};"),
                (false, true) => format!("let {variable} = {popped};"),
                (true, false) => format!("{}.discard({popped});", self.buffer(slot)),
                (true, true) => format!(
                    "let {variable} = {}.finish({popped}, arena);",
                    self.buffer(slot)
                ),
            });
        }
        let mut results: Vec<String> = recipe
            .results
            .iter()
            .map(|result| names.value(result))
            .collect();
        if let Some(alternative) = recipe.node {
            statements.push(format!("let node = {};", self.node(alternative, &results)));
            results = vec!["node".into()];
        }
        if let Some(call) = &recipe.action {
            statements.push(self.action(call, &names, results.first()));
        }
        for (index, (result, slot)) in results.iter().zip(slots).enumerate().skip(staying) {
            let is_new = recipe.node.is_none() && recipe.results[index] == Value::NewList;
            let result = if is_new {
                format!("{}.begin()", self.buffer(slot))
            } else {
                result.clone()
            };
            statements.push(format!("{}.push({result});", self.stack(slot)));
        }
        if let (Some(element), Some(list)) = (&recipe.appended, slots.last()) {
            statements.push(format!(
                "{}.push({});",
                self.buffer(list),
                names.value(element)
            ));
        }
        statements
    }

    /// The children that an action uses, each with its variable.
    fn arguments<'c>(&self, call: &'c ActionCall) -> impl Iterator<Item = (&'b str, &'c Value)> {
        let children = self.analysis.semantics.actions[call.action].children.iter();
        children.map(|(index, variable, _)| (variable.as_str(), &call.children[*index]))
    }

    fn action(&self, call: &ActionCall, names: &Names<'_>, result: Option<&String>) -> String {
        let children = self
            .arguments(call)
            .map(|(variable, value)| field_entry(variable, &names.value(value)));
        let node = self.analysis.semantics.actions[call.action]
            .node
            .as_ref()
            .zip(result);
        let fields: Vec<String> = children
            .chain(node.map(|(variable, result)| field_entry(variable, result)))
            .collect();
        let span = match call.first_symbol {
            0 => "span".to_string(),
            first => format!("rt::span_of(&symbols[{first}..], span.end())"),
        };
        let name = action_name(self.analysis, call.action);
        format!(
            "(self.run)(Action::{name} {{ {} }}).map_err(|cause| rt::Failure({span}, cause))?;",
            fields.join(", ")
        )
    }

    fn node(&self, alternative: AlternativeId, children: &[String]) -> String {
        let analysis = self.analysis;
        let (id, index) =
            analysis.tree.nodes[alternative].expect("a recipe with a node is of no chain rule");
        let node_type = &analysis.tree.node_types[id];
        let (variant, attributes) = (
            &node_type.variants[index],
            &analysis.semantics.families[id].attributes[index].list,
        );
        let path = variant_path(&format!("tree::{}", node_type.name), variant);
        let node = if attributes.is_empty() {
            let fields = variant
                .fields
                .iter()
                .zip(children)
                .map(|(field, child)| field_entry(&field.name, child));
            let marker =
                types::marker(analysis, id, index).map(|marker| format!("{marker}: PhantomData"));
            format!(
                "{path} {{ {} }}",
                fields
                    .chain(["span".into()])
                    .chain(marker)
                    .collect::<Vec<String>>()
                    .join(", ")
            )
        } else {
            let arguments: String = children.iter().map(|child| format!("{child}, ")).collect();
            format!(
                "tree::{}::{}({arguments}span)",
                node_type.name,
                constructor_name(index)
            )
        };
        let owned: Vec<&str> = attributes
            .iter()
            .filter(|attribute| !attribute.borrows())
            .map(|attribute| attribute.field.as_str())
            .collect();
        if owned.is_empty() {
            return format!("rt::alloc_node(arena, {node})");
        }
        let fields: Vec<String> = owned
            .iter()
            .enumerate()
            .map(|(index, field)| format!("{field}: attribute_{index}"))
            .collect();
        format!(
            "llpt_runtime::__alloc_owning_node!(arena, {node}, {path} {{ {} }})",
            fields.join(", ")
        )
    }
}

/// The variables of one production's inputs. Terminals have none.
struct Names<'n> {
    analysis: &'n Analysis,
    inputs: &'n IndexMap<Input, &'n Slot>,
}

impl Names<'_> {
    fn of(&self, input: Input) -> String {
        match self.inputs.get_full(&input) {
            None => format!("rt::token(text, symbols[{}].span)", input.position),
            Some((index, _, Slot::Value(shape))) => format!(
                "{}_{}",
                type_word(self.analysis, &self.analysis.tree.type_of(shape)),
                index + 1
            ),
            Some((index, _, Slot::OpenList(_))) => format!("list_{}", index + 1),
        }
    }

    fn value(&self, value: &Value) -> String {
        match value {
            Value::Input(input) => self.of(*input),
            Value::Absent => "None".into(),
            Value::Present(element) => format!("Some({})", self.value(element)),
            Value::EmptyList => "rt::empty_list()".into(),
            Value::Tuple(parts) => tuple(parts.iter().map(|part| self.value(part))),
            Value::NewList => String::new(),
        }
    }
}

/// A word for a type, to build names from.
fn type_word(analysis: &Analysis, of: &Type) -> String {
    match of {
        Type::Token => "token".into(),
        Type::Node(id) => snake_case(unraw(&analysis.tree.node_types[*id].name)),
        Type::List(element) => format!("{}_list", type_word(analysis, element)),
        Type::Option(element) => format!("optional_{}", type_word(analysis, element)),
        Type::Tuple(_) => "tuple".into(),
    }
}
