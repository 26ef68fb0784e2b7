//! The one parser: a state that can be stopped and resumed, and the two ways to run it.
//!
//! [`Parser::run`] goes by the tables, and hands the state to the grammar's coded states wherever
//! it has some. Those hand it back when they meet a state that is not coded, or anything rare.
//! What is rare for the tables too is a [`Stop`](crate::stop::Stop), which the `driver` handles.

mod builder;
mod coded;
mod moves;
mod reading;
mod reductions;
mod repairs;
mod state;
mod table_loop;
mod values;

pub use builder::{Builder, Failure, Turn};
pub use coded::{Handover, StateSet};
pub(crate) use moves::Reduction;
pub use reductions::*;
pub use state::Parser;
pub(crate) use state::{Lookahead, Stack, StatementList};
pub use table_loop::{Language, with_language};
pub use values::{ListStart, Lists, Parked, Values, empty_list, held};
