//! The beginning of a production, as far as its path has been followed.

use super::steps::{Outcome, Step};
use super::{Input, Slot, Symbol, Value};
use crate::grammar::{Precedence, Shape};
use crate::ids::NonterminalId;
use crate::lists::CollectVec;

/// The precedence of the last terminal of the alternative so far, then that of each open element.
pub(super) type Precedences = Vec<Option<Precedence>>;

/// The beginning of a production.
#[derive(Clone)]
pub(super) struct Case {
    /// The next step.
    pub(super) at: usize,
    pub(super) right: Vec<Symbol>,
    pub(super) values: Vec<(Value, Slot)>,
    pub(super) ended_lists: Vec<Input>,
    pub(super) precedences: Precedences,
    /// The first symbol of the innermost element.
    pub(super) element_start: usize,
    /// The product of the widths of the forks that it has passed.
    pub(super) siblings: usize,
    /// The tail rule that it is a case of, and that rule's first step.
    pub(super) tail: Option<(NonterminalId, usize)>,
}

impl Case {
    pub(super) fn new(at: usize, precedences: Precedences) -> Self {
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
    pub(super) fn input(&self, slot: usize) -> Input {
        Input {
            position: self.right.len() - 1,
            slot,
        }
    }

    pub(super) fn keep(&mut self, slot: usize, shape: Option<&Shape>) {
        let value = Value::Input(self.input(slot));
        self.values
            .extend(shape.map(|shape| (value, Slot::Value(shape.clone()))));
    }

    /// Takes the last `count` values as one element.
    pub(super) fn element(&mut self, count: usize) -> Value {
        let mut parts: Vec<Value> = self
            .values
            .drain(self.values.len() - count..)
            .map(|(value, _)| value)
            .collect_vec();
        if count == 1 {
            parts.remove(0)
        } else {
            Value::Tuple(parts)
        }
    }

    /// Takes a step that neither reads a symbol nor forks.
    pub(super) fn pass(&mut self, step: &Step) {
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
