//! Where tokens come from: the texts of an input, and the one [`TokenSource`] that reads them.

mod empty_tokens;
pub(crate) mod feed;
mod input;
mod source_map;
mod text;
mod tokens;

pub use input::Input;
pub(crate) use text::check_length;
pub use tokens::{Scanner, TokenSource};
