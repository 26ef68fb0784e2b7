//! The rows of the action table, and which of their reductions need a lookahead check.
//!
//! A terminal that a merged state reduces on may never be shifted. That does harm only if it was
//! scanned in place of the right one, or if an action runs before the error is found. With
//! hooks it always does, since the text cannot be parsed again to see what was expected.

use llpt_runtime::__private::Action;

use super::packing::Row;
use crate::bnf::Bnf;
use crate::grammar::Grammar;
use crate::graph;
use crate::ids::{ProductionId, TerminalId};
use crate::lists::CollectVec;
use crate::lr::{Lookahead, Parser, State};
use crate::scanner::Scanner;

/// Beyond this, checking a few more terminals is cheaper than a cell for each of many keywords.
const MAX_CHECKED_CELLS: usize = 24;

/// With `has_interruptions` the text cannot be parsed again either, and an initiator may be scanned in any state.
pub fn rows(
    grammar: &Grammar,
    bnf: &Bnf,
    parser: &Parser,
    scanner: &Scanner,
    has_interruptions: bool,
) -> Vec<Row> {
    let has_hooks = grammar.vocabulary.has_hooks();
    let is_plain_lalr = grammar.settings.is_plain_lalr;
    let leads_to_action = leading_to_actions(bnf, parser);
    let row = |state: &State| {
        let checks_all = has_interruptions && state.lookahead == Lookahead::Scanned;
        row(bnf, state, checks_all, |production, terminal| {
            let production = &bnf.productions[production];
            has_hooks
                || production.recipe.action.is_some()
                || leads_to_action[production.left]
                || !is_plain_lalr && scanner.hides[terminal].intersects(&state.context)
        })
    };
    parser.states.iter().map(row).collect_vec()
}

/// By nonterminal, whether an action can run after it is reduced and before the next shift.
fn leading_to_actions(bnf: &Bnf, parser: &Parser) -> Vec<bool> {
    let action = bnf.nonterminals.len();
    let mut backwards: Vec<Vec<usize>> = vec![Vec::new(); action + 1];
    for state in &parser.states {
        for &(nonterminal, target) in &state.gotos {
            for (production, _) in &parser.states[target].reductions {
                let production = &bnf.productions[*production];
                let next = match production.recipe.action {
                    Some(_) => action,
                    None => production.left.index(),
                };
                backwards[next].push(nonterminal.index());
            }
        }
    }
    graph::reachable(&backwards, &[action])
}

fn row(
    bnf: &Bnf,
    state: &State,
    checks_all: bool,
    does_harm: impl Fn(ProductionId, TerminalId) -> bool,
) -> Row {
    let reduction = |id: ProductionId| match bnf.is_chain(id) {
        true => Action::chain(id.0),
        false => Action::reduce(id.0),
    };
    let mut cells: Vec<(u32, u32)> = Vec::new();
    let mut add = |terminal: TerminalId, action: Action| cells.push((terminal.0, action.0));
    for &(terminal, target) in &state.shifts {
        match terminal {
            TerminalId::END => add(terminal, Action::ACCEPT),
            _ => add(terminal, Action::shift(target.0)),
        }
    }
    let mut default = state.default_reduction.map_or(Action::ERROR, reduction);
    for (production, set) in state
        .reductions
        .iter()
        .filter(|_| state.lookahead != Lookahead::Unneeded)
    {
        let mut checked = set.emptied();
        checked.extend(
            set.intersection(&state.uncertain)
                .iter()
                .filter(|&terminal| does_harm(*production, terminal)),
        );
        let action = reduction(*production);
        if state.default_reduction != Some(*production) {
            for terminal in set.without(&checked).iter() {
                add(terminal, action);
            }
        } else if checked.len() > MAX_CHECKED_CELLS && checked.len() * 2 > set.len() {
            default = default.with_check();
            continue;
        }
        for terminal in checked.iter() {
            add(terminal, action.with_check());
        }
    }
    for &terminal in &state.errors {
        add(terminal, Action::ERROR);
    }
    // Every scanner finds the end of the input, so the default would be taken for it.
    let end = TerminalId::END;
    if state.lookahead == Lookahead::Scanned
        && !state.context.contains(end)
        && !state.errors.contains(&end)
        && state
            .default_reduction
            .is_some_and(|production| does_harm(production, end))
    {
        add(end, Action::ERROR);
    }
    if checks_all {
        for (_, action) in &mut cells {
            *action = checked_if_reducing(Action(*action)).0;
        }
        default = checked_if_reducing(default);
    }
    Row::new(cells, default.0)
}

fn checked_if_reducing(action: Action) -> Action {
    if action.is_reduce() {
        action.with_check()
    } else {
        action
    }
}
