//! The `match` on productions, by which the table loop has values built.

use indexmap::IndexMap;

use super::layout::{summary, wrapped};
use super::recipes::{self, Operand};
use super::stacks::Stacks;
use crate::bnf::Production;
use crate::ids::ProductionId;
use crate::lists::CollectVec;
use crate::pipeline::Analysis;

/// How many of the productions that share an arm its comment lists.
const MAX_COMMENTS: usize = 8;

/// One arm.
pub struct Reduction {
    pub comments: Vec<String>,
    pub productions: String,
    pub statements: Vec<String>,
}

/// The productions that can be reduced and that do anything, with equal ones in one arm.
pub fn all(stacks: &Stacks<'_>) -> Vec<Reduction> {
    let Analysis {
        grammar,
        bnf,
        parser,
        ..
    } = stacks.analysis;
    // Recovery may reduce by a production that has lost all its conflicts.
    let mut is_reached = vec![false; bnf.nonterminals.len()];
    for &(nonterminal, _) in parser.cores.states.iter().flat_map(|state| &state.gotos) {
        is_reached[nonterminal] = true;
    }
    let mut arms: IndexMap<Vec<String>, Vec<ProductionId>> = IndexMap::new();
    for id in
        ProductionId::all(bnf.productions.len()).filter(|&id| is_reached[bnf.productions[id].left])
    {
        arms.entry(statements(stacks, &bnf.productions[id]))
            .or_default()
            .push(id);
    }
    let arm = |(statements, productions): (Vec<String>, Vec<ProductionId>)| Reduction {
        comments: productions
            .iter()
            .take(MAX_COMMENTS)
            .map(|&id| summary(&bnf.production_text(grammar, id, None)))
            .collect_vec(),
        productions: wrapped(productions.iter().map(|id| id.0), " | ", 12),
        statements,
    };
    arms.into_iter()
        .filter(|(statements, _)| !statements.is_empty())
        .map(arm)
        .collect_vec()
}

fn statements(stacks: &Stacks<'_>, production: &Production) -> Vec<String> {
    let Analysis { grammar, bnf, .. } = stacks.analysis;
    let operands = production
        .right
        .iter()
        .enumerate()
        .map(|(position, &symbol)| Operand {
            token: format!("leaf(arena, text, input, &symbols[{position}])"),
            slots: vec![None; bnf.slots(symbol).len()],
        });
    let written = recipes::write(stacks, production, &[], &operands.collect_vec(), &mut 0);
    let mut statements = written.statements;
    for (result, slot) in written
        .results
        .iter()
        .zip(&bnf.nonterminals[production.left].slots)
    {
        statements.extend(
            result
                .as_ref()
                .map(|variable| format!("stacks.{}.push({variable});", stacks.stack(slot))),
        );
    }
    if let (Some(run), Some(call)) = (written.action, &production.recipe.action) {
        let first = call.first_symbol;
        let run = format!("{run}.map_err(|cause| rt::Failure::new({first}, cause))?");
        if grammar.actions[call.action].is_condition {
            statements.extend([
                "if rt::runs_condition(input) {".into(),
                format!("    let holds = {run}.is_some();"),
                "    rt::set_condition(input, holds);".into(),
            ]);
        } else {
            statements.extend([
                format!("if rt::runs_action(input, {first}) {{"),
                format!("    {run};"),
            ]);
        }
        statements.push("}".into());
    }
    statements
}
