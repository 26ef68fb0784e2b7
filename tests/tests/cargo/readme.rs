//! The README's lines for one's own crate.

use std::fs;

use crate::scratch::{Package, checkout};

#[test]
fn they_build_and_run() {
    let readme = fs::read_to_string(format!("{}/README.md", checkout())).unwrap();
    let package = Package::empty();
    let mut files: Vec<&str> = Vec::new();
    for block in readme.split("```").skip(1).step_by(2) {
        let text = block.split_once('\n').unwrap().1;
        let mut words = text.split_whitespace();
        match (words.next(), words.next()) {
            (Some("#"), Some(file @ "Cargo.toml")) => {
                let header =
                    "[package]\nname = \"readme\"\nversion = \"0.0.0\"\nedition = \"2024\"\n";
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
    let run = package.run();
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    assert!(!run.stdout.is_empty());
}
