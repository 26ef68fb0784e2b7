//! The tree traits for tuples.

use alloc::vec::Vec;

use super::node::{Child, Sequence, Tree, items};
use super::typed::Nodes;

pub const MAX_LENGTH: usize = 24;

/// Implements the traits for the tuple before the `;`, then for each longer one.
macro_rules! tuples {
    ($($part:ident $index:tt)* ; $($rest:tt)*) => {
        impl<$($part: Tree),*> Tree for ($($part,)*) {
            fn as_child(&self) -> Child<'_> {
                Child::Tuple(items(self))
            }
        }

        impl<$($part: Tree),*> Sequence for ($($part,)*) {
            fn item(&self, index: usize) -> Option<Child<'_>> {
                let parts: &[&dyn Tree] = &[$(&self.$index),*];
                parts.get(index).map(|&part| part.as_child())
            }
        }

        impl<Any, $($part: Nodes<Any>),*> Nodes<Any> for ($($part,)*) {
            fn push_nodes(self, _nodes: &mut Vec<Any>) {
                $(self.$index.push_nodes(_nodes);)*
            }
        }

        tuples!(@longer $($part $index)* ; $($rest)*);
    };
    (@longer $($part:ident $index:tt)* ; $next:ident $next_index:tt $($rest:tt)*) => {
        tuples!($($part $index)* $next $next_index ; $($rest)*);
    };
    (@longer $($part:ident $index:tt)* ;) => {
        const _: () = assert!([$($index),*].len() == MAX_LENGTH);
    };
}

tuples!(; A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11 M 12 N 13 O 14 P 15 Q 16 R 17 S 18
    T 19 U 20 V 21 W 22 X 23);
