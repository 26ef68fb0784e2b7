//! Counts the work that could grow faster than the input, so that tests can put a bound on it.
//!
//! A step is a byte that a scanner reads ahead, or a move of a stack that is only being tried.
//! Without the private feature `__count_steps`, counting compiles to nothing.

#[cfg(feature = "__count_steps")]
std::thread_local! {
    static STEPS_LEFT: core::cell::Cell<usize> = const { core::cell::Cell::new(usize::MAX) };
}

#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "__count_steps")]
    STEPS_LEFT.set(
        (STEPS_LEFT.get().checked_sub(_steps)).expect("the parser has exceeded its step limit"),
    );
}

/// Runs `work`, and returns its result with the number of steps that it took on this thread.
///
/// # Panics
///
/// As soon as it takes more than `limit`, so that a quadratic parse fails instead of running on.
#[cfg(feature = "__count_steps")]
pub fn with_step_limit<T>(limit: usize, work: impl FnOnce() -> T) -> (T, usize) {
    STEPS_LEFT.set(limit);
    let result = work();
    (result, limit - STEPS_LEFT.replace(usize::MAX))
}
