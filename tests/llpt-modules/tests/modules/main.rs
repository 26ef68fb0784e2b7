//! Embedded Rust and the generated interface, as a user's crate meets them.

mod actions;
mod attributes;
mod depth;
mod errors;
mod methods;
mod trees;
