//! Generated modules without `std`, in edition 2021. That they compile and lint cleanly is the test.

#![no_std]
#![deny(missing_docs, warnings)]
#![forbid(unsafe_code)]

extern crate alloc;

llpt_runtime::include_grammar!(pub mod actions);
llpt_runtime::include_grammar!(pub mod attributes);
llpt_runtime::include_grammar!(pub mod calc);
llpt_runtime::include_grammar!(pub mod loops);
llpt_runtime::include_grammar!(pub mod methods);
llpt_runtime::include_grammar!(pub mod neighbours);
llpt_runtime::include_grammar!(pub mod shapes);
llpt_runtime::include_grammar!(pub mod blocks);
llpt_runtime::include_grammar!(pub mod cached);
llpt_runtime::include_grammar!(pub mod guards);
llpt_runtime::include_grammar!(pub mod loans);
llpt_runtime::include_grammar!(pub mod scanners);
llpt_runtime::include_grammar!(mod unused, "calc.llpt");
llpt_runtime::include_grammar!(pub mod walked);
