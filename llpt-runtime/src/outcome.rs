//! What an action, or the condition of a `%resume`, ends with.

use crate::error::ActionError;

/// The type of an `Ok(…)` or an `Err(e.into())`, which would leave the error's type open.
pub type ActionResult<T> = Result<T, ActionError>;

/// The value of a block's last expression, or of its `return`.
#[diagnostic::on_unimplemented(
    message = "this block cannot end with a value of type `{Self}`",
    label = "expected `{T}` or a `Result<{T}, E>`",
    note = "an action gives no value: to drop one, write `;` after it, or `?;` if it can fail"
)]
pub trait Outcome<T> {
    /// An error ends the parse.
    fn into_result(self) -> ActionResult<T>;
}

impl Outcome<()> for () {
    #[inline(always)]
    fn into_result(self) -> ActionResult<()> {
        Ok(())
    }
}

impl Outcome<bool> for bool {
    #[inline(always)]
    fn into_result(self) -> ActionResult<bool> {
        Ok(self)
    }
}

impl<T, E: Into<ActionError>> Outcome<T> for Result<T, E> {
    #[inline(always)]
    fn into_result(self) -> ActionResult<T> {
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

impl<T> Outcome<T> for <fn() -> ! as Returns>::Output {
    fn into_result(self) -> ActionResult<T> {
        self
    }
}

/// Ends an action, which answers with no offset.
#[inline(always)]
pub fn end_action<O: Outcome<()>>(outcome: O) -> ActionResult<Option<usize>> {
    outcome.into_result().map(|()| None)
}

/// Ends a condition, which answers with any offset if it holds.
#[inline(always)]
pub fn end_condition<O: Outcome<bool>>(outcome: O) -> ActionResult<Option<usize>> {
    outcome.into_result().map(|holds| holds.then_some(0))
}
