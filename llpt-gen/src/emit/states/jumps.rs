//! How one arm gets to the next.
//!
//! Any arm can be reached through the `match` on the state. But the arm that follows a shift is
//! known, so it stands after the `match`, where a `break` out of a labelled block leads straight to it.

use indexmap::IndexSet;

use crate::ids::StateId;

/// The blocks nest, and rustc recurses on them.
const MAX_BLOCKS: usize = 32;

/// The jump of an arm to itself. An arm that has one is written inside a loop.
pub const REPEAT: &str = "continue 'arm;";

/// Arms go by the first of the states that share them.
pub struct Jumps {
    /// By state, whether it is the first of an arm that is written.
    is_coded: Vec<bool>,
    /// No arm before this state is still to be written.
    first_unwritten: usize,
    /// The arms that have been written or jumped to, in the order in which they are written.
    arms: IndexSet<StateId>,
    /// How many of them have been begun.
    begun: usize,
    /// Those that have a block, in the same order.
    blocks: IndexSet<StateId>,
}

impl Jumps {
    pub fn new(coded: &[StateId], state_count: usize) -> Self {
        let mut is_coded: Vec<bool> = vec![false; state_count];
        coded.iter().for_each(|&arm| is_coded[arm] = true);
        Self {
            is_coded,
            first_unwritten: 0,
            arms: IndexSet::new(),
            begun: 0,
            blocks: IndexSet::new(),
        }
    }

    pub fn is_coded(&self, arm: StateId) -> bool {
        self.is_coded[arm]
    }

    /// The arm to write now: one that has been jumped to, or else the first that is left.
    pub fn next_arm(&mut self) -> Option<StateId> {
        while self.begun == self.arms.len() {
            if *self.is_coded.get(self.first_unwritten)? {
                self.arms.insert(StateId::new(self.first_unwritten));
            }
            self.first_unwritten += 1;
        }
        self.begun += 1;
        Some(self.arms[self.begun - 1])
    }

    pub fn has_block(&self, arm: StateId) -> bool {
        self.blocks.contains(&arm)
    }

    /// The statement that goes on to one of `arms`.
    pub fn to(&mut self, arms: &[StateId], is_after_shift: bool) -> String {
        for &arm in arms.iter().filter(|&&arm| self.is_coded[arm]) {
            if self.arms.insert(arm) && is_after_shift && self.blocks.len() < MAX_BLOCKS {
                self.blocks.insert(arm);
            }
        }
        let current = self.begun.checked_sub(1).map(|index| self.arms[index]);
        // An arm inside the `match` has no place among the blocks, which orders it before them all.
        let place = |arm: StateId| self.blocks.get_index_of(&arm);
        let is_known = arms.iter().all(|&arm| arm == arms[0]);
        if is_known && Some(arms[0]) == current {
            REPEAT.into()
        } else if is_known && self.has_block(arms[0]) && place(arms[0]) > current.and_then(place) {
            format!("break 'state_{};", arms[0].0)
        } else {
            "continue 'states;".into()
        }
    }
}
