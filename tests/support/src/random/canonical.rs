//! Knuth's canonical LR(1) parser, with no state merged and no default reduction.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use super::model::Grammar;
use super::plain::{HOLE, Plain, Symbol};
use super::scan::Scanner;
use crate::Outcome;

/// More reductions than this in a row are a loop, so their terminal is never shifted.
const MAX_REDUCTIONS: usize = 300;

/// For each production and dot, the lookaheads, as bits by their index.
type Items = BTreeMap<(usize, usize), u64>;

/// What is wrong with an automaton.
#[derive(Debug, Default)]
pub struct Findings {
    /// Each a terminal's number with a set of alternatives.
    pub shift_reduce: BTreeSet<(usize, BTreeSet<usize>)>,
    /// Likewise.
    pub reduce_reduce: BTreeSet<(usize, BTreeSet<usize>)>,
    /// Whether a state acts on terminals of two environments.
    pub may_clash: bool,
    /// Whether `%nonassoc` forbids a terminal somewhere, which may then be in no context there.
    pub forbids: bool,
    /// Whether two cases of one alternative conflict. The language does not say which one wins.
    pub has_ambiguous_cases: bool,
    /// Whether an action can be reached with two ideas of what stands before it. The cases share
    /// the action's rule here, so the conflict that this is comes later, or not at all.
    pub has_ambiguous_action: bool,
}

#[derive(Clone, Copy)]
enum Action {
    /// Also the step over a rule.
    Shift(usize),
    Reduce(usize),
}

pub struct Canonical {
    states: Vec<BTreeMap<Symbol, Action>>,
    lookaheads: Vec<Symbol>,
    pub findings: Findings,
}

struct Builder<'g> {
    grammar: &'g Grammar,
    plain: &'g Plain,
    lookaheads: Vec<Symbol>,
    nullable: Vec<bool>,
    first: Vec<u64>,
    findings: Findings,
}

impl Builder<'_> {
    /// What can come first in `symbols`, when one of `after` follows them.
    fn first_of(&self, symbols: &[(Symbol, bool)], after: u64) -> u64 {
        match symbols {
            [] => after,
            [(Symbol::Rule(rule), _), rest @ ..] if self.nullable[*rule] => {
                self.first[*rule] | self.first_of(rest, after)
            }
            [(Symbol::Rule(rule), _), ..] => self.first[*rule],
            [(terminal, _), ..] => 1 << self.lookaheads.binary_search(terminal).unwrap(),
        }
    }

    fn closure(&self, mut items: Items) -> Items {
        let mut waiting: Vec<(usize, usize)> = items.keys().copied().collect();
        while let Some((production, dot)) = waiting.pop() {
            let [(Symbol::Rule(rule), _), rest @ ..] =
                &self.plain.productions[production].right[dot..]
            else {
                continue;
            };
            let follow = self.first_of(rest, items[&(production, dot)]);
            for (inner, _) in self
                .plain
                .productions
                .iter()
                .enumerate()
                .filter(|(_, each)| each.left == *rule)
            {
                let set = items.entry((inner, 0)).or_default();
                if follow & !*set != 0 {
                    *set |= follow;
                    waiting.push((inner, 0));
                }
            }
        }
        items
    }

    /// Settles a conflict as Bison does. Leaves the winner, if any, in `shift` or first in `reductions`.
    fn settle(&mut self, bit: usize, shift: &mut Option<Items>, reductions: &mut Vec<usize>) {
        let productions = &self.plain.productions;
        let of_terminal = match self.lookaheads[bit] {
            Symbol::Terminal(terminal) => self.grammar.precedence(terminal.lexeme),
            _ => None,
        };
        let mut is_forbidden = false;
        reductions.retain(|&production| {
            let of_rule = productions[production]
                .prec
                .and_then(|lexeme| self.grammar.precedence(lexeme));
            let (Some(_), Some((level, declaration)), Some((rule_level, _))) =
                (&shift, of_terminal, of_rule)
            else {
                return true;
            };
            match (level.cmp(&rule_level), declaration) {
                (Ordering::Greater, _) | (Ordering::Equal, "%right") => false,
                (Ordering::Less, _) | (Ordering::Equal, "%left") => {
                    *shift = None;
                    true
                }
                (Ordering::Equal, "%nonassoc") => {
                    (*shift, is_forbidden) = (None, true);
                    false
                }
                _ => true,
            }
        });
        let mut alternatives: BTreeSet<usize> = reductions
            .iter()
            .map(|&each| productions[each].origin.0)
            .collect();
        if reductions.len() > 1 {
            self.findings.has_ambiguous_cases |= reductions
                .windows(2)
                .any(|pair| productions[pair[0]].origin == productions[pair[1]].origin);
            self.findings
                .reduce_reduce
                .insert((bit, alternatives.clone()));
        }
        if let Some(kernel) = shift.as_ref().filter(|_| !reductions.is_empty()) {
            alternatives.extend(kernel.keys().map(|&(each, _)| productions[each].origin.0));
            self.findings.shift_reduce.insert((bit, alternatives));
        }
        if is_forbidden {
            self.findings.forbids = true;
            reductions.clear();
        }
    }

    /// The actions of a state. `number` gives the state that a kernel is.
    fn actions(
        &mut self,
        kernel: Items,
        mut number: impl FnMut(Items) -> usize,
    ) -> BTreeMap<Symbol, Action> {
        let mut successors: BTreeMap<Symbol, Items> = BTreeMap::new();
        let mut complete: Vec<(usize, u64)> = Vec::new();
        for ((production, dot), set) in self.closure(kernel) {
            match self.plain.productions[production].right.get(dot) {
                Some(&(symbol, _)) => {
                    _ = successors
                        .entry(symbol)
                        .or_default()
                        .insert((production, dot + 1), set)
                }
                None => complete.push((production, set)),
            }
        }
        for rule in &self.plain.acting {
            let items = successors
                .get(&Symbol::Rule(*rule))
                .into_iter()
                .flat_map(Items::keys);
            let uses = items.filter(|&&(production, dot)| {
                (self.plain.productions[production].left, dot) != (*rule, 1)
            });
            self.findings.has_ambiguous_action |=
                uses.map(|&(_, dot)| dot).collect::<BTreeSet<usize>>().len() > 1;
        }
        let mut actions: BTreeMap<Symbol, Action> = BTreeMap::new();
        for (bit, symbol) in self.lookaheads.clone().into_iter().enumerate() {
            let mut shift = successors.remove(&symbol);
            let mut reductions: Vec<usize> = complete
                .iter()
                .filter(|(_, set)| set >> bit & 1 == 1)
                .map(|&(each, _)| each)
                .collect();
            self.settle(bit, &mut shift, &mut reductions);
            let action = shift.map(|kernel| Action::Shift(number(kernel)));
            actions.extend(
                action
                    .or(reductions.first().copied().map(Action::Reduce))
                    .map(|action| (symbol, action)),
            );
        }
        actions.extend(
            successors
                .into_iter()
                .map(|(rule, kernel)| (rule, Action::Shift(number(kernel)))),
        );
        self.findings.may_clash |= environments(actions.keys()).len() > 1;
        actions
    }
}

fn environments<'s>(symbols: impl Iterator<Item = &'s Symbol>) -> BTreeSet<usize> {
    let environment = |symbol: &Symbol| match symbol {
        Symbol::Terminal(terminal) => Some(terminal.environment),
        _ => None,
    };
    symbols.filter_map(environment).collect()
}

impl Canonical {
    pub fn new(grammar: &Grammar, plain: &Plain) -> Self {
        let mut builder = Builder {
            grammar,
            plain,
            lookaheads: plain.lookaheads(),
            nullable: plain.nullable(),
            first: vec![0; plain.rule_count],
            findings: Findings::default(),
        };
        for production in (0..plain.rule_count).flat_map(|_| &plain.productions) {
            builder.first[production.left] |= builder.first_of(&production.right, 0);
        }
        let mut kernels: Vec<Items> = vec![Items::from([((0, 0), 0)])];
        let mut numbers: BTreeMap<Items, usize> = BTreeMap::new();
        let mut states: Vec<BTreeMap<Symbol, Action>> = Vec::new();
        while let Some(kernel) = kernels.get(states.len()).cloned() {
            states.push(builder.actions(kernel, |next| {
                *numbers.entry(next).or_insert_with_key(|next| {
                    kernels.push(next.clone());
                    kernels.len() - 1
                })
            }));
        }
        Self {
            states,
            lookaheads: builder.lookaheads,
            findings: builder.findings,
        }
    }

    /// The stack once `symbol` is shifted, and the reductions that come before; if it can be shifted.
    fn advance(
        &self,
        plain: &Plain,
        mut stack: Vec<usize>,
        symbol: Symbol,
    ) -> Option<(Vec<usize>, Vec<usize>)> {
        let mut reductions: Vec<usize> = Vec::new();
        let mut next = symbol;
        while reductions.len() < MAX_REDUCTIONS {
            match *self.states[stack[stack.len() - 1]].get(&next)? {
                Action::Shift(state) => {
                    stack.push(state);
                    if std::mem::replace(&mut next, symbol) == symbol {
                        return Some((stack, reductions));
                    }
                }
                Action::Reduce(production) => {
                    reductions.push(production);
                    stack.truncate(stack.len() - plain.productions[production].right.len());
                    next = Symbol::Rule(plain.productions[production].left);
                }
            }
        }
        None
    }

    pub fn parse(&self, plain: &Plain, scanner: &Scanner<'_>, text: &str) -> Outcome {
        let (mut stack, mut values): (Vec<usize>, Vec<String>) = (vec![0], Vec::new());
        let mut last_end = 0;
        loop {
            let mut context = self.lookaheads.clone();
            context.retain(|&symbol| self.advance(plain, stack.clone(), symbol).is_some());
            let environment = environments(context.iter()).pop_first().unwrap_or(0);
            let start = scanner.skip(environment, text, last_end);
            let Some((symbol, length)) = scanner.token(&context, &text[start..]) else {
                let before = &text[..if start == text.len() { last_end } else { start }];
                let column = before
                    .chars()
                    .rev()
                    .take_while(|&each| each != '\n')
                    .count()
                    + 1;
                let place = format!("{}:{column}", before.matches('\n').count() + 1);
                return Outcome::error(
                    place,
                    context.iter().map(|&each| scanner.name(each)).collect(),
                );
            };
            let reductions: Vec<usize>;
            (stack, reductions) = self.advance(plain, stack, symbol).unwrap();
            for production in reductions.into_iter().map(|each| &plain.productions[each]) {
                let inputs = values.split_off(values.len() - production.right.len());
                let kept = inputs
                    .iter()
                    .zip(&production.right)
                    .filter(|(_, (_, is_kept))| *is_kept);
                values.push(kept.fold(production.template.clone(), |text, (value, _)| {
                    text.replacen(HOLE, value, 1)
                }));
            }
            if symbol == Symbol::End {
                return Outcome::Tree(values.remove(0));
            }
            last_end = start + length;
            values.push(format!("{:?}", &text[start..last_end]));
        }
    }
}
