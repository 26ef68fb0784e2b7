//! The kept children of an alternative or of an element, and their names.

use indexmap::IndexMap;

use crate::grammar::{Item, ItemKind, kept};
use crate::lists::CollectVec;
use crate::names::{identifier, snake_case};

/// A kept item, with the name of its field.
pub struct Child<'g> {
    /// Not yet made fit for Rust.
    pub name: String,
    pub item: &'g Item,
    /// For a list or an option, the children of an element.
    pub inner: Vec<Child<'g>>,
}

/// The children among `items`. Two may end up with one name, which the caller reports.
pub fn children(items: &[Item]) -> Vec<Child<'_>> {
    let mut counts: IndexMap<String, usize> = IndexMap::new();
    for item in kept(items) {
        if let Some(name) = &item.name {
            counts.insert(name.text.clone(), 1);
        }
    }
    let named = |item| {
        let Item { kind, name, .. }: &Item = item;
        let inner = match kind {
            ItemKind::Group(group) => children(&group.items),
            _ => Vec::new(),
        };
        if let Some(name) = name {
            return Child {
                name: name.text.clone(),
                item,
                inner,
            };
        }
        let stem: String = match (kind, inner.as_slice()) {
            (ItemKind::Symbols(symbols), _) => {
                symbols.name.as_deref().map_or("token".into(), snake_case)
            }
            (_, [only]) => only.name.clone(),
            _ => "items".into(),
        };
        let count = counts.entry(stem.clone()).or_default();
        *count += 1;
        let name = if *count == 1 {
            stem
        } else {
            format!("{stem}_{count}")
        };
        Child { name, item, inner }
    };
    kept(items).map(named).collect_vec()
}

impl Child<'_> {
    /// The field's name in Rust.
    pub fn identifier(&self) -> String {
        field_identifier(&self.name)
    }
}

/// The Rust name of a child or an attribute, which leaves `span` to the node's own.
pub fn field_identifier(name: &str) -> String {
    if name == "span" {
        "span_".into()
    } else {
        identifier(name)
    }
}
