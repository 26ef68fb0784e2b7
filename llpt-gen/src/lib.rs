//! LLPT's generator: one `.llpt` file becomes a parser, its scanners, and a typed tree with methods.
//!
//! Add this crate as a build-dependency, and call [`build`] from `build.rs`:
//!
//! ```no_run
//! llpt_gen::build();
//! ```
//!
//! Then `llpt_runtime::include_grammar!(mod calc);` declares the module for `src/calc.llpt`.

// The stages are documented for whoever works on them, not item by item.
#![cfg_attr(feature = "tools", allow(missing_docs))]

mod backend;
mod bnf;
mod build;
mod diagnostic;
mod emit;
mod explain;
mod grammar;
mod graph;
mod ids;
mod layout;
mod lists;
mod lr;
mod names;
mod pipeline;
mod scanner;
mod semantics;
mod source;
mod ssl;
mod syntax;
mod tables;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod tools;
mod tree;

pub use build::{Backend, Config, Error, build};
pub use emit::Engine;
