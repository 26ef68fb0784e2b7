//! Recursive descent in safe Rust, written for speed: no token stream, and 8 bytes at a time.
#![forbid(unsafe_code)]

mod bytes;
mod calc;
mod json;

use bench_common::{Peer, finish};
use bumpalo::Bump;

pub const PEER: Peer = Peer {
    name: "handwritten",
    json: |text, census| finish(json::parse(&Bump::new(), text.as_str()), census),
    calc: |text, census| finish(calc::parse(&Bump::new(), text.as_str()), census),
};

/// Deeper nesting is an error, and not an overflow of the stack.
const MAX_DEPTH: u32 = 1000;
