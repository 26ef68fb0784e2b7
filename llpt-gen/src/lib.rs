//! LLPT's generator: one `.llpt` file becomes a parser, its scanners, and a typed tree with methods.
//!
//! Add this crate as a build-dependency, and call [`build`] from `build.rs`:
//!
//! ```no_run
//! llpt_gen::build();
//! ```
//!
//! Then `llpt_runtime::include_grammar!(mod calc);` declares the module for `src/calc.llpt`.

mod build;
mod explain;

// The stages are public for the `llpt` command and the tests alone, and may change in any release.
#[doc(hidden)]
pub mod backend;
#[doc(hidden)]
pub mod bnf;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod ids;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod lr;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod pipeline;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod sample;
#[doc(hidden)]
pub mod scanner;
#[doc(hidden)]
pub mod semantics;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod ssl;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tree;

#[cfg(feature = "tools")]
#[doc(hidden)]
pub use build::origins;
pub use build::{Backend, Config, Engine, Error, build};
