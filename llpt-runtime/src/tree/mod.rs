//! What the trees of all grammars share. Nothing here recurses with the depth of a tree.

pub mod node;
pub mod text;
pub mod tuples;
pub mod typed;
pub mod walk;
