//! Tells a walk that will never end.
//!
//! While no token is read and no operation is called, the machine's next state depends on its
//! present one alone, so a state that comes again will do so for ever. States are sampled, which
//! keeps this out of the machine's loop, and compared by Brent's method of finding cycles.

/// How many steps lie between two samples.
pub const INTERVAL: u64 = 256;

/// What decides the machine's next steps, apart from the contents of its stack.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Sample {
    pub address: usize,
    pub depth: usize,
    pub result: Option<i32>,
    /// How many tokens have been read.
    pub tokens: u64,
    /// How many operations and repairs there have been.
    pub effects: u64,
}

#[derive(Default)]
pub struct Watchdog {
    mark: Sample,
    /// How many samples have followed the mark, and after how many it moves.
    age: u64,
    life: u64,
    idle_steps: u64,
}

impl Watchdog {
    /// `floor` is the least depth of the stack since the last sample.
    #[cold]
    pub fn is_stuck(&mut self, sample: Sample, floor: usize, idle_limit: u64) -> bool {
        let has_read = sample.tokens != self.mark.tokens;
        self.idle_steps = if has_read {
            0
        } else {
            self.idle_steps + INTERVAL
        };
        // Once the marked call has returned, an equal depth no longer means an equal stack.
        let has_returned = floor < self.mark.depth;
        if self.idle_steps > idle_limit || (sample == self.mark && !has_returned) {
            return true;
        }
        self.age += 1;
        if has_read || sample.effects != self.mark.effects {
            (self.mark, self.age, self.life) = (sample, 0, 1);
        } else if self.age >= self.life {
            (self.mark, self.age, self.life) = (sample, 0, 2 * self.age);
        } else if has_returned {
            self.mark = sample;
        }
        false
    }
}
