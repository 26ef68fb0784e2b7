//! Actions: what each can see, and how it ends the parse.

use super::binder::{Binder, Level, NodeAccess};
use super::{Action, Family};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{Grammar, Item, ItemKind};
use crate::ids::{ActionId, AlternativeId};
use crate::syntax::rust::{RustCode, RustToken, bracket_pairs};
use crate::tree::{Child, TreeModel, children};

/// The children of an alternative or of an open group, and how many of them are parsed.
struct Frame<'g> {
    children: Vec<Child<'g>>,
    visible: usize,
    /// Whether the group is itself a child of the frame before.
    is_kept: bool,
}

struct Collector<'c> {
    grammar: &'c Grammar,
    tree: &'c TreeModel,
    families: &'c [Family],
    diagnostics: &'c mut Diagnostics,
    actions: Vec<(ActionId, Action)>,
}

pub fn all(
    grammar: &Grammar,
    tree: &TreeModel,
    families: &[Family],
    diagnostics: &mut Diagnostics,
) -> Vec<Action> {
    let mut collector = Collector {
        grammar,
        tree,
        families,
        diagnostics,
        actions: Vec::new(),
    };
    for (id, alternative) in
        AlternativeId::all(grammar.alternatives.len()).zip(&grammar.alternatives)
    {
        let mut frames: Vec<Frame<'_>> = Vec::new();
        collector.enter(id, &alternative.items, true, &mut frames);
        if let Some(action) = alternative.action {
            collector.bind(id, action, &frames, NodeAccess::Variable);
        }
    }
    collector.actions.sort_by_key(|&(id, _)| id);
    collector
        .actions
        .into_iter()
        .map(|(_, action)| action)
        .collect()
}

impl<'c> Collector<'c> {
    /// Binds the actions among `items`, and leaves their frame on `frames`.
    fn enter(
        &mut self,
        alternative: AlternativeId,
        items: &'c [Item],
        is_kept: bool,
        frames: &mut Vec<Frame<'c>>,
    ) {
        let depth = frames.len();
        frames.push(Frame {
            children: children(items),
            visible: 0,
            is_kept,
        });
        for item in items {
            match &item.kind {
                ItemKind::Action(action) => {
                    self.bind(alternative, *action, frames, NodeAccess::Unbuilt)
                }
                ItemKind::Group(group) if group.has_action() => {
                    self.enter(alternative, &group.items, item.is_kept, frames);
                    frames.pop();
                }
                _ => {}
            }
            frames[depth].visible += usize::from(item.is_kept);
        }
    }

    fn bind(
        &mut self,
        alternative: AlternativeId,
        action: ActionId,
        frames: &[Frame<'_>],
        access: NodeAccess,
    ) {
        let levels = frames.iter().enumerate().map(|(depth, frame)| {
            let owner = depth
                .checked_sub(1)
                .filter(|_| frame.is_kept)
                .map(|outer| (outer, frames[outer].visible));
            Level::new(&frame.children, frame.visible, owner)
        });
        let code = &self.grammar.actions[action].code;
        if let Some(name) = leading_method(code) {
            self.diagnostics.report(
                Code::BadMethod,
                name.place,
                format!("the method `{}` stands in an action", name.text),
                "methods go in `. { … }`, with a dot, at the end of the alternative",
            );
        }
        let mut binder = Binder::new(levels.collect(), access, [code]);
        binder.special = Some(("input", None));
        for parameter in &self.grammar.settings.parameters {
            binder.reserve(&parameter.name.text);
        }
        if let (NodeAccess::Variable, Some((node_type, variant))) =
            (access, self.tree.nodes[alternative])
        {
            let attributes = &self.families[node_type.index()].attributes[variant].list;
            binder.attributes = attributes
                .iter()
                .map(|attribute| (attribute.field.clone(), None))
                .collect();
        }
        let mut body = binder.rewrite(code, self.diagnostics);
        if !self.grammar.actions[action].is_condition {
            convert_returns(&mut body);
        }

        let attributes: Vec<_> = binder.attribute_bindings().collect();
        if !attributes.is_empty() {
            binder.node_variable();
        }
        let visible = binder.levels.iter().flat_map(Level::visible).enumerate();
        let children = visible
            .filter_map(|(index, (child, variable))| {
                Some((
                    index,
                    variable?.clone(),
                    self.tree.type_of(&child.item.shape()),
                ))
            })
            .collect();
        self.actions.push((
            action,
            Action {
                alternative,
                children,
                node: binder.node_variable,
                input: binder.special.and_then(|(_, variable)| variable),
                attributes,
                body,
            },
        ));
    }
}

/// Lets an action write `return;`, and `return Err(e)` for any `e` that `?` would take.
fn convert_returns(body: &mut RustCode) {
    let tokens = &mut body.tokens;
    let pairs = bracket_pairs(tokens);
    let mut index = 0;
    let mut is_in_signature = false;
    while index < tokens.len() {
        let is = |at: usize, text: &str| tokens.get(at).is_some_and(|token| token.is(text));
        let ends_closure_head =
            is(index, "|") && (is(index + 1, "{") || is(index + 1, "-") && is(index + 2, ">"));
        is_in_signature |=
            ends_closure_head || is(index, "fn") && !is(index + 1, "(") || is(index, "async");
        if is(index, "{") && std::mem::take(&mut is_in_signature) {
            // The returns of an inner function or closure are its own.
            index = pairs[index];
        } else if is(index, "return") && is(index + 1, "Err") && is(index + 2, "(") {
            let close = pairs[index + 2];
            let end = close - usize::from(is(close - 1, ","));
            if !is_converted(&tokens[index + 3..end]) {
                tokens[index + 2].text = "(::core::convert::Into::into(".into();
                tokens[close].text = "))".into();
            }
        } else if is(index, "return")
            && (index + 1 == tokens.len() || [";", "}", ","].iter().any(|end| is(index + 1, end)))
        {
            tokens[index].text =
                "return ::core::result::Result::Ok(::core::option::Option::None)".into();
        }
        index += 1;
    }
}

/// Whether the expression takes its type from where it stands, so that converting it again could not be inferred.
fn is_converted(expression: &[RustToken]) -> bool {
    match expression {
        [.., method, open, _] if method.is("into") && open.is("(") => true,
        // Only a single call: `Box::new(e).to_string()` has a type of its own.
        [first, ..] => {
            let open = expression.iter().position(|token| token.is("("));
            ["Box", "From", "Into"].contains(&first.text.as_str())
                && open.is_some_and(|open| bracket_pairs(expression)[open] + 1 == expression.len())
        }
        [] => true,
    }
}

/// The name of a function that takes `self`, if `code` begins with one.
fn leading_method(code: &RustCode) -> Option<&RustToken> {
    let before_braces = code.tokens.split(|token| token.is("{")).next()?;
    let keyword = before_braces.iter().position(|token| token.is("fn"))?;
    let (name, rest) = before_braces[keyword + 1..].split_first()?;
    let first_parameter = rest.split(|token| token.is(":")).next()?;
    let takes_self = first_parameter
        .windows(2)
        .any(|pair| pair[0].is("self") && (pair[1].is(",") || pair[1].is(")")));
    takes_self.then_some(name)
}
