//! What the parsers under test share: how they are called, and the trees that they build.

pub mod calc;
mod census;
pub mod json;
mod scratch;

pub use census::Census;
pub use scratch::{Builder, Scratch};

/// Parses a text to a full tree in fresh memory, and frees it. Given a census, it counts the tree.
pub type Parse = fn(&mut Text, Option<&mut Census>) -> Result<(), String>;

/// One way to write a parser, applied to both languages.
#[derive(Clone, Copy)]
pub struct Peer {
    pub name: &'static str,
    pub json: Parse,
    pub calc: Parse,
}

/// An input. Two NULs follow it in memory, so that flex need not copy it.
pub struct Text {
    padded: String,
}

impl Text {
    pub const PADDING: &str = "\0\0";

    pub fn new(mut text: String) -> Self {
        text.push_str(Self::PADDING);
        Self { padded: text }
    }

    pub fn as_str(&self) -> &str {
        &self.padded[..self.padded.len() - Self::PADDING.len()]
    }

    pub fn padded_mut(&mut self) -> &mut str {
        &mut self.padded
    }
}

/// Byte offsets from a node's first token to its last.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline(always)]
    pub fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }
}

/// A tree that a [`Census`] can count. Its tokens are slices of the input.
pub trait Counted {
    fn count(&self, census: &mut Census);
}

impl<T: Counted> Counted for &T {
    fn count(&self, census: &mut Census) {
        T::count(self, census);
    }
}

impl<T: Counted> Counted for [T] {
    fn count(&self, census: &mut Census) {
        self.iter().for_each(|item| item.count(census));
    }
}

/// Ends a [`Parse`]: keeps the tree from being optimised away, and counts it if asked to.
pub fn finish(
    result: Result<impl Counted, impl std::fmt::Debug>,
    census: Option<&mut Census>,
) -> Result<(), String> {
    let tree = std::hint::black_box(result).map_err(|error| format!("{error:?}"))?;
    if let Some(census) = census {
        tree.count(census);
    }
    Ok(())
}
