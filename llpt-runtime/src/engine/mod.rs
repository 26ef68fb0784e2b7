//! The tables, and the quick way through them that generated code and the interpreter share.
//!
//! A state's lexical context may hold more terminals than the input read so far allows, because
//! states are merged. Where that could change the token or run an action too early, the tables ask
//! for a check against the real stack ([`stack`]), and a token that fails it is scanned again among
//! the terminals that pass ([`scan`]).

mod ahead;
mod broken_token;
mod builder;
mod dfa;
mod driver;
pub(crate) mod empty_tokens;
mod first_bytes;
mod hooks;
mod lexicon;
mod reader;
mod runs;
mod scan;
pub(crate) mod stack;
pub(crate) mod syntax_error;
mod tables;
mod values;

pub use ahead::Ahead;
pub use builder::{Builder, Failure, Turn};
pub use dfa::{Dfa, Match, Memo, Scanned};
pub use driver::{Parser, parse, parse_with_hooks};
pub use first_bytes::{FirstBytes, length_bit};
pub use hooks::*;
pub use lexicon::{Context, Environment, Lexicon, Matcher, Terminal};
pub(crate) use reader::Reader;
pub use runs::{skip_until, skip_while};
pub(crate) use scan::{BadAnswer, Scan};
pub use stack::{Entry, span_of};
pub use tables::{Action, Anywhere, DepthLimit, DepthRule, Production, SparseTable, State, Tables};
pub use values::{ListStart, Lists, Parked, Values, empty_list, held};
