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
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod ssl;

pub use build::{Config, Error, build};
