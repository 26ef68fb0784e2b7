//! The LR(0) automaton.

use indexmap::IndexMap;

use super::{MAX_STATES, TooManyStates};
use crate::bnf::{Bnf, Symbol};
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::lists::{self, CollectVec};

/// How many items all states may have. A production that begins in a state counts for each of
/// its symbols, since finding the lookaheads follows it to its end.
const MAX_ITEMS: usize = 20_000_000;

/// How many bits it may take to give each state and each goto a set of terminals.
const MAX_LOOKAHEAD_BITS: usize = 1_000_000_000;

/// A production with a position in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub production: ProductionId,
    pub dot: u32,
}

impl Item {
    /// The item before its last symbol was read.
    pub fn back(self) -> Self {
        Self {
            dot: self.dot - 1,
            ..self
        }
    }

    /// The symbols after the dot.
    pub fn rest(self, bnf: &Bnf) -> &[Symbol] {
        &bnf.productions[self.production].right[self.dot as usize..]
    }
}

/// States and transitions, with no lookaheads. The start rules' states come first.
pub struct Automaton {
    pub states: Vec<State>,
    pub start_count: usize,
}

/// All lists are sorted.
#[derive(Clone)]
pub struct State {
    /// The LR(0) state that this is, or is a copy of.
    pub core: StateId,
    pub kernel: Vec<Item>,
    pub shifts: Vec<(TerminalId, StateId)>,
    pub gotos: Vec<(NonterminalId, StateId)>,
    pub reductions: Vec<ProductionId>,
}

impl State {
    pub fn shift(&self, terminal: TerminalId) -> Option<StateId> {
        let found = self
            .shifts
            .binary_search_by(|(own, _)| own.0.cmp(&terminal.0));
        found.ok().map(|index| self.shifts[index].1)
    }

    /// The position of `nonterminal` among the gotos, which must have it.
    pub fn goto_index(&self, nonterminal: NonterminalId) -> usize {
        self.gotos.partition_point(|(own, _)| own.0 < nonterminal.0)
    }

    /// The state after `symbol`, which an item of this one must have next.
    pub fn after(&self, symbol: Symbol) -> StateId {
        match symbol {
            Symbol::Terminal(terminal) => self
                .shift(terminal)
                .expect("an item's next terminal has a transition"),
            Symbol::Nonterminal(nonterminal) => self.gotos[self.goto_index(nonterminal)].1,
        }
    }

    /// The shifts, then the gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self
            .shifts
            .iter()
            .map(|&(terminal, target)| (Symbol::Terminal(terminal), target));
        shifts.chain(
            self.gotos
                .iter()
                .map(|&(nonterminal, target)| (Symbol::Nonterminal(nonterminal), target)),
        )
    }

    /// Whether one reduction is all that it can do, so that it never looks at the input.
    pub fn is_forced(&self) -> bool {
        self.shifts.is_empty() && self.reductions.len() == 1
    }
}

impl Automaton {
    /// `width` is that of a set of terminals.
    pub fn lr0(bnf: &Bnf, width: usize) -> Result<Self, TooManyStates> {
        let mut kernels = Kernels {
            list: Vec::new(),
            of_one_item: bnf
                .productions
                .iter()
                .map(|production| vec![None; production.right.len() + 1])
                .collect_vec(),
            of_several: IndexMap::new(),
        };
        for production in ProductionId::all(bnf.start_count) {
            kernels.state_of(&[Item { production, dot: 0 }]);
        }
        let mut states: Vec<State> = Vec::new();
        let mut closed_in: Vec<usize> = vec![usize::MAX; bnf.nonterminals.len()];
        let (mut item_count, mut bit_count): (usize, u64) = (0, 0);
        while let Some(kernel) = kernels.list.get_mut(states.len()).map(std::mem::take) {
            let mut state = State {
                core: StateId::new(states.len()),
                kernel,
                shifts: Vec::new(),
                gotos: Vec::new(),
                reductions: Vec::new(),
            };
            let mut moves = close(bnf, &mut state, &mut closed_in);
            moves.sort_unstable_by_key(|&(key, ..)| key);
            let mut next: Vec<Item> = Vec::new();
            for group in moves.chunk_by(|left, right| left.1 == right.1) {
                next.clear();
                next.extend(group.iter().map(|&(.., item)| item));
                match (group[0].1, kernels.state_of(&next)) {
                    (Symbol::Terminal(terminal), target) => state.shifts.push((terminal, target)),
                    (Symbol::Nonterminal(nonterminal), target) => {
                        state.gotos.push((nonterminal, target))
                    }
                }
            }
            for (.., item) in &moves {
                item_count += match item.dot {
                    1 => bnf.productions[item.production].right.len(),
                    _ => 1,
                };
            }
            bit_count += (1 + state.gotos.len() as u64) * width as u64;
            states.push(state);
            if kernels.list.len() > MAX_STATES {
                return Err(TooManyStates(MAX_STATES, "states"));
            } else if item_count > MAX_ITEMS {
                return Err(TooManyStates(MAX_ITEMS, "items in its states together"));
            } else if bit_count > MAX_LOOKAHEAD_BITS as u64 {
                return Err(TooManyStates(MAX_LOOKAHEAD_BITS, "bits for its lookaheads"));
            }
        }
        Ok(Self {
            states,
            start_count: bnf.start_count,
        })
    }
}

struct Kernels {
    list: Vec<Vec<Item>>,
    /// By production and dot. Most transitions lead to such a kernel, and this spares hashing it.
    of_one_item: Vec<Vec<Option<StateId>>>,
    of_several: IndexMap<Vec<Item>, StateId>,
}

impl Kernels {
    fn state_of(&mut self, kernel: &[Item]) -> StateId {
        let fresh = StateId::new(self.list.len());
        let state = match kernel {
            [only] => *self.of_one_item[only.production][only.dot as usize].get_or_insert(fresh),
            _ => self
                .of_several
                .get(kernel)
                .copied()
                .unwrap_or_else(|| *self.of_several.entry(kernel.to_vec()).or_insert(fresh)),
        };
        if state == fresh {
            self.list.push(kernel.to_vec());
        }
        state
    }
}

/// Fills in the reductions, and returns each other item of the closure moved past its next symbol,
/// with that symbol and a number that sorts by both.
fn close(bnf: &Bnf, state: &mut State, closed_in: &mut [usize]) -> Vec<(u128, Symbol, Item)> {
    let mut moves: Vec<(u128, Symbol, Item)> = Vec::new();
    let mut waiting: Vec<Item> = state.kernel.clone();
    while let Some(item) = waiting.pop() {
        let Some(&symbol) = item.rest(bnf).first() else {
            // The start production is complete when the end of the input is shifted.
            if item.production.index() >= bnf.start_count {
                state.reductions.push(item.production);
            }
            continue;
        };
        let order = match symbol {
            Symbol::Terminal(terminal) => u128::from(terminal.0),
            Symbol::Nonterminal(nonterminal) => {
                if std::mem::replace(&mut closed_in[nonterminal], state.core.index())
                    != state.core.index()
                {
                    let productions = &bnf.nonterminals[nonterminal].productions;
                    waiting.extend(
                        productions
                            .iter()
                            .map(|&production| Item { production, dot: 0 }),
                    );
                }
                1 << 32 | u128::from(nonterminal.0)
            }
        };
        let key = order << 64 | u128::from(item.production.0) << 32 | u128::from(item.dot);
        moves.push((
            key,
            symbol,
            Item {
                dot: item.dot + 1,
                ..item
            },
        ));
    }
    lists::sort_distinct(&mut state.reductions);
    moves
}
