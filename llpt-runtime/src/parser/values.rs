//! The typed stacks on which generated code keeps the values of nonterminals.

use alloc::vec::Vec;

use super::builder::Turn;
use crate::Arena;

/// The values of one type, in the order of their symbols on the parser's stack.
pub struct Values<T>(Vec<T>);

impl<T> Default for Values<T> {
    #[inline]
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Values<T> {
    /// Adds the value of the symbol that is being pushed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Takes the value of the topmost symbol of this type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> T {
        self.0.pop().expect("each symbol has pushed its value")
    }

    /// An empty stack in the same memory, for values that live in another arena.
    #[inline]
    pub fn recycled<U>(self) -> Values<U> {
        Values(recycled(self.0))
    }
}

/// Collecting reuses a vector's memory where the elements have one size and alignment.
#[inline]
fn recycled<T, U>(mut values: Vec<T>) -> Vec<U> {
    values.clear();
    values.into_iter().filter_map(|_| None).collect()
}

/// What one coded state has left in a variable for the next.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn held<T>(variable: Option<T>) -> T {
    variable.expect("the state before has set it")
}

/// A list with no elements, whatever its type.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn empty_list<'a, T>() -> &'a [T] {
    &[]
}

/// Where an unfinished list begins in its [`Lists`].
#[derive(Clone, Copy, Debug)]
pub struct ListStart(usize);

/// The elements of the unfinished lists of one type. Lists nest, so they share one buffer.
pub struct Lists<T>(Vec<T>);

impl<T> Default for Lists<T> {
    #[inline]
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Lists<T> {
    /// Begins a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(&self) -> ListStart {
        ListStart(self.0.len())
    }

    /// Adds to the innermost list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, element: T) {
        self.0.push(element);
    }

    /// Takes back the element that was added last.
    #[inline]
    pub fn pop(&mut self) -> T {
        self.0.pop().expect("an element has just been added")
    }

    /// Moves the innermost list into the arena.
    #[inline]
    pub fn finish<'a>(&mut self, start: ListStart, arena: &'a Arena) -> &'a [T] {
        let list = crate::arena::alloc_slice(arena, &self.0[start.0..]);
        self.discard(start);
        list
    }

    /// Forgets the innermost list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn discard(&mut self, start: ListStart) {
        self.0.truncate(start.0);
    }

    /// An empty buffer in the same memory, for elements that live in another arena.
    #[inline]
    pub fn recycled<U>(self) -> Lists<U> {
        Lists(recycled(self.0))
    }
}

/// The stacks of the coroutines that are not running.
pub struct Parked<S> {
    running: u32,
    others: Vec<(u32, S)>,
}

impl<S> Default for Parked<S> {
    #[inline]
    fn default() -> Self {
        Self {
            running: 0,
            others: Vec::new(),
        }
    }
}

impl<S: Default> Parked<S> {
    /// The number of the coroutine whose stacks are in use. They are numbered as they begin.
    pub fn running(&self) -> u32 {
        self.running
    }

    /// Exchanges `stacks` for those of the coroutine `to`.
    pub fn switch(&mut self, stacks: &mut S, to: u32, turn: Turn) {
        let next = match turn {
            Turn::Skips => return,
            Turn::Begins => None,
            _ => self.others.iter().rposition(|(number, _)| *number == to),
        };
        let previous = core::mem::replace(
            stacks,
            next.map_or_else(S::default, |index| self.others.remove(index).1),
        );
        if turn != Turn::Ends {
            self.others.push((self.running, previous));
        }
        self.running = to;
    }
}
