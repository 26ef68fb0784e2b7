//! Modules generated from grammars with embedded Rust. That they compile here is half of the test.
//!
//! A tree can own its text:
//!
//! ```
//! let tree = llpt_tests_llpt_modules::attributes::owned::parse("a").unwrap();
//! tree.with_root(|root| root.link());
//! ```
//!
//! But one that can store references lends its root only to a closure:
//!
//! ```compile_fail,E0599
//! let tree = llpt_tests_llpt_modules::attributes::owned::parse("a").unwrap();
//! tree.root();
//! ```
//!
//! And no tree can own its text where a `%param` could keep a part of it:
//!
//! ```compile_fail,E0432
//! use llpt_tests_llpt_modules::calc::owned;
//! ```

#![deny(missing_docs, warnings)]
#![forbid(unsafe_code)]

extern crate alloc;

llpt_runtime::include_grammar!(pub mod actions, "portable/actions.llpt");
llpt_runtime::include_grammar!(pub mod attributes, "portable/attributes.llpt");
llpt_runtime::include_grammar!(pub mod calc, "portable/calc.llpt");
llpt_runtime::include_grammar!(pub mod loops, "portable/loops.llpt");
llpt_runtime::include_grammar!(pub mod methods, "portable/methods.llpt");
llpt_runtime::include_grammar!(pub mod neighbours, "portable/neighbours.llpt");
llpt_runtime::include_grammar!(pub mod quoted, "portable/quoted.llpt");
llpt_runtime::include_grammar!(pub mod script, "portable/script.llpt");
llpt_runtime::include_grammar!(pub mod shapes, "portable/shapes.llpt");
llpt_runtime::include_grammar!(pub mod blocks, "portable/blocks.llpt");
llpt_runtime::include_grammar!(pub mod cached, "portable/cached.llpt");
llpt_runtime::include_grammar!(pub mod guards, "portable/guards.llpt");
llpt_runtime::include_grammar!(pub mod loans, "portable/loans.llpt");
llpt_runtime::include_grammar!(pub mod scanners, "portable/scanners.llpt");
llpt_runtime::include_grammar!(pub mod heredoc);
llpt_runtime::include_grammar!(pub mod constructs);
llpt_runtime::include_grammar!(pub mod lexical);
llpt_runtime::include_grammar!(pub mod quiet);
llpt_runtime::include_grammar!(
    /// Names that mean something to Rust or to generated code.
    pub mod names
);
llpt_runtime::include_grammar!(
    #[cfg(false)]
    mod has_no_grammar
);

/// What `names` reaches by `super::`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outer(pub u8);
