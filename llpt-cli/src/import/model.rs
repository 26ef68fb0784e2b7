//! A grammar as the readers give it: plain productions, in the order of the file.

use std::collections::BTreeMap;

use llpt_gen::tools::source::Place;

/// An index into [`Grammar::symbols`].
pub type SymbolId = usize;

#[derive(Default)]
pub struct Grammar {
    /// The comment that the file begins with, which often holds its licence.
    pub heading: Vec<String>,
    pub symbols: Vec<Symbol>,
    /// Each with its directive, the weakest first.
    pub levels: Vec<(&'static str, Vec<SymbolId>)>,
    pub starts: Vec<SymbolId>,
    /// By the directive of LLPT.
    pub expectations: BTreeMap<&'static str, (u32, Place)>,
    pub rules: Vec<Rule>,
    pub losses: Vec<Loss>,
}

pub struct Symbol {
    /// As in the file. A token that is only ever quoted has none.
    pub name: Option<String>,
    /// What a token matches, where the file tells.
    pub text: Option<String>,
    pub is_token: bool,
    /// Where it is first written.
    pub place: Place,
}

/// Alternatives that stand together. A symbol may have several such rules.
pub struct Rule {
    pub left: SymbolId,
    pub comments: Vec<String>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub struct Alternative {
    pub items: Vec<Item>,
    pub precedence: Option<SymbolId>,
    pub label: Option<String>,
    pub comments: Vec<String>,
    pub place: Place,
    /// Then it is written as a comment.
    pub is_left_out: bool,
}

pub enum Item {
    Symbol {
        symbol: SymbolId,
        field: Option<String>,
    },
    /// One in the middle. The action at the end leaves no trace.
    Action,
}

/// Something that could not be carried over as it was.
#[derive(Debug)]
pub struct Loss {
    pub place: Place,
    pub message: String,
}

impl Grammar {
    pub fn lose(&mut self, place: Place, message: impl Into<String>) {
        let message: String = message.into();
        self.losses.push(Loss { place, message });
    }

    pub fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        self.symbols.len() - 1
    }

    /// The alternatives that are not left out, each with its left side.
    pub fn productions(&self) -> impl Iterator<Item = (SymbolId, &Alternative)> {
        self.rules.iter().flat_map(|rule| {
            let kept = rule.alternatives.iter().filter(|each| !each.is_left_out);
            kept.map(|alternative| (rule.left, alternative))
        })
    }
}

impl Symbol {
    /// What messages call it.
    pub fn shown(&self) -> &str {
        self.name.as_ref().or(self.text.as_ref()).map_or("", |s| s)
    }
}

impl Alternative {
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = SymbolId> {
        self.items.iter().filter_map(|item| match item {
            Item::Symbol { symbol, .. } => Some(*symbol),
            Item::Action => None,
        })
    }
}
