//! Scanning a token, and the choice of what to do with it.

use indexmap::IndexMap;

use super::Writer;
use super::holding::{Ahead, Held, Point, TOP};
use super::lookups::Lookup;
use crate::emit::layout::wrapped;
use crate::ids::{AlternativeId, StateId, TerminalId};
use crate::lr::{Action, Lookahead};
use crate::pipeline::Analysis;

/// A state that scans is written inside the arms that shift to it, if there are no more than this.
/// Each such state around it counts as one more.
const MAX_COPIES: usize = 3;
/// How many reductions are written one after another.
const MAX_REDUCTIONS: usize = 12;

pub fn knob(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

impl Writer<'_> {
    /// Gets the next token into `token`.
    fn scan(&mut self, id: StateId, point: &Point) {
        let Some(context) = self.analysis.scanner.state_contexts[id] else {
            return self.line("let token = rt::held(ahead);");
        };
        self.draft.scans.push(context.index());
        let scan = format!("context_{}(bytes, at)", context.0);
        self.line(match point.ahead {
            Ahead::AsGiven => {
                format!("let token = if let Some(token) = ahead {{ token }} else {{ {scan} }};")
            }
            _ => format!("let token = {scan};"),
        });
    }

    /// Whether `terminal`, just scanned in the state `id`, must be checked against the stack.
    fn is_doubtful(&self, id: StateId, terminal: TerminalId) -> bool {
        let Analysis {
            scanner, tables, ..
        } = self.analysis;
        scanner.state_contexts[id].is_some()
            && tables.action(tables.states[id], terminal).is_doubtful()
    }

    /// Scans, and acts on the token.
    pub(super) fn branch(&mut self, id: StateId, point: &Point) {
        let state = &self.analysis.parser.states[id];
        self.scan(id, point);
        // Shifts to states that share their code are one case, as all operators of an expression are.
        let mut cases: IndexMap<(Action, bool), Vec<TerminalId>> = IndexMap::new();
        for terminal in state.context.iter() {
            let case = match state.action(terminal) {
                Action::Shift(target) => Action::Shift(self.sharers[target][0]),
                other => other,
            };
            let is_doubtful = self.is_doubtful(id, terminal);
            if !is_doubtful || matches!(point.ahead, Ahead::AsGiven) {
                cases.entry((case, is_doubtful)).or_default().push(terminal);
            }
        }
        self.line("match token.terminal {");
        for ((case, is_doubtful), terminals) in cases {
            let names = terminals
                .iter()
                .map(|&terminal| format!("terminal::{}", self.symbols.terminals[terminal].variant));
            let names = wrapped(names, " | ", 20 + 4 * self.draft.depth);
            let guard = if is_doubtful {
                " if ahead.is_some()"
            } else {
                ""
            };
            self.line(format!("{names}{guard} => {{"));
            match case {
                Action::Shift(shared) if terminals.len() > 1 => {
                    let table = self.look_up(Lookup::Shifts(id));
                    let target = format!("{table}[token.terminal as usize]");
                    let targets = self.sharers[shared].clone();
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
        self.give_up(point);
        self.lines(&["}", "}"]);
    }

    /// The code of states that differ only in which terminals they shift, and in the variant that they build.
    pub(super) fn branch_by_table(&mut self, first: StateId, point: &Point) {
        let Analysis { bnf, parser, .. } = self.analysis;
        let sharers = self.sharers[first].clone();
        self.scan(first, point);
        let table = self.look_up(Lookup::Actions(first));
        self.line(format!(
            "let action = rt::Action::in_row(&{table}[{TOP}.state as usize - {}], token);",
            first.0
        ));
        self.line("if action.is_shift() {");
        let mut targets: Vec<StateId> = Vec::new();
        let mut has_doubts = false;
        for &id in &sharers {
            let state = &parser.states[id];
            targets.extend(state.shifts.iter().map(|&(_, target)| target));
            has_doubts |= state
                .context
                .iter()
                .any(|terminal| self.is_doubtful(id, terminal));
        }
        let after = self.shift("action.operand()", targets, point.clone());
        self.jump(&after);
        self.line(match (has_doubts, &point.ahead) {
            (false, _) => "} else if action.is_reduce() {",
            (true, Ahead::AsGiven) => {
                "} else if action.is_reduce() && (ahead.is_some() || !action.is_doubtful()) {"
            }
            (true, _) => "} else if action.is_reduce() && !action.is_doubtful() {",
        });
        let variant = |&id: &StateId| {
            let production = parser.states[id].default_reduction?;
            Some((id, bnf.productions[production].recipe.node?))
        };
        let others: Vec<(StateId, AlternativeId)> =
            sharers[1..].iter().filter_map(variant).collect();
        if let Some(production) = parser.states[first].default_reduction {
            self.reduce(production, &others, point.with(Ahead::Scanned(Vec::new())));
        }
        self.line("} else {");
        self.give_up(point);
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
                if self.is_copied(target, point.nesting) {
                    point.nesting += 1;
                    self.branch(target, &point);
                } else {
                    self.enter(target, point);
                }
            }
            Action::Reduce(production) => self.reduce(production, &[], point),
            Action::Accept | Action::Error => self.accept(&point),
        }
    }

    fn is_copied(&self, id: StateId, nesting: usize) -> bool {
        let mut arms: Vec<StateId> = self.predecessors[id]
            .iter()
            .map(|&source| self.sharers[source][0])
            .collect();
        arms.sort_unstable();
        arms.dedup();
        self.analysis.parser.states[id].lookahead == Lookahead::Scanned
            && arms.len() + nesting <= knob("COPIES", MAX_COPIES)
            && self.sharers[id].len() == 1
    }

    /// Goes on in `id`, which is on top: in line while its action is known, and then by a jump.
    pub(super) fn enter(&mut self, id: StateId, mut point: Point) {
        let state = &self.analysis.parser.states[id];
        let action = match &point.ahead {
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
                point.nesting = 100;
                self.act(action, point);
            }
            _ => self.jump(&point),
        }
    }
}
