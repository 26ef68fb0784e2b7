//! A tree together with its text and its arena.
#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::{Arena, ParseError};

/// Names the type that a start rule gives, for every lifetime.
pub trait Root {
    /// The root of a tree that lives for `'a`.
    type Value<'a>: Copy + fmt::Debug;
}

/// A root through which nothing that borrows can be stored in the tree.
pub trait CovariantRoot: Root {
    /// The identity, which compiles only where the tree is covariant.
    fn shorten<'short, 'long: 'short>(root: Self::Value<'long>) -> Self::Value<'short>;
}

/// A tree that owns its text and its arena, to return from a function or keep in a struct.
///
/// The functions in a generated module's `owned` make one.
pub struct Owned<R: Root> {
    // Always initialised, and not really `'static`. The wrapper keeps the compiler from assuming
    // that the references are valid all through a function that drops `self`.
    root: MaybeUninit<R::Value<'static>>,
    storage: Storage,
}

/// A `Box` but for one thing: moving it does not invalidate references to what it holds.
struct Storage(NonNull<(Arena, String)>);

impl Storage {
    fn get(&self) -> &(Arena, String) {
        // SAFETY: allocated until `drop`, and only ever shared.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for Storage {
    fn drop(&mut self) {
        // SAFETY: it came from a `Box` in `parse_owned`, and all loans have ended.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

/// Runs `parse` on `text` and a new arena, and keeps all three together.
pub fn parse_owned<R: Root>(
    text: String,
    parse: impl for<'a> FnOnce(&'a Arena, &'a str) -> Result<R::Value<'a>, ParseError>,
) -> Result<Owned<R>, ParseError> {
    let storage = Storage(NonNull::from(Box::leak(Box::new((Arena::new(), text)))));
    // SAFETY: the storage outlives the root. Every function that sees these references or the
    // root is generic over their lifetime, so it can neither keep them nor mix in shorter ones.
    let (arena, text): &'static (Arena, String) = unsafe { storage.0.as_ref() };
    let root = MaybeUninit::new(parse(arena, text)?);
    Ok(Owned { root, storage })
}

impl<R: Root> Owned<R> {
    fn unbounded_root(&self) -> R::Value<'static> {
        // SAFETY: `parse_owned` initialised it.
        unsafe { self.root.assume_init() }
    }

    /// Lends the root to `read`. This works for every grammar.
    pub fn with_root<T>(&self, read: impl for<'a> FnOnce(R::Value<'a>) -> T) -> T {
        read(self.unbounded_root())
    }

    /// The root. This is offered unless the type of an attribute mentions `'a`.
    pub fn root(&self) -> R::Value<'_>
    where
        R: CovariantRoot,
    {
        R::shorten(self.unbounded_root())
    }

    /// The text that was parsed.
    pub fn text(&self) -> &str {
        &self.storage.get().1
    }
}

impl<R: Root> fmt::Debug for Owned<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_root(|root| root.fmt(formatter))
    }
}

#[cfg(test)]
mod tests {
    use core::cell::Cell;

    use super::*;
    use crate::arena::alloc_node;

    enum Invariant {}

    impl Root for Invariant {
        type Value<'a> = &'a Cell<&'a str>;
    }

    #[test]
    fn the_root_survives_a_move_and_can_store_parts_of_the_tree() {
        let owned = parse_owned::<Invariant>("left right".into(), |arena, text| {
            Ok(alloc_node(arena, Cell::new(text)))
        });
        let moved = std::vec![owned.unwrap()];
        moved[0].with_root(|root| root.set(&root.get()[5..]));
        assert!(moved[0].with_root(|root| root.get() == "right"));
        assert_eq!(moved[0].text(), "left right");
    }
}
