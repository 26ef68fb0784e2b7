//! The node types, as the templates show them.

use super::embedded::{self, Depth};
use super::layout::{doc_lines, tuple};
use crate::grammar::{Alternative, kept};
use crate::ids::NodeTypeId;
use crate::lists::CollectVec;
use crate::names::{code_span, first_free, is_in_prelude, string_literal, unraw};
use crate::pipeline::Analysis;
use crate::semantics::{Attribute, Attributes};
use crate::tree::{self, Type};

/// A struct or an enum.
pub struct NodeType {
    pub name: String,
    pub docs: Vec<String>,
    pub is_enum: bool,
    pub variants: Vec<Variant>,
}

/// A variant, or the body of a struct.
pub struct Variant {
    pub name: String,
    /// How it is named inside an `impl`: `Self` or `Self::Add`.
    pub path: String,
    pub docs: Vec<String>,
    /// The arguments of its `Kind`.
    pub kind: String,
    pub children: Vec<Field>,
    pub attributes: Vec<Field>,
    /// The field that uses `'a` in a type where no other does.
    pub marker: Option<String>,
}

impl Variant {
    pub fn holds_nodes(&self) -> bool {
        self.children.iter().any(|child| child.holds_nodes)
    }
}

pub struct Field {
    pub name: String,
    pub rust_type: String,
    pub docs: Vec<String>,
    pub holds_nodes: bool,
    pub is_hidden: bool,
}

/// An attribute's type that must be read outside `tree`, where a name in it means something else.
pub struct Alias {
    pub name: String,
    pub rust_type: String,
}

/// Where a type is written, which decides how it is spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    /// In the module `tree`.
    Tree,
    /// In the parser's file, where no name of the user's is in scope.
    Parser,
    /// Among the user's own names.
    Embedded,
}

pub fn rust_type(analysis: &Analysis, of: &Type, site: Site) -> String {
    let inner = |part: &Type| rust_type(analysis, part, site);
    match of {
        Type::Token => "llpt_runtime::Token<'a>".into(),
        Type::Node(id) => format!(
            "&'a {}{}<'a>",
            if site == Site::Tree { "" } else { "tree::" },
            analysis.tree.node_types[*id].name
        ),
        Type::List(element) => format!("&'a [{}]", inner(element)),
        Type::Option(element) => {
            let is_generated = site == Site::Tree
                && analysis
                    .tree
                    .node_types
                    .iter()
                    .any(|node_type| node_type.name == "Option");
            let is_hidden = is_generated
                || site != Site::Parser && analysis.semantics.user_names.may_be_declared("Option");
            format!(
                "{}Option<{}>",
                if is_hidden { "::core::option::" } else { "" },
                inner(element)
            )
        }
        Type::Tuple(parts) => tuple(parts.iter().map(inner)),
    }
}

/// The name of the field that uses `'a`, if the type needs one. Its first variant has it.
pub fn marker(analysis: &Analysis, id: NodeTypeId, variant: usize) -> Option<String> {
    if variant > 0 {
        return None;
    }
    let variants = &analysis.tree.node_types[id].variants;
    let attributes = || {
        analysis.semantics.families[id]
            .attributes
            .iter()
            .flat_map(|attributes| &attributes.list)
    };
    let borrows = |part: &Type| matches!(part, Type::Token | Type::Node(_) | Type::List(_));
    let is_used = variants
        .iter()
        .flat_map(|variant| &variant.fields)
        .any(|field| field.field_type.contains(borrows));
    let is_taken = |name: &str| {
        variants[0].fields.iter().any(|field| field.name == name)
            || attributes().any(|attribute| attribute.field == name)
    };
    (!is_used).then(|| first_free("_lifetime", is_taken))
}

/// `rule: symbols`, for documentation and comments.
pub fn alternative_text(analysis: &Analysis, alternative: &Alternative) -> String {
    format!(
        "{}: {}",
        analysis.grammar.rules[alternative.rule].shown, alternative.text
    )
}

pub fn node_types(analysis: &Analysis) -> (Vec<NodeType>, Vec<Alias>) {
    let mut aliases: Vec<Alias> = Vec::new();
    let node_types = NodeTypeId::all(analysis.tree.node_types.len()).map(|id| {
        let node_type = &analysis.tree.node_types[id];
        let variants = node_type
            .variants
            .iter()
            .zip(&analysis.semantics.families[id].attributes)
            .enumerate();
        let variants: Vec<Variant> = variants
            .map(|(index, (own, attributes))| Variant {
                marker: marker(analysis, id, index),
                ..variant(analysis, &node_type.name, own, attributes, &mut aliases)
            })
            .collect_vec();
        let rules = || {
            node_type
                .rules
                .iter()
                .map(|&rule| &analysis.grammar.rules[rule])
        };
        let mut paragraphs: Vec<Vec<String>> =
            rules().map(|rule| doc_lines(&rule.docs)).collect_vec();
        paragraphs.dedup();
        let is_enum = variants.len() != 1;
        paragraphs.push(if is_enum {
            let names: Vec<String> = rules().map(|rule| code_span(&rule.shown)).collect_vec();
            vec![format!(" A node of {}.", names.join(" or "))]
        } else {
            variants[0].docs.clone()
        });
        NodeType {
            name: node_type.name.clone(),
            docs: joined(paragraphs),
            is_enum,
            variants,
        }
    });
    (node_types.collect_vec(), aliases)
}

fn joined(mut paragraphs: Vec<Vec<String>>) -> Vec<String> {
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join(&String::new())
}

fn variant(
    analysis: &Analysis,
    type_name: &str,
    variant: &tree::Variant,
    attributes: &Attributes,
    aliases: &mut Vec<Alias>,
) -> Variant {
    let alternative = &analysis.grammar.alternatives[variant.alternatives[0]];
    let child = |(position, (field, item)): (usize, (&tree::Field, &crate::grammar::Item))| Field {
        name: field.name.clone(),
        rust_type: rust_type(analysis, &field.field_type, Site::Tree),
        docs: vec![format!(
            " Child {}: {}.",
            position + 1,
            code_span(&item.text)
        )],
        holds_nodes: field
            .field_type
            .contains(|part| matches!(part, Type::Node(_))),
        is_hidden: false,
    };
    let attribute = |attribute: &Attribute| Field {
        name: attribute.field.clone(),
        rust_type: attribute_type(analysis, attribute, aliases),
        docs: if attribute.docs.is_empty() {
            vec![" An attribute.".into()]
        } else {
            doc_lines(&attribute.docs)
        },
        holds_nodes: false,
        is_hidden: attribute.cache_of.is_some(),
    };
    let field_names: Vec<String> = variant
        .fields
        .iter()
        .map(|field| string_literal(unraw(&field.name)))
        .collect_vec();
    let variant_name = variant.name.as_ref().map_or("None".into(), |name| {
        format!("Some({})", string_literal(unraw(name)))
    });
    Variant {
        name: variant.name.clone().unwrap_or_default(),
        path: variant_path("Self", variant),
        docs: joined(vec![
            doc_lines(&alternative.docs),
            vec![format!(
                " {}",
                code_span(&alternative_text(analysis, alternative))
            )],
        ]),
        kind: format!(
            "{}, {variant_name}, &[{}]",
            string_literal(unraw(type_name)),
            field_names.join(", ")
        ),
        children: variant
            .fields
            .iter()
            .zip(kept(&alternative.items))
            .enumerate()
            .map(child)
            .collect_vec(),
        attributes: attributes.list.iter().map(attribute).collect_vec(),
        marker: None,
    }
}

/// `type_path`, with the variant's name if it has one.
pub fn variant_path(type_path: &str, variant: &tree::Variant) -> String {
    variant
        .name
        .as_ref()
        .map_or(type_path.to_string(), |name| format!("{type_path}::{name}"))
}

fn attribute_type(analysis: &Analysis, attribute: &Attribute, aliases: &mut Vec<Alias>) -> String {
    let is_shadowed =
        |name: &str| is_in_prelude(name) || analysis.semantics.user_names.is_declared(name);
    let mut generated = analysis
        .tree
        .node_types
        .iter()
        .map(|node_type| node_type.name.as_str());
    if !generated.any(|name| attribute.rust_type.mentions(name) && is_shadowed(name)) {
        return embedded::inline(&attribute.rust_type, Depth(2));
    }
    let name = format!("LlptAttribute{}", aliases.len() + 1);
    aliases.push(Alias {
        name: name.clone(),
        rust_type: embedded::inline(&attribute.rust_type, Depth::EMBEDDED),
    });
    format!("super::{name}<'a>")
}
