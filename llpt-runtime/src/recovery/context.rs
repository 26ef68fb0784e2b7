//! Tries the text ahead on a stack that recovery has edited, without changing the parser.

use crate::lr::{Action, Entry, Overlay, Simulator, Tables};
use crate::scanner::{Context, Hooks, Match, Matcher, Scan, Terminal};

/// A repair is good enough once this many tokens are read after it.
pub const SHIFTS_TO_SUCCEED: usize = 3;

/// How many bytes a repair may turn into one token of another environment.
const MAX_SWALLOWED: usize = 100;

/// The real stack and the text, from which candidates are tried.
pub struct RepairContext<'c> {
    pub tables: &'c Tables<'c>,
    pub stack: &'c [Entry],
    pub scan: Scan<'c>,
    pub hooks: &'c mut dyn Hooks,
    /// Whether the input ends where the text does.
    pub is_final: bool,
    pub is_construct: bool,
    pub resumers: &'c [u32],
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
    pub overlay: Overlay,
}

impl<'c> RepairContext<'c> {
    /// The stack with which the parser would scan again after `terminal`, if it can shift that.
    pub fn after(&mut self, overlay: &Overlay, terminal: u32) -> Option<Overlay> {
        let mut next = after_shift(
            self.tables,
            self.stack,
            overlay,
            terminal,
            &mut self.steps_left,
        )?;
        (next.over(self.stack)).run_default_reductions(self.tables, &mut self.steps_left)?;
        Some(next)
    }

    pub fn lexical_context(&mut self, overlay: &Overlay) -> Context<'c> {
        let tables = self.tables;
        let number = tables.states[overlay.state_at(self.stack, 0) as usize].context();
        (tables.lexicon).context(number, &mut |terminal| {
            self.after(overlay, terminal).is_some()
        })
    }

    fn skip(&mut self, environment: u32, at: usize) -> usize {
        let end = self
            .scan
            .skip(environment, at, self.hooks, |_, _| {})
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
    pub fn read(&mut self, candidate: &mut Candidate, home: Option<u32>) -> Reading {
        let (tables, stack, overlay) = (self.tables, self.stack, &candidate.overlay);
        let mut ends = [Terminal::END]
            .into_iter()
            .chain(tables.anywhere.and_then(|anywhere| anywhere.resume));
        if self.is_construct && ends.any(|terminal| self.after(overlay, terminal).is_some()) {
            return Reading::Done;
        }
        let context = self.lexical_context(overlay);
        let (scan, bytes) = (self.scan, self.scan.text.as_bytes());
        scan.memo.reached_end.set(false);
        let at = self.skip(context.environment, candidate.at);
        let is_initiator = |terminal: u32| scan.lexicon.terminals[terminal as usize].is_initiator;
        let mut allowed = |terminal: u32| {
            is_initiator(terminal)
                || after_shift(tables, stack, overlay, terminal, &mut self.steps_left).is_some()
        };
        let found = scan
            .token(&context, at, self.hooks, &mut allowed)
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
        match self.after(overlay, found.outcome) {
            Some(overlay) if found.outcome != Terminal::END => {
                *candidate = Candidate {
                    at: found.end,
                    overlay,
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
        let reduced = (candidate.overlay.over(self.stack))
            .run_default_reductions(self.tables, &mut self.steps_left);
        if reduced.is_none() {
            return Some(candidate.at);
        }
        let last = (0..count)
            .map(|_| self.read(&mut candidate, None))
            .find(|&reading| reading != Reading::Shifted);
        (last == Some(Reading::Stuck)).then_some(candidate.at)
    }
}

/// The stack after `terminal` is shifted or accepted, if it is and there are steps left.
fn after_shift(
    tables: &Tables<'_>,
    stack: &[Entry],
    overlay: &Overlay,
    terminal: u32,
    steps_left: &mut usize,
) -> Option<Overlay> {
    // Most terminals fail at once, which costs neither a copy nor a step.
    if tables.action(tables.states[overlay.state_at(stack, 0) as usize], terminal) == Action::ERROR
    {
        return None;
    }
    let mut next = overlay.clone();
    next.over(stack).shift(tables, terminal, steps_left)?;
    Some(next)
}
