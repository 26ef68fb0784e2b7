//! Grammars with guards and scanning functions, which the command cannot run.

use crate::folder::{Folder, assert_has};

const HOOKED: &str = r#"%whitespace "\s+"
%whitespace<RAW> = crate::blank
%token NAME "[a-z]+"
%token TYPE "[a-z]+" %if { env.is_type($text) }
%token LONG<RAW> = crate::long
%start stmt raw
%%
stmt: TYPE NAME NAME #Pair | TYPE '*' NAME #Pointer | NAME '*' NAME #Product | '[' raw #Raw ;
raw: LONG ;
"#;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("hooked.llpt", HOOKED);
    folder
}

#[test]
fn parse_says_once_that_it_runs_no_hooks() {
    let run = folder().run("parse hooked.llpt --format sexp", "a * b");
    assert_eq!(run.out, "(Stmt::Product \"a\" \"b\")\n");
    assert_eq!(run.err.lines().count(), 1, "{}", run.err);
    assert_has(&run.err, &["guards are false", "functions never match"]);
    let run = folder().run("parse hooked.llpt", "[x").exits(1);
    assert_has(&run.err, &["expected LONG"]);
}

#[test]
fn report_shows_them() {
    for flag in ["", "--html"] {
        let run = folder().run(&format!("report hooked.llpt {flag}"), "");
        assert_has(
            &run.exits(0).out,
            &[
                "%if { env.is_type($text) }",
                "= crate::long, line 5",
                "= crate::blank",
            ],
        );
    }
}

#[test]
fn sample_does_without_them_or_says_that_it_cannot() {
    let run = folder().run("sample hooked.llpt --count 20", "").exits(0);
    assert_eq!(run.out.matches('*').count(), 20, "{}", run.out);
    let run = folder().run("sample hooked.llpt --start raw", "").exits(1);
    assert_has(&run.err, &["scanning functions"]);
}
