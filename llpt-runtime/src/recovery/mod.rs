//! Goes on after a syntax error: by a repair if one is found, and else by skipping to the next
//! element of a list. Both give a plan of edits, which is then fed to the parser.

mod completion;
mod context;
mod edit;
mod plan;
mod repair;
mod skipping;

pub use completion::Outline;
pub(crate) use edit::Edit;
pub(crate) use plan::{Recovery, Surroundings};
