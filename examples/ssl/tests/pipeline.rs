//! Expressions through all three passes.

use llpt_example_ssl::analyse;
use llpt_runtime::ssl::ErrorKind;

fn problems(text: &str) -> String {
    let problems = analyse(text).unwrap().problems;
    let shown = problems
        .iter()
        .map(|it| format!("{} {}", it.offset, it.message));
    shown.collect::<Vec<String>>().join("; ")
}

#[test]
fn infix_becomes_typed_postfix() {
    let cases = [
        ("1 + 2 * 3", "1 2 3 multiply add", "integer"),
        ("10-2-3", "10 2 subtract 3 subtract", "integer"),
        ("-(x + y) / 2", "x y add negate 2 divide", "integer"),
        (
            "not x <= 1 or done and true",
            "x 1 lessEqual not done true and or",
            "boolean",
        ),
        (
            "odd(max(random(), 2)) = false",
            "odd max random call 2 call call false equal",
            "boolean",
        ),
    ];
    for (text, postfix, type_name) in cases {
        let analysis = analyse(text).unwrap();
        assert_eq!(analysis.postfix, postfix);
        assert_eq!(analysis.type_name, Some(type_name), "{text}");
        assert_eq!(analysis.problems, [], "{text}");
    }
}

#[test]
fn each_pass_reports_its_problems() {
    let cases = [
        (
            "1 é+ 2x",
            "2 this character has no meaning; 6 a number cannot hold a letter",
        ),
        ("1 < 2 = true", "6 comparisons do not chain"),
        ("1 + true", "4 an integer is needed"),
        ("1 = done", "4 a boolean is needed"),
        (
            "z + 1 = f(true, 2)",
            "0 there is no such variable; 8 there is no such function",
        ),
        ("odd(done)", "4 an integer is needed"),
        ("max(min(1), 2)", "9 there are too few arguments"),
        (
            "max(odd(1, 2, 3) = true, 4)",
            "11 there are too many arguments; 19 an integer is needed",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(problems(text), expected, "{text}");
    }
}

#[test]
fn a_syntax_error_is_repaired_and_the_types_are_still_checked() {
    assert_eq!(
        analyse("1 + * done").unwrap().postfix,
        "1 ? done multiply add"
    );
    assert_eq!(
        problems("1 + * done"),
        "4 this token is out of place; 6 an integer is needed"
    );
}

#[test]
fn a_text_that_ends_too_soon_or_too_late_is_an_error() {
    let error = analyse("(1 + 2").unwrap_err();
    assert_eq!(
        (error.kind(), error.rule()),
        (ErrorKind::PrematureEnd, "Operand")
    );
    assert!(
        error
            .to_string()
            .ends_with("expected ')', but the input ended")
    );
    assert_eq!(analyse("1 2").unwrap_err().kind(), ErrorKind::ExtraInput);
}

#[test]
fn deep_nesting_needs_no_machine_stack() {
    let text = format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000));
    assert_eq!(analyse(&text).unwrap().postfix, "1");
}

#[cfg(unix)]
#[test]
fn an_argument_that_is_not_utf8_is_an_error() {
    use std::os::unix::ffi::OsStrExt;

    let output = std::process::Command::new(env!("CARGO_BIN_EXE_llpt-example-ssl"))
        .arg(std::ffi::OsStr::from_bytes(b"1 + \xe9 2"))
        .output()
        .unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        message,
        "error at offset 4: this character has no meaning\n"
    );
}
