//! Goes on after a syntax error: by a repair if one is found, and else by skipping to the next
//! element of a list.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::completion::{Exit, Outline};
use super::repair::{self, Candidate, Ground, SHIFTS_TO_SUCCEED};
use super::{Lookahead, Machine, Stop};
use crate::engine::stack::Trial;
use crate::engine::syntax_error::quote;
use crate::engine::{Builder, Scan};

/// How many steps the search for one repair may take.
const STEPS_PER_ERROR: usize = 300_000;
/// How many all searches together may take, beside [`STEPS_PER_BYTE`] for each byte that is read.
const STEPS_AT_FIRST: usize = 4 * STEPS_PER_ERROR;
const STEPS_PER_BYTE: usize = 30;
/// How many steps it may take to try one token at one list.
const STEPS_PER_TRY: usize = 200;
/// How many phrases may be ended, and at how many lists, to find where the input goes on.
const MAX_EXITS: usize = 128;
const MAX_LISTS: usize = 8;
/// How many edits it may take to end a phrase, on average. Only a contrived grammar needs more.
const EDITS_PER_EXIT: usize = 10_000;
/// How many edits a message lists.
const MAX_DESCRIBED: usize = 6;

/// One step of a recovery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Reads a token as usual.
    Keep,
    /// Gives the parser a terminal as if it had been read.
    Insert(u32),
    /// Skips the text between two offsets.
    Delete(usize, usize),
    /// Puts a terminal on the stack, whatever the state.
    Push(u32),
    /// Reduces by a production, whatever the state.
    Reduce(u32),
}

impl Edit {
    pub fn is_forced(&self) -> bool {
        matches!(self, Self::Push(_) | Self::Reduce(_))
    }
}

/// What keeps all recoveries of one parse linear.
#[derive(Default)]
pub struct Record {
    steps_taken: usize,
    /// The offset and coroutine of the last error, and how many errors in a row have been there.
    pub last: Option<((usize, u32), usize)>,
    /// Whether text has been deleted since the last shift.
    pub has_deleted: bool,
}

impl Record {
    pub fn is_first_error(&self) -> bool {
        self.last.is_none()
    }
}

impl Machine<'_, '_> {
    /// Plans how to go on after a syntax error, and says what that assumes. None if there is no way.
    pub(super) fn recover(
        &mut self,
        builder: &mut dyn Builder,
        outline: &Outline<'_>,
    ) -> Option<String> {
        if self.drop_unclosed_construct(builder) {
            return Some("took it to end with the input".into());
        }
        let text = self.input.current();
        // A hook may answer differently when it is asked again, and so defeat a repair.
        let here = (text.next, self.active.number);
        let repeats = self
            .recovery
            .last
            .filter(|&(at, _)| at == here)
            .map_or(0, |(_, repeats)| repeats + 1);
        self.recovery.last = Some((here, repeats));
        let allowance = (STEPS_AT_FIRST + STEPS_PER_BYTE.saturating_mul(text.next))
            .saturating_sub(self.recovery.steps_taken)
            .min(STEPS_PER_ERROR);
        let resumers: Vec<u32> = self
            .applicable_stretch()
            .map(|stretch| stretch.resumers.clone())
            .unwrap_or_default();
        let mut ground = Ground {
            tables: self.tables,
            stack: &self.active.stack,
            scan: text.scan(&self.tables.lexicon),
            hooks: builder,
            is_final: !self.is_partial && !self.input.is_in_pushed_text(),
            is_construct: self.active.opening.is_some(),
            resumers: &resumers,
            steps_left: allowance,
        };
        let at = text.next - text.base;
        let mut plan = if repeats == 0 {
            repair::search(&mut ground, at)
        } else {
            None
        };
        self.recovery.steps_taken += allowance - ground.steps_left;
        if plan.is_none() && ground.is_construct {
            self.abandon_construct(builder);
            return Some("dropped the construct".into());
        } else if plan.is_none() && repeats < 3 {
            plan = skip_to_list(&mut ground, outline, at, repeats > 0);
        }
        let mut plan = plan?;
        // Edits that two good tokens keep apart are of different mistakes.
        let gap = plan.windows(2).position(|pair| pair == [Edit::Keep; 2]);
        plan.truncate(gap.unwrap_or(usize::MAX));
        let description = describe(ground.scan, &plan);
        for edit in &mut plan {
            if let Edit::Delete(start, end) = *edit {
                *edit = Edit::Delete(text.base + start, text.base + end);
            }
        }
        self.plan = plan.into();
        Some(description)
    }

    /// Carries out the next edit.
    pub(super) fn follow_plan(&mut self, builder: &mut dyn Builder) -> Result<(), Stop> {
        let inserted = |terminal: u32| Lookahead {
            is_inserted: true,
            ..Lookahead::without_text(terminal)
        };
        match self.plan.pop_front() {
            Some(Edit::Insert(terminal)) if self.active.allows(self.tables, terminal) => {
                self.active.lookahead = Some(inserted(terminal))
            }
            Some(Edit::Delete(_, end)) => {
                let text = self.input.current_mut();
                // An action may have pushed a text in between.
                if (text.next..=text.end()).contains(&end) {
                    text.next = end;
                    self.recovery.has_deleted = true;
                    self.active.repaired = Some(self.active.stack.len());
                }
            }
            // The state is never looked at: a reduction takes the symbol before the plan ends.
            Some(Edit::Push(terminal)) => self.shift(builder, inserted(terminal), 0),
            Some(Edit::Reduce(production)) => return self.reduce(builder, production),
            _ => self.plan.clear(),
        }
        Ok(())
    }
}

/// Skips the fewest tokens after which the input goes on, once the phrases inside some list are ended.
fn skip_to_list(
    ground: &mut Ground<'_>,
    outline: &Outline<'_>,
    at: usize,
    must_skip: bool,
) -> Option<Vec<Edit>> {
    let (tables, stack) = (ground.tables, ground.stack);
    let mut trial = Trial::of(stack);
    let mut exits: Vec<Exit> = Vec::new();
    // Where the input may go on, each with the number of exits before it.
    let mut landings: Vec<(usize, Trial)> = alloc::vec![(0, trial.clone())];
    while exits.len() < MAX_EXITS && landings.len() <= MAX_LISTS {
        let Some(exit) = outline.leave(tables, stack, &mut trial) else {
            break;
        };
        exits.push(exit);
        let state = trial.state_at(stack, 0);
        if outline.list_states.binary_search(&state).is_ok()
            && landings
                .iter()
                .all(|(_, known)| known.state_at(stack, 0) != state)
        {
            landings.push((exits.len(), trial.clone()));
        }
    }

    ground.steps_left = usize::MAX;
    let environment = ground.context(&landings[0].1).environment;
    let mut end = at;
    loop {
        let goes_on = |(count, trial): &&(usize, Trial)| {
            let candidate = Candidate {
                at: end,
                trial: trial.clone(),
            };
            ground.steps_left = STEPS_PER_TRY;
            (end > at || *count > 0 && !must_skip)
                && ground.stuck_at(&candidate, SHIFTS_TO_SUCCEED).is_none()
        };
        if let Some((count, _)) = landings.iter().find(goes_on) {
            exits.truncate(*count);
            break;
        }
        let Some((_, next)) = ground.next_to_delete(environment, end) else {
            exits.extend(core::iter::from_fn(|| {
                outline.leave(tables, stack, &mut trial)
            }));
            break;
        };
        end = next;
    }

    let mut plan: Vec<Edit> = Vec::new();
    let limit = EDITS_PER_EXIT.saturating_mul(exits.len());
    exits
        .iter()
        .try_for_each(|&exit| outline.write(tables, exit, &mut plan, limit))?;
    plan.extend((end > at).then_some(Edit::Delete(at, end)));
    Some(plan)
}

/// Such as `inserted ')'` or `deleted '@', inserted NAME`.
fn describe(scan: Scan<'_>, plan: &[Edit]) -> String {
    let mut parts = plan.iter().filter_map(|edit| match *edit {
        Edit::Insert(terminal) | Edit::Push(terminal) => Some((
            "inserted",
            String::from(scan.lexicon.terminals[terminal as usize].name),
        )),
        Edit::Delete(start, end) => Some(("deleted", quote(&scan.text[start..end]))),
        Edit::Keep | Edit::Reduce(_) => None,
    });
    let mut description = String::new();
    let mut last_verb = "";
    for (verb, what) in parts.by_ref().take(MAX_DESCRIBED) {
        description += &match (description.is_empty(), verb == last_verb) {
            (true, _) => format!("{verb} {what}"),
            (false, true) => format!(" {what}"),
            (false, false) => format!(", {verb} {what}"),
        };
        last_verb = verb;
    }
    match parts.count() {
        0 if description.is_empty() => "ended the phrase here".into(),
        0 => description,
        more => format!("{description} and {more} more edits"),
    }
}
