//! A depth-first walk with its stack on the heap.

use alloc::vec::Vec;
use core::fmt;

use super::node::{Child, Tree};

/// One step of a [`walk`]. Every part of the tree is entered, and later left.
#[derive(Clone, Copy, Debug)]
pub enum Step<'t> {
    /// The walk has reached a part, with its field's name if it is the child of a node.
    Enter(Child<'t>, Option<&'t str>),
    /// The walk is done with a part and all that is below it.
    Leave(Child<'t>),
}

/// Walks a tree of any depth in the order of the text.
pub fn walk<T: Tree>(tree: &T) -> Walk<'_> {
    Walk {
        root: Some(tree.as_child()),
        path: Vec::new(),
    }
}

/// The iterator that [`walk`] returns.
#[derive(Clone)]
pub struct Walk<'t> {
    root: Option<Child<'t>>,
    /// The parts that are entered and not left, each with the index of its next child.
    path: Vec<(Child<'t>, usize)>,
}

impl fmt::Debug for Walk<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Walk").finish_non_exhaustive()
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = Step<'t>;

    fn next(&mut self) -> Option<Step<'t>> {
        let below = match self.path.last_mut() {
            None => Some((self.root.take()?, None)),
            Some((parent, index)) => {
                *index += 1;
                child_at(*parent, *index - 1)
            }
        };
        Some(match below {
            Some((child, field)) => {
                self.path.push((child, 0));
                Step::Enter(child, field)
            }
            None => Step::Leave(self.path.pop()?.0),
        })
    }
}

fn child_at(parent: Child<'_>, index: usize) -> Option<(Child<'_>, Option<&str>)> {
    match parent {
        Child::Node(node) => Some((node.__child(index)?, node.kind().fields.get(index).copied())),
        Child::List(items) | Child::Tuple(items) => Some((items.peek(index)?, None)),
        Child::Token(_) | Child::Absent => None,
    }
}
