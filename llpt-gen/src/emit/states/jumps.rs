//! How one arm gets to the next.
//!
//! Any arm can be reached through the `match` on the state. But the arm that follows a shift is
//! known, so it stands after the `match`, where a `break` out of a labelled block leads straight to it.

use indexmap::IndexSet;

use crate::ids::StateId;

/// The blocks nest, and rustc recurses on them.
const MAX_BLOCKS: usize = 32;

/// Arms go by the first of the states that share them.
pub struct Jumps {
    /// The arms that are jumped to, in the order in which they are written.
    arms: IndexSet<StateId>,
    /// How many of them have been begun.
    begun: usize,
    /// Those that have a block, in the same order.
    blocks: IndexSet<StateId>,
}

impl Jumps {
    pub fn new(starts: impl Iterator<Item = StateId>) -> Self {
        Self {
            arms: starts.collect(),
            begun: 0,
            blocks: IndexSet::new(),
        }
    }

    /// The arm to write now.
    pub fn next_arm(&mut self) -> Option<StateId> {
        let arm = *self.arms.get_index(self.begun)?;
        self.begun += 1;
        Some(arm)
    }

    pub fn has_block(&self, arm: StateId) -> bool {
        self.blocks.contains(&arm)
    }

    /// The statement that goes on to one of `arms`.
    pub fn to(&mut self, arms: &[StateId], is_after_shift: bool) -> String {
        for &arm in arms {
            if self.arms.insert(arm) && is_after_shift && self.blocks.len() < MAX_BLOCKS {
                self.blocks.insert(arm);
            }
        }
        // An arm inside the `match` has no place among the blocks, which orders it before them all.
        let place = |arm: StateId| self.blocks.get_index_of(&arm);
        let is_known = arms.iter().all(|&arm| arm == arms[0]);
        if is_known && place(arms[0]) > place(self.arms[self.begun - 1]) {
            format!("break 'state_{};", arms[0].0)
        } else {
            "continue 'states;".into()
        }
    }
}
