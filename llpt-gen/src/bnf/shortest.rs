//! The fewest tokens that each symbol derives, by Knuth's generalisation of Dijkstra's algorithm (1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bnf::{Bnf, Symbol};
use crate::ids::{NonterminalId, ProductionId, TerminalId};
use crate::lists::CollectVec;

/// Lengths can double with each rule, so they stop here.
const MAX_LENGTH: usize = 1 << 20;

/// By nonterminal, its least length and the production that gives it.
#[derive(Default)]
pub struct Shortest(Vec<(usize, ProductionId)>);

impl Shortest {
    pub(super) fn new(bnf: &Bnf) -> Self {
        let mut shortest = Self(vec![(MAX_LENGTH, ProductionId(0)); bnf.nonterminals.len()]);
        let mut is_known = vec![false; bnf.nonterminals.len()];
        let mut users: Vec<Vec<ProductionId>> = vec![Vec::new(); bnf.nonterminals.len()];
        let mut missing: Vec<usize> = vec![0; bnf.productions.len()];
        let mut ready: BinaryHeap<Reverse<(usize, usize)>> = BinaryHeap::new();
        for (index, production) in bnf.productions.iter().enumerate() {
            for &symbol in &production.right {
                if let Symbol::Nonterminal(nonterminal) = symbol {
                    users[nonterminal].push(ProductionId::new(index));
                    missing[index] += 1;
                }
            }
            if missing[index] == 0 {
                ready.push(Reverse((shortest.length(&production.right), index)));
            }
        }
        while let Some(Reverse((length, index))) = ready.pop() {
            let left = bnf.productions[index].left;
            if std::mem::replace(&mut is_known[left], true) {
                continue;
            }
            shortest.0[left] = (length, ProductionId::new(index));
            for &user in &users[left] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    let length = shortest.length(&bnf.productions[user].right);
                    ready.push(Reverse((length, user.index())));
                }
            }
        }
        shortest
    }

    pub fn production(&self, nonterminal: NonterminalId) -> ProductionId {
        self.0[nonterminal].1
    }

    pub fn length(&self, symbols: &[Symbol]) -> usize {
        let mut length = 0;
        for &symbol in symbols {
            let own = match symbol {
                Symbol::Terminal(_) => 1,
                Symbol::Nonterminal(nonterminal) => self.0[nonterminal].0,
            };
            length = MAX_LENGTH.min(length + own);
        }
        length
    }

    /// The tokens of `symbols`, whose length the caller has found small.
    pub fn tokens(&self, bnf: &Bnf, symbols: &[Symbol]) -> Vec<TerminalId> {
        let mut tokens: Vec<TerminalId> = Vec::new();
        let mut waiting: Vec<Symbol> = symbols.iter().rev().copied().collect_vec();
        while let Some(symbol) = waiting.pop() {
            match symbol {
                Symbol::Terminal(terminal) => tokens.push(terminal),
                Symbol::Nonterminal(nonterminal) => match self.0[nonterminal] {
                    (0, _) => {}
                    (_, best) => waiting.extend(bnf.productions[best].right.iter().rev()),
                },
            }
        }
        tokens
    }
}
