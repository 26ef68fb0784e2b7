//! What the expansion of `rules!` calls. Its path is `__private::rules`.

mod calls;
mod repeat;
mod terminals;

pub use calls::*;
pub use repeat::*;
pub use terminals::*;
