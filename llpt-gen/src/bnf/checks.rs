//! Rules that derive no text, and rules that derive themselves.

use super::{Bnf, Production, Role, Symbol};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::graph;
use crate::ids::{NonterminalId, ProductionId, TerminalId};
use crate::lists::CollectVec;

pub fn check(grammar: &Grammar, bnf: &Bnf, diagnostics: &mut Diagnostics) {
    check_endless(grammar, bnf, diagnostics);
    check_cyclic(bnf, diagnostics);
}

impl Bnf {
    /// By nonterminal, whether it derives a text that has only terminals that are `allowed`.
    pub fn deriving_only(&self, allowed: &dyn Fn(TerminalId) -> bool) -> Vec<bool> {
        derivers(self, allowed, Vec::new())
    }
}

/// The nonterminals that derive a string of only those `given` and the terminals that are `allowed`.
fn derivers(
    bnf: &Bnf,
    allowed: &dyn Fn(TerminalId) -> bool,
    given: Vec<NonterminalId>,
) -> Vec<bool> {
    let mut users: Vec<Vec<usize>> = vec![Vec::new(); bnf.nonterminals.len()];
    let mut missing: Vec<usize> = vec![0; bnf.productions.len()];
    let mut found = given;
    for (index, production) in bnf.productions.iter().enumerate() {
        for &symbol in &production.right {
            match symbol {
                Symbol::Terminal(terminal) if allowed(terminal) => continue,
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(nonterminal) => users[nonterminal].push(index),
            }
            missing[index] += 1;
        }
        found.extend((missing[index] == 0).then_some(production.left));
    }
    let mut derives = vec![false; bnf.nonterminals.len()];
    while let Some(nonterminal) = found.pop() {
        if !std::mem::replace(&mut derives[nonterminal], true) {
            for &user in &users[nonterminal] {
                missing[user] -= 1;
                found.extend((missing[user] == 0).then_some(bnf.productions[user].left));
            }
        }
    }
    derives
}

fn nonterminals(production: &Production) -> impl Iterator<Item = NonterminalId> {
    production.right.iter().filter_map(|&symbol| match symbol {
        Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        Symbol::Terminal(_) => None,
    })
}

/// Only the rules that need themselves are blamed, not all that use them.
fn check_endless(grammar: &Grammar, bnf: &Bnf, diagnostics: &mut Diagnostics) {
    let is_damaged = |&id: &NonterminalId| matches!(bnf.nonterminals[id].role, Role::Rule(rule) if grammar.rules[rule].is_damaged);
    let ends = derivers(
        bnf,
        &|_| true,
        NonterminalId::all(bnf.nonterminals.len())
            .filter(is_damaged)
            .collect_vec(),
    );
    let mut needs: Vec<Vec<usize>> = vec![Vec::new(); ends.len()];
    for production in bnf
        .productions
        .iter()
        .filter(|production| !ends[production.left])
    {
        needs[production.left].extend(
            nonterminals(production)
                .filter(|&needed| !ends[needed])
                .map(NonterminalId::index),
        );
    }
    for component in graph::components(&needs) {
        let is_inside = |needed: &usize| component.binary_search(needed).is_ok();
        if !ends[component[0]]
            && component
                .iter()
                .all(|&member| needs[member].iter().all(is_inside))
        {
            let rule = &bnf.nonterminals[component[0]];
            let message = format!(
                "no text can end `{}`: every alternative needs {}",
                rule.name,
                names(bnf, &component, " or ")
            );
            diagnostics.report(
                Code::EndlessRule,
                rule.place,
                message,
                "add an alternative that ends the recursion",
            );
        }
    }
}

/// The nonterminals that can be all that is left of `production`, when the rest is empty.
fn shrinks_to(bnf: &Bnf, production: &Production) -> Vec<usize> {
    let mut solid = production
        .right
        .iter()
        .filter(|&&symbol| !bnf.is_nullable(symbol));
    match (solid.next(), solid.next()) {
        (None, _) => nonterminals(production)
            .map(NonterminalId::index)
            .collect_vec(),
        (Some(Symbol::Nonterminal(only)), None) => vec![only.index()],
        _ => Vec::new(),
    }
}

fn check_cyclic(bnf: &Bnf, diagnostics: &mut Diagnostics) {
    let mut shrinks: Vec<Vec<usize>> = vec![Vec::new(); bnf.nonterminals.len()];
    for production in &bnf.productions {
        shrinks[production.left].append(&mut shrinks_to(bnf, production));
    }
    for component in graph::components(&shrinks) {
        let first = &bnf.nonterminals[component[0]];
        let is_inside = |to: &usize| component.binary_search(to).is_ok();
        let closes_circle =
            |&&id: &&ProductionId| shrinks_to(bnf, &bnf.productions[id]).iter().any(is_inside);
        let Some(&closer) = first.productions.iter().find(closes_circle) else {
            continue;
        };
        diagnostics.push(if matches!(first.role, Role::Rule(_)) {
            let message = format!("`{}` can derive itself without reading anything", first.name);
            let help = "remove the alternative that closes the circle, or give it a terminal that it must have";
            let diagnostic = Diagnostic::new(Code::CyclicRule, bnf.productions[closer].place, message, help);
            diagnostic.note(format!("the circle runs through {}", names(bnf, &component, ", ")))
        } else {
            let message = "the element of this list can be empty, so it could repeat without end";
            Diagnostic::new(Code::CyclicRule, first.place, message, "make the element read at least one token")
        });
    }
}

/// The first few of the user's own rules among `members`.
fn names(bnf: &Bnf, members: &[usize], separator: &str) -> String {
    const MAX_SHOWN: usize = 6;
    let rules = members
        .iter()
        .map(|&member| &bnf.nonterminals[member])
        .filter(|member| matches!(member.role, Role::Rule(_)));
    let mut names: Vec<String> = rules
        .take(MAX_SHOWN + 1)
        .map(|rule| format!("`{}`", rule.name))
        .collect_vec();
    if names.len() > MAX_SHOWN {
        names[MAX_SHOWN] = "others".into();
    }
    names.join(separator)
}
