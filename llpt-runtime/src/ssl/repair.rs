//! Chooses how a syntax error is repaired.
//!
//! The paper's repair puts the required token into the input, so a choice takes its first
//! alternative. That alone can go on for ever, in a cycle or a recursion. So when an instruction
//! fails again on the same token, and no call has ended to bring it there, the token is dropped.

use alloc::collections::BTreeMap;

/// What to do about a token that is not the one required.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repair {
    /// Go on as if the required token had come before it.
    Insert,
    /// Drop it, and try again.
    Skip,
}

#[derive(Default)]
pub struct Repairs {
    /// How many tokens had been read or dropped after the last repair.
    position: Option<u64>,
    /// The addresses that have failed on the present token, each with its least stack depth.
    failed: BTreeMap<usize, usize>,
}

impl Repairs {
    /// Whether a token has been read since the last repair, so that an error here is a new one.
    pub fn is_new_error(&self, position: u64) -> bool {
        self.position != Some(position)
    }

    // Inline, so that its map is compiled only where a table is walked.
    #[cold]
    #[inline]
    pub fn choose(&mut self, position: u64, address: usize, depth: usize) -> Repair {
        if self.is_new_error(position) {
            self.failed.clear();
        }
        // The record outlives a dropped token, so a run of bad tokens costs one insertion.
        if self.failed.get(&address).is_some_and(|&at| at <= depth) {
            self.position = Some(position + 1);
            Repair::Skip
        } else {
            self.position = Some(position);
            self.failed.insert(address, depth);
            Repair::Insert
        }
    }
}
