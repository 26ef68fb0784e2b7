//! The table-driven parser that generated code and the interpreter share.
//!
//! A state's lexical context may hold more terminals than the input read so far allows, because
//! states are merged. Where that could change the token, the tables ask for a check against the
//! real stack ([`stack`]), and a token that fails it is scanned again among the terminals that
//! pass ([`exact`]).

mod driver;
mod exact;
mod runs;
mod scanner;
mod stack;
pub(crate) mod syntax_error;
mod tables;
mod values;

pub use driver::{Builder, Failure, parse};
pub use runs::{skip_until, skip_while};
pub use scanner::{Match, Scanned};
pub use stack::{Entry, span_of};
pub use tables::{
    Action, Context, DepthLimit, DepthRule, Dfa, Matcher, Production, SparseTable, State, Tables,
    Terminal,
};
pub use values::{ListStart, Lists, Values, empty_list};
