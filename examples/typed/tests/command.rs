//! Runs the `typed` binary.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The exit code, and all that `program` prints, with its file called `FILE`.
fn run(program: &str) -> (i32, String) {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("{}.typed", COUNT.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    fs::write(folder.join(&name), program).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_typed"));
    let output = command.current_dir(folder).arg(&name).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (
        output.status.code().unwrap(),
        printed.replace(&name, "FILE"),
    )
}

#[track_caller]
fn prints(program: &str, lines: &str) {
    assert_eq!(run(program), (0, lines.into()));
}

#[track_caller]
fn fails(program: &str, place: &str, message: &str) {
    let (code, printed) = run(program);
    let is_right = printed.starts_with(&format!("error: {message}"))
        && printed.contains(&format!("FILE:{place}\n"));
    assert!(code == 1 && is_right, "{code}: {printed}");
}

#[test]
fn the_sample_runs_with_any_line_end_and_with_tabs() {
    let sample = include_str!("../sample.typed").replace("\r\n", "\n");
    for text in [
        sample.replace('\n', "\r\n"),
        sample.replace('\n', "\r"),
        sample.replace("    ", "\t"),
        sample,
    ] {
        prints(&text, "half way, nearly\n105\n195\n");
    }
    prints("", "");
}

#[test]
fn a_name_in_brackets_is_a_cast_only_where_it_is_a_type() {
    let program = "if true:\n  type a = int\n  print (a) - 1\nint a = 5\nprint (a) - 1";
    prints(program, "-1\n4\n");
    fails("if true:\n  type a = int\na b = 1", "3:3", "expected '='");
}

#[test]
fn else_belongs_to_the_if_that_it_is_level_with() {
    let program = "if true:\n  if false:\n    print 1\nelse:\n  print 2\nprint 3";
    prints(program, "3\n");
    prints(&program.replace("else:\n", "  else:\n  "), "2\n3\n");
    fails("if true:\n    print 1\n  print 2", "3:3", "expected");
    fails(" print 1", "1:2", "expected NEWLINE");
}

#[test]
fn a_block_has_its_own_names_and_assigns_to_outer_ones() {
    let program = "int a = 1\nint b = 1\nif true:\n  int a = a + 1\n  b = a\nprint a\nprint b";
    prints(program, "1\n2\n");
    prints("const a = 1\nprint a\nint a = a + 1\nprint a", "1\n2\n");
    fails(
        "if true:\n  int a = 1\nprint a",
        "3:7",
        "`a` is not declared",
    );
    fails("int a = 1\nbool a = true", "2:6", "`a` is declared twice");
    fails("bool int = true", "1:6", "`int` is a type");
}

#[test]
fn types_are_checked_before_anything_runs() {
    assert_eq!(
        run("type Id = int\nprint 1\nId a = 1 + 2").1,
        "error: expected Id, found int\n --> FILE:3:8\n  |\n3 | Id a = 1 + 2\n  |        ^^^^^\n"
    );
    fails("while 1:\n  print 1", "1:7", "expected bool, found int");
    fails("print -true", "1:7", "`-` takes numbers, not bool");
    fails("print (int) \"1\"", "1:7", "cannot cast text to int");
    fails("const a = 1\na = 2", "2:1", "`a` is not a variable");
}

#[test]
fn arithmetic_fails_at_its_operator() {
    fails("print 1 / (2 - 2)", "1:9", "division by zero");
    fails("print 9223372036854775807 + 1", "1:27", "the result is too");
    fails("print 9223372036854775808", "1:7", "this number is too");
}

#[test]
fn a_constant_is_worked_out_once_and_may_not_need_itself() {
    let doublings = (1..=62).map(|n| format!("const c{n} = c{0} + c{0}\n", n - 1));
    let program = doublings.collect::<String>() + "const c0 = 1\nprint c62";
    prints(&program, "4611686018427387904\n");
    let cycle = "const a = b\nconst b = c + 1\nconst c = b";
    fails(cycle, "2:1", "this constant depends on itself");
}

#[test]
fn depth_is_an_error_and_no_overflow() {
    let signs = "-".repeat(95);
    let chain = (0..1000).map(|n| format!("const c{n} = {signs}c{}\n", n + 1));
    fails(&chain.collect::<String>(), "17:7", "16 constants wait");
    assert_eq!(run(&format!("print {}1", "-".repeat(100_000))).0, 1);
}
