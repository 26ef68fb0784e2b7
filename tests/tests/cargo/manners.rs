//! When the build script runs, and what it writes.

use std::fs;
use std::path::Path;

use crate::scratch::{Package, assert_has, rust_files};

/// Prints `OUT_DIR`, then the tree of `a`.
const MAIN: &str = r#"
    llpt_runtime::include_grammar!(mod first);
    fn main() {
        println!("{}", env!("OUT_DIR"));
        print!("{}", llpt_runtime::sexp(first::parse(&llpt_runtime::Arena::new(), "a").unwrap()));
    }
"#;

fn package(name: &str, grammar: &str) -> Package {
    let package = Package::new(name);
    package.write("src/main.rs", MAIN);
    package.write("src/first.llpt", grammar);
    package
}

#[test]
fn only_what_has_changed_is_made_again() {
    let package = package("changes", "%% old: 'a' ;");
    let output = package.run().stdout;
    let (out_folder, tree) = output.split_once('\n').unwrap();
    let generated = || rust_files(&Path::new(out_folder).join("llpt"));
    let original = generated();
    assert_eq!(tree, "(Old)");

    package.write("notes.txt", "outside src/");
    assert!(!package.run().ran_the_script());

    // Cargo sees a new grammar only by watching all of src/, so this does run the script.
    package.write("src/main.rs", &format!("{MAIN} // edited"));
    package.run();
    assert_eq!(generated(), original);

    package.write("src/second.llpt", "%% other: 'b' ;");
    assert!(package.run().ran_the_script());
    assert!(generated().contains_key("second.rs"));
    fs::remove_file(package.path("src/second.llpt")).unwrap();
    package.run();
    assert_eq!(generated(), original);

    package.write("src/first.llpt", "%% new: 'a' ;");
    assert!(package.run().stdout.ends_with("(New)"));
    assert!(!package.run().ran_the_script());
}

#[test]
fn a_broken_grammar_fails_every_build_until_it_is_mended() {
    let package = package("broken", "%% s: 'a' ;");
    package.run();
    package.write("src/first.llpt", "%%\ns: exprr \"[a-\" ;\nexpr: 'a' ;");
    for _ in 0..2 {
        let parts = [
            "src/first.llpt:2:4",
            "s: exprr \"[a-\" ;",
            "^^^^^",
            "`expr`",
            "undefined-symbol",
            "bad-regex",
        ];
        assert_has(&package.fail(), &parts);
    }
    package.write("src/first.llpt", "%% s: 'a' ;");
    assert!(package.run().stdout.ends_with("(S)"));
}

#[test]
fn warnings_are_shown_until_an_option_denies_them() {
    let package = package("warned", "%% s: 'a' ; t: 'b' ;");
    assert_has(
        &package.run().stderr,
        &["unused-rule", "src/first.llpt:1:13"],
    );
    package.write("src/main.rs", &format!("{MAIN} // edited"));
    assert_has(&package.run().stderr, &["unused-rule"]);
    package.write(
        "build.rs",
        "fn main() { llpt_gen::Config::new().deny_warnings(true).build(); }",
    );
    assert_has(&package.fail(), &["unused-rule", "deny_warnings"]);
}

#[test]
fn the_same_grammar_gives_the_same_bytes_anywhere() {
    let texts = ["here", "elsewhere"].map(|name| {
        let package = package(name, "%% s: 'a' ;");
        package.write(
            "src/methods.llpt",
            include_str!("../../llpt-modules/src/portable/methods.llpt"),
        );
        package.write(
            "src/shapes.llpt",
            include_str!("../../llpt-modules/src/portable/shapes.llpt"),
        );
        let files =
            rust_files(&Path::new(package.run().stdout.lines().next().unwrap()).join("llpt"));
        files
            .into_values()
            .map(|(text, _)| text)
            .collect::<Vec<String>>()
    });
    assert!(texts[0].len() >= 6 && texts[0] == texts[1]);
}

#[test]
fn files_and_folders_may_be_anywhere() {
    let package = Package::new("placed");
    let build = r#"fn main() {
        let made = std::path::Path::new(&std::env::var("OUT_DIR").unwrap()).join("made.llpt");
        std::fs::write(&made, "%% made: 'a' ;").unwrap();
        llpt_gen::Config::new().folder("grammars").file("first.llpt").file(made).build();
    }"#;
    package.write("build.rs", build);
    package.write(
        "first.llpt",
        "\u{feff}%%\r\nwindows: 'a' // its line ends\r\n;\r\n",
    );
    package.write("grammars/dialects/sql.llpt", "%% sql: 'a' ;");
    package.write("src/ignored.llpt", "not a grammar");
    let modules = r#"llpt_runtime::include_grammar!(mod made); llpt_runtime::include_grammar!(mod sql, "dialects/sql.llpt");"#;
    package.write("src/main.rs", &format!("{MAIN} {modules}"));
    assert!(package.run().stdout.ends_with("(Windows)"));
    package.write("src/ignored.llpt", "still not a grammar");
    assert!(!package.run().ran_the_script());
}
