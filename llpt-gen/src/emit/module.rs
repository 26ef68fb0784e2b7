//! The file that people read.

use askama::Template;

use super::embedded::{Depth, block, inline};
use super::entry_points::EntryPoints;
use super::layout::wrapped;
use super::methods::{self, Implementation};
use super::types::{Alias, NodeType};
use crate::lists::CollectVec;
use crate::names::{comment_text, is_in_prelude, string_literal};
use crate::pipeline::Analysis;
use crate::source::Source;
use crate::syntax::rust::RustCode;

#[derive(Template)]
#[template(path = "llpt/module.rs.jinja", escape = "none")]
struct ModuleFile<'f> {
    source_name: String,
    version: &'static str,
    parser_file: String,
    exported: Names,
    /// What embedded Rust sees without a path.
    in_scope: Names,
    /// The `#![…]` of the prologues and the epilogue, which must come before any item.
    inner_attributes: Vec<String>,
    prologue: Vec<String>,
    epilogue: Option<String>,
    node_types: &'f [NodeType],
    has_attributes: bool,
    aliases: &'f [Alias],
    implementations: Vec<Implementation>,
    entry_points: &'f EntryPoints,
}

/// Generated names, as lists for `use`.
struct Names {
    types: String,
    functions: String,
    modules: String,
}

pub fn render(
    analysis: &Analysis,
    source: &Source,
    file_name: &str,
    entry_points: &EntryPoints,
    node_types: &[NodeType],
    aliases: &[Alias],
) -> String {
    let names = |is_wanted: &dyn Fn(&str) -> bool| {
        let list =
            |all: Vec<&str>| wrapped(all.into_iter().filter(|name| is_wanted(name)), ", ", 8);
        Names {
            types: list(
                node_types
                    .iter()
                    .map(|node_type| node_type.name.as_str())
                    .collect_vec(),
            ),
            functions: list(
                entry_points
                    .functions
                    .iter()
                    .map(|function| function.name.as_str())
                    .collect_vec(),
            ),
            modules: list(entry_points.modules(analysis)),
        }
    };
    let settings = &analysis.grammar.settings;
    let user_names = &analysis.semantics.user_names;
    let mut inner_attributes: Vec<String> = Vec::new();
    let mut items = |code: &RustCode| {
        let (attributes, items) = code.split_inner_attributes();
        inner_attributes.extend(attributes.iter().map(|own| inline(own, Depth::EMBEDDED)));
        block(&items, 4)
    };
    let prologue: Vec<String> = settings.prologue.iter().map(&mut items).collect_vec();
    let epilogue = settings.epilogue.as_ref().map(items);
    super::render(&ModuleFile {
        source_name: comment_text(source.name()),
        version: env!("CARGO_PKG_VERSION"),
        parser_file: string_literal(&format!("{file_name}{}", super::PARSER_SUFFIX)),
        exported: names(&|name| !user_names.is_public(name)),
        in_scope: names(&|name| !is_in_prelude(name) && !user_names.is_from_glob(name)),
        inner_attributes,
        prologue,
        epilogue,
        has_attributes: node_types
            .iter()
            .flat_map(|node_type| &node_type.variants)
            .any(|variant| !variant.attributes.is_empty()),
        node_types,
        aliases,
        implementations: methods::implementations(analysis),
        entry_points,
    })
}
