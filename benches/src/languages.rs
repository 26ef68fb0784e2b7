//! Times real languages on real files, beside the parsers that their users have.

use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use llpt_runtime::{Arena, Options as ParseOptions};
use tempfile::NamedTempFile;
use walkdir::WalkDir;

use crate::options::LanguageOptions;
use crate::rounds::interleave;
use crate::{Result, system, table};

/// Penlight is small, so a sample reads it this many times.
const LUA_REPEATS: usize = 10;

/// One way to parse a language.
#[derive(Clone, Copy)]
enum Parser {
    /// Builds the tree of a text, and says whether it is valid.
    Library(fn(&str) -> bool),
    /// Lua's own compiler, with nothing written out.
    Luac,
}

/// The first of each list is what the others are compared with.
const PYTHON: &[(&str, Parser)] = &[
    #[cfg(feature = "ruff")]
    (
        "ruff_python_parser",
        Parser::Library(|text| black_box(ruff_python_parser::parse_module(text)).is_ok()),
    ),
    ("llpt", Parser::Library(peer_llpt_python::parse)),
    (
        "llpt, recovery on",
        Parser::Library(peer_llpt_python::parse_with_recovery),
    ),
];

const LUA: &[(&str, Parser)] = &[
    ("luac5.4 -p", Parser::Luac),
    #[cfg(feature = "full_moon")]
    (
        "full_moon",
        Parser::Library(|text| black_box(full_moon::parse(text)).is_ok()),
    ),
    (
        "llpt",
        Parser::Library(|text| black_box(lua::syntax::parse(&Arena::new(), text)).is_ok()),
    ),
    (
        "llpt, recovery on and comments kept",
        Parser::Library(|text| {
            let options = ParseOptions::new().recover(true).keep_skipped(true);
            black_box(lua::syntax::detailed::parse(&Arena::new(), text, options))
                .errors()
                .is_empty()
        }),
    ),
];

pub fn run(options: &LanguageOptions) -> Result<()> {
    system::keep_freed_memory();
    let python_folder: PathBuf = match &options.python_folder {
        Some(folder) => folder.clone(),
        None => python_library()?,
    };
    measure(
        "Python",
        PYTHON,
        read(&python_folder, "py")?,
        1,
        options.rounds,
    )?;
    measure(
        "Lua",
        LUA,
        read(&options.lua_folder, "lua")?,
        LUA_REPEATS,
        options.rounds,
    )
}

/// Only the files that all libraries accept are timed, so that none gains by giving up early.
fn measure(
    language: &str,
    parsers: &[(&str, Parser)],
    mut files: Vec<String>,
    repeats: usize,
    rounds: usize,
) -> Result<()> {
    let found: usize = files.len();
    files.retain(|text| {
        parsers.iter().all(|&(_, parser)| match parser {
            Parser::Library(parse) => parse(text),
            Parser::Luac => true,
        })
    });
    if files.is_empty() {
        return Err(format!("found no valid {language} file among {found}; see --help").into());
    }
    let sample = || std::iter::repeat_n(&files, repeats).flatten();
    let [seconds] = interleave(parsers, rounds, |(_, parser)| {
        system::settle_heap();
        Ok([match parser {
            Parser::Library(parse) => system::time(|| sample().all(|text| parse(text))),
            Parser::Luac => time_luac(sample())?,
        }])
    })?;
    let bytes: usize = files.iter().map(String::len).sum();
    let title = format!(
        "{language}: {} of {found} files, {:.1} MB.",
        files.len(),
        bytes as f64 / 1e6
    );
    let names: Vec<&str> = parsers.iter().map(|&(name, _)| name).collect();
    table::print_speeds(&title, &names, bytes * repeats, &seconds);
    Ok(())
}

/// The texts are made the functions of one file, so that starting a process counts only once.
fn time_luac<'t>(texts: impl Iterator<Item = &'t String>) -> Result<f64> {
    let chunk: String = texts
        .map(|text| format!("_ = function(...) {text}\nend\n"))
        .collect();
    let file = NamedTempFile::new()?;
    fs::write(file.path(), chunk)?;
    let before = system::children_cpu_seconds();
    system::succeed(Command::new("luac5.4").arg("-p").arg(file.path()))?;
    Ok(system::children_cpu_seconds() - before)
}

/// The texts of the files in UTF-8 with that extension below `folder`, but for those of installed packages.
fn read(folder: &Path, extension: &str) -> Result<Vec<String>> {
    let mut files: Vec<String> = Vec::new();
    let walk = WalkDir::new(folder).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| entry.file_name() != "site-packages") {
        let path: PathBuf = entry?.into_path();
        if path.extension().is_some_and(|own| own == extension)
            && let Ok(text) = String::from_utf8(fs::read(&path)?)
        {
            files.push(text);
        }
    }
    Ok(files)
}

fn python_library() -> Result<PathBuf> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    Ok(
        system::succeed(Command::new("python3").args(["-c", script]))?
            .trim()
            .into(),
    )
}
