//! The attributes of each variant.

use indexmap::IndexMap;

use super::binder::{Binder, Level, NodeAccess};
use super::{Attribute, Attributes, UserNames};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Alternative, Grammar, Member, duplicate_name};
use crate::lists::CollectVec;
use crate::syntax::ast;
use crate::tree::{NodeType, children, field_identifier};

pub fn of_family(
    grammar: &Grammar,
    node_type: &NodeType,
    shared: &[&Member],
    user_names: &UserNames,
    diagnostics: &mut Diagnostics,
) -> Vec<Attributes> {
    let shared = by_field(shared.iter().copied(), diagnostics);
    let variants = node_type.variants.iter();
    variants
        .map(|variant| {
            of_variant(
                &grammar.alternatives[variant.alternatives[0]],
                &shared,
                user_names,
                diagnostics,
            )
        })
        .collect_vec()
}

fn by_field<'g>(
    members: impl Iterator<Item = &'g Member>,
    diagnostics: &mut Diagnostics,
) -> IndexMap<String, &'g ast::Attribute> {
    let mut attributes: IndexMap<String, &ast::Attribute> = IndexMap::new();
    for member in members {
        if let Member::Attribute(attribute) = member
            && let Some(earlier) =
                attributes.insert(field_identifier(&attribute.name.text), attribute)
        {
            diagnostics.push(duplicate_name(
                "attributes",
                &attribute.name,
                earlier.name.place,
            ));
        }
    }
    attributes
}

fn of_variant(
    alternative: &Alternative,
    shared: &IndexMap<String, &ast::Attribute>,
    user_names: &UserNames,
    diagnostics: &mut Diagnostics,
) -> Attributes {
    // An alternative's own attribute takes the place of a shared one of its name.
    let own = by_field(alternative.members.iter(), diagnostics);
    let inherited = shared.iter().filter(|(field, _)| !own.contains_key(*field));
    let declared: Vec<(&String, &&ast::Attribute)> = inherited.chain(&own).collect_vec();

    let children = children(&alternative.items);
    let values = declared
        .iter()
        .filter_map(|(_, attribute)| attribute.value.as_ref());
    let mut binder = Binder::new(
        vec![Level::whole(&children)],
        NodeAccess::Unbuilt,
        values,
        user_names,
    );
    let mut attributes = Attributes {
        span_variable: binder.fresh_variable("span"),
        child_variables: (0..children.len())
            .map(|index| binder.child_variable(0, index))
            .collect_vec(),
        list: Vec::new(),
    };
    for (field, attribute) in declared {
        if let Some(child) = children.iter().find(|child| child.identifier() == *field) {
            diagnostics.push(duplicate_name("fields", &attribute.name, child.item.place));
        }
        let value = attribute
            .value
            .as_ref()
            .map(|value| binder.rewrite(value, diagnostics));
        let variable = binder.fresh_variable(&attribute.name.text);
        binder
            .attributes
            .push((field.clone(), Some(variable.clone())));
        let docs = shared
            .get(field)
            .filter(|_| attribute.docs.is_empty())
            .unwrap_or(attribute)
            .docs
            .clone();
        attributes.list.push(Attribute {
            field: field.clone(),
            variable,
            docs,
            rust_type: attribute.rust_type.clone(),
            value,
            cache_of: None,
        });
    }
    attributes
}
