//! Scanning a token, and the choice of what to do with it.

use indexmap::IndexMap;

use super::Writer;
use super::holding::{Ahead, Held, Point, TOP};
use super::lookups::Lookup;
use crate::emit::layout::wrapped;
use crate::ids::{AlternativeId, StateId, TerminalId};
use crate::lists::CollectVec;
use crate::lr::{Action, Lookahead};
use crate::pipeline::Analysis;

/// A state that only one arm shifts to is written inside that arm, up to this many levels deep.
const MAX_NESTING: usize = 3;
/// How many reductions are written one after another.
const MAX_REDUCTIONS: usize = 12;

/// One arm of the `match` on a token.
struct Case {
    pattern: String,
    /// A shift is to the first of the states that share their code.
    action: Action,
    terminals: Vec<TerminalId>,
}

impl Writer<'_> {
    /// Gets the next token into `token`.
    fn scan(&mut self, id: StateId, point: &Point) {
        let Some(context) = self.analysis.scanner.state_contexts[id] else {
            return self.line("let token = ahead.scanned();");
        };
        self.draft.scans.push(context.index());
        let scan = format!("context_{}(bytes, at)", context.0);
        self.line(match point.ahead {
            Ahead::AsGiven => {
                format!("let token = if ahead.is_some() {{ ahead.scanned() }} else {{ {scan} }};")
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

    /// The terminals of `id` by what is done with them.
    fn cases(&self, id: StateId, point: &Point) -> Vec<Case> {
        let state = &self.analysis.parser.states[id];
        let may_be_given = matches!(point.ahead, Ahead::AsGiven);
        // Shifts to states that share their code are one case, as all operators of an expression are.
        let mut groups: IndexMap<(Action, bool), Vec<TerminalId>> = IndexMap::new();
        let mut is_complete = !may_be_given;
        for terminal in state.context.iter() {
            let action = match state.action(terminal) {
                Action::Shift(target) => Action::Shift(self.sharers[target][0]),
                other => other,
            };
            let is_doubtful = self.is_doubtful(id, terminal);
            if is_doubtful && !may_be_given {
                is_complete = false;
            } else {
                groups
                    .entry((action, is_doubtful))
                    .or_default()
                    .push(terminal);
            }
        }
        let mut cases: Vec<Case> = Vec::new();
        for ((action, is_doubtful), terminals) in groups {
            let names = terminals
                .iter()
                .map(|&terminal| format!("terminal::{}", self.symbols.terminals[terminal].variant));
            let mut pattern = wrapped(names, " | ", 24 + 4 * self.draft.depth);
            if is_doubtful {
                pattern += " if ahead.is_some()";
            }
            cases.push(Case {
                pattern,
                action,
                terminals,
            });
        }
        // A scanner finds only terminals of its context, and the end of the input, which is number 0.
        // So the largest case can take all that are left, in one comparison.
        let largest = (0..cases.len()).max_by_key(|&index| cases[index].terminals.len());
        if let Some(index) =
            largest.filter(|&index| is_complete && cases[index].terminals.len() > 2)
        {
            let mut case = cases.remove(index);
            let first = u32::from(case.terminals[0] != TerminalId::END);
            case.pattern = format!("{first}..{}", self.symbols.terminals.len());
            cases.push(case);
        }
        cases
    }

    /// Scans, and acts on the token.
    pub(super) fn branch(&mut self, id: StateId, point: &Point) {
        let state = &self.analysis.parser.states[id];
        self.scan(id, point);
        self.line("match token.terminal {");
        for Case {
            pattern,
            action,
            terminals,
        } in self.cases(id, point)
        {
            self.line(format!("{pattern} => {{"));
            match action {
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
            sharers[1..].iter().filter_map(variant).collect_vec();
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
                if point.nesting < MAX_NESTING && self.is_nested(target) {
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

    /// Whether `id` scans, and can be written where it is shifted to without being written twice.
    fn is_nested(&self, id: StateId) -> bool {
        let arm = |source: &StateId| self.sharers[*source][0];
        let sources = &self.predecessors[id];
        self.analysis.parser.states[id].lookahead == Lookahead::Scanned
            && sources.iter().all(|source| arm(source) == arm(&sources[0]))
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
                // What follows a reduction is written in many places.
                point.nesting = MAX_NESTING;
                self.act(action, point);
            }
            _ => self.jump(&point),
        }
    }
}
