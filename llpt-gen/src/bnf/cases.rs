//! Follows the paths through an alternative's steps, and writes a production for each.

use indexmap::IndexMap;

use super::steps::{Outcome, Step, Steps};
use super::{ActionCall, Bnf, Input, Nonterminal, Production, Recipe, Role, Slot, Symbol, Value};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{Grammar, Group, ItemKind, Precedence, Shape};
use crate::ids::{ActionId, AlternativeId, NonterminalId, ProductionId, RuleId, TerminalId};
use crate::source::Place;

/// How many cases are written out before the rest of an alternative becomes a tail rule.
const MAX_CASES: usize = 64;
/// How many symbols and values all productions together may have.
const MAX_SIZE: usize = 2_000_000;

pub fn write_out(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Bnf {
    let mut output = Output {
        grammar,
        bnf: Bnf::default(),
        names: IndexMap::new(),
        size: 0,
    };
    for (id, rule) in RuleId::all(grammar.rules.len()).zip(&grammar.rules) {
        output.nonterminal(
            &rule.shown,
            Role::Rule(id),
            vec![Slot::Value(Shape::Rule(id))],
            rule.name.place,
        );
    }
    let mut lists: IndexMap<Vec<Step>, NonterminalId> = IndexMap::new();
    let mut in_file_order: Vec<AlternativeId> =
        AlternativeId::all(grammar.alternatives.len()).collect();
    in_file_order.sort_by_key(|&id| grammar.alternatives[id].place);
    for id in in_file_order {
        let steps = Steps::of(
            &grammar.alternatives[id].items,
            &mut |steps, group, place| {
                *lists
                    .entry(steps.steps.clone())
                    .or_insert_with(|| output.shared_list(id, &steps, group, place))
            },
        );
        Writer::new(&mut output, id, &steps).write(true);
        if output.size > MAX_SIZE {
            let message =
                format!("written out, the grammar has more than {MAX_SIZE} symbols and children");
            diagnostics.report(
                Code::TooLarge,
                grammar.alternatives[id].place,
                message,
                "split long alternatives into rules",
            );
            return Bnf::default();
        }
    }
    output.finish()
}

struct Output<'g> {
    grammar: &'g Grammar,
    bnf: Bnf,
    /// How often each name has been asked for.
    names: IndexMap<String, usize>,
    size: usize,
}

impl Output<'_> {
    fn nonterminal(
        &mut self,
        name: &str,
        role: Role,
        slots: Vec<Slot>,
        place: Place,
    ) -> NonterminalId {
        let count = self.names.entry(name.to_string()).or_default();
        *count += 1;
        let name = if *count == 1 {
            name.to_string()
        } else {
            format!("{name}{count}")
        };
        self.bnf.nonterminals.push(Nonterminal {
            name,
            role,
            slots,
            productions: Vec::new(),
            place,
        });
        NonterminalId::new(self.bnf.nonterminals.len() - 1)
    }

    fn shared_list(
        &mut self,
        alternative: AlternativeId,
        steps: &Steps,
        group: &Group,
        place: Place,
    ) -> NonterminalId {
        let name = match group.items.as_slice() {
            [only] if matches!(only.kind, ItemKind::Symbols(_)) => match &steps.steps
                [steps.steps.len() - 2]
            {
                Step::Symbol(choices, _) => Some(self.bnf.symbol_name(self.grammar, choices[0])),
                _ => None,
            },
            _ => None,
        };
        let rule = &self.grammar.rules[self.grammar.alternatives[alternative].rule].shown;
        let name = name.map_or_else(|| format!("{rule}.list"), |symbol| format!("{symbol}+"));
        let helper = self.nonterminal(
            &name,
            Role::List,
            vec![Slot::OpenList(group.element())],
            place,
        );
        let mut writer = Writer::new(self, alternative, steps);
        writer
            .prefixes
            .insert((steps.steps.len() - 1, vec![None, None]), helper);
        writer.write(false);
        helper
    }

    /// A production that is not written anywhere, and so is put down to `rule`.
    fn production_of(
        &self,
        rule: RuleId,
        left: NonterminalId,
        right: Vec<Symbol>,
    ) -> Option<Production> {
        let rule = &self.grammar.rules[rule];
        let (alternative, place) = (*rule.alternatives.first()?, rule.name.place);
        Some(Production {
            left,
            right,
            precedence: None,
            alternative,
            place,
            recipe: Recipe::default(),
        })
    }

    fn start(&mut self, rule: RuleId, whole: NonterminalId) -> Option<Production> {
        // A syntax error may have left the rule no alternative.
        self.grammar.rules[rule].alternatives.first()?;
        let Nonterminal { name, place, .. } = &self.bnf.nonterminals[whole];
        let left = self.nonterminal(&format!("{name}.start"), Role::Start, Vec::new(), *place);
        self.production_of(
            rule,
            left,
            vec![
                Symbol::Nonterminal(whole),
                Symbol::Terminal(TerminalId::END),
            ],
        )
    }

    /// Adds the start productions, and puts all in order.
    fn finish(mut self) -> Bnf {
        let grammar = self.grammar;
        // As in yacc, an action's rule stands before its alternative, and a list where it is written.
        let roles: Vec<Role> = self
            .bnf
            .nonterminals
            .iter()
            .map(|nonterminal| nonterminal.role)
            .collect();
        self.bnf.productions.sort_by_key(|production| {
            let alternative = grammar.alternatives[production.alternative].place;
            match roles[production.left] {
                Role::Prefix => (alternative.start, 0),
                _ if production.place == alternative && roles[production.left] != Role::List => {
                    (alternative.start, 1)
                }
                _ => (production.place.start, 2),
            }
        });
        let mut starts: Vec<Production> = Vec::new();
        for &id in &grammar.starts {
            starts.extend(self.start(id, NonterminalId(id.0)));
        }
        if let Some(&(first, place)) = grammar.anywhere.first() {
            let aside = self.nonterminal("%anywhere", Role::Aside, Vec::new(), place);
            starts.extend(self.start(first, aside));
            for &(rule, _) in &grammar.anywhere {
                let recipe = Recipe {
                    set_aside: Some(Value::Input(Input {
                        position: 0,
                        slot: 0,
                    })),
                    ..Recipe::default()
                };
                let production = self.production_of(
                    rule,
                    aside,
                    vec![Symbol::Nonterminal(NonterminalId(rule.0))],
                );
                self.bnf
                    .productions
                    .extend(production.map(|production| Production {
                        recipe,
                        ..production
                    }));
            }
        }
        let mut bnf = self.bnf;
        bnf.start_count = starts.len();
        bnf.productions.splice(..0, starts);
        for (index, production) in bnf.productions.iter().enumerate() {
            bnf.nonterminals[production.left]
                .productions
                .push(ProductionId::new(index));
        }
        bnf
    }
}

/// The precedence of the last terminal of the alternative so far, then that of each open element.
type Precedences = Vec<Option<Precedence>>;

/// The beginning of a production.
#[derive(Clone)]
struct Case {
    /// The next step.
    at: usize,
    right: Vec<Symbol>,
    values: Vec<(Value, Slot)>,
    ended_lists: Vec<Input>,
    precedences: Precedences,
    /// The first symbol of the innermost element.
    element_start: usize,
    /// The product of the widths of the forks that it has passed.
    siblings: usize,
    /// The tail rule that it is a case of, and that rule's first step.
    tail: Option<(NonterminalId, usize)>,
}

impl Case {
    fn new(at: usize, precedences: Precedences) -> Self {
        Self {
            at,
            right: Vec::new(),
            values: Vec::new(),
            ended_lists: Vec::new(),
            precedences,
            element_start: 0,
            siblings: 1,
            tail: None,
        }
    }

    /// A slot of the last symbol.
    fn input(&self, slot: usize) -> Input {
        Input {
            position: self.right.len() - 1,
            slot,
        }
    }

    fn keep(&mut self, slot: usize, shape: Option<&Shape>) {
        let value = Value::Input(self.input(slot));
        self.values
            .extend(shape.map(|shape| (value, Slot::Value(shape.clone()))));
    }

    /// Takes the last `count` values as one element.
    fn element(&mut self, count: usize) -> Value {
        let mut parts: Vec<Value> = self
            .values
            .drain(self.values.len() - count..)
            .map(|(value, _)| value)
            .collect();
        if count == 1 {
            parts.remove(0)
        } else {
            Value::Tuple(parts)
        }
    }

    /// Takes a step that neither reads a symbol nor forks.
    fn pass(&mut self, step: &Step) {
        self.at += 1;
        match step {
            // What a tail did not open, the case that calls it will close.
            Step::EndOptional {
                begin,
                count,
                outcome,
            } if self.tail.is_none_or(|(_, first)| first <= *begin) => match outcome {
                Outcome::Dropped => _ = self.element(*count),
                Outcome::Wrapped(shape) => {
                    let element = self.element(*count);
                    self.values.push((
                        Value::Present(Box::new(element)),
                        Slot::Value(shape.clone()),
                    ));
                }
                Outcome::Unchanged => {}
            },
            Step::BeginList { body, element } => {
                // A tail is reduced while earlier lists are still open, so it cannot begin one.
                if self.tail.is_none() {
                    self.values
                        .push((Value::NewList, Slot::OpenList(element.clone())));
                }
                self.precedences.push(None);
                self.at = *body;
            }
            _ => {}
        }
    }
}

/// Writes the productions of one alternative or shared list.
struct Writer<'w, 'g> {
    output: &'w mut Output<'g>,
    alternative: AlternativeId,
    steps: &'w Steps,
    /// By the step that reduces them.
    prefixes: IndexMap<(usize, Precedences), NonterminalId>,
    /// By their first step and their goal.
    tails: IndexMap<(usize, Precedences, usize), NonterminalId>,
    /// The step at which the productions now being written are reduced.
    goal: usize,
    paths: Vec<usize>,
    waiting: Vec<Case>,
}

impl<'w, 'g> Writer<'w, 'g> {
    fn new(output: &'w mut Output<'g>, alternative: AlternativeId, steps: &'w Steps) -> Self {
        Self {
            output,
            alternative,
            steps,
            prefixes: IndexMap::new(),
            tails: IndexMap::new(),
            goal: 0,
            paths: Vec::new(),
            waiting: Vec::new(),
        }
    }

    /// Writes every path from the beginning or a reduction to the next reduction.
    fn write(&mut self, is_whole_alternative: bool) {
        let steps = &self.steps.steps;
        let is_goal = |&at: &usize| {
            steps.get(at).map_or(is_whole_alternative, |step| {
                matches!(step, Step::Action(_) | Step::Append { .. })
            })
        };
        let goals: Vec<usize> = (0..=steps.len()).filter(is_goal).collect();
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
            .collect();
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
        let key = (case.at, case.precedences.clone(), self.goal);
        let fresh = NonterminalId::new(self.output.bnf.nonterminals.len());
        let tail = *self.tails.entry(key.clone()).or_insert(fresh);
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
                children: children.collect(),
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
        recipe.results = case.values.into_iter().map(|(value, _)| value).collect();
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
            case.values.iter().map(|(_, slot)| slot.clone()).collect(),
        );
        self.prefixes.insert(key, prefix);
        prefix
    }
}
