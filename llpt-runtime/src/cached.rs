//! What a `#[cached]` method keeps in its node.

use core::cell::{Cell, OnceCell};
use core::error::Error;
use core::fmt;

use crate::Span;

/// A `#[cached]` method was called on a node for which it was still running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    span: Span,
    method: &'static str,
}

impl Cycle {
    /// The span of the node that was reached again.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The method's name.
    pub fn method(&self) -> &'static str {
        self.method
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}` depends on itself here", self.method)
    }
}

impl Error for Cycle {}

/// Takes apart a `Result` that is written by an alias.
#[diagnostic::on_unimplemented(
    message = "a `#[cached]` method must return a `Result`, not `{Self}`",
    note = "a cycle is an error, so return `Result<{Self}, llpt_runtime::Cycle>`"
)]
pub trait Fallible {
    /// The type in `Ok`.
    type Value;
    /// The type in `Err`.
    type Error;
}

impl<T, E> Fallible for Result<T, E> {
    type Value = T;
    type Error = E;
}

/// All but the value. That has a field of its own, so it may borrow the tree though the error needs dropping.
pub struct Progress<E> {
    is_running: Cell<bool>,
    error: OnceCell<E>,
}

impl<E> Default for Progress<E> {
    fn default() -> Self {
        Self {
            is_running: Cell::new(false),
            error: OnceCell::new(),
        }
    }
}

/// Ends a run, so that one that has panicked is not taken for a cycle later.
struct Run<'r>(&'r Cell<bool>);

impl Drop for Run<'_> {
    fn drop(&mut self) {
        self.0.set(false);
    }
}

/// The result that the node has, or else that of `body`.
pub fn cached<T: Clone, E: Clone + From<Cycle>>(
    value: &OnceCell<T>,
    progress: &Progress<E>,
    span: Span,
    method: &'static str,
    body: impl FnOnce() -> Result<T, E>,
) -> Result<T, E> {
    if let Some(known) = value.get() {
        return Ok(known.clone());
    } else if let Some(known) = progress.error.get() {
        return Err(known.clone());
    } else if progress.is_running.replace(true) {
        return Err(Cycle { span, method }.into());
    }
    let _run = Run(&progress.is_running);
    match body() {
        Ok(found) => Ok(value.get_or_init(|| found).clone()),
        Err(error) => Err(progress.error.get_or_init(|| error).clone()),
    }
}
