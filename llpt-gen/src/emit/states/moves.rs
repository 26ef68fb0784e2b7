//! Follows the parser from one move to the next, as far as the moves are known.

use super::holding::{Ahead, Held, Point, TOP};
use super::scanning::Case;
use super::writer::{Lookup, Writer};
use crate::ids::{AlternativeId, ProductionId, StateId, TerminalId};
use crate::lists::CollectVec;
use crate::lr::{Action, Lookahead};
use crate::pipeline::Analysis;

/// A state that only one arm shifts to is written inside that arm, up to this many levels deep.
const MAX_NESTING: usize = 3;
/// How many reductions are written one after another.
const MAX_REDUCTIONS: usize = 12;

impl Writer<'_> {
    /// Scans, and acts on the token.
    pub(super) fn branch(&mut self, id: StateId, point: &Point) {
        let state = &self.analysis.parser.states[id];
        self.scan(id, point);
        self.line("match token.terminal {");
        for Case { pattern, terminals } in self.cases(id, point) {
            self.line(format!("{pattern} => {{"));
            let shifted_to = |&terminal: &TerminalId| match state.action(terminal) {
                Action::Shift(target) => Some(target),
                _ => None,
            };
            let targets: Vec<StateId> = terminals.iter().filter_map(shifted_to).collect_vec();
            match targets[..] {
                [_, _, ..] => {
                    let table = self.look_up(Lookup::Shifts(id));
                    let target = format!("{table}[token.terminal as usize]");
                    let after = self.shift(&target, targets, point.clone());
                    self.jump(&after);
                }
                _ => self.act(
                    state.action(terminals[0]),
                    point.with(Ahead::Scanned(terminals)),
                ),
            }
            self.line("}");
        }
        self.line("_ => {");
        self.hand_back_unused(point);
        self.lines(&["}", "}"]);
    }

    /// The code of states that differ only in which terminals they shift, and in the variant that they build.
    pub(super) fn branch_by_table(&mut self, first: StateId, point: &Point) {
        let Analysis { bnf, parser, .. } = self.analysis;
        let sharers = self.sharers[first].clone();
        self.scan(first, point);
        let table = self.look_up(Lookup::Actions(first));
        self.line(format!(
            "let action = rt::Action::in_row(&{table}[{TOP}.state as usize - {}], token.terminal);",
            first.0
        ));
        self.line("if action.is_shift() {");
        let mut targets: Vec<StateId> = Vec::new();
        for &id in &sharers {
            targets.extend(parser.states[id].shifts.iter().map(|&(_, target)| target));
        }
        let after = self.shift("action.operand()", targets, point.clone());
        self.jump(&after);
        let variant = |&id: &StateId| {
            let production = parser.states[id].default_reduction?;
            Some((id, bnf.productions[production].recipe.node?))
        };
        let others: Vec<(StateId, AlternativeId)> =
            sharers[1..].iter().filter_map(variant).collect_vec();
        if let Some(production) = parser.states[first].default_reduction {
            // A row that has every terminal has a reduction for those that are not in the context too.
            let is_exempt = "!parser.checks_every_token && !action.needs_check()".to_string();
            let guard = self.check_unless(vec![is_exempt], production, point);
            self.line(format!("}} else if action.is_reduce() && ({guard}) {{"));
            self.reduce_and_go_on(production, &others, point.with(Ahead::Scanned(Vec::new())));
        }
        self.line("} else {");
        self.hand_back_unused(point);
        self.line("}");
    }

    /// Shifts the token to the state that `target` gives, which is one of `states`.
    fn shift(&mut self, target: &str, states: Vec<StateId>, mut point: Point) -> Point {
        let entry = self.variable("entry");
        self.line(format!("let {entry} = Entry::new(token.span(), {target});"));
        self.line("let at = token.end;");
        point.held.push(Held {
            nonterminal: None,
            states,
            entry,
            slots: Vec::new(),
        });
        point.ahead = Ahead::Unscanned;
        point
    }

    fn act(&mut self, action: Action, point: Point) {
        match action {
            Action::Shift(target) => {
                let mut point = self.shift(&target.0.to_string(), vec![target], point);
                if point.nesting < MAX_NESTING && self.is_nested(target) {
                    point.nesting += 1;
                    self.branch(target, &point);
                } else {
                    self.enter(target, point);
                }
            }
            Action::Reduce(production) => self.reduce_and_go_on(production, &[], point),
            Action::Accept | Action::Error => self.hand_back(&point),
        }
    }

    pub(super) fn reduce_and_go_on(
        &mut self,
        production: ProductionId,
        others: &[(StateId, AlternativeId)],
        point: Point,
    ) {
        let Some(after) = self.reduce(production, others, point) else {
            return;
        };
        match *after.state().0 {
            [only] => self.enter(only, after),
            _ => self.jump(&after),
        }
    }

    /// Whether `id` scans, and can be written where it is shifted to without being written twice.
    /// A state that checks tokens cannot, since a check sees only one symbol that is held.
    pub(super) fn is_nested(&self, id: StateId) -> bool {
        let state = &self.analysis.parser.states[id];
        state.lookahead == Lookahead::Scanned
            && state.uncertain.is_empty()
            && self.has_one_source(id)
    }

    /// Goes on in `id`, which is on top: in line while its action is known, and then by a jump.
    fn enter(&mut self, id: StateId, mut point: Point) {
        let state = &self.analysis.parser.states[id];
        let action = match &point.ahead {
            _ if !self.draft.is_unrolled && !self.has_one_source(id) => None,
            _ if state.lookahead == Lookahead::Unneeded => {
                state.default_reduction.map(Action::Reduce)
            }
            Ahead::Scanned(terminals) => terminals
                .first()
                .map(|&first| state.action(first))
                .filter(|&action| terminals.iter().all(|&other| state.action(other) == action)),
            _ => None,
        };
        match action {
            Some(action) if action != Action::Error && point.reductions < MAX_REDUCTIONS => {
                // What follows a reduction is written in many places.
                point.nesting = MAX_NESTING;
                self.act(action, point);
            }
            _ => self.jump(&point),
        }
    }
}
