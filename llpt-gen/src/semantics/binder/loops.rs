//! `[ … ; ]` becomes a loop over the list whose children it mentions.

use super::{Binder, Level, error};
use crate::diagnostic::Diagnostic;
use crate::grammar::{ItemKind, Repeat};
use crate::lists::{self, CollectVec};
use crate::semantics::lookup::{self, Reference};
use crate::syntax::rust::{RustKind, RustToken};
use crate::tree::Child;

/// A `[ … ; ]` that is being rewritten.
pub(super) struct OpenLoop {
    pub(super) header: usize,
    pub(super) close: usize,
    pub(super) source: String,
    pub(super) is_option: bool,
}

/// Outside a macro's input, `[ … ; ]` is no Rust, so it need not begin a statement to be ours.
pub(super) fn is_loop(tokens: &[RustToken], pairs: &[usize], index: usize) -> bool {
    let is_open = |open: usize| tokens[open].is("[") && (open == 0 || !tokens[open - 1].is("!"));
    // Elsewhere, `[ if … { …; } ]` could be an index whose last branch returns.
    let begins_statement =
        || index == 0 || ["{", "}", ";", "[", "]"].contains(&tokens[index - 1].text.as_str());
    // A block or a loop that ends in a statement needs no `;` after it.
    let ends_inner = |at: usize| {
        tokens[at].is("]") && is_open(pairs[at]) || tokens[at].is("}") && begins_statement()
    };
    let ends_in_statement = || {
        let mut inside = (index..pairs[index]).rev();
        let last = inside.find(|&at| !ends_inner(at));
        last.is_some_and(|last| tokens[last].is(";"))
    };
    is_open(index)
        && ends_in_statement()
        && tokens[index..pairs[index]]
            .iter()
            .any(|token| token.kind == RustKind::Reference)
}

impl Binder<'_, '_> {
    pub(super) fn open_loop(
        &mut self,
        tokens: &[RustToken],
        pairs: &[usize],
        header: usize,
    ) -> Result<OpenLoop, Box<Diagnostic>> {
        let close = pairs[header];
        let (mut own, mut nested): (Vec<Reference<'_>>, Vec<Reference<'_>>) =
            (Vec::new(), Vec::new());
        let mut nested_until = header;
        for index in header + 1..close {
            if index > nested_until && is_loop(tokens, pairs, index) {
                nested_until = pairs[index];
            } else if tokens[index].kind == RustKind::Reference && !tokens[index].is("$$") {
                let mentions = if index > nested_until {
                    &mut own
                } else {
                    &mut nested
                };
                mentions.push(Reference::parse(&tokens[index].text));
            }
        }
        let attempts = [
            self.groups_entered(&own),
            self.groups_entered(&nested),
            self.groups_holding(&own),
        ];
        let mut groups = attempts
            .into_iter()
            .find(|groups| !groups.is_empty())
            .unwrap_or_default();
        let is_option = |&(level, index): &(usize, usize)| matches!(&self.levels[level].children[index].item.kind, ItemKind::Group(group) if group.repeat == Repeat::Optional);
        if !groups.iter().all(is_option) {
            groups.retain(|group| !is_option(group));
        }
        let (Some(&(level, index)), 1) = (groups.first(), groups.len()) else {
            let (message, help) = match groups.len() {
                0 => (
                    "this `[ … ; ]` mentions no child of a list",
                    "mention one, as in `[ $stmt.run(); ]`, or remove the brackets",
                ),
                _ => (
                    "this `[ … ; ]` mentions the children of several lists",
                    "write a `for` loop over the list that is meant",
                ),
            };
            return Err(error(&tokens[header], message, help));
        };
        let open = OpenLoop {
            header,
            close,
            is_option: is_option(&(level, index)),
            source: self.child_variable(level, index),
        };
        let children = &self.levels[level].children[index].inner;
        self.levels
            .push(Level::new(children, children.len(), Some((level, index))));
        Ok(open)
    }

    /// The lists and options that `mentions` lead into.
    pub(super) fn groups_entered(&self, mentions: &[Reference<'_>]) -> Vec<(usize, usize)> {
        let found = mentions
            .iter()
            .filter_map(|&mention| self.locate(mention).ok().flatten());
        let inside = found.filter(|(level, found)| {
            found.path.len() > 1 && found.path[0] < self.levels[*level].visible
        });
        let mut groups: Vec<(usize, usize)> = inside
            .map(|(level, found)| (level, found.path[0]))
            .collect_vec();
        lists::sort_distinct(&mut groups);
        groups
    }

    /// The lists and options whose elements have a child of a name that is also used outside them.
    pub(super) fn groups_holding(&self, mentions: &[Reference<'_>]) -> Vec<(usize, usize)> {
        let Some(level) = self.levels.len().checked_sub(1) else {
            return Vec::new();
        };
        let holds = |child: &Child<'_>| {
            mentions
                .iter()
                .any(|&mention| matches!(lookup::find(&child.inner, mention), Ok(Some(_))))
        };
        let children = self.levels[level].visible().enumerate();
        children
            .filter(|(_, (child, _))| holds(child))
            .map(|(index, _)| (level, index))
            .collect_vec()
    }

    pub(super) fn close_loop(&mut self, open: &OpenLoop) -> String {
        let variables = self
            .levels
            .pop()
            .map(|level| level.variables)
            .unwrap_or_default();
        let names: Vec<&str> = variables
            .iter()
            .map(|variable| variable.as_deref().unwrap_or("_"))
            .collect_vec();
        let pattern = if let [only] = names.as_slice() {
            only.to_string()
        } else {
            format!("({})", names.join(", "))
        };
        if open.is_option {
            format!(
                "if let ::core::option::Option::Some({pattern}) = {} {{",
                open.source
            )
        } else {
            format!("for &{pattern} in {} {{", open.source)
        }
    }
}
