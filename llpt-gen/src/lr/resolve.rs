//! What a state does with a terminal, and which environment it scans in.

use super::automaton::{Automaton, State};
use super::lookaheads::Lookaheads;
use super::set::TerminalSet;
use crate::bnf::Bnf;
use crate::grammar::{Associativity, Grammar};
use crate::ids::{EnvironmentId, ProductionId, TerminalId};
use crate::lists::CollectVec;

/// The width of this stage's sets: the terminals, then a bit for each environment.
pub fn width(grammar: &Grammar) -> usize {
    grammar.vocabulary.terminals.len() + grammar.vocabulary.environments.len()
}

pub fn environment_bit(grammar: &Grammar, environment: EnvironmentId) -> TerminalId {
    TerminalId::new(grammar.vocabulary.terminals.len() + environment.index())
}

/// What is left of the actions on one terminal once precedence has had its say.
pub struct Resolution {
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
    /// Whether `%nonassoc` forbids the terminal here.
    pub is_error: bool,
}

/// The action that a resolution comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Shift,
    Reduce(ProductionId),
    Error,
}

impl Resolution {
    /// None if the terminal has no action at all.
    pub fn choice(&self) -> Option<Choice> {
        match self.reductions.first() {
            _ if self.is_error => Some(Choice::Error),
            _ if self.shifts => Some(Choice::Shift),
            first => first.copied().map(Choice::Reduce),
        }
    }

    pub fn is_conflict(&self) -> bool {
        usize::from(self.shifts) + self.reductions.len() > 1
    }
}

pub struct Resolver<'g> {
    pub grammar: &'g Grammar,
    pub bnf: &'g Bnf,
}

impl<'g> Resolver<'g> {
    pub fn new(grammar: &'g Grammar, bnf: &'g Bnf) -> Self {
        Self { grammar, bnf }
    }

    pub fn width(&self) -> usize {
        width(self.grammar)
    }

    pub fn is_terminal(&self, bit: TerminalId) -> bool {
        bit.index() < self.grammar.vocabulary.terminals.len()
    }

    /// Settles `terminal` as Bison does: each reduction in turn meets the shift, while there is one.
    pub fn resolve(
        &self,
        state: &State,
        lookaheads: &[TerminalSet],
        terminal: TerminalId,
    ) -> Resolution {
        let mut resolution = Resolution {
            shifts: state.shift(terminal).is_some(),
            reductions: Vec::new(),
            is_error: false,
        };
        let of_terminal = self.grammar.vocabulary.lexeme(terminal).precedence;
        for (&production, _) in state
            .reductions
            .iter()
            .zip(lookaheads)
            .filter(|(_, set)| set.contains(terminal))
        {
            let both = of_terminal
                .zip(self.bnf.productions[production].precedence)
                .filter(|_| resolution.shifts);
            let (keeps_shift, keeps_reduction) = match both {
                None => (resolution.shifts, true),
                Some((terminal, rule)) if terminal.level != rule.level => {
                    (terminal.level > rule.level, terminal.level < rule.level)
                }
                Some((terminal, _)) => match terminal.associativity {
                    Associativity::Left => (false, true),
                    Associativity::Right => (true, false),
                    Associativity::NonAssociative => (false, false),
                    Associativity::Undeclared => (true, true),
                },
            };
            resolution.shifts = keeps_shift;
            resolution.is_error |= !keeps_shift && !keeps_reduction;
            resolution
                .reductions
                .extend(keeps_reduction.then_some(production));
        }
        resolution
    }

    /// The terminals with any action, and those with more than one.
    pub fn contested(
        &self,
        state: &State,
        lookaheads: &[TerminalSet],
    ) -> (TerminalSet, TerminalSet) {
        let mut all = TerminalSet::new(self.width());
        let mut contested = all.clone();
        all.extend(state.shifts.iter().map(|&(terminal, _)| terminal));
        for set in lookaheads {
            contested.add_all(&all.intersection(set));
            all.add_all(set);
        }
        (all, contested)
    }

    /// The bits of the environments of `terminals`. The end of the input has none.
    pub fn environment_bits(&self, terminals: impl Iterator<Item = TerminalId>) -> TerminalSet {
        let mut bits = TerminalSet::new(self.width());
        for terminal in
            terminals.filter(|&terminal| self.grammar.vocabulary.has_environment(terminal))
        {
            bits.insert(environment_bit(
                self.grammar,
                self.grammar.vocabulary.terminals[terminal].environment,
            ));
        }
        bits
    }

    /// By state, the lookaheads whose presence could change an action, a conflict or the environment.
    pub fn interest(&self, cores: &Automaton, lookaheads: &Lookaheads) -> Vec<TerminalSet> {
        let of_state = |(state, lookaheads): (&State, &Vec<TerminalSet>)| {
            let mut interest = TerminalSet::new(self.width());
            if state.is_forced() {
                return interest;
            }
            let (all, contested) = self.contested(state, lookaheads);
            // A shift that beats each reduction by precedence wins whichever of them are there.
            interest.extend(contested.iter().filter(|&terminal| {
                let resolution = self.resolve(state, lookaheads, terminal);
                !resolution.shifts || resolution.is_conflict()
            }));
            if self.grammar.vocabulary.environments.len() > 1 {
                let mut bits = self.environment_bits(all.iter());
                if all.contains(TerminalId::END) {
                    bits.insert(environment_bit(self.grammar, EnvironmentId::DEFAULT));
                }
                if bits.len() > 1 {
                    interest.add_all(&bits);
                }
            }
            interest
        };
        cores
            .states
            .iter()
            .zip(lookaheads)
            .map(of_state)
            .collect_vec()
    }

    /// The environments among which a state of `interest` scans, as their bits; none if it has no choice.
    pub fn environments(
        &self,
        state: &State,
        lookaheads: &[TerminalSet],
        interest: &TerminalSet,
    ) -> Vec<TerminalId> {
        let candidates: Vec<TerminalId> = interest
            .iter()
            .filter(|&bit| !self.is_terminal(bit))
            .collect_vec();
        if candidates.is_empty() {
            return candidates;
        }
        let shifted = self.environment_bits(state.shifts.iter().map(|&(terminal, _)| terminal));
        let is_present = |&bit: &TerminalId| {
            lookaheads
                .iter()
                .chain([&shifted])
                .any(|set| set.contains(bit))
        };
        let mut present: Vec<TerminalId> = candidates.into_iter().filter(is_present).collect_vec();
        if present.is_empty() {
            present.push(environment_bit(self.grammar, EnvironmentId::DEFAULT));
        }
        present
    }
}
