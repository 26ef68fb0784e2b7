//! Finds derivations that lead through a conflict, after Isradisaikul and Myers, *Finding
//! Counterexamples from Parsing Conflicts* (PLDI 2015).
//!
//! Two parsers take one action each, and grow their trees outwards from there: up through the items
//! along the conflict's path, and down into what they have yet to read. Once both have one rule over
//! the same symbols, the grammar is ambiguous. Two parsers that start alike find a single derivation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;

use super::Subject;
use super::derivation::{Derivation, Move};
use crate::bnf::{Role, Symbol};
use crate::ids::{NonterminalId, StateId, TerminalId};
use crate::lists::CollectVec;
use crate::lr::{self, Conflict, Item, TerminalSet};

/// How many moves one search may try.
const MAX_STEPS: usize = 6_000;
/// How many it may try when all others are used up. Plain cases need no more.
const MIN_STEPS: usize = 100;
/// How many all searches for ambiguous sentences may try together, and as many for all the others.
const MAX_TOTAL_STEPS: usize = 60_000;
/// How many symbols a parser may have yet to read.
const MAX_UNREAD: usize = 40;
/// What a token costs, where a move costs one. It is more than a chain of levels of precedence,
/// or the search would try their operators before it got to the end of the chain.
const TOKEN_COST: usize = 32;

/// Two derivations that take a conflict's two actions.
pub struct Example {
    pub derivations: [Derivation; 2],
    /// Whether they have one sentence. Otherwise they agree up to the conflict's terminal.
    pub is_ambiguous: bool,
}

/// The root of one parser's tree.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    rule: NonterminalId,
    /// How many symbols of the path come before it.
    start: usize,
    /// What it has yet to read, with the next symbol last.
    unread: Vec<Symbol>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    sides: [Side; 2],
    has_read_terminal: bool,
}

/// A move, and whether each side makes it.
type Turn = (Move, [bool; 2]);

const BOTH: [bool; 2] = [true, true];
const ONLY: [[bool; 2]; 2] = [[true, false], [false, true]];

pub struct Searcher<'s> {
    subject: &'s Subject<'s>,
    firsts: Vec<TerminalSet>,
    nullable: &'s [bool],
    /// What is left for single derivations, and for ambiguous sentences.
    steps_left: [usize; 2],
    /// The state after each part of the path of the conflict in hand.
    states: Vec<StateId>,
    terminal: TerminalId,
}

impl<'s> Searcher<'s> {
    pub fn new(subject: &'s Subject<'s>) -> Self {
        Self {
            subject,
            firsts: lr::first_sets(subject.grammar, subject.bnf),
            nullable: &subject.bnf.nullable,
            steps_left: [MAX_TOTAL_STEPS; 2],
            states: Vec::new(),
            terminal: TerminalId::END,
        }
    }

    /// An example for two of the items of `conflict`, unless the steps run out.
    pub fn example(&mut self, conflict: &Conflict, items: [Item; 2]) -> Option<Example> {
        self.terminal = conflict.terminal;
        self.states = self.subject.states_along(conflict.start, &conflict.path);
        let ambiguous = self.derive(items);
        let is_ambiguous = ambiguous.is_some();
        let derivations = ambiguous.or_else(|| {
            let [first, _] = self.derive([items[0]; 2])?;
            let [second, _] = self.derive([items[1]; 2])?;
            Some([first, second])
        })?;
        Some(Example {
            derivations,
            is_ambiguous,
        })
    }

    fn derive(&mut self, items: [Item; 2]) -> Option<[Derivation; 2]> {
        let bnf = self.subject.bnf;
        let first = Pair {
            sides: items.map(|item| self.side_at(item, self.states.len() - 1)),
            has_read_terminal: false,
        };
        let (joined, inner) = self.search(first, usize::from(items[0] != items[1]), &|pair| {
            pair.has_read_terminal && pair.sides[0] == pair.sides[1]
        })?;
        let (_, outer) = self.search(joined, 0, &|pair| {
            bnf.nonterminals[pair.sides[0].rule].role == Role::Start
        })?;
        let derivation = |side: usize| {
            let own = |turns: &[Turn]| -> Vec<Move> {
                let turns = turns.iter().filter(|(_, sides)| sides[side]);
                turns.map(|&(step, _)| step).collect_vec()
            };
            Derivation::new(self.subject, items[side], &own(&inner), &own(&outer))
        };
        Some([derivation(0)?, derivation(1)?])
    }

    /// A side whose root is `item`, with its dot after `position` symbols of the path.
    fn side_at(&self, item: Item, position: usize) -> Side {
        let bnf = self.subject.bnf;
        Side {
            rule: bnf.productions[item.production].left,
            start: position - item.dot as usize,
            unread: item.rest(bnf).iter().rev().copied().collect_vec(),
        }
    }

    /// The cheapest turns from `first` to a goal.
    fn search(
        &mut self,
        first: Pair,
        budget: usize,
        is_goal: &dyn Fn(&Pair) -> bool,
    ) -> Option<(Pair, Vec<Turn>)> {
        let limit = self.steps_left[budget].clamp(MIN_STEPS, MAX_STEPS);
        // A pair is made only when its turn comes up, as most never do.
        let mut offers: Vec<(usize, Turn)> = Vec::new();
        let mut queue: BinaryHeap<Reverse<(usize, usize)>> = BinaryHeap::new();
        let mut pairs: IndexSet<Pair> = IndexSet::new();
        pairs.insert(self.trimmed(first));
        let mut taken: Vec<usize> = vec![0];
        let (mut current, mut cost) = (0, 0);
        while !is_goal(&pairs[current]) {
            for turn in self.turns(&pairs[current]) {
                queue.push(Reverse((cost + self.cost(turn), offers.len())));
                offers.push((current, turn));
                self.steps_left[budget] = self.steps_left[budget].saturating_sub(1);
            }
            current = loop {
                let Reverse((total, offer)) = queue.pop().filter(|_| offers.len() <= limit)?;
                let (from, turn) = offers[offer];
                let next = self.after(&pairs[from], turn);
                if self.can_go_on(&next) && pairs.insert(next) {
                    taken.push(offer);
                    cost = total;
                    break pairs.len() - 1;
                }
            };
        }
        let goal = pairs[current].clone();
        let mut turns: Vec<Turn> = Vec::new();
        while current != 0 {
            let (from, turn) = offers[taken[current]];
            turns.push(turn);
            current = from;
        }
        turns.reverse();
        Some((goal, turns))
    }

    fn turns(&self, pair: &Pair) -> Vec<Turn> {
        let sides = &pair.sides;
        let next = [
            sides[0].unread.last().copied(),
            sides[1].unread.last().copied(),
        ];
        let mut turns: Vec<Turn> = Vec::new();
        match next {
            [None, None] if sides[0] == sides[1] => self.climbs(pair, 0, BOTH, &mut turns),
            [Some(symbol), Some(other)] if symbol == other => match symbol {
                Symbol::Nonterminal(rule) if !pair.has_read_terminal => {
                    self.expansions(pair, rule, BOTH, &mut turns);
                    if self.nullable[rule] && sides[0] != sides[1] {
                        self.expansions(pair, rule, ONLY[0], &mut turns);
                        self.expansions(pair, rule, ONLY[1], &mut turns);
                    }
                }
                _ if pair.has_read_terminal || symbol == Symbol::Terminal(self.terminal) => {
                    turns.push((Move::Read, BOTH))
                }
                _ => {}
            },
            _ => {
                for (own, other) in [(0, 1), (1, 0)] {
                    match next[own] {
                        // Of two finished sides, the one that covers less has to grow anyway.
                        None if next[other].is_some() || sides[own].start >= sides[other].start => {
                            self.climbs(pair, own, ONLY[own], &mut turns)
                        }
                        Some(Symbol::Nonterminal(rule))
                            if next[other].is_some() || self.nullable[rule] =>
                        {
                            self.expansions(pair, rule, ONLY[own], &mut turns)
                        }
                        _ => {}
                    }
                }
            }
        }
        turns
    }

    fn climbs(&self, pair: &Pair, side: usize, sides: [bool; 2], turns: &mut Vec<Turn>) {
        let (side, cores) = (&pair.sides[side], &self.subject.parser.cores.states);
        if self.subject.bnf.nonterminals[side.rule].role == Role::Start {
            return;
        }
        let after = cores[self.states[side.start]].after(Symbol::Nonterminal(side.rule));
        for &item in &cores[after].kernel {
            if pair.has_read_terminal || self.may_lead_to_terminal(item.rest(self.subject.bnf)) {
                turns.push((Move::Climb(item.back()), sides));
            }
        }
    }

    fn expansions(
        &self,
        pair: &Pair,
        rule: NonterminalId,
        sides: [bool; 2],
        turns: &mut Vec<Turn>,
    ) {
        let bnf = self.subject.bnf;
        for &production in &bnf.nonterminals[rule].productions {
            if pair.has_read_terminal
                || self.may_lead_to_terminal(&bnf.productions[production].right)
            {
                turns.push((Move::Expand(production), sides));
            }
        }
    }

    /// Whether `symbols` can begin with the conflict's terminal, or be empty.
    fn may_lead_to_terminal(&self, symbols: &[Symbol]) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => return terminal == self.terminal,
                Symbol::Nonterminal(rule) if self.firsts[rule].contains(self.terminal) => break,
                Symbol::Nonterminal(rule) if !self.nullable[rule] => return false,
                Symbol::Nonterminal(_) => {}
            }
        }
        true
    }

    /// One, and more for each token that the turn adds to the shortest sentence.
    fn cost(&self, (step, _): Turn) -> usize {
        let (Move::Climb(Item { production, .. }) | Move::Expand(production)) = step else {
            return 0;
        };
        let production = &self.subject.bnf.productions[production];
        let counted = match step {
            Move::Climb(item) => production.right[item.dot as usize],
            _ => Symbol::Nonterminal(production.left),
        };
        let shortest = &self.subject.bnf.shortest;
        1 + TOKEN_COST
            * shortest
                .length(&production.right)
                .saturating_sub(shortest.length(&[counted]))
    }

    fn after(&self, pair: &Pair, (step, sides): Turn) -> Pair {
        let mut next = pair.clone();
        next.has_read_terminal |= matches!(step, Move::Read);
        for index in usize::from(!sides[0])..=usize::from(sides[1]) {
            let side = &mut next.sides[index];
            if let Move::Climb(item) = step {
                *side = self.side_at(item, side.start);
            }
            side.unread.pop();
            if let Move::Expand(production) = step {
                side.unread
                    .extend(self.subject.bnf.productions[production].right.iter().rev());
            }
        }
        self.trimmed(next)
    }

    /// Sides that agree need only what may hold the terminal, which leaves few pairs to visit.
    fn trimmed(&self, mut pair: Pair) -> Pair {
        if pair.sides[0] == pair.sides[1] {
            let unread = &pair.sides[0].unread;
            let is_solid = |symbol: &Symbol| !self.subject.bnf.is_nullable(*symbol);
            let unneeded = match pair.has_read_terminal {
                true => unread.len(),
                false => unread.iter().rposition(is_solid).unwrap_or(0),
            };
            for side in &mut pair.sides {
                side.unread.drain(..unneeded);
            }
        }
        pair
    }

    /// Whether both sides may read the same terminal next.
    fn can_go_on(&self, pair: &Pair) -> bool {
        let [left, right] = &pair.sides;
        left.unread.len().max(right.unread.len()) <= MAX_UNREAD
            && match (left.unread.last(), right.unread.last()) {
                (Some(&Symbol::Terminal(one)), Some(&Symbol::Terminal(other))) => one == other,
                (Some(&Symbol::Terminal(terminal)), Some(&Symbol::Nonterminal(rule)))
                | (Some(&Symbol::Nonterminal(rule)), Some(&Symbol::Terminal(terminal))) => {
                    self.nullable[rule] || self.firsts[rule].contains(terminal)
                }
                (Some(&Symbol::Nonterminal(one)), Some(&Symbol::Nonterminal(other))) => {
                    self.nullable[one]
                        || self.nullable[other]
                        || self.firsts[one].intersects(&self.firsts[other])
                }
                _ => true,
            }
    }
}
