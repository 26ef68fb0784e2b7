//! The options of a walk.

/// Says how a table is walked.
///
/// ```
/// let options = llpt_runtime::ssl::Options::new().stack_limit(500).repair(false);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(super) stack_limit: usize,
    pub(super) idle_limit: u64,
    pub(super) repair: bool,
    pub(super) whole_input: bool,
}

impl Options {
    /// The defaults, which `run` uses.
    pub const fn new() -> Self {
        Self {
            stack_limit: 1_000_000,
            idle_limit: 20_000_000,
            repair: true,
            whole_input: true,
        }
    }

    /// How many calls may be under way at once. The default is 1,000,000.
    ///
    /// The return stack is on the heap, and grows by four bytes a call.
    pub const fn stack_limit(mut self, calls: usize) -> Self {
        self.stack_limit = calls;
        self
    }

    /// How many instructions may run with no token read. The default is 20,000,000.
    ///
    /// This ends an endless cycle that calls semantic operations, which the walker cannot tell from
    /// a long one. It is checked every few hundred instructions.
    pub const fn idle_limit(mut self, steps: u64) -> Self {
        self.idle_limit = steps;
        self
    }

    /// Whether a syntax error is repaired, which is the default, or ends the walk.
    pub const fn repair(mut self, repair: bool) -> Self {
        self.repair = repair;
        self
    }

    /// Whether input that is left when the first rule returns is an error. By default it is.
    ///
    /// Turn it off for a program that is run again and again, such as a scanner of one token.
    pub const fn whole_input(mut self, whole: bool) -> Self {
        self.whole_input = whole;
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
