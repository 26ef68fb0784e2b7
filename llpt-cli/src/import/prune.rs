//! Leaves out the alternatives that yacc lets pass and LLPT refuses.

use std::collections::VecDeque;

use llpt_gen::tools::diagnostic::Code;
use llpt_gen::tools::graph;

use super::model::{Alternative, Grammar, Loss, SymbolId};
use super::{Fallible, fail};

pub fn prune(grammar: &mut Grammar) -> Fallible<()> {
    let ranks = derivers(grammar, true);
    if let Some(&start) = grammar.starts.iter().find(|&&start| ranks[start].is_none()) {
        let start = &grammar.symbols[start];
        let message = format!("the start rule `{}` derives no text", start.shown());
        let help = "add an alternative that ends the recursion";
        return fail(Code::EndlessRule, start.place, message, help);
    }
    leave_out(grammar, "derives no text", |_, alternative| {
        alternative.symbols().any(|symbol| ranks[symbol].is_none())
    });

    let nullable = derivers(grammar, false);
    let shrinks_to = |alternative: &Alternative| -> Vec<SymbolId> {
        let solid = alternative.symbols().filter(|&id| nullable[id].is_none());
        match solid.take(2).collect::<Vec<SymbolId>>()[..] {
            [] => alternative.symbols().collect(),
            [only] => vec![only],
            _ => Vec::new(),
        }
    };
    let mut shrinks: Vec<Vec<SymbolId>> = vec![Vec::new(); ranks.len()];
    for (left, alternative) in grammar.productions() {
        shrinks[left].extend(shrinks_to(alternative));
    }
    let mut circle_of: Vec<usize> = vec![0; ranks.len()];
    for (circle, members) in graph::components(&shrinks).iter().enumerate() {
        members.iter().for_each(|&id| circle_of[id] = circle);
    }
    // Every circle has a step to no lower rank, and no rule needs such a step to derive some text.
    let reason = "lets the rule derive itself without reading anything";
    leave_out(grammar, reason, |left, alternative| {
        let closes = |to: SymbolId| circle_of[to] == circle_of[left] && ranks[to] >= ranks[left];
        shrinks_to(alternative).into_iter().any(closes)
    });
    Ok(())
}

fn leave_out(grammar: &mut Grammar, reason: &str, test: impl Fn(SymbolId, &Alternative) -> bool) {
    for rule in &mut grammar.rules {
        for alternative in &mut rule.alternatives {
            if !alternative.is_left_out && test(rule.left, alternative) {
                alternative.is_left_out = true;
                let name = grammar.symbols[rule.left].shown();
                grammar.losses.push(Loss {
                    place: alternative.place,
                    message: format!("an alternative of `{name}` is left out: it {reason}"),
                });
            }
        }
    }
}

/// Ranks the symbols that derive a string of tokens, or with none allowed the empty one.
/// Each rule among them has an alternative of lower ranks only.
fn derivers(grammar: &Grammar, allows_tokens: bool) -> Vec<Option<usize>> {
    let count: usize = grammar.symbols.len();
    let tokens = (0..count).filter(|&id| allows_tokens && grammar.symbols[id].is_token);
    let mut found: VecDeque<SymbolId> = tokens.collect();
    let mut users: Vec<Vec<usize>> = vec![Vec::new(); count];
    let mut unproven: Vec<(SymbolId, usize)> = Vec::new();
    for (index, (left, alternative)) in grammar.productions().enumerate() {
        alternative.symbols().for_each(|id| users[id].push(index));
        unproven.push((left, alternative.symbols().count()));
        found.extend((unproven[index].1 == 0).then_some(left));
    }
    let mut ranks: Vec<Option<usize>> = vec![None; count];
    let mut next_rank: usize = 0;
    while let Some(symbol) = found.pop_front() {
        if ranks[symbol].is_none() {
            ranks[symbol] = Some(next_rank);
            next_rank += 1;
            for &user in &users[symbol] {
                let (left, missing) = &mut unproven[user];
                *missing -= 1;
                found.extend((*missing == 0).then_some(*left));
            }
        }
    }
    ranks
}
