//! Lists that end up in an arena with no allocation of their own.

use bumpalo::Bump;

use crate::calc::{Expr, Statement};
use crate::json::{Member, Value};

/// What the actions of a grammar build a tree with.
pub struct Builder<'a> {
    pub arena: &'a Bump,
    pub items: Scratch<&'a Value<'a>>,
    pub members: Scratch<&'a Member<'a>>,
    pub statements: Scratch<&'a Statement<'a>>,
    pub arguments: Scratch<&'a Expr<'a>>,
    pub parameters: Scratch<&'a str>,
}

impl<'a> Builder<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        Self {
            arena,
            items: Scratch::default(),
            members: Scratch::default(),
            statements: Scratch::default(),
            arguments: Scratch::default(),
            parameters: Scratch::default(),
        }
    }

    #[inline(always)]
    pub fn node<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }
}

/// The elements of all unfinished lists of one type. Lists nest, so one stack holds them all.
pub struct Scratch<T>(Vec<T>);

impl<T> Default for Scratch<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Scratch<T> {
    /// Where a list that starts now will have its first element.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    /// Adds an element, and returns the mark before it.
    #[inline(always)]
    pub fn push(&mut self, item: T) -> usize {
        self.0.push(item);
        self.0.len() - 1
    }

    /// Moves the list that started at `mark` into the arena.
    #[inline(always)]
    pub fn take<'a>(&mut self, mark: usize, arena: &'a Bump) -> &'a [T] {
        let list = match self.0[mark..] {
            // Most lists are short, and these need no call of `memcpy`.
            [] => &[][..],
            [a] => arena.alloc([a]),
            [a, b] => arena.alloc([a, b]),
            ref items => arena.alloc_slice_copy(items),
        };
        self.0.truncate(mark);
        list
    }
}
