//! Actions: what each can see.

use super::binder::{Binder, Level, NodeAccess};
use super::{Action, Family, UserNames, outcomes};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{Grammar, Item, ItemKind};
use crate::ids::{ActionId, AlternativeId};
use crate::lists::{self, CollectVec};
use crate::syntax::rust::{RustCode, RustToken};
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
    user_names: &'c UserNames,
    diagnostics: &'c mut Diagnostics,
    actions: Vec<(ActionId, Action)>,
}

pub fn all(
    grammar: &Grammar,
    tree: &TreeModel,
    families: &[Family],
    user_names: &UserNames,
    diagnostics: &mut Diagnostics,
) -> Vec<Action> {
    let mut collector = Collector {
        grammar,
        tree,
        families,
        user_names,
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
    lists::sort_by_key(&mut collector.actions, |&(id, _)| id);
    collector
        .actions
        .into_iter()
        .map(|(_, action)| action)
        .collect_vec()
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
        let mut binder = Binder::new(levels.collect_vec(), access, [code], self.user_names);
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
                .collect_vec();
        }
        let mut body = binder.rewrite(code, self.diagnostics);
        outcomes::convert(&mut body, self.grammar.actions[action].is_condition);

        let attributes: Vec<_> = binder.attribute_bindings().collect_vec();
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
            .collect_vec();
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
