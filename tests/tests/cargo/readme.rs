//! The README's and the tutorial's lines for one's own crate.

use std::fs;

use crate::scratch::{Package, checkout};

fn read(page: &str) -> String {
    fs::read_to_string(format!("{}/{page}", checkout())).unwrap()
}

/// The package of the blocks that begin with a file's name.
fn package_of(page: &str, name: &str) -> Package {
    let package = Package::empty();
    let mut files: Vec<&str> = Vec::new();
    for block in page.split("```").skip(1).step_by(2) {
        let text = block.split_once('\n').unwrap().1;
        let mut words = text.split_whitespace();
        match (words.next(), words.next()) {
            (Some("#"), Some(file @ "Cargo.toml")) => {
                let header = &format!(
                    "[package]\nname = {name:?}\nversion = \"0.0.0\"\nedition = \"2024\"\n"
                );
                let header = if text.contains("[package]") {
                    ""
                } else {
                    header
                };
                let tables = text.replace("../llpt/", &format!("{}/", checkout()));
                package.write(file, &format!("{header}{tables}\n[workspace]\n"));
                files.push(file);
            }
            (Some("//"), Some(file)) if file == "build.rs" || file.starts_with("src/") => {
                package.write(file, text);
                files.push(file);
            }
            _ => {}
        }
    }
    assert_eq!(
        files.len(),
        4,
        "a manifest, a build script, a grammar and a program: {files:?}"
    );
    package
}

#[test]
fn the_tutorial_ends_in_an_interpreter() {
    let page = read("docs/tutorial.md");
    let package = package_of(&page, "tally");
    let sessions: Vec<&str> = page.split("$ cargo run -q '").skip(1).collect();
    assert_eq!(sessions.len(), 2);
    for session in sessions {
        let (argument, rest) = session.split_once("'\n").unwrap();
        let shown = rest.split("```").next().unwrap();
        let (output, error) = shown.split_at(shown.find("error").unwrap_or(shown.len()));
        let run = package.run_with(argument, error.is_empty());
        assert_eq!(run.stdout, output);
        assert!(run.stderr.contains(error), "{}", run.stderr);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    }
}

#[test]
fn they_build_and_run() {
    let run = package_of(&read("README.md"), "readme").run();
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    assert!(!run.stdout.is_empty());
}
