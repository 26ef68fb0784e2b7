//! What an action ends with.

use crate::error::ActionError;

/// The type of an `Ok(())` or an `Err(e.into())`, which would leave the error's type open.
pub type ActionResult = Result<(), ActionError>;

/// The value of an action's last expression, or of its `return`.
#[diagnostic::on_unimplemented(
    message = "an action cannot end with a value of type `{Self}`",
    label = "expected `()` or a `Result<(), E>`",
    note = "to drop it, write `;` after it, or `?;` if it can fail; values come from methods and attributes"
)]
pub trait Outcome {
    /// Whether the parse goes on.
    fn into_result(self) -> ActionResult;
}

impl Outcome for () {
    #[inline(always)]
    fn into_result(self) -> ActionResult {
        Ok(())
    }
}

impl<E: Into<ActionError>> Outcome for Result<(), E> {
    #[inline(always)]
    fn into_result(self) -> ActionResult {
        self.map_err(Into::into)
    }
}

/// The way to name `!`, which is the type of a `todo!()`.
pub trait Returns {
    /// The function's result.
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

impl Outcome for <fn() -> ! as Returns>::Output {
    fn into_result(self) -> ActionResult {
        self
    }
}

/// Ends an action with `outcome`. Only hooks and conditions answer with an offset.
#[inline(always)]
pub fn end_action<T: Outcome>(outcome: T) -> Result<Option<usize>, ActionError> {
    outcome.into_result().map(|()| None)
}
