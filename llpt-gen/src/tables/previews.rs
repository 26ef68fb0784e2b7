//! The tables that let the parser pass over many reductions in one lookup.
//!
//! Suppose that `primary` has been reduced in the state after `'('`, and `')'` comes next. The
//! chain rules up to `expr` leave the `'('` on the stack, and then `')'` is shifted. All of that
//! follows from the state, the nonterminal and the terminal, so it is worked out here: the parser
//! goes straight to `expr`, and a lookahead check straight to its verdict. After `expr '+'` instead,
//! the verdict is the reduction that takes the `'+'` off, and the check goes on below it.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};
use llpt_runtime::__private::{self as runtime, Previews as Byte};

use super::packing::{Row, SparseTable, pack};
use crate::ids::{NonterminalId, StateId};
use crate::lists::CollectVec;
use crate::lr::{Parser, State};

/// Beyond this many cells, worked out or kept, previews are left out and the parser makes every move.
const MAX_WORKED_OUT_CELLS: usize = 1 << 19;
const MAX_KEPT_CELLS: usize = 1 << 17;
/// A longer chain of productions with one symbol each is left to the LR tables.
const MAX_CHAIN_LENGTH: usize = 64;
/// The terminal causes no chain rule.
const NO_CHAIN: u8 = b'.';

/// An owned [`runtime::Previews`].
#[derive(Default)]
pub struct Previews {
    pub rows: SparseTable,
    pub verdicts: Vec<u8>,
    pub reductions: Vec<(u32, u32)>,
    pub chains: Vec<u8>,
    pub chain_ends: Vec<u32>,
}

/// What the previews are worked out from.
pub struct Source<'s> {
    pub parser: &'s Parser,
    pub productions: &'s [runtime::Production],
    pub action: &'s dyn Fn(StateId, u32) -> runtime::Action,
    pub terminal_count: usize,
    pub nonterminal_count: usize,
}

/// The nonterminals that a state reduces its top symbol alone to, each with the row that it leads to.
type Successors = Vec<(u32, Option<usize>)>;

struct Builder<'b> {
    source: &'b Source<'b>,
    /// By terminal, its verdict and the end of its chain rules.
    rows: IndexSet<Vec<[u8; 2]>>,
    /// Many states have the same states above them, and so share a row without working it out.
    known: IndexMap<(StateId, Successors), usize>,
    /// The rows of the state at hand, by the target of each goto.
    own: IndexMap<StateId, usize>,
    reductions: IndexSet<(u32, u32)>,
    chain_ends: IndexSet<u32>,
    /// Whether one chain rule ever follows another.
    has_runs: bool,
}

pub fn build(source: &Source<'_>) -> Previews {
    let mut builder = Builder {
        source,
        rows: IndexSet::new(),
        known: IndexMap::new(),
        own: IndexMap::new(),
        reductions: IndexSet::new(),
        chain_ends: IndexSet::new(),
        has_runs: false,
    };
    let width = source.terminal_count;
    let mut starts: Vec<Vec<(u32, u32)>> = vec![Vec::new(); source.nonterminal_count];
    for (number, state) in (0..).zip(&source.parser.states) {
        builder.own.clear();
        for &(nonterminal, target) in &state.gotos {
            let row = builder.row(state, target, 0);
            starts[nonterminal].push((number, (row * width) as u32));
            if builder.known.len() * width > MAX_WORKED_OUT_CELLS
                || builder.rows.len() * width > MAX_KEPT_CELLS
            {
                return Previews::default();
            }
        }
    }
    let cells = || builder.rows.iter().flatten();
    Previews {
        rows: pack(
            &starts
                .into_iter()
                .map(Row::with_commonest_default)
                .collect_vec(),
        ),
        verdicts: cells().map(|&[verdict, _]| verdict).collect_vec(),
        chains: cells()
            .filter(|_| builder.has_runs)
            .map(|&[_, chain]| chain)
            .collect_vec(),
        chain_ends: builder
            .chain_ends
            .into_iter()
            .filter(|_| builder.has_runs)
            .collect_vec(),
        reductions: builder.reductions.into_iter().collect_vec(),
    }
}

impl Builder<'_> {
    /// The number of the row for the state `top`, which a goto of `below` leads to.
    fn row(&mut self, below: &State, top: StateId, depth: usize) -> usize {
        if let Some(&row) = self.own.get(&top) {
            return row;
        }
        let mut successors: Successors = Vec::new();
        for (production, _) in &self.source.parser.states[top].reductions {
            let production = self.source.productions[production.index()];
            if production.length == 1 {
                let next = below.goto(NonterminalId(production.nonterminal));
                let next = next.filter(|_| depth < MAX_CHAIN_LENGTH);
                successors.push((
                    production.nonterminal,
                    next.map(|next| self.row(below, next, depth + 1)),
                ));
            }
        }
        let key = (top, successors);
        let row = self.known.get(&key).copied().unwrap_or_else(|| {
            let terminals = 0..self.source.terminal_count as u32;
            let cells = terminals
                .map(|terminal| self.cell(top, &key.1, terminal))
                .collect_vec();
            let (row, _) = self.rows.insert_full(cells);
            self.known.insert(key, row);
            row
        });
        self.own.insert(top, row);
        row
    }

    fn cell(&mut self, top: StateId, successors: &Successors, terminal: u32) -> [u8; 2] {
        let action = (self.source.action)(top, terminal);
        if action == runtime::Action::ERROR {
            return [Byte::REJECTED, NO_CHAIN];
        } else if !action.is_reduce() {
            return [Byte::SHIFTED, NO_CHAIN];
        }
        let runtime::Production {
            nonterminal,
            length,
        } = self.source.productions[action.operand() as usize];
        if length != 1 {
            let verdict = (length.checked_sub(1))
                .and_then(|count| letter(&mut self.reductions, (nonterminal, count)));
            return [verdict.unwrap_or(Byte::UNKNOWN), NO_CHAIN];
        }
        let successor = successors.iter().find(|&&(own, _)| own == nonterminal);
        let [verdict, chain] = match successor {
            Some(&(_, Some(row))) => self.rows[row][terminal as usize],
            _ => [Byte::UNKNOWN, NO_CHAIN],
        };
        match (action.is_chain(), chain) {
            (false, _) => [verdict, NO_CHAIN],
            (true, NO_CHAIN) => [
                verdict,
                letter(&mut self.chain_ends, nonterminal).unwrap_or(NO_CHAIN),
            ],
            (true, _) => {
                self.has_runs = true;
                [verdict, chain]
            }
        }
    }
}

/// The byte that stands for `meaning` among `meanings`, while there are bytes left.
fn letter<T: Copy + Eq + Hash>(meanings: &mut IndexSet<T>, meaning: T) -> Option<u8> {
    if meanings.len() <= usize::from(u8::MAX - Byte::FIRST_LETTER) {
        meanings.insert(meaning);
    }
    Some(Byte::FIRST_LETTER + meanings.get_index_of(&meaning)? as u8)
}
