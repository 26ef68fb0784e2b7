//! The symbols that the code holds in variables, and how one arm hands them to the next.
//!
//! Between arms, the top entry is in `top`, and not on the stack. If it is a nonterminal's, then
//! `ahead` has the token that was scanned after it, if any, and a holder has its value, if that is
//! one value of a type that has a holder.

use super::writer::Writer;
use crate::bnf::Slot;
use crate::ids::{NonterminalId, StateId, TerminalId};
use crate::lists::{self, CollectVec};

/// The variable of the entry that an arm begins with.
pub const TOP: &str = "top";

/// A symbol that is on the stack only as far as the writer knows.
#[derive(Clone)]
pub struct Held {
    pub nonterminal: Option<NonterminalId>,
    /// The states that it may have led to.
    pub states: Vec<StateId>,
    /// The variable of its entry.
    pub entry: String,
    /// The variable of each slot, unless that is on its stack.
    pub slots: Vec<Option<String>>,
}

/// What is known of the next token.
#[derive(Clone)]
pub enum Ahead {
    Unscanned,
    /// Whatever the arm was given, which is still in `ahead`.
    AsGiven,
    /// It is in `token`, and is one of these terminals, or any if there are none.
    Scanned(Vec<TerminalId>),
}

/// What is known at one point of the code.
#[derive(Clone)]
pub struct Point {
    /// The states that may be on top of the real stack.
    pub below: Vec<StateId>,
    /// Whether the entry there is still the one in `top`.
    pub is_top_pushed: bool,
    pub held: Vec<Held>,
    pub ahead: Ahead,
    pub nesting: usize,
    pub reductions: usize,
}

impl Point {
    /// The states that the parser may be in, and the expression of the one that it is in.
    pub fn state(&self) -> (&[StateId], String) {
        match self.held.last() {
            Some(held) => (&held.states, format!("{}.state", held.entry)),
            None if self.is_top_pushed => (&self.below, format!("{TOP}.state")),
            None => (&self.below, "parser.top().state".into()),
        }
    }

    pub fn with(&self, ahead: Ahead) -> Self {
        Self {
            ahead,
            ..self.clone()
        }
    }
}

/// The variables of the symbols' entries, as the elements of an array.
pub fn entries(symbols: &[Held]) -> String {
    symbols
        .iter()
        .map(|held| held.entry.as_str())
        .collect_vec()
        .join(", ")
}

impl<'w> Writer<'w> {
    fn slots(&self, nonterminal: Option<NonterminalId>) -> &'w [Slot] {
        nonterminal.map_or(&[], |id| &self.analysis.bnf.nonterminals[id].slots)
    }

    /// The variable in which the value of `nonterminal` goes from arm to arm.
    pub(super) fn holder(&self, nonterminal: Option<NonterminalId>) -> Option<String> {
        let [slot @ Slot::Value(_)] = self.slots(nonterminal) else {
            return None;
        };
        let stack = self.stacks.stack(slot);
        self.held_stacks
            .contains(&stack)
            .then(|| format!("top_of_{stack}"))
    }

    /// The states that may be just below one of `states`.
    pub(super) fn under(&self, states: &[StateId]) -> Vec<StateId> {
        let mut under: Vec<StateId> = Vec::new();
        for &state in states {
            under.extend(&self.predecessors[state]);
        }
        lists::sort_distinct(&mut under);
        under
    }

    /// What is known at the start of the arm of `first`.
    pub(super) fn begin(&mut self, first: StateId) -> Point {
        let (nonterminal, states) = (self.entered_by[first], self.sharers[first].clone());
        let mut slots: Vec<Option<String>> = vec![None; self.slots(nonterminal).len()];
        if let Some(holder) = self.holder(nonterminal) {
            let value = self.variable(&self.stacks.word(&self.slots(nonterminal)[0]));
            self.line(format!("let {value} = rt::held({holder});"));
            slots[0] = Some(value);
        }
        Point {
            below: self.under(&states),
            is_top_pushed: false,
            held: vec![Held {
                nonterminal,
                states,
                entry: TOP.into(),
                slots,
            }],
            ahead: nonterminal.map_or(Ahead::Unscanned, |_| Ahead::AsGiven),
            nesting: 0,
            reductions: 0,
        }
    }

    /// Pushes the symbol that the arm begins with.
    pub(super) fn push_top(&mut self, point: &mut Point) {
        self.push(&point.held, "push");
        point.below = point.held.remove(0).states;
        point.is_top_pushed = true;
    }

    /// Ends a path through the arm. The next arm is that of the top symbol.
    pub(super) fn jump(&mut self, point: &Point) {
        let top = self.hold_only_top(point, "push");
        match (top.nonterminal, &point.ahead) {
            (None, _) | (_, Ahead::AsGiven) => {}
            (_, Ahead::Unscanned) => self.line("ahead = ahead.with_terminal(NOTHING);"),
            (_, Ahead::Scanned(_)) => self.line("ahead = token.packed();"),
        }
        self.draft.targets.extend(&top.states);
        let arms = top.states.iter().map(|&state| self.sharers[state][0]);
        let jump = self
            .jumps
            .to(&arms.collect_vec(), top.nonterminal.is_none());
        self.line(jump);
    }

    /// Ends a path through the arm by leaving the next move to the tables.
    pub(super) fn hand_back(&mut self, point: &Point) {
        self.leave(
            point,
            match point.ahead {
                Ahead::Unscanned => "Handover::NOTHING",
                Ahead::AsGiven => "Handover::in_hand(ahead)",
                Ahead::Scanned(_) => "Handover::in_hand(token.packed())",
            },
        );
    }

    /// The same, for a `token` that the state has got and cannot act on. `point` is from before it got that.
    pub(super) fn hand_back_unused(&mut self, point: &Point) {
        self.leave(
            point,
            match point.ahead {
                Ahead::AsGiven => "Handover::unused(token.packed(), ahead)",
                _ => "Handover::unused(token.packed(), Scanned::NONE)",
            },
        );
    }

    fn leave(&mut self, point: &Point, handover: &str) {
        if point.held.is_empty() {
            return self.line(format!("return {handover};"));
        }
        self.hold_only_top(point, "push_rarely");
        self.line(format!("break 'states {handover};"));
    }

    /// Pushes the held symbols below the top one by this `method`, and moves that into the variables
    /// that outlast the arm. Returns it.
    fn hold_only_top<'p>(&mut self, point: &'p Point, method: &str) -> &'p Held {
        let (top, others) = point.held.split_last().expect("a move gives a symbol");
        self.push(others, method);
        if top.entry == TOP {
            return top;
        }
        match (self.holder(top.nonterminal), top.slots.first()) {
            (Some(holder), Some(Some(value))) => self.line(format!("{holder} = Some({value});")),
            (Some(holder), _) => {
                let stack = self.stacks.stack(&self.slots(top.nonterminal)[0]);
                self.line(format!("{holder} = Some(stacks.{stack}.pop());"));
            }
            (None, _) => self.push_values(top),
        }
        self.line(format!("{TOP} = {};", top.entry));
        top
    }

    fn push(&mut self, symbols: &[Held], method: &str) {
        symbols.iter().for_each(|held| self.push_values(held));
        if !symbols.is_empty() {
            self.line(format!("parser.{method}([{}]);", entries(symbols)));
        }
    }

    fn push_values(&mut self, held: &Held) {
        for (variable, slot) in held.slots.iter().zip(self.slots(held.nonterminal)) {
            if let Some(variable) = variable {
                let stack = self.stacks.stack(slot);
                self.line(format!("stacks.{stack}.push({variable});"));
            }
        }
    }
}
