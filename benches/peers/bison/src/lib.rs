//! Bison and flex (`-Cf`, `-O2`), with the tree in an arena.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::Mutex;

use bench_common::{Census, Peer, Span, Text};

pub const PEER: Peer = Peer {
    name: "bison+flex",
    json: |text, census| run(bench_json, text, census),
    calc: |text, census| run(bench_calc, text, census),
};

type Entry = unsafe extern "C" fn(*mut u8, usize, *mut c_void) -> c_int;

unsafe extern "C" {
    fn bench_json(padded: *mut u8, size: usize, census: *mut c_void) -> c_int;
    fn bench_calc(padded: *mut u8, size: usize, census: *mut c_void) -> c_int;
}

/// The parsers keep their state in globals.
static IN_USE: Mutex<()> = Mutex::new(());

fn run(entry: Entry, text: &mut Text, census: Option<&mut Census>) -> Result<(), String> {
    let _guard = IN_USE.lock();
    let padded = text.padded_mut();
    let size = padded.len();
    let census = census.map_or(std::ptr::null_mut(), std::ptr::from_mut);
    // SAFETY: the text ends in the two NULs that flex needs, and gets back each byte that flex changes.
    match unsafe { entry(padded.as_mut_ptr(), size, census.cast()) } {
        0 => Ok(()),
        _ => Err("syntax error".to_owned()),
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn census_node(census: &mut Census, kind: *const c_char, start: u32, end: u32) {
    // SAFETY: every caller passes a string literal.
    let kind = unsafe { CStr::from_ptr(kind) };
    census.node(&kind.to_string_lossy(), Span { start, end });
}

#[unsafe(no_mangle)]
extern "C" fn census_token(census: &mut Census, text: *const c_char, length: usize) {
    census.token_at(text.addr(), length);
}
