//! The names that `%{ %}` and the part after the second `%%` bring into scope.

use indexmap::{IndexMap, IndexSet};

use super::glob_names;
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::Grammar;
use crate::syntax::rust::{RustCode, RustKind, RustToken, bracket_pairs};
use crate::tree::TreeModel;

/// The keywords that are followed by the name of an item.
const ITEM_KEYWORDS: [&str; 9] = [
    "const", "enum", "fn", "mod", "static", "struct", "trait", "type", "union",
];

/// The generated modules.
const MODULES: [&str; 6] = [
    "detailed",
    "owned",
    "statements",
    "symbols",
    "tree",
    "visit",
];

/// The top-level names. Those that a macro brings are not seen.
#[derive(Default)]
pub struct UserNames {
    /// Each with whether it is `pub`.
    declared: IndexMap<String, bool>,
    /// The names of node types that a `*` must have brought too.
    from_globs: IndexSet<String>,
    has_glob: bool,
}

impl UserNames {
    pub fn collect(grammar: &Grammar, tree: &TreeModel, diagnostics: &mut Diagnostics) -> Self {
        let (settings, mut names) = (&grammar.settings, Self::default());
        for (name, is_public) in settings
            .prologue
            .iter()
            .chain(&settings.epilogue)
            .flat_map(declared)
        {
            if name.is("tree") && !names.is_declared("tree") {
                let help = "rename it, or import it `as` another name";
                diagnostics.report(
                    Code::DuplicateName,
                    name.place,
                    "`tree` is the module of the generated types",
                    help,
                );
            }
            names.has_glob |= name.is("*");
            *names.declared.entry(name.text.clone()).or_default() |= is_public;
        }
        if names.has_glob {
            for name in glob_names::used_otherwise(grammar, tree) {
                names.from_globs.insert(name.to_string());
            }
        }
        names
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.declared.contains_key(name) || self.is_from_glob(name)
    }

    pub fn is_from_glob(&self, name: &str) -> bool {
        self.from_globs.contains(name)
    }

    /// Whether `name` is declared, or a `*` could have brought it.
    pub fn may_be_declared(&self, name: &str) -> bool {
        self.has_glob || self.is_declared(name)
    }

    pub fn is_public(&self, name: &str) -> bool {
        self.declared.get(name) == Some(&true)
    }
}

fn declared(code: &RustCode) -> Vec<(&RustToken, bool)> {
    let (tokens, pairs) = (&code.tokens, bracket_pairs(&code.tokens));
    let mut names: Vec<(&RustToken, bool)> = Vec::new();
    let (mut is_public, mut is_in_use) = (false, false);
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let next = tokens.get(index + 1).map_or("", |next| next.text.as_str());
        let follows_keyword = index > 0 && ITEM_KEYWORDS.contains(&tokens[index - 1].text.as_str());
        if token.kind == RustKind::Open && !is_in_use {
            is_public &= !token.is("{");
            index = pairs[index];
        } else if token.is(";") {
            (is_public, is_in_use) = (false, false);
        } else if token.is("pub") {
            is_public = true;
        } else if token.is("use") && next != "<" {
            is_in_use = true;
        } else if (token.kind == RustKind::Identifier || is_in_use && token.is("*"))
            && (follows_keyword || is_in_use && [",", ";", "}"].contains(&next))
        {
            // A function or a constant does not get in the way of a module.
            let is_value = ["fn", "const", "static"].contains(&tokens[index - 1].text.as_str());
            let is_beside_module = is_value && MODULES.contains(&token.text.as_str());
            names.extend((!is_beside_module).then_some((token, is_public)));
        }
        index += 1;
    }
    names
}
