//! The lookahead checks of coded states.
//!
//! A terminal that a state reduces on is *certain* if it will be shifted whatever is on the stack.
//! Any other is checked before the first reduction: always where the tables say so, and else only
//! if the parser must find errors with its stack intact.

use super::holding::{Ahead, Point, TOP};
use super::writer::Writer;
use crate::ids::{ProductionId, StateId, TerminalId};
use crate::layout::wrapped;
use crate::lists::CollectVec;
use crate::lr::Action;

impl Writer<'_> {
    /// Whether `terminal`, just scanned in `first` or one of its sharers, may never be shifted.
    pub(super) fn is_uncertain(&self, first: StateId, terminal: TerminalId) -> bool {
        self.sharers[first].iter().any(|&id| {
            let state = &self.analysis.parser.states[id];
            state.uncertain.contains(terminal)
                && matches!(state.action(terminal), Action::Reduce(_))
        })
    }

    /// The condition under which the state `id` may reduce by `production` for `token`, which is
    /// one of `terminals`. None if it always may.
    pub(super) fn reduction_guard(
        &mut self,
        id: StateId,
        production: ProductionId,
        terminals: &[TerminalId],
        point: &Point,
    ) -> Option<String> {
        let tables = &self.analysis.tables;
        let mut uncertain: Vec<TerminalId> = terminals.to_vec();
        uncertain.retain(|&terminal| self.is_uncertain(id, terminal));
        let mut marked: Vec<TerminalId> = uncertain.clone();
        marked.retain(|&terminal| tables.action(tables.states[id], terminal).needs_check());
        if uncertain.is_empty() {
            return None;
        }
        let is_none_of = |some: &[TerminalId]| {
            let is_all = some.len() == terminals.len();
            (!is_all).then(|| format!("!matches!(token.terminal, {})", self.pattern(some)))
        };
        // Any one of these makes the check unnecessary.
        let mut exemptions: Vec<String> = Vec::new();
        if marked.len() < uncertain.len() {
            let is_harmless = is_none_of(&marked).filter(|_| !marked.is_empty());
            let is_harmless = is_harmless.map_or(String::new(), |test| format!(" && {test}"));
            exemptions.push(format!("!parser.checks_every_token{is_harmless}"));
        }
        exemptions.extend(is_none_of(&uncertain));
        Some(self.check_unless(exemptions, production, point))
    }

    /// The condition that `token` was given to the arm, or has one of the `exemptions`, or is
    /// allowed after the reduction by `production`.
    pub(super) fn check_unless(
        &mut self,
        mut exemptions: Vec<String>,
        production: ProductionId,
        point: &Point,
    ) -> String {
        if matches!(point.ahead, Ahead::AsGiven) {
            exemptions.insert(0, "!ahead.is_none()".into());
        }
        exemptions.push(self.check(Some(production), "token.terminal"));
        exemptions.join(" || ")
    }

    /// Whether the function of `terminal` may be asked in `first` and its sharers, as an expression.
    pub(super) fn function_guard(&mut self, first: StateId, terminal: TerminalId) -> String {
        let states = &self.analysis.parser.states;
        let is_initiator = self.analysis.tables.lexicon.terminals[terminal].is_initiator;
        if is_initiator || !self.is_uncertain(first, terminal) {
            return "true".into();
        }
        let action = states[first].action(terminal);
        let is_alike = self.sharers[first]
            .iter()
            .all(|&id| states[id].action(terminal) == action);
        let production = match action {
            Action::Reduce(production) if is_alike => Some(production),
            _ => None,
        };
        self.check(production, &self.pattern(&[terminal]))
    }

    /// The call that checks `terminal`, whose first reduction is by `production` if that is known.
    /// The arm must hold its top symbol and no other.
    fn check(&mut self, production: Option<ProductionId>, terminal: &str) -> String {
        self.draft.uses_top = true;
        match production.map(|id| &self.analysis.bnf.productions[id]) {
            Some(production) if !production.right.is_empty() => {
                let (count, left) = (production.right.len() - 1, production.left.0);
                format!("allows_after(parser, {count}, {left}, {terminal})")
            }
            _ => format!("allows_in(parser, {TOP}.state, {terminal})"),
        }
    }

    /// The pattern that matches `terminals`.
    pub(super) fn pattern(&self, terminals: &[TerminalId]) -> String {
        let name = |&terminal: &TerminalId| {
            format!("terminal::{}", self.symbols.terminals[terminal].variant)
        };
        wrapped(
            terminals.iter().map(name).collect_vec(),
            " | ",
            20 + 4 * self.draft.depth,
        )
    }
}
