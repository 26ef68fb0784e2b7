//! Runs the `calculator` binary.

use std::io::Write;
use std::process::{Child, Command, Output, Stdio};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calculator"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The exit code, standard output and standard error.
fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> (Option<i32>, String, String) {
    let mut child = start(arguments);
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_ref())
        .unwrap();
    let Output {
        status,
        stdout,
        stderr,
    } = child.wait_with_output().unwrap();
    (
        status.code(),
        String::from_utf8(stdout).unwrap(),
        String::from_utf8(stderr).unwrap(),
    )
}

#[track_caller]
fn assert_prints(program: &str, values: &str) {
    let lines: String = values
        .split_whitespace()
        .flat_map(|value| [value, "\n"])
        .collect();
    assert_eq!(run(&[], program), (Some(0), lines, String::new()));
}

#[track_caller]
fn assert_fails(program: &str, message: &str) {
    let (code, _, errors) = run(&[], program);
    assert!(
        code == Some(1) && errors.contains(message),
        "{code:?}: {errors}"
    );
}

#[test]
fn a_program_comes_from_a_file_an_argument_or_standard_input() {
    assert_eq!(run(&["sample.calc"], "").1, "6765\n3.5\n");
    assert_eq!(run(&["-e", "-1; print 7 / 2;"], "").1, "3.5\n");
    assert_eq!(run(&["-"], "print 1; // no last newline").1, "1\n");
    assert_prints("", "");
    let utf16: Vec<u8> = "\u{feff}größe = 2;\r\nprint größe;\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(run(&[], utf16).1, "2\n");
}

#[test]
fn operators_have_the_precedence_of_c() {
    assert_prints(
        "print 1 + 2 * 3; print (1 + 2) * 3; print 8 - 3 - 2; print 8 / 4 / 2;",
        "7 9 3 1",
    );
    assert_prints(
        "print -2 - -3; print .5 + 1. + 1e2; print 1 / 0;",
        "1 101.5 inf",
    );
    assert_prints(
        "print 1 < 2; print 2 <= 1; print 2 > 2; print 2 >= 2; print 1 != 1;",
        "1 0 0 1 0",
    );
    assert_prints(
        "print 2 == 1 < 2; print 1 || 0 && 0; print a = b = 1 + 2; print a + b;",
        "0 1 3 6",
    );
}

#[test]
fn logic_evaluates_no_more_than_it_must() {
    assert_prints(
        "print 0 && (x = 1); print 5 || (x = 2); print x; print 2 && 3;",
        "0 1 0 1",
    );
}

#[test]
fn statements_branch_and_loop() {
    assert_prints("if (1) if (0) print 1; else print 2;", "2");
    assert_prints("if (0) if (1) print 1; else print 2;", "");
    assert_prints(
        "for (i = 0; i < 3; i = i + 1) print i; while (i > 1) { i = i - 1; print i; }",
        "0 1 2 2 1",
    );
    assert_prints(
        "printer = 1; iffy = 2; for_2 = 3; print printer + iffy + for_2;",
        "6",
    );
}

#[test]
fn a_function_returns_the_value_of_its_statement() {
    assert_prints(
        "func f() { 1; 2; } func g() {} func h() if (0) 1; print f(); print g(); print h();",
        "2 0 0",
    );
    assert_prints("func f() print 4; print f() + 1;", "4 5");
    assert_prints(
        "func f(n) for (i = 0; i < n; i = i + 1) i * 10; print f(3); print f(0);",
        "20 0",
    );
    assert_prints("func f(n) while (n) (n = n - 1) + 7; print f(3);", "7");
}

#[test]
fn arguments_are_evaluated_then_bound_then_unbound() {
    assert_prints(
        "func f(a, b) a * 10 + b; a = 1; b = 2; print f(b, a); print a; print b;",
        "21 1 2",
    );
    assert_prints("func f(a, a) a; a = 9; print f(1, 2); print a;", "2 9");
    assert_prints(
        "func inner() x; func outer(x) { y = 1; inner(); } print outer(5); print x; print y;",
        "5 0 1",
    );
}

#[test]
fn a_mistake_is_drawn_in_its_line() {
    let report =
        "error: unknown function `f`\n --> <stdin>:2:7\n  |\n2 | print f(2);\n  |       ^\n";
    assert_eq!(
        run(&[], "print 1;\nprint f(2);"),
        (Some(1), "1\n".into(), report.into())
    );
    assert_fails(
        "func f(a) a; f(1, 2);",
        "`f` takes 1 argument, but is given 2",
    );
    assert_fails("print 1 +;", "<stdin>:1:10");
    assert_fails("print (1", "found end of input");
    assert_fails("x = while;", "<stdin>:1:5");
}

#[test]
fn bad_arguments_and_files_are_explained() {
    for (arguments, input, code, message) in [
        (["-e"], &b""[..], 2, "usage:"),
        (["missing.calc"], b"", 1, "cannot read missing.calc"),
        (["-"], b"gr\xf6\xdfe = 1;", 1, "not UTF-8"),
    ] {
        let (actual, _, errors) = run(&arguments, input);
        assert!(actual == Some(code) && errors.contains(message), "{errors}");
    }
}

#[test]
fn deep_recursion_and_long_sums_work() {
    assert_prints(
        "func f(n) { if (n == 0) { 0; } else { 1 + f(n - 1); } } print f(15000);",
        "15000",
    );
    assert_prints(&format!("print 0{};", "+1".repeat(100_000)), "100000");
    assert_prints(
        &format!("print {}1{};", "(".repeat(200_000), ")".repeat(200_000)),
        "1",
    );
}

#[test]
fn endless_recursion_and_deeper_expressions_are_errors() {
    assert_fails(
        "func f(n) f(n + 1); f(0);",
        "recursion too deep: `f` is called inside 20000 other calls",
    );
    assert_fails(&format!("print {}1;", "-".repeat(130_000)), "deep");
}

/// Each `f` goes a little deeper, and first runs `g`, which is as deep as the grammar allows.
#[test]
fn the_deepest_body_fits_on_top_of_the_deepest_recursion() {
    let levels = [
        ("1&&(", "1", ")", ";"),
        ("h(", "1", ")", ";"),
        ("{", "", "}", ""),
        ("if(1)", "1", "", ";"),
    ];
    for (open, middle, close, end) in levels {
        let body = format!(
            "{}{middle}{}{end}",
            open.repeat(119_990),
            close.repeat(119_990)
        );
        let recursion = format!("func f() {{ g(); {}f(); }}", "-".repeat(60_000));
        assert_fails(
            &format!("func h(x) x; func g() {body} {recursion} f();"),
            "recursion too deep",
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = start(&["-e", "while (1) print 1;"]);
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_repl_asks_for_more_and_runs_each_statement_once() {
    let outcome = run(&["-i"], "print 1; func f(x) {\nx * 2;\n}\nprint f(4);\n");
    assert_eq!(
        outcome,
        (Some(0), "1\n8\n".into(), "> ... ... > > \n".into())
    );
    let (code, _, errors) = run(&["-i"], "print 1 +\n");
    assert!(
        code == Some(1) && errors.contains("found end of input"),
        "{errors}"
    );
}

#[test]
fn the_repl_outlives_a_mistake_and_shows_the_entry_that_has_it() {
    let (code, values, errors) = run(
        &["-i"],
        "x = 1; func f(x) nothing();\nprint );\nf(2);\nprint x;\n",
    );
    assert_eq!((code, values.as_str()), (Some(0), "1\n"));
    assert!(
        errors.contains("1 | print );") && errors.contains("1 | x = 1; func f(x) nothing();"),
        "{errors}"
    );
}
