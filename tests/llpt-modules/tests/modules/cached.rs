//! Methods marked `#[cached]`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use llpt_runtime::{Arena, sexp};
use llpt_tests_llpt_modules::cached::{self, Mistake};

#[test]
fn each_node_is_computed_once() {
    let mut text = String::from("a = 1;");
    for length in 1..=40 {
        text += &format!(" {0}a = {0} + {0};", "a".repeat(length));
    }
    let arena = Arena::new();
    let sheet = cached::parse(&arena, &text).unwrap();
    for _ in 0..2 {
        assert_eq!(sheet.definition[40].expr.value(sheet), Ok(1 << 40));
        assert_eq!(sheet.runs.get(), 80);
    }
}

#[test]
fn an_error_is_kept_too() {
    let arena = Arena::new();
    let sheet = cached::parse(&arena, "a = b;").unwrap();
    for _ in 0..2 {
        let value = sheet.definition[0].expr.value(sheet);
        assert_eq!(value, Err(Mistake("no b".into())));
        assert_eq!(sheet.runs.get(), 1);
    }
}

#[test]
fn a_cycle_is_an_error_at_the_node_that_is_reached_again() {
    let arena = Arena::new();
    let sheet = cached::parse(&arena, "a = b; b = 1 + c; c = b; d = 1;").unwrap();
    let value = |index: usize| sheet.definition[index].expr.value(sheet);
    let cycle = Err(Mistake("11..16: `value` depends on itself here".into()));
    assert_eq!([0, 1, 2].map(value), [cycle.clone(), cycle.clone(), cycle]);
    assert_eq!(value(3), Ok(1));

    let cycle = sheet.definition[3].expr.endless().unwrap_err();
    assert_eq!((cycle.method(), cycle.span().range()), ("endless", 29..30));
}

#[test]
fn a_result_may_be_a_node_though_the_error_needs_dropping() {
    let arena = Arena::new();
    let sheet = cached::parse(&arena, "a = b; b = c; c = 1; d = d;").unwrap();
    assert_eq!(sheet.definition[0].target(sheet).unwrap().name, "c");
    let error = sheet.definition[3].target(sheet).unwrap_err();
    assert_eq!(error.0, "21..27: `target` depends on itself here");
}

#[test]
fn the_first_call_that_returns_decides() {
    let arena = Arena::new();
    let definition = cached::parse(&arena, "a = 1;").unwrap().definition[0];
    let failing = AssertUnwindSafe(|| definition.apply(|_| panic!("in the method")));
    assert!(catch_unwind(failing).is_err());
    assert_eq!(definition.apply(str::to_uppercase).unwrap(), "A");
    assert_eq!(definition.apply(str::to_lowercase).unwrap(), "A");
    assert_eq!(sexp(definition), r#"(Definition "a" (Expr::One "1"))"#);
}
