//! The memory that trees live in.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::alloc::Layout;
use core::cell::RefCell;
use core::fmt;
use core::ptr::NonNull;

use bumpalo::Bump;

/// Holds the nodes of any number of trees, and frees them all at once.
///
/// An arena stays on its thread, as the attributes that it drops need not be `Send`.
#[derive(Default)]
pub struct Arena {
    // Declared first, so that attributes are dropped while their memory is still there.
    attributes: RefCell<Vec<OwnedAttribute>>,
    // With every allocation aligned as nodes are, making one takes no rounding.
    memory: Bump<{ align_of::<usize>() }>,
}

impl Arena {
    /// An empty arena. It allocates nothing until it is used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Frees every tree in the arena, and keeps memory for the next ones.
    pub fn reset(&mut self) {
        self.attributes.get_mut().clear();
        self.memory.reset();
    }

    /// Copies `text` into the arena, so that a tree can outlive the buffer that it was read into.
    pub fn alloc_str(&self, text: &str) -> &str {
        self.memory.alloc_str(text)
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Arena")
            .field("allocated_bytes", &self.memory.allocated_bytes())
            .finish_non_exhaustive()
    }
}

/// Bumpalo's own generic methods are inlined even in a debug build, at 700 lines of LLVM IR for
/// each type. Going through this one function spares a large parser 30% of its IR there.
#[cfg_attr(not(debug_assertions), inline(always))]
fn allocate(arena: &Arena, layout: Layout) -> NonNull<u8> {
    arena.memory.alloc_layout(layout)
}

/// Moves `value` into the arena, and returns a pointer that may write to it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn place<T>(arena: &Arena, value: T) -> NonNull<T> {
    let place: NonNull<T> = allocate(arena, Layout::new::<T>()).cast();
    // SAFETY: the memory is new, and has the layout of a `T`.
    unsafe { place.write(value) };
    place
}

/// Moves a node into the arena. It is never dropped.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn alloc_node<N>(arena: &Arena, node: N) -> &N {
    // SAFETY: just written, and kept for as long as the arena is borrowed.
    unsafe { place(arena, node).as_ref() }
}

/// Copies a list into the arena.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn alloc_slice<'a, T: Copy>(arena: &'a Arena, items: &[T]) -> &'a [T] {
    let first: NonNull<T> = allocate(arena, Layout::for_value(items)).cast();
    // SAFETY: the memory is new and has the layout of `items`, whose elements are `Copy`. It is kept
    // for as long as the arena is borrowed.
    unsafe {
        match *items {
            // Most lists are short, and these need no call of `memcpy`.
            [only] => first.write(only),
            [one, other] => first.cast::<[T; 2]>().write([one, other]),
            _ => first
                .as_ptr()
                .copy_from_nonoverlapping(items.as_ptr(), items.len()),
        }
        core::slice::from_raw_parts(first.as_ptr(), items.len())
    }
}

/// Copies the `length` bytes of `text` from `start`, if they are few and a whole block of ASCII
/// begins there. Copying that block takes no call and no branch on the length.
#[inline(always)]
pub(crate) fn alloc_short_str<'a>(
    arena: &'a Arena,
    text: &str,
    start: usize,
    length: usize,
) -> Option<&'a str> {
    const HIGH_BITS: u128 = u128::from_ne_bytes([0x80; 16]);
    let block: [u8; 16] = *text.as_bytes().get(start..)?.first_chunk()?;
    if length > block.len() || u128::from_ne_bytes(block) & HIGH_BITS != 0 {
        return None;
    }
    let copy: &[u8; 16] = alloc_node(arena, block);
    // SAFETY: every byte is ASCII.
    Some(unsafe { core::str::from_utf8_unchecked(&copy[..length]) })
}

/// Moves a node into the arena, which will drop the fields that `list` names.
///
/// The node as a whole cannot be dropped: its tokens may dangle by the time the arena goes.
///
/// # Safety
///
/// `list` must name only direct fields of the node, each at most once.
#[inline]
pub unsafe fn alloc_owning_node<N>(
    arena: &Arena,
    node: N,
    list: impl FnOnce(&N, &Attributes<'_>),
) -> &N {
    let place: NonNull<N> = place(arena, node);
    // SAFETY: just allocated, and only shared for as long as the arena is borrowed.
    let node: &N = unsafe { place.as_ref() };
    let attributes = Attributes {
        arena,
        node: place.cast(),
        node_size: size_of::<N>(),
    };
    list(node, &attributes);
    node
}

/// Allocates a node and has the arena drop the named fields, which must be `'static`.
#[doc(hidden)]
#[macro_export]
macro_rules! __alloc_owning_node {
    ($arena:expr, $node:expr, $variant:path { $($field:ident: $binding:ident),+ }) => {
        match ($arena, $node) {
            // SAFETY: a struct pattern binds direct fields only, and none of them twice.
            (arena, node) => unsafe {
                $crate::__private::alloc_owning_node(arena, node, |node, attributes| {
                    #[allow(irrefutable_let_patterns)]
                    if let $variant { $($field: $binding,)+ .. } = node {
                        $(attributes.drop_with_arena($binding);)+
                    }
                })
            },
        }
    };
}

/// Takes note of the fields of one node that need dropping.
pub struct Attributes<'a> {
    arena: &'a Arena,
    node: NonNull<u8>,
    node_size: usize,
}

impl Attributes<'_> {
    /// Has `field` dropped with the arena.
    #[inline]
    pub fn drop_with_arena<T: 'static>(&self, field: &T) {
        if !core::mem::needs_drop::<T>() {
            return;
        }
        let address = core::ptr::from_ref(field).addr();
        let offset = address.wrapping_sub(self.node.as_ptr().addr());
        assert!(
            offset <= self.node_size && size_of::<T>() <= self.node_size - offset,
            "an attribute must be a field of its node"
        );
        self.arena.attributes.borrow_mut().push(OwnedAttribute {
            // SAFETY: within the node, as just checked. Unlike `field`, this pointer may write.
            place: unsafe { self.node.add(offset) },
            drop: drop_erased::<T>,
        });
    }
}

struct OwnedAttribute {
    place: NonNull<u8>,
    drop: unsafe fn(NonNull<u8>),
}

/// # Safety
///
/// `place` must hold a `T` that is not used again.
unsafe fn drop_erased<T>(place: NonNull<u8>) {
    // SAFETY: the caller's promise.
    unsafe { place.cast::<T>().drop_in_place() }
}

impl Drop for OwnedAttribute {
    fn drop(&mut self) {
        // SAFETY: this runs once, when the arena is no longer borrowed and before it frees its
        // memory. The value is `'static`, so it refers to nothing that is gone.
        unsafe { (self.drop)(self.place) }
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;
    use alloc::string::String;

    use super::*;

    struct Counted<'a> {
        text: &'a str,
        first: Rc<()>,
        later: RefCell<Option<Rc<()>>>,
    }

    fn fill(arena: &Arena, counter: &Rc<()>) {
        let text = String::from("gone before the arena");
        let node = Counted {
            text: &text,
            first: Rc::clone(counter),
            later: RefCell::new(None),
        };
        let node = __alloc_owning_node!(arena, node, Counted { first: a, later: b });
        *node.later.borrow_mut() = Some(Rc::clone(&node.first));
        assert_eq!(node.text, text);
    }

    #[test]
    fn attributes_are_dropped_once_by_reset_and_by_drop() {
        let counter = Rc::new(());
        let mut arena = Arena::new();
        fill(&arena, &counter);
        assert_eq!(Rc::strong_count(&counter), 3);
        arena.reset();
        assert_eq!(Rc::strong_count(&counter), 1);
        fill(&arena, &counter);
        drop(arena);
        assert_eq!(Rc::strong_count(&counter), 1);
    }

    #[test]
    #[should_panic(expected = "a field of its node")]
    fn a_field_behind_a_reference_is_refused() {
        let outside = Counted {
            text: "",
            first: Rc::new(()),
            later: RefCell::new(None),
        };
        __alloc_owning_node!(&Arena::new(), &outside, Counted { first: a });
    }
}
