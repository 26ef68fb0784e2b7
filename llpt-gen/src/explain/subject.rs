//! A grammar and its parser, with what examples are made from.

use super::derivation::MAX_TOKENS;
use crate::bnf::{Bnf, Symbol};
use crate::grammar::{self, Grammar, ItemKind};
use crate::ids::{StateId, TerminalId};
use crate::lists::{self, CollectVec};
use crate::lr::{Item, Parser};
use crate::scanner::samples::Samples;
use crate::source::Place;

pub struct Subject<'s> {
    pub grammar: &'s Grammar,
    pub bnf: &'s Bnf,
    pub parser: &'s Parser,
    pub samples: &'s Samples<'s>,
}

impl Subject<'_> {
    /// `start`, and the LR(0) state after each symbol of `path`.
    pub fn states_along(&self, start: StateId, path: &[Symbol]) -> Vec<StateId> {
        let mut states: Vec<StateId> = vec![start];
        for (index, &symbol) in path.iter().enumerate() {
            states.push(self.parser.cores.states[states[index]].after(symbol));
        }
        states
    }

    /// The shortest text of `path` and a dot, unless that is too long to show.
    pub fn input_along(&self, path: &[Symbol]) -> Option<String> {
        let length = self.bnf.shortest.length(path);
        (length <= MAX_TOKENS).then(|| {
            self.samples
                .input(&self.bnf.shortest.tokens(self.bnf, path), length)
        })
    }

    /// Where the `terminal` after the dot of `item` is written, unless options leave that in doubt.
    pub fn place_in(&self, item: Item, terminal: TerminalId) -> Option<Place> {
        let production = &self.bnf.productions[item.production];
        let alternative = &self.grammar.alternatives[production.alternative];
        let wanted = grammar::Symbol::Terminal(terminal);
        let mut waiting: Vec<&grammar::Item> = alternative.items.iter().collect_vec();
        let mut places: Vec<Place> = Vec::new();
        while let Some(item) = waiting.pop() {
            match &item.kind {
                ItemKind::Symbols(symbols) if symbols.choices.contains(&wanted) => {
                    places.push(item.place)
                }
                ItemKind::Group(group) => {
                    waiting.extend(&group.items);
                    if group
                        .separator
                        .iter()
                        .any(|choices| choices.contains(&wanted))
                    {
                        places.push(item.place);
                    }
                }
                _ => {}
            }
        }
        lists::sort_by(&mut places, Place::cmp);
        let count = |symbols: &[Symbol]| {
            symbols
                .iter()
                .filter(|&&own| own == Symbol::Terminal(terminal))
                .count()
        };
        let earlier = count(&production.right[..item.dot as usize]);
        (count(&production.right) == places.len()).then(|| places[earlier])
    }
}
