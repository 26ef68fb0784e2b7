//! The search for the cheapest inserts and deletes that let the parser go on, after Diekmann and
//! Tratt's CPCT+ (*Don't Panic! Better, Fewer, Syntax Errors for LR Parsers*, 2020).
//!
//! Tokens depend on the parser's state, so each candidate scans the text for itself.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::context::{Candidate, Reading, RepairContext, SHIFTS_TO_SUCCEED};
use super::edit::Edit;
use crate::lr::{Overlay, Tables};
use crate::scanner::Matcher;

/// Repairs are compared by how far they get within this many tokens.
const HORIZON: usize = 250;
/// How much more than the cheapest repair one may cost that alone reaches the horizon.
const EXTRA_COST: usize = 2;
/// The most inserts and deletes in a repair. Each step copies them, so a long one is quadratic.
const MAX_COST: usize = 50;

/// A candidate, and the edits that led to it.
#[derive(Clone)]
struct Attempt {
    candidate: Candidate,
    edits: Vec<Edit>,
}

impl Attempt {
    fn shifts(&self) -> usize {
        self.edits
            .iter()
            .rev()
            .take_while(|&&edit| edit == Edit::Keep)
            .count()
    }

    /// How many tokens it deletes, how many it makes a text up for, and how many of those no pattern describes.
    fn tie_break_cost(&self, tables: &Tables<'_>) -> [usize; 3] {
        let mut counts: [usize; 3] = [0; 3];
        for &edit in &self.edits {
            counts[0] += usize::from(matches!(edit, Edit::Delete(..)));
            if let Edit::Insert(terminal) = edit {
                let matcher = tables.lexicon.terminals[terminal as usize].matcher;
                counts[1] += usize::from(!matches!(matcher, Matcher::Literal(_)));
                counts[2] += usize::from(matches!(matcher, Matcher::Function(_)));
            }
        }
        counts
    }

    fn with(&self, edit: Edit, candidate: Candidate) -> Self {
        Self {
            candidate,
            edits: self.edits.iter().copied().chain([edit]).collect(),
        }
    }
}

/// The best repair for the error at `at`, with offsets within the text, if one is found in the steps left.
pub fn search(context: &mut RepairContext<'_>, at: usize) -> Option<Vec<Edit>> {
    let start = Candidate {
        at,
        overlay: Overlay::of(context.stack),
    };
    let home = context.lexical_context(&start.overlay).environment;
    let mut level: VecDeque<Attempt> = VecDeque::from([Attempt {
        candidate: start,
        edits: Vec::new(),
    }]);
    let mut seen: BTreeSet<(Candidate, usize)> = BTreeSet::new();
    let mut cheapest: Option<(usize, Vec<Edit>)> = None;
    for cost in 0..=MAX_COST {
        let (tried, good) = read_on(context, home, level, &mut seen);
        // Those that do not get stuck sort first; then those that keep the most and make up the least.
        let ranked = good.into_iter().map(|attempt| {
            let stuck = context.stuck_at(&attempt.candidate, HORIZON).map(Reverse);
            // Nothing is read past the end of a construct, so inserting that end would always win.
            let is_untried =
                context.is_construct && matches!(attempt.edits.last(), Some(Edit::Insert(_)));
            (
                (stuck, is_untried, attempt.tie_break_cost(context.tables)),
                attempt.edits,
            )
        });
        match ranked.min_by_key(|(rank, _)| *rank) {
            Some(((None, ..), edits)) => return Some(edits),
            Some((_, edits)) if cheapest.is_none() => cheapest = Some((cost, edits)),
            _ => {}
        }
        if tried.is_empty()
            || context.steps_left == 0
            || cheapest
                .as_ref()
                .is_some_and(|(least, _)| cost >= least + EXTRA_COST)
        {
            break;
        }
        // A dearer repair that also edits further on would only hide the next mistake.
        let has_one_place = |attempt: &&Attempt| !attempt.edits.contains(&Edit::Keep);
        level = tried
            .iter()
            .filter(|attempt| cheapest.is_none() || has_one_place(attempt))
            .flat_map(|attempt| edited(context, attempt))
            .collect();
    }
    cheapest.map(|(_, edits)| edits)
}

/// Lets all attempts of one cost read on. Returns those that may be edited further, and those that succeed.
fn read_on(
    context: &mut RepairContext<'_>,
    home: u32,
    mut level: VecDeque<Attempt>,
    seen: &mut BTreeSet<(Candidate, usize)>,
) -> (Vec<Attempt>, Vec<Attempt>) {
    let (mut tried, mut good): (Vec<Attempt>, Vec<Attempt>) = (Vec::new(), Vec::new());
    while let Some(attempt) = level.pop_front().filter(|_| context.steps_left > 0) {
        context.steps_left -= 1;
        if !seen.insert((attempt.candidate.clone(), attempt.shifts())) {
            continue;
        }
        let mut next = attempt.candidate.clone();
        let reading = if attempt.edits.is_empty() {
            Reading::Stuck
        } else {
            context.read(&mut next, Some(home).filter(|_| attempt.shifts() == 0))
        };
        match reading {
            Reading::Shifted if attempt.shifts() + 1 < SHIFTS_TO_SUCCEED => {
                level.push_back(attempt.with(Edit::Keep, next))
            }
            Reading::Shifted => good.push(attempt.with(Edit::Keep, next)),
            Reading::Done => good.push(attempt.clone()),
            Reading::Stuck => {}
        }
        tried.push(attempt);
    }
    (tried, good)
}

/// The attempts that are one insert or one delete further.
fn edited(context: &mut RepairContext<'_>, attempt: &Attempt) -> Vec<Attempt> {
    let mut next: Vec<Attempt> = Vec::new();
    if context.steps_left == 0 {
        return next;
    }
    let Candidate { at, overlay } = &attempt.candidate;
    let lexical = context.lexical_context(overlay);
    // An insert after a delete is the same as one before it.
    let may_insert = !matches!(attempt.edits.last(), Some(Edit::Delete(..)));
    for &terminal in lexical.terminals.iter().filter(|_| may_insert) {
        let is_token = !matches!(
            context.scan.lexicon.terminals[terminal as usize].matcher,
            Matcher::End | Matcher::Never
        );
        if is_token && let Some(overlay) = context.after(overlay, terminal) {
            next.push(attempt.with(Edit::Insert(terminal), Candidate { at: *at, overlay }));
        }
    }
    if let Some((start, end)) = context.next_to_delete(lexical.environment, *at) {
        next.push(attempt.with(
            Edit::Delete(start, end),
            Candidate {
                at: end,
                overlay: overlay.clone(),
            },
        ));
    }
    next
}
