//! An alternative as a flat list of steps. Each of its cases is a path through them.

use super::{Symbol, Value};
use crate::grammar::{self, Group, Item, ItemKind, Precedence, Repeat, Shape, kept};
use crate::ids::{ActionId, NonterminalId};
use crate::lists::CollectVec;
use crate::source::Place;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Step {
    /// One of these symbols. The shape is that of its value, if that is kept.
    Symbol(Vec<Symbol>, Option<Shape>),
    /// A list that has a helper rule of its own.
    SharedList(NonterminalId, Option<Shape>),
    /// The steps up to `end` may be left out, which gives `absent`.
    BeginOptional {
        end: usize,
        absent: Option<(Value, Shape)>,
    },
    /// Takes the last `count` values, and gives what `outcome` says.
    EndOptional {
        begin: usize,
        count: usize,
        outcome: Outcome,
    },
    /// Goes on at `body`. The steps between are the separator.
    BeginList {
        body: usize,
        element: Shape,
    },
    /// Adds the last `count` values as an element. Then the list goes on after `begin`, or ends.
    Append {
        begin: usize,
        count: usize,
        action: Option<ActionId>,
        precedence: Option<Option<Precedence>>,
        is_kept: bool,
    },
    Action(ActionId),
}

/// What the values of an optional part that is present become.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Outcome {
    Dropped,
    /// `Some` of the element; this is the shape of the option.
    Wrapped(Shape),
    Unchanged,
}

/// Steps, and where each is written. The places play no part in the sharing of lists.
#[derive(Clone, Default)]
pub struct Steps {
    pub steps: Vec<Step>,
    pub places: Vec<Place>,
}

/// Finds or makes the helper rule for the steps of a list.
pub type SharedLists<'s> = dyn FnMut(Steps, &Group, Place) -> NonterminalId + 's;

impl Steps {
    pub fn of(items: &[Item], shared: &mut SharedLists<'_>) -> Self {
        let mut steps = Self::default();
        steps.items(items, shared);
        steps
    }

    fn push(&mut self, step: Step, place: Place) -> usize {
        self.steps.push(step);
        self.places.push(place);
        self.steps.len() - 1
    }

    fn items(&mut self, items: &[Item], shared: &mut SharedLists<'_>) {
        for item in items {
            let shape = item.is_kept.then(|| item.shape());
            match &item.kind {
                ItemKind::Symbols(symbols) => self.symbol(&symbols.choices, shape, item.place),
                ItemKind::Action(action) => _ = self.push(Step::Action(*action), item.place),
                ItemKind::Group(group) => match group.repeat {
                    Repeat::OneOrMore => self.list(item, group, shared),
                    Repeat::ZeroOrMore => {
                        let absent = shape.map(|shape| (Value::EmptyList, shape));
                        self.optional(absent, 0, Outcome::Unchanged, item.place, |steps| {
                            steps.list(item, group, shared)
                        });
                    }
                    Repeat::Optional => {
                        let outcome = shape.clone().map_or(Outcome::Dropped, Outcome::Wrapped);
                        let (absent, count) = (
                            shape.map(|shape| (Value::Absent, shape)),
                            kept(&group.items).count(),
                        );
                        self.optional(absent, count, outcome, item.place, |steps| {
                            steps.items(&group.items, shared)
                        });
                    }
                },
            }
        }
    }

    fn symbol(&mut self, choices: &[grammar::Symbol], shape: Option<Shape>, place: Place) {
        let plain = |&symbol: &grammar::Symbol| match symbol {
            grammar::Symbol::Terminal(terminal) => Symbol::Terminal(terminal),
            grammar::Symbol::Rule(rule) => Symbol::of_rule(rule),
        };
        self.push(
            Step::Symbol(choices.iter().map(plain).collect_vec(), shape),
            place,
        );
    }

    fn optional(
        &mut self,
        absent: Option<(Value, Shape)>,
        count: usize,
        outcome: Outcome,
        place: Place,
        body: impl FnOnce(&mut Self),
    ) {
        let begin = self.push(
            Step::BeginOptional {
                end: 0,
                absent: None,
            },
            place,
        );
        body(self);
        let end = self.push(
            Step::EndOptional {
                begin,
                count,
                outcome,
            },
            place,
        );
        self.steps[begin] = Step::BeginOptional { end, absent };
    }

    /// One or more elements, and any trailing separator.
    fn list(&mut self, item: &Item, group: &Group, shared: &mut SharedLists<'_>) {
        if group.has_action() {
            self.repetition(group, item.is_kept, item.place, shared);
        } else {
            let mut own = Self::default();
            own.repetition(group, true, item.place, shared);
            let helper = shared(own, group, item.place);
            self.push(
                Step::SharedList(helper, item.is_kept.then(|| item.shape())),
                item.place,
            );
        }
        if group.allows_trailing_separator {
            self.optional(None, 0, Outcome::Dropped, item.place, |steps| {
                steps.separator(group, item.place)
            });
        }
    }

    fn separator(&mut self, group: &Group, place: Place) {
        for choices in &group.separator {
            self.symbol(choices, None, place);
        }
    }

    fn repetition(
        &mut self,
        group: &Group,
        is_kept: bool,
        place: Place,
        shared: &mut SharedLists<'_>,
    ) {
        let body = self.steps.len() + 1 + group.separator.len();
        let begin = self.push(
            Step::BeginList {
                body,
                element: group.element(),
            },
            place,
        );
        self.separator(group, place);
        let (action, items) = match group.items.split_last() {
            Some((
                Item {
                    kind: ItemKind::Action(action),
                    ..
                },
                before,
            )) => (Some(*action), before),
            _ => (None, group.items.as_slice()),
        };
        self.items(items, shared);
        let (count, precedence) = (kept(items).count(), group.precedence);
        self.push(
            Step::Append {
                begin,
                count,
                action,
                precedence,
                is_kept,
            },
            place,
        );
    }

    /// For each step up to `goal`, the number of paths from it to `goal` that pass no reduction.
    pub fn paths_to(&self, goal: usize) -> Vec<usize> {
        let mut paths = vec![0_usize; goal + 1];
        paths[goal] = 1;
        for at in (0..goal).rev() {
            let from = |step: usize| paths.get(step).copied().unwrap_or(0);
            paths[at] = match &self.steps[at] {
                Step::Symbol(choices, _) => from(at + 1).saturating_mul(choices.len()),
                Step::BeginOptional { end, .. } => from(at + 1).saturating_add(from(end + 1)),
                Step::BeginList { body, .. } => from(*body),
                Step::SharedList(..) | Step::EndOptional { .. } => from(at + 1),
                Step::Append { .. } | Step::Action(_) => 0,
            };
        }
        paths
    }
}
