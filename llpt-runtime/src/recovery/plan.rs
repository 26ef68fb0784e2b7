//! Decides how to go on after each error of one parse, and carries that out.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

use super::completion::Outline;
use super::context::RepairContext;
use super::edit::{Edit, describe};
use super::repair;
use super::skipping::skip_to_list;
use crate::lr::Action;
use crate::parser::{Builder, Lookahead, Parser};
use crate::stop::Stopped;

/// How many steps the search for one repair may take.
const STEPS_PER_ERROR: usize = 300_000;
/// How many all searches together may take, beside [`STEPS_PER_BYTE`] for each byte that is read.
const STEPS_AT_FIRST: usize = 4 * STEPS_PER_ERROR;
const STEPS_PER_BYTE: usize = 30;
/// After this many errors in a row at one place, recovery gives up.
const MAX_REPEATS: usize = 3;

/// What recovery must know of the coroutines.
pub struct Surroundings<'s> {
    /// The number of the one that is running.
    pub coroutine: u32,
    /// Whether it parses a construct, which is dropped if it cannot be repaired.
    pub is_construct: bool,
    /// The terminals that would end the stretch that it is reading for another.
    pub resumers: &'s [u32],
}

/// The recovery of one parse.
#[derive(Default)]
pub struct Recovery {
    /// The edits that are still to be made.
    pub plan: VecDeque<Edit>,
    /// The offset and coroutine of the last error, and how many errors in a row were there before it.
    pub last_error: Option<((usize, u32), usize)>,
    /// By all searches so far. Limiting this keeps the whole parse linear.
    steps_taken: usize,
}

impl Recovery {
    /// Plans how to go on after a syntax error, and says what that assumes. None if there is no way.
    pub fn make_plan(
        &mut self,
        parser: &Parser<'_, '_>,
        builder: &mut dyn Builder,
        outline: &Outline<'_>,
        surroundings: &Surroundings<'_>,
    ) -> Option<String> {
        let source = &parser.source;
        let ((scan, at), base) = (source.position(), source.input.current.base);
        // A hook may answer differently when it is asked again, and so defeat a repair.
        let here = (base + at, surroundings.coroutine);
        let last_here = self.last_error.filter(|&(place, _)| place == here);
        let repeats = last_here.map_or(0, |(_, repeats)| repeats + 1);
        self.last_error = Some((here, repeats));

        let allowance = (STEPS_AT_FIRST + STEPS_PER_BYTE.saturating_mul(base + at))
            .saturating_sub(self.steps_taken)
            .min(STEPS_PER_ERROR);
        let mut context = RepairContext {
            tables: parser.tables,
            stack: &parser.stack.entries,
            scan,
            hooks: builder,
            is_final: !source.is_partial && !source.input.is_in_pushed_text(),
            is_construct: surroundings.is_construct,
            resumers: surroundings.resumers,
            steps_left: allowance,
        };
        let mut plan: Option<Vec<Edit>> = None;
        if repeats == 0 {
            plan = repair::search(&mut context, at);
            self.steps_taken += allowance - context.steps_left;
        }
        if plan.is_none() && !surroundings.is_construct && repeats < MAX_REPEATS {
            plan = skip_to_list(&mut context, outline, at, repeats > 0);
        }
        let mut plan = plan?;
        // Edits that two good tokens keep apart are of different mistakes.
        let gap = plan.windows(2).position(|pair| pair == [Edit::Keep; 2]);
        plan.truncate(gap.unwrap_or(usize::MAX));
        let description = describe(scan, &plan);
        for edit in &mut plan {
            if let Edit::Delete(start, end) = *edit {
                *edit = Edit::Delete(base + start, base + end);
            }
        }
        self.plan = plan.into();
        Some(description)
    }

    /// Carries out the next edit. If that is not possible, the rest of the plan is dropped.
    pub fn follow_plan(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
    ) -> Result<(), Stopped> {
        let inserted = |terminal: u32| Lookahead {
            is_inserted: true,
            ..Lookahead::without_text(terminal)
        };
        match self.plan.pop_front() {
            Some(Edit::Insert(terminal)) if parser.allows(terminal) => {
                parser.stack.lookahead = Some(inserted(terminal));
            }
            Some(Edit::Delete(_, end)) => {
                let (text, stack) = (&mut parser.source.input.current, &mut parser.stack);
                // An action may have pushed a text in between.
                if (text.next..=text.end()).contains(&end) {
                    text.next = end;
                    (stack.repairs.get_or_insert_default()).delete(stack.entries.len());
                }
            }
            // The state is never looked at: a reduction takes the symbol before the plan ends.
            Some(Edit::Push(terminal)) => {
                parser.stack.shift(inserted(terminal), 0);
                builder.entered(0);
            }
            Some(Edit::Reduce(production)) => {
                parser.reduce(parser.tables, builder, Action::reduce(production), None)?;
            }
            _ => self.plan.clear(),
        }
        Ok(())
    }
}
