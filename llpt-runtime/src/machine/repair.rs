//! The search for the cheapest inserts and deletes that let the parser go on, after Diekmann and
//! Tratt's CPCT+ (*Don't Panic! Better, Fewer, Syntax Errors for LR Parsers*, 2020).
//!
//! Tokens depend on the parser's state, so each candidate scans the text for itself.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::recovery::Edit;
use crate::engine::stack::Trial;
use crate::engine::{
    Action, Builder, Context, Entry, Match, Matcher, Scan, State, Tables, Terminal,
};

/// A repair is good enough once this many tokens are read after it.
pub const SHIFTS_TO_SUCCEED: usize = 3;
/// Repairs are compared by how far they get within this many tokens.
const HORIZON: usize = 250;
/// How much more than the cheapest repair one may cost that alone reaches the horizon.
const EXTRA_COST: usize = 2;
/// The most inserts and deletes in a repair. Each step copies them, so a long one is quadratic.
const MAX_COST: usize = 50;

/// How many bytes a repair may turn into one token of another environment.
const MAX_SWALLOWED: usize = 100;

/// The real stack and the text, from which candidates are tried.
pub struct Ground<'g> {
    pub tables: &'g Tables<'g>,
    pub stack: &'g [Entry],
    pub scan: Scan<'g>,
    pub hooks: &'g mut dyn Builder,
    /// Whether the input ends where the text does.
    pub is_final: bool,
    pub is_construct: bool,
    pub resumers: &'g [u32],
    pub steps_left: usize,
}

/// What happens when a candidate reads on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Shifted,
    /// It is accepted, or has come to where no more can be told.
    Done,
    Stuck,
}

/// A stack, and an offset in the text.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub at: usize,
    pub trial: Trial,
}

impl<'g> Ground<'g> {
    /// Makes the reductions that need no lookahead, if there are steps left for them.
    fn settle(&mut self, trial: &mut Trial) -> Option<()> {
        while trial.row(self.tables, self.stack).context() == State::NO_LOOKAHEAD {
            self.steps_left = self.steps_left.checked_sub(1)?;
            trial.step(self.tables, self.stack, Terminal::END);
        }
        Some(())
    }

    fn after(&mut self, trial: &Trial, terminal: u32) -> Option<Trial> {
        let mut next = fed(
            self.tables,
            self.stack,
            trial,
            terminal,
            &mut self.steps_left,
        )?;
        self.settle(&mut next)?;
        Some(next)
    }

    pub fn context(&mut self, trial: &Trial) -> Context<'g> {
        let lexicon = &self.tables.lexicon;
        let own = lexicon
            .contexts
            .get(trial.row(self.tables, self.stack).context() as usize);
        own.copied().unwrap_or_else(|| {
            lexicon.open_context(&mut |terminal| self.after(trial, terminal).is_some())
        })
    }

    fn skip(&mut self, environment: u32, at: usize) -> usize {
        let end = self
            .scan
            .skip(environment, at, self.hooks, false, |_, _| {})
            .unwrap_or(at);
        self.steps_left = self.steps_left.saturating_sub((end - at) / 8);
        end
    }

    /// The start and end of what would be deleted next.
    pub fn next_to_delete(&mut self, environment: u32, at: usize) -> Option<(usize, usize)> {
        let start = self.skip(environment, at);
        let end = self.scan.any_token(environment, start).end;
        self.steps_left = self.steps_left.saturating_sub(4 + (end - start) / 8);
        (end > start).then_some((start, end))
    }

    /// Reads one token. Just after an edit, `home` is the environment of the error.
    fn read(&mut self, candidate: &mut Candidate, home: Option<u32>) -> Reading {
        let (tables, stack, trial) = (self.tables, self.stack, &candidate.trial);
        let mut ends = [Terminal::END]
            .into_iter()
            .chain(tables.anywhere.and_then(|anywhere| anywhere.resume));
        if self.is_construct && ends.any(|terminal| self.after(trial, terminal).is_some()) {
            return Reading::Done;
        }
        let context = self.context(trial);
        let (scan, bytes) = (self.scan, self.scan.text.as_bytes());
        scan.memo.reached_end.set(false);
        let at = self.skip(context.environment, candidate.at);
        let guess = |_: &mut dyn Builder| scan.guess(&context, at);
        let is_initiator = |terminal: u32| scan.lexicon.terminals[terminal as usize].is_initiator;
        let mut allowed = |terminal: u32| {
            is_initiator(terminal)
                || fed(tables, stack, trial, terminal, &mut self.steps_left).is_some()
        };
        let found = scan
            .token(&context, at, guess, self.hooks, &mut allowed)
            .ok()
            .flatten();
        // An inserted quote would make any text valid, and hide its statements and its mistakes.
        let swallows = |found: Match| {
            let matcher = scan.lexicon.terminals[found.outcome as usize].matcher;
            let token = &bytes[at..found.end];
            matches!(matcher, Matcher::Pattern(_))
                && (found.end == bytes.len()
                    || token.len() > MAX_SWALLOWED
                    || token.contains(&b'\n'))
        };
        if home.is_some_and(|home| ![0, home].contains(&context.environment))
            && found.is_some_and(swallows)
        {
            return Reading::Stuck;
        }
        let is_cut_off = !self.is_final && (at == bytes.len() || scan.memo.reached_end.get());
        if is_cut_off
            || scan
                .best_match(self.resumers, at, self.hooks, &mut |_| true)
                .is_some()
        {
            return Reading::Done;
        }
        candidate.at = at;
        let Some(found) = found else {
            return Reading::Stuck;
        };
        self.steps_left = self.steps_left.saturating_sub((found.end - at) / 8);
        match self.after(trial, found.outcome) {
            Some(trial) if found.outcome != Terminal::END => {
                *candidate = Candidate {
                    at: found.end,
                    trial,
                };
                Reading::Shifted
            }
            None if self.steps_left == 0 => Reading::Stuck,
            _ => Reading::Done,
        }
    }

    /// The offset where the candidate gets stuck within `count` tokens, if it does.
    pub fn stuck_at(&mut self, candidate: &Candidate, count: usize) -> Option<usize> {
        let mut candidate = candidate.clone();
        if self.settle(&mut candidate.trial).is_none() {
            return Some(candidate.at);
        }
        let last = (0..count)
            .map(|_| self.read(&mut candidate, None))
            .find(|&reading| reading != Reading::Shifted);
        (last == Some(Reading::Stuck)).then_some(candidate.at)
    }
}

/// The stack after `terminal` is shifted or accepted, if it is and there are steps left.
fn fed(
    tables: &Tables<'_>,
    stack: &[Entry],
    trial: &Trial,
    terminal: u32,
    steps_left: &mut usize,
) -> Option<Trial> {
    if tables.action(trial.row(tables, stack), terminal) == Action::ERROR {
        return None;
    }
    let mut trial = trial.clone();
    loop {
        *steps_left = steps_left.checked_sub(1)?;
        let action = trial.step(tables, stack, terminal);
        if action.is_shift() {
            trial.pushed.push(action.operand());
        }
        if !action.is_reduce() {
            return (action != Action::ERROR).then_some(trial);
        }
    }
}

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
    fn boldness(&self, tables: &Tables<'_>) -> [usize; 3] {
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
pub fn search(ground: &mut Ground<'_>, at: usize) -> Option<Vec<Edit>> {
    let start = Candidate {
        at,
        trial: Trial::of(ground.stack),
    };
    let home = ground.context(&start.trial).environment;
    let mut level: VecDeque<Attempt> = VecDeque::from([Attempt {
        candidate: start,
        edits: Vec::new(),
    }]);
    let mut seen: BTreeSet<(Candidate, usize)> = BTreeSet::new();
    let mut cheapest: Option<(usize, Vec<Edit>)> = None;
    for cost in 0..=MAX_COST {
        let (tried, good) = read_on(ground, home, level, &mut seen);
        // Those that do not get stuck sort first; then those that keep the most and make up the least.
        let ranked = good.into_iter().map(|attempt| {
            let stuck = ground.stuck_at(&attempt.candidate, HORIZON).map(Reverse);
            // Nothing is read past the end of a construct, so inserting that end would always win.
            let is_untried =
                ground.is_construct && matches!(attempt.edits.last(), Some(Edit::Insert(_)));
            (
                (stuck, is_untried, attempt.boldness(ground.tables)),
                attempt.edits,
            )
        });
        match ranked.min_by_key(|(rank, _)| *rank) {
            Some(((None, ..), edits)) => return Some(edits),
            Some((_, edits)) if cheapest.is_none() => cheapest = Some((cost, edits)),
            _ => {}
        }
        if tried.is_empty()
            || ground.steps_left == 0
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
            .flat_map(|attempt| edited(ground, attempt))
            .collect();
    }
    cheapest.map(|(_, edits)| edits)
}

/// Lets all attempts of one cost read on. Returns those that may be edited further, and those that succeed.
fn read_on(
    ground: &mut Ground<'_>,
    home: u32,
    mut level: VecDeque<Attempt>,
    seen: &mut BTreeSet<(Candidate, usize)>,
) -> (Vec<Attempt>, Vec<Attempt>) {
    let (mut tried, mut good): (Vec<Attempt>, Vec<Attempt>) = (Vec::new(), Vec::new());
    while let Some(attempt) = level.pop_front().filter(|_| ground.steps_left > 0) {
        ground.steps_left -= 1;
        if !seen.insert((attempt.candidate.clone(), attempt.shifts())) {
            continue;
        }
        let mut next = attempt.candidate.clone();
        let reading = if attempt.edits.is_empty() {
            Reading::Stuck
        } else {
            ground.read(&mut next, Some(home).filter(|_| attempt.shifts() == 0))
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
fn edited(ground: &mut Ground<'_>, attempt: &Attempt) -> Vec<Attempt> {
    let mut next: Vec<Attempt> = Vec::new();
    if ground.steps_left == 0 {
        return next;
    }
    let Candidate { at, trial } = &attempt.candidate;
    let context = ground.context(trial);
    // An insert after a delete is the same as one before it.
    let may_insert = !matches!(attempt.edits.last(), Some(Edit::Delete(..)));
    for &terminal in context.terminals.iter().filter(|_| may_insert) {
        let is_token = !matches!(
            ground.scan.lexicon.terminals[terminal as usize].matcher,
            Matcher::End | Matcher::Never
        );
        if is_token && let Some(trial) = ground.after(trial, terminal) {
            next.push(attempt.with(Edit::Insert(terminal), Candidate { at: *at, trial }));
        }
    }
    if let Some((start, end)) = ground.next_to_delete(context.environment, *at) {
        next.push(attempt.with(
            Edit::Delete(start, end),
            Candidate {
                at: end,
                trial: trial.clone(),
            },
        ));
    }
    next
}
