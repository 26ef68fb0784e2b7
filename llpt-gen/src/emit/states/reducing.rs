//! A reduction as code, with the goto after it.

use indexmap::{IndexMap, IndexSet};

use super::holding::{Ahead, Held, Point, TOP, entries};
use super::writer::{Lookup, Writer};
use crate::bnf::{Production, Symbol};
use crate::emit::recipes::{self, Operand};
use crate::ids::{AlternativeId, NonterminalId, ProductionId, StateId};
use crate::layout::{summary, wrapped};
use crate::lists::CollectVec;
use crate::pipeline::Analysis;

/// A goto with more targets than this is looked up, since a `match` would branch to each by itself.
const MAX_MATCHED_GOTOS: usize = 4;
/// Fewer chain rules in a row than this are made one by one, which is as quick as looking up their end.
const MIN_SKIPPED_CHAINS: usize = 3;

impl Writer<'_> {
    /// Writes the reduction, and returns the point after its goto. None if it is left to the tables.
    /// In the `others` of the states that share the code, another variant is built.
    pub(super) fn reduce(
        &mut self,
        id: ProductionId,
        others: &[(StateId, AlternativeId)],
        mut point: Point,
    ) -> Option<Point> {
        let Analysis { grammar, bnf, .. } = self.analysis;
        let production = &bnf.productions[id];
        self.line(format!(
            "// {}",
            summary(&bnf.production_text(grammar, id, None))
        ));
        if self.concerns_coroutines_or_pushed_text(production) {
            self.hand_back(&point);
            return None;
        }
        self.hand_back_at_end_of_statement(production, &point);
        let base = self.hold_top_symbols(&production.right, &mut point);
        let depth = self.depth(id, base, &point);
        let symbols: Vec<Held> = point.held.split_off(base);
        self.draft.uses_top |= symbols.iter().any(|held| held.entry == TOP);
        self.line(format!(
            "let span = {};",
            self.span(&production.right, &symbols)
        ));

        let operand = |held: &Held| Operand {
            token: format!(
                "rt::read_token(arena, text, &parser.source.input, {}.span)",
                held.entry
            ),
            slots: held.slots.clone(),
        };
        let operands: Vec<Operand> = symbols.iter().map(operand).collect_vec();
        let written = recipes::write(
            self.stacks,
            production,
            others,
            &operands,
            &mut self.draft.variables,
        );
        for line in written
            .statements
            .iter()
            .flat_map(|statement| statement.lines())
        {
            self.line(line.trim_start());
        }
        let (state, targets) = match self.goto_past_chains(id, &point) {
            Some(shortcut) => shortcut,
            None => self.goto(production.left, &point),
        };
        let entry = self.variable("entry");
        self.line(format!(
            "let {entry} = Entry {{ span, state: {state}, detail: {depth} }};"
        ));
        point.held.push(Held {
            nonterminal: Some(production.left),
            states: targets,
            entry,
            slots: written.results,
        });
        if let (Some(run), Some(call)) = (&written.action, &production.recipe.action) {
            let span = self.span(
                &production.right[call.first_symbol..],
                &symbols[call.first_symbol..],
            );
            self.line(format!("if let Err(cause) = {run} {{"));
            self.line(format!("parser.action_failed({span}, cause);"));
            self.hand_back(&point);
            self.line("}");
        }
        point.reductions += 1;
        Some(point)
    }

    fn concerns_coroutines_or_pushed_text(&self, production: &Production) -> bool {
        let Analysis {
            grammar, semantics, ..
        } = self.analysis;
        let action = production.recipe.action.as_ref().map(|call| call.action);
        production.recipe.set_aside.is_some()
            || action.is_some_and(|id| {
                grammar.actions[id].is_condition || semantics.actions[id].input.is_some()
            })
    }

    /// The tables stop after each statement, and leave out the node of the whole list.
    fn hand_back_at_end_of_statement(&mut self, production: &Production, point: &Point) {
        if self.statement_lists.contains(&production.left) {
            let (held, length) = (point.held.len(), production.right.len());
            self.line(format!("if parser.may_end_statement({held}, {length}) {{"));
            self.hand_back(point);
            self.line("}");
        }
    }

    /// Takes off the real stack those of a production's symbols that are not held yet. Their values
    /// stay on their stacks. Returns the index of the first symbol among those held.
    fn hold_top_symbols(&mut self, right: &[Symbol], point: &mut Point) -> usize {
        let missing = &right[..right.len().saturating_sub(point.held.len())];
        let mut popped: Vec<Held> = Vec::new();
        for &symbol in missing {
            popped.push(Held {
                nonterminal: None,
                states: Vec::new(),
                entry: self.variable("entry"),
                slots: vec![None; self.analysis.bnf.slots(symbol).len()],
            });
            point.is_top_pushed = false;
            point.below = self.under(&point.below);
        }
        if !popped.is_empty() {
            self.line(format!("let [{}] = parser.pop();", entries(&popped)));
        }
        point.held.splice(..0, popped);
        point.held.len() - right.len()
    }

    /// The expression of the depth of what `production` builds from the held symbols from `base` up.
    /// If that is beyond `%max_depth`, the tables make the reduction and report it.
    fn depth(&mut self, production: ProductionId, base: usize, point: &Point) -> String {
        let tables = &self.analysis.tables;
        let (Some(max), Some((builds_node, kept))) =
            (tables.max_depth, tables.depth_rules.get(production.index()))
        else {
            return "0".into();
        };
        let depths = kept
            .iter()
            .map(|&position| format!("{}.detail", point.held[base + position as usize].entry));
        let deepest = depths.reduce(|deepest, next| format!("{deepest}.max({next})"));
        let value = match (deepest, builds_node) {
            (Some(deepest), true) => format!("{deepest} + 1"),
            (Some(deepest), false) => deepest,
            (None, _) => u32::from(*builds_node).to_string(),
        };
        let depth = self.variable("depth");
        self.line(format!("let {depth}: u32 = {value};"));
        if *builds_node {
            self.line(format!("if {depth} > {max} {{"));
            self.hand_back(point);
            self.line("}");
        }
        depth
    }

    fn span(&self, symbols: &[Symbol], held: &[Held]) -> String {
        let may_be_empty = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => self
                .analysis
                .grammar
                .vocabulary
                .lexeme(terminal)
                .function
                .is_some(),
            Symbol::Nonterminal(nonterminal) => self.may_be_empty[nonterminal],
        };
        if symbols.first().is_none_or(may_be_empty) {
            format!("rt::span_of(&[{}], at)", entries(held))
        } else {
            format!("{}.up_to(at)", held[0].entry)
        }
    }

    /// After a chain rule that the token in hand may follow with more: the expression of the state
    /// after them all, and the states that it may be. They all hold the same values.
    fn goto_past_chains(
        &self,
        production: ProductionId,
        point: &Point,
    ) -> Option<(String, Vec<StateId>)> {
        let Analysis {
            bnf,
            parser,
            tables,
            ..
        } = self.analysis;
        let is_possible = bnf.is_chain(production) && !tables.previews.chains.is_empty();
        if !is_possible || !matches!(point.ahead, Ahead::Scanned(_)) {
            return None;
        }
        let (left, (sources, state)) = (bnf.productions[production].left, point.state());
        let mut nonterminals: IndexSet<NonterminalId> = IndexSet::from([left]);
        let mut targets: IndexSet<StateId> = IndexSet::new();
        let mut next: usize = 0;
        while let Some(&nonterminal) = nonterminals.get_index(next) {
            for target in sources
                .iter()
                .filter_map(|&source| parser.states[source].goto(nonterminal))
            {
                if targets.insert(target) {
                    let reductions = parser.states[target].reductions.iter();
                    let chains = reductions.filter(|&&(id, _)| bnf.is_chain(id));
                    nonterminals.extend(chains.map(|&(id, _)| bnf.productions[id].left));
                }
            }
            next += 1;
        }
        (nonterminals.len() >= MIN_SKIPPED_CHAINS).then(|| {
            let call = format!("goto_past_chains({}, {state}, token.terminal)", left.0);
            (call, targets.into_iter().collect_vec())
        })
    }

    /// The expression of the state after `nonterminal`, and the states that it may be.
    fn goto(&mut self, nonterminal: NonterminalId, point: &Point) -> (String, Vec<StateId>) {
        let (states, state) = point.state();
        let mut sources: IndexMap<StateId, Vec<StateId>> = IndexMap::new();
        for &source in states {
            if let Some(target) = self.analysis.parser.states[source].goto(nonterminal) {
                sources.entry(target).or_default().push(source);
            }
        }
        let targets: Vec<StateId> = sources.keys().copied().collect_vec();
        let next = match targets[..] {
            [only] => only.0.to_string(),
            _ if targets.len() > MAX_MATCHED_GOTOS => {
                format!(
                    "{}[{state} as usize]",
                    self.look_up(Lookup::Gotos(nonterminal))
                )
            }
            _ => {
                self.match_goto(&state, &sources);
                "next".into()
            }
        };
        (next, targets)
    }

    /// Sets `next` to the target that has `state` among its sources.
    fn match_goto(&mut self, state: &str, sources: &IndexMap<StateId, Vec<StateId>>) {
        let commonest = sources.iter().max_by_key(|(_, from)| from.len());
        let commonest = commonest.map_or(0, |(target, _)| target.0);
        self.line(format!("let next = match {state} {{"));
        for (target, from) in sources.iter().filter(|(target, _)| target.0 != commonest) {
            let pattern = wrapped(from.iter().map(|id| id.0), " | ", 28);
            self.line(format!("{pattern} => {},", target.0));
        }
        self.lines(&[&format!("_ => {commonest},"), "};"]);
    }
}
