//! The terminals that begin, interrupt and end the rules that may stand anywhere.

use super::{Bnf, Production, Role, Symbol};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::graph;
use crate::ids::{ProductionId, RuleId, TerminalId};
use crate::lists::CollectVec;
use crate::source::Place;

/// All lists are sorted.
pub struct Anywhere {
    /// The terminals that the rules can begin with.
    pub initiators: Vec<TerminalId>,
    /// Those that can follow a `%resume`.
    pub resumers: Vec<TerminalId>,
    /// The initiators of the rules that have a `%resume`.
    pub openers: Vec<TerminalId>,
    /// The resumers that can end the last stretch of a construct.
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

    fn left(&self, production: &Production) -> usize {
        self.number(Symbol::Nonterminal(production.left))
    }

    fn within<'s>(&self, symbols: &'s [Symbol], reach: Reach) -> &'s [Symbol] {
        let is_solid = |symbol: &Symbol| !self.bnf.is_nullable(*symbol);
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
        self.reached_by(roots, backwards, &|production| {
            self.within(&production.right, reach)
        })
    }

    /// The same, through the `counted` symbols of each production.
    fn reached_by(
        &self,
        roots: &[Symbol],
        backwards: bool,
        counted: &dyn Fn(&Production) -> &[Symbol],
    ) -> Vec<bool> {
        let mut successors: Vec<Vec<usize>> =
            vec![Vec::new(); self.terminal_count + self.bnf.nonterminals.len()];
        for production in &self.bnf.productions {
            for &symbol in counted(production) {
                let (left, right) = (self.left(production), self.number(symbol));
                let (from, to) = if backwards {
                    (right, left)
                } else {
                    (left, right)
                };
                successors[from].push(to);
            }
        }
        let roots: Vec<usize> = roots.iter().map(|&root| self.number(root)).collect_vec();
        graph::reachable(&successors, &roots)
    }

    fn terminals(&self, roots: &[Symbol], reach: Reach) -> Vec<TerminalId> {
        let is_reached = self.reached(roots, reach, false);
        TerminalId::all(self.terminal_count)
            .filter(|&terminal| is_reached[terminal])
            .collect_vec()
    }
}

pub fn analyse(grammar: &Grammar, bnf: &Bnf, diagnostics: &mut Diagnostics) -> Option<Anywhere> {
    let vocabulary = &grammar.vocabulary;
    if bnf.productions.is_empty() || grammar.anywhere.is_empty() && vocabulary.resume.is_none() {
        return None;
    }
    let walker = Walker {
        bnf,
        terminal_count: vocabulary.terminals.len(),
    };
    let resume: Vec<Symbol> = vocabulary
        .resume
        .into_iter()
        .map(Symbol::Terminal)
        .collect_vec();
    let [has_resume, begins_with_resume, ends_with_resume] =
        [Reach::All, Reach::First, Reach::Last].map(|reach| walker.reached(&resume, reach, true));
    let rules: Vec<Symbol> = grammar
        .anywhere
        .iter()
        .map(|&(rule, _)| Symbol::of_rule(rule))
        .collect_vec();
    let resuming: Vec<Symbol> = rules
        .iter()
        .copied()
        .filter(|&rule| has_resume[walker.number(rule)])
        .collect_vec();
    let constructs = Constructs {
        grammar,
        walker,
        rules,
        has_resume,
        begins_with_resume,
        ends_with_resume,
    };
    constructs.check_rules(diagnostics);
    let resumers = constructs.resumers(diagnostics);
    let initiators = constructs.walker.terminals(&constructs.rules, Reach::First);
    if diagnostics.error_count() == 0 {
        constructs.check_initiators(&initiators, diagnostics);
        constructs.check_endings(diagnostics);
    }
    (!constructs.rules.is_empty()).then(|| Anywhere {
        initiators,
        resumers,
        openers: constructs.walker.terminals(&resuming, Reach::First),
        closers: constructs.closers(&resuming),
    })
}

/// The `%anywhere` rules. The flags are by the number of a symbol.
struct Constructs<'c> {
    grammar: &'c Grammar,
    walker: Walker<'c>,
    rules: Vec<Symbol>,
    has_resume: Vec<bool>,
    begins_with_resume: Vec<bool>,
    ends_with_resume: Vec<bool>,
}

impl Constructs<'_> {
    fn check_rules(&self, diagnostics: &mut Diagnostics) {
        let (grammar, walker) = (self.grammar, &self.walker);
        for &start in &grammar.starts {
            if self.has_resume[walker.number(Symbol::of_rule(start))] {
                let name = &grammar.rules[start].name;
                let message = format!(
                    "the start rule `{}` leads to a `%resume`, which has no parser to resume there",
                    name.text
                );
                let help = "use `%resume` only in rules that `%anywhere` names, and name the start rule with `%start`";
                diagnostics.report(Code::BadAnywhere, name.place, message, help);
            }
        }
        for &(rule, place) in &grammar.anywhere {
            let number = walker.number(Symbol::of_rule(rule));
            let (fault, help) = if walker.bnf.nullable[rule.index()] {
                (
                    "can be empty",
                    "begin every alternative with a terminal, which is what starts it",
                )
            } else if self.begins_with_resume[number] {
                (
                    "can begin with `%resume`",
                    "put a terminal before it, which is what starts it",
                )
            } else if self.ends_with_resume[number] {
                (
                    "can end with `%resume`",
                    "put a terminal after it, which is what ends the stretch",
                )
            } else {
                continue;
            };
            let message = format!("`{}` {fault}", grammar.rules[rule].name.text);
            diagnostics.report(Code::BadAnywhere, place, message, help);
        }
    }

    /// What comes after each place in `production` where a stretch can end.
    fn after_stretches<'p>(
        &self,
        production: &'p Production,
    ) -> impl Iterator<Item = &'p [Symbol]> {
        let right = &production.right;
        (0..right.len())
            .filter(|&index| self.ends_with_resume[self.walker.number(right[index])])
            .map(|index| &right[index + 1..])
    }

    fn resumers(&self, diagnostics: &mut Diagnostics) -> Vec<TerminalId> {
        let walker = &self.walker;
        let mut followers: Vec<Symbol> = Vec::new();
        for production in &walker.bnf.productions {
            for rest in self.after_stretches(production) {
                let next = walker.within(rest, Reach::First);
                if next
                    .iter()
                    .any(|&symbol| self.begins_with_resume[walker.number(symbol)])
                {
                    diagnostics.report(
                        Code::BadAnywhere,
                        production.place,
                        "one `%resume` can directly follow another here",
                        "put a terminal between them, which is what ends the first stretch",
                    );
                }
                followers.extend(next);
            }
        }
        let mut resumers = walker.terminals(&followers, Reach::First);
        resumers.retain(|&terminal| self.grammar.vocabulary.has_environment(terminal));
        resumers
    }

    /// The resumers after which `rules` need no further stretch.
    fn closers(&self, rules: &[Symbol]) -> Vec<TerminalId> {
        let walker = &self.walker;
        // By symbol, whether it derives some text with no stretch in it.
        let mut is_plain: Vec<bool> = self.has_resume.iter().map(|has| !has).collect_vec();
        let all_plain = |is_plain: &[bool], symbols: &[Symbol]| {
            symbols
                .iter()
                .all(|&symbol| is_plain[walker.number(symbol)])
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for production in &walker.bnf.productions {
                if !is_plain[walker.left(production)] && all_plain(&is_plain, &production.right) {
                    (is_plain[walker.left(production)], has_changed) = (true, true);
                }
            }
        }
        let can_be_last = walker.reached_by(rules, false, &|production| {
            let right = &production.right;
            let last = right
                .iter()
                .rposition(|&symbol| !is_plain[walker.number(symbol)]);
            &right[last.unwrap_or(0)..]
        });
        let mut followers: Vec<Symbol> = Vec::new();
        for production in &walker.bnf.productions {
            for rest in self.after_stretches(production) {
                if can_be_last[walker.left(production)] && all_plain(&is_plain, rest) {
                    followers.extend(walker.within(rest, Reach::First));
                }
            }
        }
        let is_closer = walker.reached_by(&followers, false, &|production| match all_plain(
            &is_plain,
            &production.right,
        ) {
            true => walker.within(&production.right, Reach::First),
            false => &[],
        });
        TerminalId::all(walker.terminal_count)
            .filter(|&terminal| is_closer[terminal])
            .collect_vec()
    }

    /// Warns of an initiator that a rule takes as its own, unless by using an `%anywhere` rule.
    fn check_initiators(&self, initiators: &[TerminalId], diagnostics: &mut Diagnostics) {
        let (grammar, walker) = (self.grammar, &self.walker);
        let is_initial = walker.reached(&self.rules, Reach::First, false);
        let is_construct = |production: &Production| {
            self.rules.contains(&Symbol::Nonterminal(production.left))
                || walker.bnf.nonterminals[production.left].role == Role::Aside
        };
        let initial_count = |production: &Production| match is_initial[walker.left(production)] {
            true => walker.within(&production.right, Reach::First).len(),
            false => 0,
        };
        let mut own: Vec<Symbol> = Vec::new();
        for production in &walker.bnf.productions {
            own.extend(&production.right[initial_count(production)..]);
        }
        let is_own = walker.reached_by(&own, false, &|production| match is_construct(production) {
            true => &[],
            false => walker.within(&production.right, Reach::First),
        });
        for &initiator in initiators.iter().filter(|&&terminal| is_own[terminal]) {
            let symbol = Symbol::Terminal(initiator);
            let takes_it = |production: &&Production| {
                let is_shared = is_own[walker.left(production)] && !is_construct(production);
                let first = if is_shared {
                    0
                } else {
                    initial_count(production)
                };
                production.right[first..].contains(&symbol)
            };
            let begins_with_it = |&&(rule, _): &&(RuleId, Place)| {
                walker.reached(&[Symbol::of_rule(rule)], Reach::First, false)[initiator]
            };
            let (Some(production), Some(&(rule, place))) = (
                walker.bnf.productions.iter().find(takes_it),
                grammar.anywhere.iter().find(begins_with_it),
            ) else {
                continue;
            };
            let (name, rule) = (
                grammar.vocabulary.name(initiator),
                &grammar.rules[rule].shown,
            );
            let message = format!(
                "{name} begins `{rule}`, which may stand anywhere, but not where a rule can take {name} itself"
            );
            let help = format!(
                "begin `{rule}` with a terminal of its own, or declare `%allow token-overlap` if that is meant"
            );
            diagnostics.push(
                Diagnostic::new(Code::TokenOverlap, production.place, message, help)
                    .label(format!("this takes {name}"))
                    .related(place, "so this cannot begin there"),
            );
        }
    }

    /// Warns of a rule that goes on where the construct that it ends is already complete.
    fn check_endings(&self, diagnostics: &mut Diagnostics) {
        let (walker, bnf) = (&self.walker, self.walker.bnf);
        for &(rule, place) in &self.grammar.anywhere {
            let is_last = walker.reached(&[Symbol::of_rule(rule)], Reach::Last, false);
            let goes_on = |production: &&Production| {
                let (left, right) = (production.left, &production.right);
                let extends = |&other: &ProductionId| {
                    let other = &bnf.productions[other].right;
                    other.len() < right.len() && right.starts_with(other)
                };
                is_last[walker.left(production)]
                    && (right.first() == Some(&Symbol::Nonterminal(left))
                        || bnf.nonterminals[left].productions.iter().any(extends))
            };
            if let Some(production) = bnf.productions.iter().find(goes_on) {
                let rule = &self.grammar.rules[rule].shown;
                let message = format!(
                    "`{rule}` ends as soon as it is complete, so what could still follow in it is never read"
                );
                let help = format!("end `{rule}` with a terminal that must be there");
                diagnostics.push(
                    Diagnostic::new(Code::EarlyEnd, production.place, message, help)
                        .label("this could go on")
                        .related(place, "at the end of this"),
                );
            }
        }
    }
}
