//! Runs the `template` binary.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::process::Command;

/// Standard output, or after exit code 1 standard error.
fn run(path: &Path, variables: &[&str]) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_template"))
        .arg(path)
        .args(variables)
        .output()
        .unwrap();
    match output.status.code() {
        Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
        Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
        _ => panic!("{output:?}"),
    }
}

fn render(template: &str) -> Result<String, String> {
    let name = format!("template-{:x}.txt", RandomState::new().hash_one(template));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, template).unwrap();
    let outcome = run(&path, &["x=Ab", "list=1,2", "none="]);
    std::fs::remove_file(path).unwrap();
    outcome
}

#[test]
fn the_sample_is_filled_in() {
    let sample = Path::new("sample.txt");
    let full = "Dear Zoë,\n\nYour order:\n  - TEA for Zoë\n  - MILK for Zoë\n";
    assert_eq!(run(sample, &["name=Zoë", "items=tea,milk"]).unwrap(), full);
    assert_eq!(
        run(sample, &["name=Al", "items="]).unwrap(),
        "Dear Al,\n\nYour basket is empty.\n"
    );
}

#[test]
fn each_environment_skips_its_own_whitespace() {
    for (template, text) in [
        (" a {{x}} {{\n x\t}} ", " a Ab Ab "),
        ("a{# {{ x }} #} {# b #}c{##}", "a c"),
        (r#"{{ "  {# kept #} ${  x  } " }}"#, "  {# kept #} Ab "),
        (r#"{{ "<${ " ${x|lower} " | trim }>" }}"#, "<ab>"),
        (r#"{{ "\"\${x}\\ $5" }}"#, r#""${x}\ $5"#),
        ("{ if } }} %} {", "{ if } }} %} {"),
        ("", ""),
    ] {
        assert_eq!(render(template).unwrap(), text, "{template}");
    }
}

#[test]
fn commands_nest_and_a_loop_gives_its_name_back() {
    let template = "{% for x in list %}{% if none %}no{% end %}{% if x %}<{{x}}>{% else %}no{% end %}{% end %}{{x}}";
    assert_eq!(render(template).unwrap(), "<1><2>Ab");
}

#[test]
fn a_mistake_has_its_place() {
    let deep = format!("{{{{ x{} }}}}", "|trim".repeat(10_000));
    for (template, message, place) in [
        ("a\n{{ y }}", "`y` has no value", ":2:4"),
        ("{{ x | loud }}", "unknown filter `loud`", ":1:8"),
        ("a {# b", "this comment has no `#}`", ":1:3"),
        ("{% if x %}a", "found end of input", ":1:12"),
        ("{% end %}", "expected 'for' or 'if'", ":1:4"),
        (&deep, "deep", ":1:4"),
    ] {
        let report = render(template).unwrap_err();
        assert!(
            report.contains(message) && report.contains(place),
            "{report}"
        );
    }
}
