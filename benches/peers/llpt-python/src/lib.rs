//! Python 3.11: a real language with scanning functions, actions and about 800 states.

mod checks;
mod lines;

use std::hint::black_box;

use llpt_runtime::{Arena, Options};

use self::lines::Lines;

llpt_runtime::include_grammar!(#[allow(dead_code)] mod python);

/// Builds the tree of `text`, and says whether it is valid.
pub fn parse(text: &str) -> bool {
    black_box(python::parse(&Arena::new(), text, &mut Lines::default())).is_ok()
}

/// The same with recovery on.
pub fn parse_with_recovery(text: &str) -> bool {
    let (arena, options) = (Arena::new(), Options::new().recover(true));
    let parsed = python::detailed::parse(&arena, text, options, &mut Lines::default());
    black_box(parsed).errors().is_empty()
}
