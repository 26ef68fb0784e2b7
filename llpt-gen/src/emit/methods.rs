//! Methods, and the functions that compute attributes, as the templates show them.

use super::embedded::{Depth, block, body, inline};
use super::layout::{doc_lines, field_entry};
use super::types::{self, Site, rust_type, variant_path};
use crate::ids::NodeTypeId;
use crate::lists::{self, CollectVec};
use crate::names::{identifier, string_literal};
use crate::pipeline::Analysis;
use crate::semantics::{self, Binding};
use crate::syntax::rust::RustCode;
use crate::tree::NodeType;

/// The `impl` of one node type.
pub struct Implementation {
    pub type_name: String,
    pub methods: Vec<Method>,
    pub constructors: Vec<Constructor>,
    /// The type of each attribute that may borrow, and the message for when it needs dropping.
    pub borrowing: Vec<(String, String)>,
}

pub struct Method {
    pub docs: Vec<String>,
    pub annotations: Vec<String>,
    pub signature: String,
    /// Whether it has one body for every node, and so needs no `match`.
    pub is_single: bool,
    pub arms: Vec<Arm>,
    pub cache: Option<Cache>,
}

/// How a `#[cached]` method finds its fields.
pub struct Cache {
    /// By variant.
    pub patterns: Vec<String>,
    /// The method's name, as a string literal.
    pub name: String,
}

pub struct Arm {
    pub pattern: String,
    pub binds_fields: bool,
    /// A `let` for each parameter that the body has its own name for.
    pub arguments: Vec<String>,
    pub body: String,
}

/// Builds a node that has attributes.
pub struct Constructor {
    pub name: String,
    pub parameters: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub path: String,
    pub fields: Vec<String>,
}

pub struct Attribute {
    pub variable: String,
    pub rust_type: String,
    pub value: String,
}

pub fn implementations(analysis: &Analysis) -> Vec<Implementation> {
    let of_type = |id: NodeTypeId| {
        let (node_type, family) = (
            &analysis.tree.node_types[id],
            &analysis.semantics.families[id],
        );
        let with_attributes = (0..node_type.variants.len())
            .filter(|&variant| !family.attributes[variant].list.is_empty());
        let attributes = family
            .attributes
            .iter()
            .flat_map(|attributes| &attributes.list);
        let borrowing = attributes
            .filter(|attribute| attribute.borrows())
            .map(|attribute| {
                let owner = match &attribute.cache_of {
                    Some(method) => format!("what `{method}` caches"),
                    None => format!("the attribute `{}`", attribute.field),
                };
                let message = format!("{owner} needs dropping, so its type must be 'static");
                (
                    inline(&attribute.rust_type, Depth::EMBEDDED),
                    string_literal(&message),
                )
            });
        let mut borrowing: Vec<(String, String)> = borrowing.collect_vec();
        lists::sort_distinct(&mut borrowing);
        Implementation {
            borrowing,
            type_name: node_type.name.clone(),
            methods: family
                .methods
                .iter()
                .map(|each| method(node_type, each))
                .collect_vec(),
            constructors: with_attributes
                .map(|variant| constructor(analysis, id, variant))
                .collect_vec(),
        }
    };
    let all = NodeTypeId::all(analysis.tree.node_types.len()).map(of_type);
    all.filter(|each| !each.methods.is_empty() || !each.constructors.is_empty())
        .collect_vec()
}

/// The fields of a struct pattern, each with a comma after it.
pub fn field_patterns(bindings: &[Binding]) -> String {
    let pattern =
        |binding: &Binding| match (binding.is_attribute, binding.field == binding.variable) {
            (false, _) => format!("{}, ", field_entry(&binding.field, &binding.variable)),
            (true, true) => format!("ref {}, ", binding.field),
            (true, false) => format!("{}: ref {}, ", binding.field, binding.variable),
        };
    bindings.iter().map(pattern).collect()
}

fn method(node_type: &NodeType, method: &semantics::Method) -> Method {
    let text = |code: &RustCode| inline(code, Depth::EMBEDDED);
    let signature = &method.signature;
    let others = signature
        .parameters
        .iter()
        .map(|(pattern, rust_type)| format!("{}: {}", text(pattern), text(rust_type)));
    let parameters: Vec<String> = signature
        .receiver
        .iter()
        .map(text)
        .chain(others)
        .collect_vec();
    let is_single = method.arms.len() == 1;
    let arm = |arm: &semantics::Arm| Arm {
        pattern: arm.variant.map_or("_".into(), |variant| {
            format!(
                "{} {{ {}.. }}",
                variant_path("Self", &node_type.variants[variant]),
                field_patterns(&arm.bindings)
            )
        }),
        binds_fields: !arm.bindings.is_empty(),
        arguments: arm
            .arguments
            .iter()
            .map(|(pattern, rust_type, argument)| {
                // Rust allows no `impl Trait` in the type of a `let`.
                if rust_type.mentions("impl") {
                    format!("let {} = {argument};", text(pattern))
                } else {
                    format!("let {}: {} = {argument};", text(pattern), text(rust_type))
                }
            })
            .collect_vec(),
        body: body(&arm.body, if is_single { 12 } else { 20 }),
    };
    let cache = |semantics::Cache { value, progress }: &semantics::Cache| {
        let fields = format!("{value}: llpt_value, {progress}: llpt_progress, span: llpt_span");
        let variants = node_type.variants.iter();
        let paths = variants.map(|variant| variant_path("Self", variant));
        Cache {
            patterns: paths
                .map(|path| format!("{path} {{ {fields}, .. }}"))
                .collect_vec(),
            name: string_literal(&method.name),
        }
    };
    // A parameter that is `mut` in a shared signature need not be changed by every body.
    let own_patterns = method
        .arms
        .iter()
        .flat_map(|arm| &arm.arguments)
        .map(|(pattern, ..)| pattern);
    let mut patterns = signature
        .parameters
        .iter()
        .map(|(pattern, _)| pattern)
        .chain(own_patterns);
    let allowance = patterns
        .any(|pattern| pattern.mentions("mut"))
        .then(|| "#[allow(unused_mut)]".to_string());
    let default_docs = || {
        vec![format!(
            " The grammar's method `{}`.",
            identifier(&method.name)
        )]
    };
    Method {
        docs: if signature.docs.is_empty() {
            default_docs()
        } else {
            doc_lines(&signature.docs)
        },
        annotations: signature
            .annotations
            .iter()
            .map(text)
            .chain(allowance)
            .collect_vec(),
        signature: format!(
            "{}({}) {}",
            text(&signature.head),
            parameters.join(", "),
            text(&signature.tail)
        )
        .trim_end()
        .to_string(),
        is_single,
        arms: method.arms.iter().map(arm).collect_vec(),
        cache: method.cache.as_ref().map(cache),
    }
}

/// The name of the function that builds a variant with attributes.
pub fn constructor_name(variant: usize) -> String {
    format!("llpt_build_{}", variant + 1)
}

fn constructor(analysis: &Analysis, id: NodeTypeId, index: usize) -> Constructor {
    let variant = &analysis.tree.node_types[id].variants[index];
    let attributes = &analysis.semantics.families[id].attributes[index];
    let children = || variant.fields.iter().zip(&attributes.child_variables);
    let parameters = children().map(|(field, variable)| {
        format!(
            "{variable}: {}",
            rust_type(analysis, &field.field_type, Site::Embedded)
        )
    });
    let attribute = |attribute: &semantics::Attribute| {
        let value = attribute.value.as_ref().map(|value| block(value, 16));
        Attribute {
            variable: attribute.variable.clone(),
            rust_type: inline(&attribute.rust_type, Depth::EMBEDDED),
            value: value.unwrap_or("::core::default::Default::default()".into()),
        }
    };
    let fields = children()
        .map(|(field, variable)| field_entry(&field.name, variable))
        .chain(
            attributes
                .list
                .iter()
                .map(|attribute| field_entry(&attribute.field, &attribute.variable)),
        )
        .chain([field_entry("span", &attributes.span_variable)])
        .chain(
            types::marker(analysis, id, index)
                .map(|marker| format!("{marker}: ::core::marker::PhantomData")),
        );
    Constructor {
        name: constructor_name(index),
        parameters: parameters
            .chain([format!("{}: llpt_runtime::Span", attributes.span_variable)])
            .collect_vec(),
        attributes: attributes.list.iter().map(attribute).collect_vec(),
        path: variant_path("Self", variant),
        fields: fields.collect_vec(),
    }
}
