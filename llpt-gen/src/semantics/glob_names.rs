//! Which names of node types a `use …::*` has also brought.
//!
//! Such a name should keep its meaning, but what a `*` holds cannot be seen from here, and Rust has no
//! import that gives way to one. So it is told from a use that the node type could not have.

use indexmap::IndexMap;

use crate::grammar::{Grammar, Hook, Member};
use crate::lists::CollectVec;
use crate::syntax::rust::{RustCode, RustKind, RustToken};
use crate::tree::{NodeType, TreeModel};

pub fn used_otherwise<'t>(grammar: &Grammar, tree: &'t TreeModel) -> Vec<&'t str> {
    let mut by_name: IndexMap<&str, usize> = IndexMap::new();
    for (index, node_type) in tree.node_types.iter().enumerate() {
        by_name.insert(&node_type.name, index);
    }
    let mut names: Vec<&str> = Vec::new();
    for code in all_rust(grammar) {
        for (index, token) in code.tokens.iter().enumerate() {
            if let Some(&own) = by_name.get(token.text.as_str())
                && is_no_node(&code.tokens, index, &tree.node_types[own])
            {
                names.push(&tree.node_types[own].name);
            }
        }
    }
    names
}

/// A node is always behind a `&`, and each of its variants has braces.
fn is_no_node(tokens: &[RustToken], index: usize, node_type: &NodeType) -> bool {
    let token = |offset: isize| tokens.get(index.checked_add_signed(offset)?);
    let text = |offset: isize| token(offset).map_or("", |token| token.text.as_str());
    match (text(-2), text(-1), text(1), text(2)) {
        (":", ":", ..) | (_, "." | "use", ..) => false,
        (_, _, ":", ":") => {
            let (member, mut variants) = (text(3), node_type.variants.iter());
            token(3).is_some_and(|token| token.kind == RustKind::Identifier)
                && member.starts_with(char::is_uppercase)
                && member.contains(char::is_lowercase)
                && (text(4) != "{" || variants.all(|own| own.name.as_deref() != Some(member)))
        }
        (_, _, "<" | "as", _) | (":", "<", ..) => false,
        ("-", ">", ..) | (_, ",", ">", _) => true,
        (_, before, after, _) => ["", ":", "<", "mut"].contains(&before) && after != "{",
    }
}

fn all_rust(grammar: &Grammar) -> Vec<&RustCode> {
    let settings = &grammar.settings;
    let mut all: Vec<&RustCode> = settings.prologue.iter().collect_vec();
    all.extend(&settings.epilogue);
    all.extend(settings.parameters.iter().map(|own| &own.rust_type));
    all.extend(grammar.actions.iter().map(|action| &action.code));
    let hooks = grammar.vocabulary.hooks.iter();
    all.extend(hooks.map(|(Hook::Guard(code) | Hook::Function(code))| code));
    let shared = grammar.rules.iter().flat_map(|rule| &rule.shared);
    for member in shared.chain(grammar.alternatives.iter().flat_map(|own| &own.members)) {
        match member {
            Member::Attribute(attribute) => {
                all.push(&attribute.rust_type);
                all.extend(&attribute.value);
            }
            Member::Method(method) => {
                all.extend(&method.body);
                if let Some(signature) = &method.signature {
                    all.extend(signature.parameters.iter().map(|(_, rust_type)| rust_type));
                    all.push(&signature.tail);
                }
            }
        }
    }
    all
}
