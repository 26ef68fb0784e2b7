//! Embedded Rust and the generated interface, as a user's crate meets them.

mod actions;
mod attributes;
mod cached;
mod constructs;
mod depth;
mod errors;
mod hooks;
mod indentation;
mod interface;
mod methods;
mod recovery;
mod statements;
mod trees;
