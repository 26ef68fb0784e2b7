//! A reduction as code, with the goto after it.

use super::Writer;
use super::holding::{Held, Point, TOP};
use super::lookups::Lookup;
use crate::bnf::Symbol;
use crate::emit::layout::{summary, wrapped};
use crate::emit::recipes::{self, Operand};
use crate::ids::{AlternativeId, NonterminalId, ProductionId, StateId};
use crate::lists::CollectVec;
use crate::pipeline::Analysis;
use indexmap::IndexMap;

/// A goto with more targets than this is looked up, since a `match` would branch to each by itself.
const MAX_MATCHED_GOTOS: usize = 4;

impl Writer<'_> {
    pub(super) fn reduce(
        &mut self,
        id: ProductionId,
        others: &[(StateId, AlternativeId)],
        mut point: Point,
    ) {
        let Analysis {
            grammar,
            bnf,
            tables,
            ..
        } = self.analysis;
        let production = &bnf.productions[id];
        self.line(format!(
            "// {}",
            summary(&bnf.production_text(grammar, id, None))
        ));
        let (entries, operands) = self.operands(&production.right, &mut point);
        let span = self.span(&production.right, &entries);
        self.line(format!("let span = {span};"));
        let mut depth = "0".to_string();
        if let (Some(max), Some((builds_node, kept))) =
            (tables.max_depth, tables.depth_rules.get(id.index()))
        {
            let below = kept
                .iter()
                .map(|&position| format!("{}.detail", entries[position as usize]))
                .reduce(|deepest, next| format!("{deepest}.max({next})"));
            depth = self.variable("depth");
            self.line(format!(
                "let {depth}: u32 = {} + {};",
                below.unwrap_or("0".into()),
                u32::from(*builds_node)
            ));
            if *builds_node {
                self.lines(&[
                    &format!("if {depth} > {max} {{"),
                    "return Err(parser.locate_error());",
                    "}",
                ]);
            }
        }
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
        if let (Some(run), Some(call)) = (&written.action, &production.recipe.action) {
            let span = self.span(
                &production.right[call.first_symbol..],
                &entries[call.first_symbol..],
            );
            self.line(format!(
                "{run}.map_err(|cause| parser.action_failed({span}, cause))?;"
            ));
        }
        point.reductions += 1;
        self.goto(production.left, written.results, &depth, point);
    }

    /// Takes the symbols of a production from those held, and the rest from the real stack.
    fn operands(&mut self, right: &[Symbol], point: &mut Point) -> (Vec<String>, Vec<Operand>) {
        let held = point
            .held
            .split_off(point.held.len().saturating_sub(right.len()));
        let popped = &right[..right.len() - held.len()];
        let mut symbols: Vec<(String, Vec<Option<String>>)> = popped
            .iter()
            .map(|&symbol| {
                (
                    self.variable("entry"),
                    vec![None; self.analysis.bnf.slots(symbol).len()],
                )
            })
            .collect_vec();
        if !popped.is_empty() {
            let entries: Vec<&str> = symbols
                .iter()
                .map(|(entry, _)| entry.as_str())
                .collect_vec();
            self.line(format!("let [{}] = parser.pop();", entries.join(", ")));
        }
        for _ in popped {
            point.is_top_pushed = false;
            point.below = self.under(&point.below);
        }
        self.draft.reduces_top |= held.iter().any(|held| held.entry == TOP);
        symbols.extend(held.into_iter().map(|held| (held.entry, held.slots)));
        let with_operand = |(entry, slots): (String, Vec<Option<String>>)| {
            (
                entry.clone(),
                Operand {
                    token: format!("rt::token(text, {entry}.span)"),
                    slots,
                },
            )
        };
        symbols.into_iter().map(with_operand).unzip()
    }

    fn span(&self, symbols: &[Symbol], entries: &[String]) -> String {
        match symbols.first() {
            Some(&first) if !self.analysis.bnf.is_nullable(first) => {
                format!("{}.up_to(at)", entries[0])
            }
            _ => format!("rt::span_of(&[{}], at)", entries.join(", ")),
        }
    }

    fn goto(
        &mut self,
        nonterminal: NonterminalId,
        slots: Vec<Option<String>>,
        depth: &str,
        mut point: Point,
    ) {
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
        let entry = self.variable("entry");
        self.line(format!(
            "let {entry} = Entry {{ span, state: {next}, detail: {depth} }};"
        ));
        point.held.push(Held {
            nonterminal: Some(nonterminal),
            states: targets.clone(),
            entry,
            slots,
        });
        match targets[..] {
            [only] => self.enter(only, point),
            _ => self.jump(&point),
        }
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
