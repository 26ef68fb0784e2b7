//! Follows the paths through an alternative's steps, and writes a production for each.

use indexmap::IndexMap;

use super::case::{Case, Precedences};
use super::output::Output;
use super::steps::{Step, Steps};
use super::{ActionCall, Production, Recipe, Role, Slot, Symbol, Value};
use crate::grammar::Shape;
use crate::ids::{ActionId, AlternativeId, NonterminalId};
use crate::lists::CollectVec;
use crate::source::Place;

/// How many cases are written out before the rest of an alternative becomes a tail rule.
const MAX_CASES: usize = 64;
/// How many symbols and values all productions together may have.
pub(super) const MAX_SIZE: usize = 2_000_000;

/// Helper rules, by a step and the precedences there.
type Helpers = IndexMap<(usize, Precedences), NonterminalId>;

/// Writes the productions of one alternative or shared list.
pub(super) struct Writer<'w, 'g> {
    output: &'w mut Output<'g>,
    alternative: AlternativeId,
    steps: &'w Steps,
    /// By the step that reduces them.
    pub(super) prefixes: Helpers,
    /// For each goal, by their first step.
    tails: Vec<Helpers>,
    /// The step at which the productions now being written are reduced.
    goal: usize,
    paths: Vec<usize>,
    waiting: Vec<Case>,
}

impl<'w, 'g> Writer<'w, 'g> {
    pub(super) fn new(
        output: &'w mut Output<'g>,
        alternative: AlternativeId,
        steps: &'w Steps,
    ) -> Self {
        Self {
            output,
            alternative,
            steps,
            prefixes: IndexMap::new(),
            tails: (0..=steps.steps.len())
                .map(|_| Helpers::new())
                .collect_vec(),
            goal: 0,
            paths: Vec::new(),
            waiting: Vec::new(),
        }
    }

    /// Writes every path from the beginning or a reduction to the next reduction.
    pub(super) fn write(&mut self, is_whole_alternative: bool) {
        let steps = &self.steps.steps;
        let is_goal = |&at: &usize| {
            steps.get(at).map_or(is_whole_alternative, |step| {
                matches!(step, Step::Action(_) | Step::Append { .. })
            })
        };
        let goals: Vec<usize> = (0..=steps.len()).filter(is_goal).collect_vec();
        // Going round a list can lead back to an earlier goal, so each origin is tried with all.
        let mut origins: Vec<Case> = vec![Case::new(0, vec![None])];
        let mut resumed = 0;
        while let Some(origin) = origins.pop() {
            for &goal in goals.iter().filter(|&&goal| goal >= origin.at) {
                self.output.size += goal / 16;
                if self.output.size > MAX_SIZE {
                    return;
                }
                (self.goal, self.paths) = (goal, self.steps.paths_to(goal));
                self.waiting.push(origin.clone());
                while let Some(case) = self.waiting.pop().filter(|_| self.output.size <= MAX_SIZE) {
                    self.follow(case);
                }
            }
            while let Some(((at, precedences), &prefix)) = self.prefixes.get_index(resumed) {
                origins.extend(self.resume(*at, precedences, prefix));
                resumed += 1;
            }
        }
    }

    /// The cases that begin with `prefix`, which the step `at` has reduced.
    fn resume(&self, at: usize, precedences: &Precedences, prefix: NonterminalId) -> Vec<Case> {
        let mut after = Case::new(at + 1, precedences.clone());
        after.right.push(Symbol::Nonterminal(prefix));
        let slots = self.output.bnf.nonterminals[prefix]
            .slots
            .iter()
            .enumerate();
        after.values = slots
            .map(|(index, slot)| (Value::Input(after.input(index)), slot.clone()))
            .collect_vec();
        let Step::Append { begin, is_kept, .. } = self.steps.steps[at] else {
            return vec![after];
        };
        let mut again = Case {
            at: begin + 1,
            ..after.clone()
        };
        if let Step::BeginList { body, .. } = self.steps.steps[begin] {
            again.element_start = body - begin;
        }
        after.precedences.pop();
        if let Some((Value::Input(list), Slot::OpenList(element))) = after.values.pop() {
            after.ended_lists.push(list);
            after.keep(
                list.slot,
                is_kept.then_some(&Shape::List(Box::new(element))),
            );
        }
        vec![after, again]
    }

    fn follow(&mut self, mut case: Case) {
        while case.at < self.goal {
            let paths = self.paths[case.at];
            let step = &self.steps.steps[case.at];
            let width = match step {
                Step::Symbol(choices, _) => choices.len(),
                Step::BeginOptional { end, .. } if *end < self.goal => 2,
                _ => 1,
            };
            if paths == 0 {
                return;
            } else if width > 1
                && case.siblings > 1
                && case.siblings.saturating_mul(paths) > MAX_CASES
            {
                self.call_tail(&mut case);
                break;
            }
            case.siblings = case.siblings.saturating_mul(width);
            match step {
                Step::Symbol(choices, shape) => {
                    for &other in choices[1..].iter().rev() {
                        let mut sibling = case.clone();
                        self.read(&mut sibling, other, shape.as_ref());
                        self.waiting.push(sibling);
                    }
                    self.read(&mut case, choices[0], shape.as_ref());
                }
                Step::SharedList(helper, shape) => {
                    self.read(&mut case, Symbol::Nonterminal(*helper), shape.as_ref());
                    case.ended_lists.push(case.input(0));
                }
                Step::BeginOptional { end, absent } if width > 1 => {
                    let mut without = Case {
                        at: end + 1,
                        ..case.clone()
                    };
                    without.values.extend(
                        absent
                            .clone()
                            .map(|(value, shape)| (value, Slot::Value(shape))),
                    );
                    self.waiting.push(without);
                    case.at += 1;
                }
                Step::BeginList { .. } => {
                    case.element_start = case.right.len();
                    case.pass(step);
                }
                _ => case.pass(step),
            }
        }
        self.complete(case);
    }

    fn read(&self, case: &mut Case, symbol: Symbol, shape: Option<&Shape>) {
        case.right.push(symbol);
        case.keep(0, shape);
        case.at += 1;
        if let (Symbol::Terminal(terminal), Some(last)) = (symbol, case.precedences.last_mut()) {
            *last = self.output.grammar.vocabulary.lexeme(terminal).precedence;
        }
    }

    /// Ends the case with a tail rule, whose slots are the children from here to the goal.
    fn call_tail(&mut self, case: &mut Case) {
        let key = (case.at, case.precedences.clone());
        let fresh = NonterminalId::new(self.output.bnf.nonterminals.len());
        let tail = *self.tails[self.goal].entry(key.clone()).or_insert(fresh);
        case.right.push(Symbol::Nonterminal(tail));
        let mut slots: Vec<Slot> = Vec::new();
        while case.at < self.goal {
            let (next, shape) = match &self.steps.steps[case.at] {
                Step::Symbol(_, shape) | Step::SharedList(_, shape) => {
                    (case.at + 1, shape.as_ref())
                }
                Step::BeginOptional { end, absent } if *end < self.goal => {
                    (end + 1, absent.as_ref().map(|(_, shape)| shape))
                }
                step => {
                    case.pass(step);
                    continue;
                }
            };
            case.keep(slots.len(), shape);
            slots.extend(shape.cloned().map(Slot::Value));
            case.at = next;
        }
        if tail == fresh {
            self.helper("tail", Role::Tail, slots);
            self.waiting.push(Case {
                tail: Some((tail, key.0)),
                ..Case::new(key.0, key.1)
            });
        }
    }

    fn place(&self) -> Place {
        let whole = self.output.grammar.alternatives[self.alternative].place;
        self.steps.places.get(self.goal).copied().unwrap_or(whole)
    }

    fn helper(&mut self, kind: &str, role: Role, slots: Vec<Slot>) -> NonterminalId {
        let grammar = self.output.grammar;
        let name = format!(
            "{}.{kind}",
            grammar.rules[grammar.alternatives[self.alternative].rule].shown
        );
        self.output.nonterminal(&name, role, slots, self.place())
    }

    fn complete(&mut self, mut case: Case) {
        let alternative = &self.output.grammar.alternatives[self.alternative];
        let last_terminal = case.precedences.last().copied().flatten();
        let goal = self.steps.steps.get(self.goal);
        let precedence = match goal {
            None => alternative.precedence.unwrap_or(last_terminal),
            Some(Step::Append { precedence, .. }) => precedence.unwrap_or(last_terminal),
            Some(_) => None,
        };
        let call = |action: Option<ActionId>, case: &Case, first_symbol: usize| {
            let children = case
                .values
                .iter()
                .filter(|(_, slot)| matches!(slot, Slot::Value(_)));
            let children = children.map(|(value, _)| value.clone());
            action.map(|action| ActionCall {
                action,
                children: children.collect_vec(),
                first_symbol,
            })
        };
        let mut recipe = Recipe::default();
        let left = match (case.tail, goal) {
            (Some((tail, _)), _) => tail,
            (None, Some(&Step::Append { count, action, .. })) => {
                recipe.action = call(action, &case, case.element_start);
                recipe.appended = Some(case.element(count));
                case.precedences.pop();
                case.precedences.push(None);
                self.prefix(&case, "list", Role::List)
            }
            (None, Some(&Step::Action(action))) => {
                recipe.action = call(
                    Some(action),
                    &case,
                    if case.precedences.len() > 1 {
                        case.element_start
                    } else {
                        0
                    },
                );
                self.prefix(&case, "action", Role::Prefix)
            }
            (None, _) => {
                recipe.action = call(alternative.action, &case, 0);
                recipe.node = Some(self.alternative).filter(|_| !alternative.is_chain);
                NonterminalId(alternative.rule.0)
            }
        };
        self.output.size += 1 + case.right.len() + case.values.len();
        recipe.ended_lists = case.ended_lists;
        recipe.results = case
            .values
            .into_iter()
            .map(|(value, _)| value)
            .collect_vec();
        let production = Production {
            left,
            right: case.right,
            precedence,
            alternative: self.alternative,
            place: self.place(),
            recipe,
        };
        self.output.bnf.productions.push(production);
    }

    /// The helper rule that hands on the values and precedences of `case` from the goal.
    fn prefix(&mut self, case: &Case, kind: &str, role: Role) -> NonterminalId {
        let key = (self.goal, case.precedences.clone());
        if let Some(&prefix) = self.prefixes.get(&key) {
            return prefix;
        }
        let prefix = self.helper(
            kind,
            role,
            case.values
                .iter()
                .map(|(_, slot)| slot.clone())
                .collect_vec(),
        );
        self.prefixes.insert(key, prefix);
        prefix
    }
}
