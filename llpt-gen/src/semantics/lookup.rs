//! Which child a `$` reference means.

use crate::grammar::ItemKind;
use crate::names::unraw;
use crate::tree::Child;

/// `$name`, `$name#2` or `$"pattern"`, taken apart.
#[derive(Clone, Copy)]
pub struct Reference<'t> {
    /// The name, or the pattern with its quotes.
    pub name: &'t str,
    pub number: Option<usize>,
}

impl<'t> Reference<'t> {
    pub fn parse(token: &'t str) -> Self {
        let text = unraw(&token[1..]);
        match text.rsplit_once('#') {
            Some((name, digits)) if digits.bytes().all(|digit| digit.is_ascii_digit()) => Self {
                name,
                number: Some(digits.parse().unwrap_or(usize::MAX)),
            },
            _ => Self {
                name: text,
                number: None,
            },
        }
    }
}

/// A child, as the index of one at each level from a list of children down.
pub struct Found {
    pub path: Vec<usize>,
    /// How much of the path leads to a field of the reference's name.
    pub field_depth: Option<usize>,
}

/// A field and a symbol have the name, and are different children.
pub struct Ambiguous;

pub fn find(children: &[Child<'_>], reference: Reference<'_>) -> Result<Option<Found>, Ambiguous> {
    let is_symbol = |child: &Child<'_>| match (&child.item.kind, reference.name.strip_prefix('"')) {
        (ItemKind::Symbols(symbols), Some(pattern)) => symbols
            .patterns
            .iter()
            .any(|own| pattern.strip_suffix('"') == Some(own)),
        (ItemKind::Symbols(symbols), None) => symbols.name.as_deref() == Some(reference.name),
        _ => false,
    };
    let is_field =
        |child: &Child<'_>| child.name == reference.name || child.identifier() == reference.name;
    let symbols = paths(children, &is_symbol);
    if let Some(number) = reference.number {
        let path = number
            .checked_sub(1)
            .and_then(|index| symbols.into_iter().nth(index));
        return Ok(path.map(|path| Found {
            path,
            field_depth: None,
        }));
    }
    let symbol = symbols.into_iter().next();
    let Some(field) = children.iter().position(is_field) else {
        let path = symbol.or_else(|| paths(children, &is_field).into_iter().next());
        return Ok(path.map(|path| Found {
            path,
            field_depth: None,
        }));
    };
    let path = match symbol {
        Some(path) if path[0] == field => path,
        Some(_) => return Err(Ambiguous),
        None => with_namesakes(children, field),
    };
    Ok(Some(Found {
        path,
        field_depth: Some(1),
    }))
}

/// A list that is named after its one child shares the name with it.
fn with_namesakes(children: &[Child<'_>], index: usize) -> Vec<usize> {
    let mut path = vec![index];
    let mut child = &children[index];
    while let [only] = child.inner.as_slice()
        && (child.item.name.is_none() || only.name == child.name)
    {
        path.push(0);
        child = only;
    }
    path
}

/// The paths of all children that pass `test`, at any depth, in the order of the text.
fn paths(children: &[Child<'_>], test: &dyn Fn(&Child<'_>) -> bool) -> Vec<Vec<usize>> {
    let mut found: Vec<Vec<usize>> = Vec::new();
    for (index, child) in children.iter().enumerate() {
        if test(child) {
            found.push(vec![index]);
        }
        for mut path in paths(&child.inner, test) {
            path.insert(0, index);
            found.push(path);
        }
    }
    found
}
