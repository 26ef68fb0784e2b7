//! What the functions written by the `rules!` macro of `llpt-rules` run on.
//!
//! A rule is a function from a [`Parser`] to an [`Outcome`], so one can also be written by hand.
//! The parser reads an [`Input`]: [`Text`], [`Bytes`], [`Tokens`] or a type of your own.
//!
//! ```
//! use llpt_runtime::rules::{Outcome, Parser, Text};
//!
//! fn digit(parser: &mut Parser<Text<'_>>) -> Outcome<char> {
//!     match parser.peek() {
//!         Some((digit @ '0'..='9', end)) => {
//!             parser.advance_to(end);
//!             Ok(digit)
//!         }
//!         _ => Err(parser.expected("a digit")),
//!     }
//! }
//!
//! assert_eq!(Parser::new(Text::new("7")).parse(digit).unwrap(), '7');
//! let error = Parser::new(Text::new("x")).parse(digit).unwrap_err();
//! assert_eq!(error.to_string(), "1:1: expected a digit, found 'x'");
//! ```

mod expected;
mod input;
mod parser;
mod report;
mod stop;
pub(crate) mod support;

pub use input::{Bytes, Input, Text, Tokens, whitespace};
pub use parser::{Parser, scan};
pub use stop::{Outcome, Stop};
