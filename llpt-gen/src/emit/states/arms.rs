//! The arms of the `match` on the state.

use indexmap::IndexMap;

use super::holding::{Point, TOP};
use super::jumps::REPEAT;
use super::writer::{Draft, Writer};
use crate::ids::{NonterminalId, StateId};
use crate::layout::{summary, wrapped};
use crate::lists::CollectVec;
use crate::lr::Lookahead;
use crate::pipeline::Analysis;

/// The code of the states that share it.
pub struct Arm {
    pub comment: String,
    pub first: u32,
    pub states: String,
    /// Each indented from the arm's own margin.
    pub lines: Vec<String>,
}

/// A variable for the value of the top symbol.
pub struct Holder {
    pub name: String,
    pub rust_type: String,
    /// The stack that the value belongs on.
    pub stack: String,
    /// The pattern of the states in which it is set.
    pub states: String,
}

impl Writer<'_> {
    /// Whether the tables would hand the parser over in `first`, even if no coded state jumps to it.
    pub(super) fn begins_a_run(&self, first: StateId) -> bool {
        let is_start = first.index() < self.analysis.bnf.start_count;
        self.entered_by[first].is_none()
            && self.analysis.parser.states[first].lookahead == Lookahead::Scanned
            && (is_start || !self.is_nested(first))
    }

    /// The code of `first` and its sharers.
    pub(super) fn draft(&mut self, first: StateId, is_unrolled: bool) -> Draft {
        let draft = self.draft_with(first, is_unrolled, true);
        // One push at the start is less code than one in each case.
        if draft.uses_top {
            draft
        } else {
            self.draft_with(first, is_unrolled, false)
        }
    }

    /// Unless the code `holds_top`, it begins by pushing that symbol.
    fn draft_with(&mut self, first: StateId, is_unrolled: bool, holds_top: bool) -> Draft {
        self.draft.is_unrolled = is_unrolled;
        let Analysis { parser, tables, .. } = self.analysis;
        self.line(format!("let at = {TOP}.span.end();"));
        let mut point: Point = self.begin(first);
        if !holds_top {
            self.push_top(&mut point);
        }
        let state = &parser.states[first];
        let differs = |&other: &StateId| tables.states[other] != tables.states[first];
        match state.default_reduction {
            Some(production) if state.lookahead == Lookahead::Unneeded => {
                self.reduce_and_go_on(production, &[], point);
            }
            _ if self.sharers[first].iter().any(differs) => self.branch_by_table(first, &point),
            _ => self.branch(first, &point),
        }
        std::mem::take(&mut self.draft)
    }

    pub(super) fn arm(&self, first: StateId, mut lines: Vec<String>) -> Arm {
        if lines.iter().any(|line| line.ends_with(REPEAT)) {
            let body = lines.iter().map(|line| format!("    {line}"));
            lines = ["'arm: loop {".into()]
                .into_iter()
                .chain(body)
                .chain(["}".into()])
                .collect_vec();
        }
        let Analysis {
            grammar,
            bnf,
            parser,
            ..
        } = self.analysis;
        let item = parser.cores.states[parser.states[first].core].kernel[0];
        Arm {
            comment: summary(&bnf.production_text(
                grammar,
                item.production,
                Some(item.dot as usize),
            )),
            first: first.0,
            states: wrapped(self.sharers[first].iter().map(|id| id.0), " | ", 12),
            lines,
        }
    }

    /// The variables for the value of the top symbol.
    pub(super) fn holders(&self) -> Vec<Holder> {
        let mut holders: IndexMap<String, (NonterminalId, Vec<u32>)> = IndexMap::new();
        for (state, &entered_by) in (0..).zip(&self.entered_by) {
            if let (Some(name), Some(nonterminal)) = (self.holder(entered_by), entered_by) {
                holders
                    .entry(name)
                    .or_insert((nonterminal, Vec::new()))
                    .1
                    .push(state);
            }
        }
        let holder = |(name, (nonterminal, states)): (String, (NonterminalId, Vec<u32>))| {
            let slot = &self.analysis.bnf.nonterminals[nonterminal].slots[0];
            Holder {
                name,
                rust_type: self.stacks.value_type(slot),
                stack: self.stacks.stack(slot).into(),
                states: wrapped(states, " | ", 8),
            }
        };
        holders.into_iter().map(holder).collect_vec()
    }
}
