//! The LR tables, the entries of a stack, and what can be learnt from both without parsing.

mod lookahead_check;
mod simulator;
mod stack;
mod tables;

pub(crate) use lookahead_check::LookaheadCheck;
pub(crate) use simulator::Overlay;
pub use simulator::Simulator;
pub use stack::{Entry, span_of};
pub use tables::{
    Action, Anywhere, DepthLimit, DepthRule, Previews, Production, SparseTable, State, Tables,
};
