//! The walk behind generated visitors, and the map of parents.

use alloc::vec::Vec;
use core::fmt;

use super::node::Node;
use crate::Token;

/// What a visitor wants done after it has entered a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// Visit the node's children.
    Continue,
    /// Leave the node without visiting its children.
    Skip,
    /// End the walk here. No more nodes are entered or left.
    Stop,
}

/// The generated enum of references to the node types of one grammar.
pub trait AnyNode: Copy {
    /// Adds the nodes directly below this one, in order.
    fn push_children(self, nodes: &mut Vec<Self>);

    /// The node, whatever its type.
    fn as_dyn(&self) -> &dyn Node;
}

/// A part of a tree whose nodes are `Any`s.
pub trait Nodes<Any>: Copy {
    /// Adds the outermost nodes of this part, in order.
    fn push_nodes(self, nodes: &mut Vec<Any>);
}

impl<Any> Nodes<Any> for Token<'_> {
    fn push_nodes(self, _: &mut Vec<Any>) {}
}

impl<Any, T: Nodes<Any>> Nodes<Any> for Option<T> {
    fn push_nodes(self, nodes: &mut Vec<Any>) {
        self.as_slice().push_nodes(nodes);
    }
}

impl<Any, T: Nodes<Any>> Nodes<Any> for &[T] {
    fn push_nodes(self, nodes: &mut Vec<Any>) {
        self.iter().for_each(|item| item.push_nodes(nodes));
    }
}

/// Enters and leaves every node below `root`. Returns false if `enter` stopped the walk.
pub fn visit<Any: AnyNode, V: ?Sized>(
    root: impl Nodes<Any>,
    visitor: &mut V,
    enter: impl Fn(&mut V, Any) -> Flow,
    leave: impl Fn(&mut V, Any),
) -> bool {
    let mut waiting: Vec<Any> = Vec::new();
    // Each entered node, with the number of waiting nodes that are not below it.
    let mut path: Vec<(Any, usize)> = Vec::new();
    root.push_nodes(&mut waiting);
    waiting.reverse();
    while let Some(node) = waiting.pop() {
        let outside = waiting.len();
        match enter(visitor, node) {
            Flow::Continue => node.push_children(&mut waiting),
            Flow::Skip => {}
            Flow::Stop => return false,
        }
        waiting[outside..].reverse();
        path.push((node, outside));
        while let Some((done, _)) = path.pop_if(|(_, outside)| *outside == waiting.len()) {
            leave(visitor, done);
        }
    }
    true
}

/// The parent of each node of one tree. A generated module's `visit::parents` makes it.
pub struct Parents<Any> {
    /// Sorted by the address of the child.
    links: Vec<(usize, Any)>,
}

/// Maps the nodes below `root` to their parents.
pub fn parents<Any: AnyNode>(root: impl Nodes<Any>) -> Parents<Any> {
    let mut links: Vec<(usize, Any)> = Vec::new();
    let mut waiting: Vec<Any> = Vec::new();
    root.push_nodes(&mut waiting);
    while let Some(parent) = waiting.pop() {
        let others = waiting.len();
        parent.push_children(&mut waiting);
        let children = waiting[others..].iter();
        links.extend(children.map(|child| (address(child.as_dyn()), parent)));
    }
    links.sort_unstable_by_key(|&(child, _)| child);
    Parents { links }
}

impl<Any: AnyNode> Parents<Any> {
    /// The node directly above `node`. The root has none, nor has a node of another tree.
    pub fn parent(&self, node: &dyn Node) -> Option<Any> {
        let found = self
            .links
            .binary_search_by_key(&address(node), |&(child, _)| child);
        found.ok().map(|index| self.links[index].1)
    }

    /// The nodes above `node`, from its parent up to the root.
    pub fn ancestors(&self, node: &dyn Node) -> impl Iterator<Item = Any> + use<'_, Any> {
        core::iter::successors(self.parent(node), |above| self.parent(above.as_dyn()))
    }
}

impl<Any> fmt::Debug for Parents<Any> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Parents").finish_non_exhaustive()
    }
}

/// Every node has a span, so no two share an address.
fn address(node: &dyn Node) -> usize {
    core::ptr::from_ref(node).addr()
}
