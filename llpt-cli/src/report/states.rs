//! The sections about the automaton.

use llpt_gen::tools::ids::{ContextId, ProductionId, StateId, TerminalId};
use llpt_gen::tools::lr::{Action, Conflict, Item, Lookahead, State};

use super::document::{Entry, Listing, Word, context, number, plain, state};

impl Listing<'_> {
    pub fn conflicts(&self) -> Vec<Entry> {
        let conflicts = self.analysis.parser.findings.conflicts.iter();
        conflicts.map(|conflict| self.conflict(conflict)).collect()
    }

    fn conflict(&self, conflict: &Conflict) -> Entry {
        let kind = if conflict.shifts.is_empty() {
            "reduce/reduce"
        } else {
            "shift/reduce"
        };
        let mut entry = Entry {
            heading: vec![
                plain(kind),
                plain("before"),
                self.terminal(conflict.terminal),
            ],
            ..Entry::default()
        };
        let states = &self.analysis.parser.states;
        let copies = StateId::all(states.len()).filter(|&id| states[id].core == conflict.core);
        entry.row(vec![plain("in")], copies.map(state).collect());
        if !conflict.path.is_empty() {
            let path = conflict.path.iter().map(|&symbol| self.symbol(symbol));
            entry.row(vec![plain("after")], path.collect());
        }
        for item in &conflict.shifts {
            let words = self.production(item.production, Some(item.dot as usize));
            entry.row(vec![plain("shift in"), number(item.production)], words);
        }
        for (index, &production) in conflict.reductions.iter().enumerate() {
            let wins = index == 0 && conflict.shifts.is_empty();
            let end = self.analysis.bnf.productions[production].right.len();
            let label = plain(if wins { "reduce by" } else { "not reduce by" });
            entry.row(
                vec![label, number(production)],
                self.production(production, Some(end)),
            );
        }
        entry
    }

    pub fn contexts(&self) -> Vec<Entry> {
        let contexts = &self.analysis.scanner.contexts;
        let mut entry = Entry::default();
        for id in ContextId::all(contexts.len()) {
            let terminals = contexts[id].terminals.iter();
            entry.defining_row(
                context(id),
                terminals.map(|&terminal| self.terminal(terminal)).collect(),
            );
        }
        vec![entry]
    }

    pub fn states(&self) -> Vec<Entry> {
        StateId::all(self.analysis.parser.states.len())
            .map(|id| self.state(id))
            .collect()
    }

    fn state(&self, id: StateId) -> Entry {
        let parser = &self.analysis.parser;
        let own = &parser.states[id];
        let mut entry = Entry {
            anchor: state(id).target,
            heading: vec![plain(format!("State {}", id.index()))],
            ..Entry::default()
        };
        // Of the items that the kernel implies, only the empty ones are acted on here.
        let core = &parser.cores.states[own.core];
        let empty = core
            .reductions
            .iter()
            .map(|&production| Item { production, dot: 0 });
        let empty = empty.filter(|item| item.rest(&self.analysis.bnf).is_empty());
        for item in core.kernel.iter().copied().chain(empty) {
            let words = self.production(item.production, Some(item.dot as usize));
            entry.row(vec![plain("item"), number(item.production)], words);
        }
        if let Some(scanned) = self.analysis.scanner.state_contexts[id] {
            entry.row(vec![plain("scans")], vec![context(scanned)]);
        }
        self.add_actions(own, &mut entry);
        self.add_overruled(own, &mut entry);
        entry
    }

    fn add_actions(&self, own: &State, entry: &mut Entry) {
        for &(terminal, target) in &own.shifts {
            let action: Vec<Word> = match terminal {
                TerminalId::END => vec![plain("accept")],
                _ => vec![plain("shift, go to"), state(target)],
            };
            entry.row(vec![plain("on"), self.terminal(terminal)], action);
        }
        for (production, terminals) in &own.reductions {
            let action: Vec<Word> = vec![plain("reduce by"), number(*production)];
            if own.lookahead == Lookahead::Unneeded {
                entry.row(vec![plain("always")], action);
                continue;
            }
            for terminal in terminals.iter() {
                entry.row(vec![plain("on"), self.terminal(terminal)], action.clone());
            }
        }
        for &terminal in &own.errors {
            entry.row(
                vec![plain("on"), self.terminal(terminal)],
                vec![plain("error")],
            );
        }
        for &(nonterminal, target) in &own.gotos {
            entry.row(
                vec![plain("after"), self.nonterminal(nonterminal)],
                vec![plain("go to"), state(target)],
            );
        }
    }

    /// The actions that precedence or a conflict has taken away.
    fn add_overruled(&self, own: &State, entry: &mut Entry) {
        let parser = &self.analysis.parser;
        let core = &parser.cores.states[own.core];
        for &(terminal, _) in &core.shifts {
            if matches!(own.action(terminal), Action::Reduce(_) | Action::Error) {
                entry.row(
                    vec![plain("precedence")],
                    vec![plain("on"), self.terminal(terminal), plain("no shift")],
                );
            }
        }
        for (&production, terminals) in core
            .reductions
            .iter()
            .zip(&parser.core_lookaheads[own.core])
        {
            for terminal in terminals
                .iter()
                .filter(|&terminal| own.action(terminal) != Action::Reduce(production))
            {
                let is_ranked = core.shift(terminal).is_some()
                    && self.analysis.bnf.productions[production]
                        .precedence
                        .is_some()
                    && self
                        .analysis
                        .grammar
                        .vocabulary
                        .lexeme(terminal)
                        .precedence
                        .is_some();
                let cause = match (self.is_in_conflict(production, terminal), is_ranked) {
                    (true, _) => "conflict",
                    (false, true) => "precedence",
                    // The lookahead belongs to another state that was split from this one.
                    (false, false) => continue,
                };
                let words = vec![
                    plain("on"),
                    self.terminal(terminal),
                    plain("no reduction by"),
                    number(production),
                ];
                entry.row(vec![plain(cause)], words);
            }
        }
    }

    /// A conflict is found once for its alternatives, and may then stand in several states.
    fn is_in_conflict(&self, production: ProductionId, terminal: TerminalId) -> bool {
        let place = |id: ProductionId| {
            self.analysis.grammar.alternatives[self.analysis.bnf.productions[id].alternative].place
        };
        self.analysis
            .parser
            .findings
            .conflicts
            .iter()
            .any(|conflict| {
                conflict.terminal == terminal
                    && conflict
                        .reductions
                        .iter()
                        .any(|&other| place(other) == place(production))
            })
    }
}
