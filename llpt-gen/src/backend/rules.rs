//! The choice rules that stand for the parser's states.
//!
//! A state acts on a token, and then takes gotos until a reduction pops it. S/SL has no jump and no
//! variable to loop over gotos with, so they are eliminated one by one, as an automaton's states are
//! for a regular expression: each becomes a cycle in a rule around what leads to it. The stack
//! then never grows on a left-recursive list, and states that begin alike share their inner rules.

use indexmap::{IndexMap, IndexSet};

use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::lists::{self, CollectVec};
use crate::lr::{Lookahead, State};
use crate::pipeline::Analysis;

/// How many values all rules together may return.
pub const MAX_RETURNS: usize = 2_000_000;

/// What a choice rule returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// A nonterminal is complete, and this many states must return before one takes its goto.
    Reduced(NonterminalId, u32),
    Accepted,
}

impl Value {
    /// The same for the state below. None if this state is the one to take the goto.
    pub fn popped(self) -> Option<Self> {
        Some(match self {
            Self::Reduced(nonterminal, states) => {
                Self::Reduced(nonterminal, states.checked_sub(1)?)
            }
            Self::Accepted => self,
        })
    }
}

/// A choice rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    State(StateId),
    /// An index into [`Plan::parts`].
    Part(usize),
}

/// The body of a rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Part {
    /// Acts on the next token.
    Act {
        shifts: Vec<(TerminalId, StateId)>,
        reductions: Vec<(ProductionId, Vec<TerminalId>)>,
        /// The reduction for all other tokens.
        otherwise: Option<ProductionId>,
    },
    /// Calls a rule. If that has completed one of these nonterminals, calls the rule beside it
    /// until something else comes back.
    Ascend(Rule, Vec<(NonterminalId, Rule)>),
}

pub struct Plan<'a> {
    analysis: &'a Analysis,
    /// Each with what it can return, sorted. None calls a later one.
    pub parts: IndexMap<Part, Vec<Value>>,
    /// The states that can be entered, each with its outermost part.
    pub states: Vec<(StateId, usize)>,
    /// By state, what it can return, sorted.
    state_values: Vec<Vec<Value>>,
    return_count: usize,
}

/// None if the program would be too large.
pub fn plan(analysis: &Analysis) -> Option<Plan<'_>> {
    let states = &analysis.parser.states;
    let mut plan = Plan {
        analysis,
        parts: IndexMap::new(),
        states: Vec::new(),
        state_values: states
            .iter()
            .map(|state| values(analysis, state))
            .collect_vec(),
        return_count: 0,
    };
    // Reading the end of the input accepts, so the state after it needs no rule.
    let mut is_needed = vec![true; states.len()];
    for state in states {
        if let Some(&(TerminalId::END, target)) = state.shifts.first() {
            is_needed[target] = false;
        }
    }
    for id in StateId::all(states.len()).filter(|&id| is_needed[id]) {
        let part = plan.state(&states[id])?;
        plan.states.push((id, part));
    }
    Some(plan)
}

/// A state returns when one of its kernel's productions is reduced.
fn values(analysis: &Analysis, state: &State) -> Vec<Value> {
    let kernel = analysis.parser.cores.states[state.core].kernel.iter();
    let values = kernel.map(|item| match item.production {
        start if start.index() < analysis.bnf.start_count => Value::Accepted,
        production => Value::Reduced(analysis.bnf.productions[production].left, item.dot - 1),
    });
    let mut values: Vec<Value> = values.collect_vec();
    lists::sort_distinct(&mut values);
    values
}

fn act(state: &State) -> Part {
    // A token that is forbidden must not fall to a default.
    let otherwise = state.default_reduction.filter(|_| state.errors.is_empty());
    let listed = state.reductions.iter().filter(|(production, _)| {
        state.lookahead != Lookahead::Unneeded && Some(*production) != otherwise
    });
    Part::Act {
        shifts: state.shifts.clone(),
        reductions: listed
            .map(|(production, set)| (*production, set.iter().collect_vec()))
            .collect_vec(),
        otherwise,
    }
}

impl Plan<'_> {
    /// What `rule` can return.
    pub fn values(&self, rule: Rule) -> &[Value] {
        match rule {
            Rule::State(state) => &self.state_values[state],
            Rule::Part(index) => &self.parts[index],
        }
    }

    /// What any rule can return, sorted.
    pub fn all_values(&self) -> Vec<Value> {
        let mut all: Vec<Value> = Vec::new();
        for &(state, _) in &self.states {
            all.extend(&self.state_values[state]);
        }
        for values in self.parts.values() {
            all.extend(values);
        }
        lists::sort_distinct(&mut all);
        all
    }

    pub fn part(&self, index: usize) -> &Part {
        self.parts
            .get_index(index)
            .expect("a part is added before it is called")
            .0
    }

    /// What is returned in the state that reduces by `production`.
    pub fn reduced(&self, production: ProductionId) -> Value {
        let production = &self.analysis.bnf.productions[production];
        Value::Reduced(production.left, production.right.len() as u32)
    }

    fn completes(&self, rule: Rule, nonterminal: NonterminalId) -> bool {
        self.values(rule)
            .binary_search(&Value::Reduced(nonterminal, 0))
            .is_ok()
    }

    /// The nonterminals whose gotos `rule` leaves to its caller.
    fn completed(&self, rule: Rule) -> impl Iterator<Item = NonterminalId> {
        self.values(rule).iter().filter_map(|value| match *value {
            Value::Reduced(nonterminal, 0) => Some(nonterminal),
            _ => None,
        })
    }

    fn add(&mut self, part: Part) -> usize {
        if let Some(index) = self.parts.get_index_of(&part) {
            return index;
        }
        let mut values: Vec<Value> = Vec::new();
        match &part {
            Part::Act {
                shifts,
                reductions,
                otherwise,
            } => {
                for &(terminal, target) in shifts {
                    match terminal {
                        TerminalId::END => values.push(Value::Accepted),
                        _ => values.extend(&self.state_values[target]),
                    }
                }
                for &(production, _) in reductions {
                    values.push(self.reduced(production));
                }
                if let Some(production) = *otherwise {
                    values.push(self.reduced(production));
                }
            }
            Part::Ascend(first, gotos) => {
                values.extend(self.values(*first));
                for &(_, rule) in gotos {
                    values.extend(self.values(rule));
                }
            }
        }
        lists::sort_distinct(&mut values);
        if let Part::Ascend(_, gotos) = &part {
            for &(nonterminal, _) in gotos {
                if let Ok(taken) = values.binary_search(&Value::Reduced(nonterminal, 0)) {
                    values.remove(taken);
                }
            }
        }
        self.return_count += values.len();
        self.parts.insert_full(part, values).0
    }

    /// A part that runs `first`, and then `goto` for as long as `nonterminal` is completed.
    fn ascend(&mut self, first: Rule, nonterminal: NonterminalId, goto: Rule) -> usize {
        let mut part = (first, Vec::new());
        // A goto that none of the last ones leads to can join their choice.
        if let Rule::Part(index) = first
            && let Part::Ascend(inner, gotos) = self.part(index)
            && !gotos
                .iter()
                .any(|&(_, rule)| self.completes(rule, nonterminal))
        {
            part = (*inner, gotos.clone());
        }
        part.1.push((nonterminal, goto));
        self.add(Part::Ascend(part.0, part.1))
    }

    /// The outermost part of `state`.
    fn state(&mut self, state: &State) -> Option<usize> {
        let mut outermost = self.add(act(state));
        let mut gotos = self.gotos_outermost_first(state, Rule::Part(outermost));
        while let Some((nonterminal, goto)) = gotos.pop() {
            for (_, other) in &mut gotos {
                if self.completes(*other, nonterminal) {
                    *other = Rule::Part(self.ascend(*other, nonterminal, goto));
                }
            }
            if self.completes(Rule::Part(outermost), nonterminal) {
                outermost = self.ascend(Rule::Part(outermost), nonterminal, goto);
            }
            if self.return_count > MAX_RETURNS {
                return None;
            }
        }
        Some(outermost)
    }

    /// The gotos that `first` leads to, each after those that it leads to, unless they form a cycle.
    fn gotos_outermost_first(&self, state: &State, first: Rule) -> Vec<(NonterminalId, Rule)> {
        let mut order: Vec<(NonterminalId, Rule)> = Vec::new();
        let mut seen: IndexSet<u32> = IndexSet::new();
        let mut path = vec![(None, self.completed(first))];
        while let Some((goto, next)) = path.last_mut() {
            let mut unseen = next.filter(|&nonterminal| seen.insert(nonterminal.0));
            match unseen.find_map(|nonterminal| Some((nonterminal, state.goto(nonterminal)?))) {
                Some((nonterminal, target)) => {
                    let rule = Rule::State(target);
                    path.push((Some((nonterminal, rule)), self.completed(rule)));
                }
                None => {
                    order.extend(*goto);
                    path.pop();
                }
            }
        }
        order
    }
}
