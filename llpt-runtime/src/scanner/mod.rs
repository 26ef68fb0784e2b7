//! Finds the token at one offset of one text. Nothing here keeps a position or knows the parser.
//!
//! A state's lexical context may hold more terminals than the input read so far allows, because
//! states are merged. So what the context's DFA finds is only a *guess*. If the parser does not
//! allow it, the terminals that it does allow are tried one by one ([`selection`]).

mod broken_token;
mod dfa;
mod first_bytes;
mod hook_parameters;
mod lexicon;
mod matches;
mod memo;
mod runs;
mod selection;
pub(crate) mod syntax_error;

pub use dfa::Dfa;
pub use first_bytes::{FirstBytes, length_bit};
pub use hook_parameters::*;
pub use lexicon::{Context, Environment, Lexicon, Matcher, Terminal};
pub use matches::{MAX_OVERRUN, Match, Scanned, Unpacked};
pub use memo::Memo;
pub use runs::{skip_letters_and, skip_until, skip_while};
pub use selection::Hooks;
pub(crate) use selection::{BadAnswer, Scan};
