//! What recovery needs to end any phrase with the least text.

use crate::bnf::{Bnf, Role, Symbol};
use crate::grammar::Grammar;
use crate::ids::{NonterminalId, TerminalId};
use crate::lists::{self, CollectVec};
use crate::lr::{Item, Parser};
use crate::scanner::samples::Samples;

/// An owned [`llpt_runtime::__private::Outline`].
pub struct Outline {
    pub exits: Vec<(u32, u32, u32)>,
    pub offsets: Vec<u32>,
    pub symbols: Vec<u32>,
    pub shortest: Vec<u32>,
    pub list_states: Vec<u32>,
    /// By terminal, the text that it has when it is inserted.
    pub samples: Vec<String>,
}

impl Outline {
    pub(super) fn new(
        grammar: &Grammar,
        bnf: &Bnf,
        samples: &Samples<'_>,
        parser: &Parser,
    ) -> Self {
        let terminal_count = grammar.vocabulary.terminals.len();
        let mut exits: Vec<(u32, u32, u32)> = Vec::new();
        for (number, state) in (0..).zip(&parser.states) {
            for item in exits_of(bnf, &parser.cores.states[state.core].kernel) {
                exits.push((number, item.production.0, item.dot));
            }
        }
        let number = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => terminal.0,
            Symbol::Nonterminal(nonterminal) => terminal_count as u32 + nonterminal.0,
        };
        // A rule that begins with itself is a list as yacc users write one.
        let is_list: Vec<bool> = NonterminalId::all(bnf.nonterminals.len())
            .map(|id| is_list(bnf, id))
            .collect_vec();
        let mut list_states: Vec<u32> = Vec::new();
        for state in &parser.states {
            for &(nonterminal, target) in &state.gotos {
                if is_list[nonterminal] {
                    list_states.push(target.0);
                }
            }
        }
        list_states.sort_unstable();
        list_states.dedup();
        let (mut offsets, mut symbols): (Vec<u32>, Vec<u32>) = (Vec::new(), Vec::new());
        for production in &bnf.productions {
            offsets.push(symbols.len() as u32);
            for symbol in &production.right {
                symbols.push(number(symbol));
            }
        }
        Self {
            exits,
            offsets,
            symbols,
            shortest: NonterminalId::all(bnf.nonterminals.len())
                .map(|id| bnf.shortest.production(id).0)
                .collect_vec(),
            list_states,
            samples: TerminalId::all(terminal_count)
                .map(|terminal| samples.text(terminal, 0))
                .collect_vec(),
        }
    }
}

/// An expression also begins with itself, but it ends with itself too.
fn is_list(bnf: &Bnf, id: NonterminalId) -> bool {
    let own = Symbol::Nonterminal(id);
    let mut rights = bnf.nonterminals[id]
        .productions
        .iter()
        .map(|&production| &bnf.productions[production].right);
    bnf.nonterminals[id].role == Role::List
        || rights.clone().any(|right| right.first() == Some(&own))
            && rights.all(|right| right.last() != Some(&own))
}

/// An item that takes the state below off the stack too is always a step forward.
fn exits_of(bnf: &Bnf, kernel: &[Item]) -> Vec<Item> {
    if let Some(start) = kernel
        .first()
        .filter(|item| item.production.index() < bnf.start_count)
    {
        return match (start.dot, start.rest(bnf)) {
            (0, [Symbol::Nonterminal(rule), ..]) => vec![Item {
                production: bnf.shortest.production(*rule),
                dot: 0,
            }],
            _ => Vec::new(),
        };
    }
    let mut items: Vec<Item> = kernel.to_vec();
    lists::sort_by_key(&mut items, |item| bnf.shortest.length(item.rest(bnf)));
    if let Some(&deep) = items.iter().find(|item| item.dot > 1) {
        return vec![deep];
    }
    let mut lefts: Vec<NonterminalId> = Vec::new();
    items.retain(|item| {
        let production = &bnf.productions[item.production];
        let is_new = production.right[0] != Symbol::Nonterminal(production.left)
            && !lefts.contains(&production.left);
        lefts.push(production.left);
        is_new
    });
    items
}
