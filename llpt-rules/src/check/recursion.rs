//! Left recursion.

use proc_macro2::Span;
use syn::Error;

use super::facts::Facts;
use crate::grammar::{Alternative, Grammar, Kind, Part};

/// What a rule can do before it has taken any input.
#[derive(Default)]
struct LeftEdge {
    calls: Vec<(usize, Span)>,
    has_predicate: bool,
}

impl LeftEdge {
    fn add_choice(&mut self, choice: &[Alternative], empty: &Facts<'_>) {
        for alternative in choice {
            for part in &alternative.parts {
                self.add_part(part, empty);
                if !empty.of(&part.kind) {
                    break;
                }
            }
        }
    }

    fn add_part(&mut self, part: &Part, empty: &Facts<'_>) {
        match &part.kind {
            Kind::Rule(index, _) => self.calls.push((*index, part.span)),
            Kind::Predicate(_) => self.has_predicate = true,
            _ => {}
        }
        if let Some(operand) = part.kind.operand() {
            self.add_part(operand, empty);
        }
        // A separator is on the edge only after a body that may be empty.
        for choice in part.kind.choices() {
            self.add_choice(choice, empty);
            if !empty.of_choice(choice) {
                break;
            }
        }
    }
}

/// An error at each call that closes a cycle of rules with no input taken.
pub fn left_recursion(grammar: &Grammar, empty: &Facts<'_>) -> Vec<Error> {
    let mut search = Search {
        grammar,
        empty,
        path: Vec::new(),
        is_seen: vec![false; grammar.rules.len()],
        errors: Vec::new(),
    };
    (0..grammar.rules.len()).for_each(|rule| search.visit(rule));
    search.errors
}

struct Search<'g> {
    grammar: &'g Grammar,
    empty: &'g Facts<'g>,
    path: Vec<usize>,
    is_seen: Vec<bool>,
    errors: Vec<Error>,
}

impl Search<'_> {
    fn visit(&mut self, index: usize) {
        if std::mem::replace(&mut self.is_seen[index], true) {
            return;
        }
        let rules = &self.grammar.rules;
        let mut edge = LeftEdge::default();
        edge.add_choice(&rules[index].body, self.empty);
        // `level(n): %if { n < 9 } level(n + 1) …` ends by its argument.
        if edge.has_predicate && !rules[index].parameters.is_empty() {
            return;
        }
        self.path.push(index);
        for (callee, span) in edge.calls {
            let Some(start) = self.path.iter().position(|&open| open == callee) else {
                self.visit(callee);
                continue;
            };
            let cycle = self.path[start..].iter().chain([&callee]);
            let names: Vec<String> = cycle
                .map(|&rule| format!("`{}`", rules[rule].name))
                .collect();
            let message = format!(
                "left recursion: {} before any input is taken; \
                 write a repetition, as in `term [ '+' term ]*`",
                names.join(" calls ")
            );
            self.errors.push(Error::new(span, message));
        }
        self.path.pop();
    }
}
