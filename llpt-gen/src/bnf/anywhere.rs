//! The terminals that begin, interrupt and end the rules that may stand anywhere.

use super::{Bnf, Symbol, nullable};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::Grammar;
use crate::graph;
use crate::ids::{NonterminalId, TerminalId};

/// All lists are sorted.
#[derive(Debug)]
pub struct Anywhere {
    /// The terminals that the rules can begin with.
    pub initiators: Vec<TerminalId>,
    /// Those that can follow a `%resume`.
    pub resumers: Vec<TerminalId>,
    /// The initiators of the rules that have a `%resume`.
    pub openers: Vec<TerminalId>,
    /// The terminals that those rules can end with.
    pub closers: Vec<TerminalId>,
}

/// Which symbols of a production count.
#[derive(Clone, Copy)]
enum Reach {
    All,
    First,
    Last,
}

struct Walker<'w> {
    bnf: &'w Bnf,
    nullable: Vec<bool>,
    terminal_count: usize,
}

impl Walker<'_> {
    /// Terminals are numbered first, then nonterminals.
    fn number(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => self.terminal_count + nonterminal.index(),
        }
    }

    fn within<'s>(&self, symbols: &'s [Symbol], reach: Reach) -> &'s [Symbol] {
        let is_solid = |symbol: &Symbol| !matches!(*symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal]);
        match reach {
            Reach::All => symbols,
            Reach::First => {
                &symbols[..symbols
                    .iter()
                    .position(is_solid)
                    .map_or(symbols.len(), |index| index + 1)]
            }
            Reach::Last => &symbols[symbols.iter().rposition(is_solid).unwrap_or(0)..],
        }
    }

    /// By symbol, whether it can be reached from `roots`; or, `backwards`, whether they can from it.
    fn reached(&self, roots: &[Symbol], reach: Reach, backwards: bool) -> Vec<bool> {
        let edges = self.bnf.productions.iter().flat_map(|production| {
            let left = self.number(Symbol::Nonterminal(production.left));
            let right = self
                .within(&production.right, reach)
                .iter()
                .map(|&symbol| self.number(symbol));
            right.map(move |right| {
                if backwards {
                    (right, left)
                } else {
                    (left, right)
                }
            })
        });
        graph::reachable(
            self.terminal_count + self.bnf.nonterminals.len(),
            edges,
            roots.iter().map(|&root| self.number(root)),
        )
    }

    fn terminals(&self, roots: &[Symbol], reach: Reach) -> Vec<TerminalId> {
        let is_reached = self.reached(roots, reach, false);
        TerminalId::all(self.terminal_count)
            .filter(|&terminal| is_reached[terminal])
            .collect()
    }
}

pub fn analyse(grammar: &Grammar, bnf: &Bnf, diagnostics: &mut Diagnostics) -> Option<Anywhere> {
    let vocabulary = &grammar.vocabulary;
    if bnf.productions.is_empty() || grammar.anywhere.is_empty() && vocabulary.resume.is_none() {
        return None;
    }
    let walker = Walker {
        bnf,
        nullable: nullable(bnf),
        terminal_count: vocabulary.terminals.len(),
    };
    let resume: Vec<Symbol> = vocabulary
        .resume
        .into_iter()
        .map(Symbol::Terminal)
        .collect();
    let [has_resume, begins_with_resume, ends_with_resume] =
        [Reach::All, Reach::First, Reach::Last].map(|reach| walker.reached(&resume, reach, true));
    let symbol_of = |rule: crate::ids::RuleId| Symbol::Nonterminal(NonterminalId(rule.0));

    for &start in grammar
        .starts
        .iter()
        .filter(|&&start| has_resume[walker.number(symbol_of(start))])
    {
        let name = &grammar.rules[start].name;
        let message = format!(
            "the start rule `{}` leads to a `%resume`, which has no parser to resume there",
            name.text
        );
        let help = "use `%resume` only in rules that `%anywhere` names, and name the start rule with `%start`";
        diagnostics.report(Code::BadAnywhere, name.place, message, help);
    }
    for &(rule, place) in &grammar.anywhere {
        let number = walker.number(symbol_of(rule));
        let (fault, help) = if walker.nullable[rule.index()] {
            (
                "can be empty",
                "begin every alternative with a terminal, which is what starts it",
            )
        } else if begins_with_resume[number] {
            (
                "can begin with `%resume`",
                "put a terminal before it, which is what starts it",
            )
        } else if ends_with_resume[number] {
            (
                "can end with `%resume`",
                "put a terminal after it, which is what ends the stretch",
            )
        } else {
            continue;
        };
        diagnostics.report(
            Code::BadAnywhere,
            place,
            format!("`{}` {fault}", grammar.rules[rule].name.text),
            help,
        );
    }

    let mut followers: Vec<Symbol> = Vec::new();
    for production in &bnf.productions {
        for index in (0..production.right.len())
            .filter(|&index| ends_with_resume[walker.number(production.right[index])])
        {
            let next = walker.within(&production.right[index + 1..], Reach::First);
            if next
                .iter()
                .any(|&symbol| begins_with_resume[walker.number(symbol)])
            {
                let help = "put a terminal between them, which is what ends the first stretch";
                diagnostics.report(
                    Code::BadAnywhere,
                    production.place,
                    "one `%resume` can directly follow another here",
                    help,
                );
            }
            followers.extend(next);
        }
    }
    let mut resumers = walker.terminals(&followers, Reach::First);
    resumers.retain(|&terminal| vocabulary.has_environment(terminal));
    let rules: Vec<Symbol> = grammar
        .anywhere
        .iter()
        .map(|&(rule, _)| symbol_of(rule))
        .collect();
    let resuming: Vec<Symbol> = rules
        .iter()
        .copied()
        .filter(|&rule| has_resume[walker.number(rule)])
        .collect();
    (!rules.is_empty()).then(|| Anywhere {
        initiators: walker.terminals(&rules, Reach::First),
        resumers,
        openers: walker.terminals(&resuming, Reach::First),
        closers: walker.terminals(&resuming, Reach::Last),
    })
}
