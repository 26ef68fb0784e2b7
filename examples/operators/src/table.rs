//! The operators that the input has declared so far.

use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy)]
pub struct Operator<'a> {
    pub symbol: &'a str,
    pub priority: u16,
    pub grouping: Grouping,
}

impl Operator<'_> {
    /// The lowest priority of an operator in its right operand, outside parentheses.
    pub fn right_priority(self) -> u32 {
        u32::from(self.priority) + u32::from(self.grouping != Grouping::Right)
    }

    /// Whether `next`, met before any looser operator, leaves no doubt about the grouping.
    pub fn may_precede(self, next: Self) -> bool {
        self.priority != next.priority
            || self.grouping == next.grouping && self.grouping != Grouping::Neither
    }
}

pub struct Table<'a>(BTreeMap<&'a str, Operator<'a>>);

impl<'a> Table<'a> {
    /// The four operators of arithmetic.
    pub fn new() -> Self {
        let mut table = Self(BTreeMap::new());
        for (symbol, priority) in [("+", 6), ("-", 6), ("*", 7), ("/", 7)] {
            table.declare(Operator {
                symbol,
                priority,
                grouping: Grouping::Left,
            });
        }
        table
    }

    /// Adds an operator, or replaces the one with its symbol.
    pub fn declare(&mut self, operator: Operator<'a>) {
        self.0.insert(operator.symbol, operator);
    }

    pub fn get(&self, symbol: &str) -> Option<Operator<'a>> {
        self.0.get(symbol).copied()
    }
}
