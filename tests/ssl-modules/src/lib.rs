//! Modules generated from awkward S/SL programs. That they compile here is half of the test.
//!
//! A mechanism needs all of its operations:
//!
//! ```
//! struct Pass;
//! impl llpt_tests_ssl_modules::names::Iterator for Pass {
//!     fn next(&mut self) {}
//! }
//! ```
//!
//! ```compile_fail,E0046
//! struct Pass;
//! impl llpt_tests_ssl_modules::names::Iterator for Pass {}
//! ```

#![no_std]
#![deny(missing_docs, warnings)]
#![forbid(unsafe_code)]

llpt_runtime::include_grammar!(pub mod names);
llpt_runtime::include_grammar!(pub mod empty);
llpt_runtime::include_grammar!(mod unused, "names.ssl");
llpt_runtime::include_grammar!(mod unused_empty, "empty.ssl");
