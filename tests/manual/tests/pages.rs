//! Tests the fenced blocks of `README.md` and of every page under `docs/`.
//!
//! | Block | What is done with it |
//! |---|---|
//! | `llpt` or `ssl` | a whole grammar: it must generate with no warning |
//! | the same, with a first line `// src/NAME.llpt` or `% src/NAME.ssl` | also, any snippet can have it by `include_grammar!(mod NAME)`; no two blocks may share a name |
//! | `llpt,diagnostic=CODE` | it must get that error or warning |
//! | `rust` with a `fn main` | a test calls `main` |
//! | `rust` without one | it is the body of a test, and may use `?` |
//! | `rust,no_run`, or a first line `// build.rs` | it is only compiled |
//! | `llpt,ignore`, `rust,ignore`, any other language | nothing |
//!
//! A test is named after its block's page and line, and a grammar's messages have the page's line numbers.
//! The Rust in a grammar is compiled only if a snippet includes the grammar.

#![allow(dead_code, clippy::unnecessary_wraps)]

include!(concat!(env!("OUT_DIR"), "/snippets.rs"));
