//! `llpt expand`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use llpt_build_support::{cargo, find_files};
use llpt_gen::tools::emit::{self, Module, Runner};
use llpt_gen::tools::names::string_literal;
use llpt_gen::tools::ssl;

use crate::failure::{self, Failure, Outcome, REJECTED};
use crate::grammar;
use crate::terminal::{self, Output};

const EXTENSIONS: [&str; 2] = ["llpt", "ssl"];

/// Print the tree types and methods that a grammar becomes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  llpt expand src/calc.llpt | less")]
pub struct Arguments {
    /// The .llpt or .ssl file [default: all those of the current package]
    grammar: Option<PathBuf>,
    /// Add the parser and its tables
    #[arg(long)]
    all: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let paths: Vec<PathBuf> = match &arguments.grammar {
        Some(path) => vec![path.clone()],
        None => package_grammars().map_err(|reason| {
            Failure::Unusable(format!(
                "{reason}; name a grammar, as in `llpt expand calc.llpt`"
            ))
        })?,
    };
    let mut exit_code: u8 = 0;
    let mut separator = "";
    for path in &paths {
        match generate(path, arguments.all) {
            Ok(rust) => {
                write!(out, "{separator}{}", formatted(rust))?;
                out.flush()?;
                separator = "\n";
            }
            Err(failure) => exit_code = exit_code.max(failure::conclude(Err(failure))),
        }
    }
    failure::exit_after(Ok(()), exit_code)
}

fn generate(path: &Path, has_parser: bool) -> Outcome<String> {
    if grammar::is_ssl(path) {
        return Ok(ssl::rust(grammar::read_program(path)?.require(REJECTED)?));
    }
    let checked = grammar::read(path)?;
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let module = emit::module(
        checked.require(REJECTED)?,
        &checked.source,
        &file_name,
        &Runner::States(llpt_gen::Engine::Automatic),
    );
    Ok(if has_parser {
        joined(module, &file_name)
    } else {
        module.tree
    })
}

/// The module as one file, with the parser in place of the line that includes it.
fn joined(module: Module, file_name: &str) -> String {
    let path = string_literal(&format!("{file_name}{}", emit::PARSER_SUFFIX));
    let include = format!("\n        ::core::include!({path});");
    module
        .tree
        .replacen(&include, &format!("\n{}", module.parser), 1)
}

/// rustfmt keeps comments, which a printer of syntax trees would drop.
fn formatted(rust: String) -> String {
    rustfmt(&rust).unwrap_or_else(|error| {
        terminal::say(&format!(
            "note: the code is shown as generated, since rustfmt failed: {error}"
        ));
        rust
    })
}

fn rustfmt(rust: &str) -> io::Result<String> {
    let mut child = Command::new(env::var_os("RUSTFMT").unwrap_or("rustfmt".into()))
        .args(["--edition", "2024"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let mut input = child.stdin.take().expect("the input is piped");
    let output = thread::scope(|scope| {
        // If it stops reading, its exit code says why.
        scope.spawn(move || input.write_all(rust.as_bytes()));
        child.wait_with_output()
    })?;
    if !output.status.success() || output.stdout.is_empty() {
        let messages = String::from_utf8_lossy(&output.stderr);
        let first = messages
            .lines()
            .next()
            .map(|line| line.trim_start_matches("error: "));
        return Err(io::Error::other(first.unwrap_or("it printed nothing")));
    }
    String::from_utf8(output.stdout).map_err(io::Error::other)
}

fn package_grammars() -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = Vec::new();
    for folder in cargo::package_folders()? {
        paths.extend(grammars_of(&folder)?);
    }
    if paths.is_empty() {
        return Err(io::Error::other("the package has no .llpt or .ssl file"));
    }
    let here = env::current_dir()?;
    let shortened = |path: &PathBuf| path.strip_prefix(&here).unwrap_or(path).to_path_buf();
    Ok(paths.iter().map(shortened).collect())
}

/// Those under `src/`. If there are none, build.rs must name others, so the rest is searched.
fn grammars_of(package: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found: Vec<PathBuf> = find_files(&package.join("src"), &EXTENSIONS).unwrap_or_default();
    if !found.is_empty() {
        return Ok(found);
    }
    let is_foreign = |folder: &Path| {
        ["Cargo.toml", "CACHEDIR.TAG"]
            .iter()
            .any(|mark| folder.join(mark).exists())
    };
    for entry in fs::read_dir(package)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_name().to_string_lossy().starts_with('.') || is_foreign(&path) {
            continue;
        }
        if path.is_dir() {
            found.extend(find_files(&path, &EXTENSIONS)?);
        } else if EXTENSIONS
            .iter()
            .any(|known| path.extension() == Some(known.as_ref()))
        {
            found.push(path);
        }
    }
    found.retain(|path| {
        !path
            .ancestors()
            .take_while(|&up| up != package)
            .any(is_foreign)
    });
    found.sort();
    Ok(found)
}
