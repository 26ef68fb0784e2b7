//! Rules as scanning functions.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use llpt_rules::rules;
use llpt_runtime::rules::{Text, scan};

rules! {
    %input Text<'a>;

    %token long_string as "a long string"
        : '[' level=%slice('='*) '[' [ !close(level) _ ]* close(level) | "<<" | '0'..='9' &'x'
        ;
    close(level: &str): ']' %literal(level) ']' ;
}

rules! {
    %input Text<'a>;
    %param widths: &mut Vec<usize>;

    field: width=%slice('0'..='9'+) 'H' _^(width.parse::<usize>()?) { widths.push(width.len()); } ;
}

fn scan_long_string(text: &str, at: usize) -> Option<usize> {
    scan(text, at, long_string)
}

fn scan_field(text: &str, at: usize, widths: &mut Vec<usize>) -> Option<usize> {
    scan(text, at, |parser| field(parser, widths))
}

#[test]
fn a_rule_gives_the_end_of_its_token() {
    let function: fn(&str, usize) -> Option<usize> = scan_long_string;
    let text = "é [=[ ]] ]=] x";
    assert_eq!(function(text, 3), Some(13));
    for at in [0, 1, 2, text.len(), text.len() + 1] {
        assert_eq!(function(text, at), None);
    }
}

#[test]
fn parameters_are_passed_on_and_an_error_is_no_match() {
    let mut widths = Vec::new();
    assert_eq!(scan_field("=2Héé,", 1, &mut widths), Some(7));
    assert_eq!(scan_field("99999999999999999999999H", 0, &mut widths), None);
    assert_eq!(widths, [1]);
}

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[allow(unsafe_code)]
// SAFETY: all the work is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are the ones needed.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_failed_try_builds_no_error() {
    let text = "x\n1y<[==[ ]=] never closed";
    let before = ALLOCATIONS.get();
    assert!((0..text.len()).all(|at| scan_long_string(text, at).is_none()));
    assert_eq!(ALLOCATIONS.get(), before);
    drop(std::hint::black_box(text.to_string()));
    assert_eq!(ALLOCATIONS.get(), before + 1);
}
