//! A recipe as statements, whether its inputs are on the stacks or in variables.

use indexmap::IndexMap;

use super::entry_points::{action_name, action_number};
use super::layout::{field_entry, tuple};
use super::methods::constructor_name;
use super::stacks::Stacks;
use super::types::{self, variant_path};
use crate::bnf::{ActionCall, Input, Production, Slot, Symbol, Value};
use crate::ids::{AlternativeId, StateId};
use crate::lists::CollectVec;
use crate::semantics::Attribute;

/// One symbol of a production.
pub struct Operand {
    /// For a terminal, the expression of its token.
    pub token: String,
    /// For a nonterminal, the variable of each slot, unless that is on its stack.
    pub slots: Vec<Option<String>>,
}

/// A reduction, but for what depends on how the parser keeps its stack.
pub struct Written {
    pub statements: Vec<String>,
    /// The variable of each slot of the left side, unless that has stayed on its stack.
    pub results: Vec<Option<String>>,
    /// The expression that runs the action.
    pub action: Option<String>,
}

/// Writes the recipe of `production`, whose symbols cover `span`. `count` numbers the variables.
/// In the `others` of the states that share the code, another variant is built from the same children.
pub fn write(
    stacks: &Stacks<'_>,
    production: &Production,
    others: &[(StateId, AlternativeId)],
    operands: &[Operand],
    count: &mut usize,
) -> Written {
    let (analysis, recipe) = (stacks.analysis, &production.recipe);
    let mut writer = Writer {
        stacks,
        operands,
        variables: IndexMap::new(),
        statements: Vec::new(),
        count,
    };
    let mut inputs: Vec<(Input, &Slot)> = Vec::new();
    for (position, &symbol) in production.right.iter().enumerate() {
        if let Symbol::Nonterminal(nonterminal) = symbol {
            inputs.extend(
                analysis.bnf.nonterminals[nonterminal]
                    .slots
                    .iter()
                    .enumerate()
                    .map(|(slot, kind)| (Input { position, slot }, kind)),
            );
        }
    }
    let mut handed_over: Vec<Input> = Vec::new();
    for (_, value) in recipe.action.iter().flat_map(|call| writer.arguments(call)) {
        value.each_input(&mut |input| handed_over.push(input));
    }

    // Values that would be popped only to be pushed again stay where they are.
    let needs_results = recipe.node.is_some()
        || recipe
            .action
            .as_ref()
            .is_some_and(|call| analysis.semantics.actions[call.action].node.is_some());
    let stays = |((input, _), result): &(&(Input, &Slot), &Value)| {
        let is_on_stack = operands[input.position].slots[input.slot].is_none();
        is_on_stack
            && !needs_results
            && **result == Value::Input(*input)
            && !recipe.ended_lists.contains(input)
            && !handed_over.contains(input)
    };
    let staying = inputs.iter().zip(&recipe.results).take_while(stays).count();
    let used: Vec<Input> = recipe
        .kept_inputs()
        .into_iter()
        .chain(handed_over)
        .collect_vec();
    for &(input, slot) in inputs[staying..].iter().rev() {
        writer.take(
            input,
            slot,
            recipe.ended_lists.contains(&input),
            used.contains(&input),
        );
    }

    let slots = &analysis.bnf.nonterminals[production.left].slots;
    let results: Vec<Option<String>> = match recipe.node {
        Some(alternative) => {
            let node = writer.allocation(alternative, others, &recipe.results);
            vec![Some(writer.bind(&slots[0], None, &node))]
        }
        None => recipe
            .results
            .iter()
            .zip(slots)
            .enumerate()
            .map(|(index, (result, slot))| (index >= staying).then(|| writer.result(result, slot)))
            .collect_vec(),
    };
    if let (Some(element), Some(list)) = (&recipe.appended, slots.last()) {
        writer.statements.push(format!(
            "stacks.{}.push({});",
            stacks.buffer(list),
            writer.value(element)
        ));
    }
    if let Some(value) = recipe
        .set_aside
        .as_ref()
        .filter(|_| !analysis.tree.node_types.is_empty())
    {
        writer.statements.push(format!(
            "rt::set_aside(&mut workspace.asides, workspace.parked.running(), {});",
            writer.value(value)
        ));
    }
    let action = recipe
        .action
        .as_ref()
        .map(|call| writer.action(call, results.first().and_then(Option::as_ref)));
    Written {
        statements: writer.statements,
        results,
        action,
    }
}

struct Writer<'w> {
    stacks: &'w Stacks<'w>,
    operands: &'w [Operand],
    variables: IndexMap<Input, String>,
    statements: Vec<String>,
    count: &'w mut usize,
}

impl<'w> Writer<'w> {
    fn bind(&mut self, slot: &Slot, rust_type: Option<String>, value: &str) -> String {
        *self.count += 1;
        let variable = format!("{}_{}", self.stacks.word(slot), self.count);
        let annotation = rust_type
            .map(|rust_type| format!(": {rust_type}"))
            .unwrap_or_default();
        self.statements
            .push(format!("let {variable}{annotation} = {value};"));
        variable
    }

    /// Gets an input off its stack, and ends it if it is a list that ends here.
    fn take(&mut self, input: Input, slot: &Slot, ends: bool, is_used: bool) {
        let held = self.operands[input.position].slots[input.slot].clone();
        let value = held
            .clone()
            .unwrap_or_else(|| format!("stacks.{}.pop()", self.stacks.stack(slot)));
        let variable = match (ends, is_used, held) {
            (true, true, _) => self.bind(
                slot,
                None,
                &format!("stacks.{}.finish({value}, arena)", self.stacks.buffer(slot)),
            ),
            (true, false, _) => {
                return self.statements.push(format!(
                    "stacks.{}.discard({value});",
                    self.stacks.buffer(slot)
                ));
            }
            (false, _, Some(variable)) => variable,
            (false, true, None) => self.bind(slot, None, &value),
            (false, false, None) => return self.statements.push(format!("{value};")),
        };
        self.variables.insert(input, variable);
    }

    fn result(&mut self, result: &Value, slot: &Slot) -> String {
        match (result, slot) {
            (Value::Input(input), _) if self.variables.contains_key(input) => self.value(result),
            (_, Slot::OpenList(_)) => self.bind(
                slot,
                None,
                &format!("stacks.{}.begin()", self.stacks.buffer(slot)),
            ),
            (_, Slot::Value(_)) => self.bind(
                slot,
                Some(self.stacks.value_type(slot)),
                &self.value(result),
            ),
        }
    }

    fn value(&self, value: &Value) -> String {
        match value {
            Value::Input(input) => self
                .variables
                .get(input)
                .unwrap_or(&self.operands[input.position].token)
                .clone(),
            Value::Absent => "None".into(),
            Value::Present(element) => format!("Some({})", self.value(element)),
            Value::EmptyList | Value::NewList => "rt::empty_list()".into(),
            Value::Tuple(parts) => tuple(parts.iter().map(|part| self.value(part))),
        }
    }

    /// The children that an action uses, each with its variable there.
    fn arguments<'c>(
        &self,
        call: &'c ActionCall,
    ) -> impl Iterator<Item = (&'w str, &'c Value)> + use<'w, 'c> {
        let children = self.stacks.analysis.semantics.actions[call.action]
            .children
            .iter();
        children.map(|(index, variable, _)| (variable.as_str(), &call.children[*index]))
    }

    fn action(&self, call: &ActionCall, result: Option<&String>) -> String {
        let analysis = self.stacks.analysis;
        let action = &analysis.semantics.actions[call.action];
        let children = self
            .arguments(call)
            .map(|(variable, value)| field_entry(variable, &self.value(value)));
        let node = action
            .node
            .as_ref()
            .zip(result)
            .map(|(variable, result)| field_entry(variable, result));
        let input = action
            .input
            .as_ref()
            .map(|variable| format!("{variable}: &mut *input"));
        let fields: Vec<String> = children.chain(node).chain(input).collect_vec();
        format!(
            "run({}, Action::{} {{ {} }})",
            action_number(analysis, call.action),
            action_name(analysis, call.action),
            fields.join(", ")
        )
    }

    fn allocation(
        &self,
        alternative: AlternativeId,
        others: &[(StateId, AlternativeId)],
        children: &[Value],
    ) -> String {
        let (mut node, path, attributes) = self.node(alternative, children);
        if !others.is_empty() {
            let cases: String = others
                .iter()
                .map(|&(state, other)| {
                    format!("    {} => {},\n", state.0, self.node(other, children).0)
                })
                .collect();
            node = format!("match top.state {{\n{cases}    _ => {node},\n}}");
        }
        let owned = attributes
            .iter()
            .filter(|attribute| !attribute.borrows())
            .enumerate();
        let owned: Vec<String> = owned
            .map(|(index, attribute)| format!("{}: attribute_{index}", attribute.field))
            .collect_vec();
        if owned.is_empty() {
            return format!("rt::alloc_node(arena, {node})");
        }
        format!(
            "llpt_runtime::__alloc_owning_node!(arena, {node}, {path} {{ {} }})",
            owned.join(", ")
        )
    }

    /// The expression of a node, the path of its variant, and its attributes.
    fn node(
        &self,
        alternative: AlternativeId,
        children: &[Value],
    ) -> (String, String, &'w [Attribute]) {
        let analysis = self.stacks.analysis;
        let (id, index) =
            analysis.tree.nodes[alternative].expect("a recipe with a node is of no chain rule");
        let node_type = &analysis.tree.node_types[id];
        let (variant, attributes) = (
            &node_type.variants[index],
            &analysis.semantics.families[id].attributes[index].list,
        );
        let path = variant_path(&format!("tree::{}", node_type.name), variant);
        let children = children.iter().map(|child| self.value(child));
        let node = if attributes.is_empty() {
            let fields = variant
                .fields
                .iter()
                .zip(children)
                .map(|(field, child)| field_entry(&field.name, &child));
            let marker =
                types::marker(analysis, id, index).map(|marker| format!("{marker}: PhantomData"));
            format!(
                "{path} {{ {} }}",
                fields
                    .chain(["span".into()])
                    .chain(marker)
                    .collect_vec()
                    .join(", ")
            )
        } else {
            let arguments: String = children.map(|child| format!("{child}, ")).collect();
            format!(
                "tree::{}::{}({arguments}span)",
                node_type.name,
                constructor_name(index)
            )
        };
        (node, path, attributes)
    }
}
