//! Which coroutine is active and which are suspended, for the trace.

use llpt_gen::tools::ids::StateId;
use llpt_runtime::__private::Turn;

/// How many of the suspended are named on a line.
const MAX_NAMED: usize = 8;

/// The main parser is 0, and constructs are numbered as they begin.
#[derive(Default)]
pub struct Coroutines {
    active: u32,
    /// Each with the state that it was in, the latest last.
    suspended: Vec<(u32, StateId)>,
}

impl Coroutines {
    /// Leaves the active one in `state`. Gives the step in words, and the state of `to` unless it is new.
    pub fn switch(&mut self, to: u32, turn: Turn, state: StateId) -> (String, Option<StateId>) {
        let from = std::mem::replace(&mut self.active, to);
        if turn != Turn::Ends {
            self.suspended.push((from, state));
        }
        let index = match turn {
            Turn::Begins => None,
            _ => self.suspended.iter().rposition(|&(own, _)| own == to),
        };
        let next = index.map(|index| self.suspended.remove(index).1);
        let step = match turn {
            Turn::Begins => format!("begin {}", name(to)),
            Turn::HandsOver => format!("hand a stretch of {} over", name(from)),
            Turn::Skips => format!("skip a stretch of {}", name(to)),
            Turn::TakesBack => format!("return to {}", name(to)),
            Turn::Ends => format!("end {}", name(from)),
        };
        (format!("{step} ({})", self.snapshot()), next)
    }

    fn snapshot(&self) -> String {
        let latest = self.suspended.iter().rev().take(MAX_NAMED);
        let names: Vec<String> = latest.map(|&(number, _)| name(number)).collect();
        let suspended = match self.suspended.len() - names.len() {
            _ if names.is_empty() => "none".to_string(),
            0 => names.join(", "),
            more => format!("{} and {more} more", names.join(", ")),
        };
        format!("active: {}; suspended: {suspended}", name(self.active))
    }
}

fn name(number: u32) -> String {
    match number {
        0 => "main".into(),
        _ => format!("#{number}"),
    }
}
