//! The way on when no repair is found: end the open phrases, and skip to the next element of a list.

use alloc::vec::Vec;

use super::completion::{Exit, Outline};
use super::context::{Candidate, RepairContext, SHIFTS_TO_SUCCEED};
use super::edit::Edit;
use crate::lr::Overlay;

/// How many steps it may take to try one token at one list.
const STEPS_PER_TRY: usize = 200;
/// How many phrases may be ended, and at how many lists, to find where the input goes on.
const MAX_EXITS: usize = 128;
const MAX_LISTS: usize = 8;
/// How many edits it may take to end a phrase, on average. Only a contrived grammar needs more.
const EDITS_PER_EXIT: usize = 10_000;

/// Skips the fewest tokens after which the input goes on, once the phrases inside some list are ended.
pub fn skip_to_list(
    context: &mut RepairContext<'_>,
    outline: &Outline<'_>,
    at: usize,
    must_skip: bool,
) -> Option<Vec<Edit>> {
    let (tables, stack) = (context.tables, context.stack);
    let mut overlay = Overlay::of(stack);
    let mut exits: Vec<Exit> = Vec::new();
    // Where the input may go on, each with the number of exits before it.
    let mut landings: Vec<(usize, Overlay)> = alloc::vec![(0, overlay.clone())];
    while exits.len() < MAX_EXITS && landings.len() <= MAX_LISTS {
        let Some(exit) = outline.leave(tables, stack, &mut overlay) else {
            break;
        };
        exits.push(exit);
        let state = overlay.state_at(stack, 0);
        if outline.list_states.binary_search(&state).is_ok()
            && landings
                .iter()
                .all(|(_, known)| known.state_at(stack, 0) != state)
        {
            landings.push((exits.len(), overlay.clone()));
        }
    }

    context.steps_left = usize::MAX;
    let environment = context.lexical_context(&landings[0].1).environment;
    let mut end = at;
    loop {
        let goes_on = |(count, overlay): &&(usize, Overlay)| {
            let candidate = Candidate {
                at: end,
                overlay: overlay.clone(),
            };
            context.steps_left = STEPS_PER_TRY;
            (end > at || *count > 0 && !must_skip)
                && context.stuck_at(&candidate, SHIFTS_TO_SUCCEED).is_none()
        };
        if let Some((count, _)) = landings.iter().find(goes_on) {
            exits.truncate(*count);
            break;
        }
        let Some((_, next)) = context.next_to_delete(environment, end) else {
            exits.extend(core::iter::from_fn(|| {
                outline.leave(tables, stack, &mut overlay)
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
