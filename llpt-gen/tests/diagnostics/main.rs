//! Each folder is named after a code, and holds grammars that give it, each beside the `.txt` of
//! all that is reported. `UPDATE_SNAPSHOTS=1 cargo test -p llpt-gen --test diagnostics` rewrites those.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use llpt_gen::tools::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use llpt_gen::tools::source::Source;
use llpt_gen::tools::{backend, pipeline, ssl};

mod cures;
mod limits;

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/diagnostics")
}

fn grammars(folder: &str) -> Vec<PathBuf> {
    let mut paths = entries(&root().join(folder));
    paths.retain(|path| {
        path.extension()
            .is_some_and(|own| own == "llpt" || own == "ssl")
    });
    paths
}

fn load(path: &Path) -> Source {
    Source::new(
        path.file_name().unwrap().to_str().unwrap(),
        &fs::read_to_string(path).unwrap(),
    )
}

fn diagnose(source: &Source) -> Vec<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    if source.name().ends_with(".ssl") {
        ssl::compile(source, &mut diagnostics);
    } else if let Some(analysis) = pipeline::analyse(source, &mut diagnostics)
        && source.name().starts_with("ssl-backend")
    {
        backend::translate(&analysis, source, &mut diagnostics);
    }
    diagnostics.into_sorted()
}

fn codes(source: &Source) -> Vec<Code> {
    diagnose(source)
        .iter()
        .map(|diagnostic| diagnostic.code)
        .collect()
}

/// Whether the file at `path` holds `actual`. The difference is printed.
fn is_recorded(path: &Path, actual: &str) -> bool {
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(path, actual).unwrap();
    }
    let recorded = fs::read_to_string(path)
        .unwrap_or_default()
        .replace("\r\n", "\n");
    if recorded != actual {
        eprintln!(
            "--- {} holds:\n{recorded}--- and the output is:\n{actual}",
            path.display()
        );
    }
    recorded == actual
}

#[test]
fn every_grammar_gives_its_snapshot() {
    let folders = Code::ALL
        .iter()
        .map(|code| code.name())
        .chain(["many-errors"]);
    let mut paths: Vec<PathBuf> = folders.flat_map(grammars).collect();
    paths.retain(|path| {
        let source = load(path);
        let rendered: Vec<String> = diagnose(&source)
            .iter()
            .map(|each| each.render(&source) + "\n")
            .collect();
        !is_recorded(&path.with_extension("txt"), &rendered.join("\n"))
    });
    assert!(paths.is_empty(), "these differ: {paths:#?}");
}

#[test]
fn every_code_has_grammars_that_give_it() {
    for code in Code::ALL {
        let paths = grammars(code.name());
        assert!(!paths.is_empty(), "no grammar gives `{}`", code.name());
        for path in paths {
            assert!(codes(&load(&path)).contains(code), "{}", path.display());
        }
    }
}

#[test]
fn sound_grammars_give_nothing() {
    let paths = grammars("sound");
    assert!(!paths.is_empty());
    for path in paths {
        assert_eq!(diagnose(&load(&path)), [], "{}", path.display());
    }
}

/// A line with a mistake ends in a comment with its code.
#[test]
fn errors_come_all_at_once_and_bring_no_false_ones() {
    let paths = grammars("many-errors");
    assert!(!paths.is_empty());
    for path in paths {
        let source = load(&path);
        let lines = source.text().lines().zip(1..);
        let marked = lines.filter_map(|(line, number)| Some((number, line.split_once("//! ")?.1)));
        let reported = diagnose(&source)
            .into_iter()
            .map(|each| (source.line(each.place.start), each.code.name()));
        assert_eq!(
            Vec::from_iter(reported),
            Vec::from_iter(marked),
            "{}",
            path.display()
        );
    }
}

#[test]
fn every_warning_can_be_allowed() {
    for code in Code::ALL
        .iter()
        .filter(|code| code.severity() == Severity::Warning)
    {
        for path in grammars(code.name()) {
            let source = load(&path);
            let allowing = Source::new(
                source.name(),
                &format!("%allow {}\n{}", code.name(), source.text()),
            );
            let mut others = codes(&source);
            others.retain(|other| other != code);
            assert_eq!(codes(&allowing), others, "{}", path.display());
        }
    }
}

#[test]
fn the_manual_has_every_code_and_no_other() {
    let manual = fs::read_to_string(root().join("../../../docs/diagnostics.md")).unwrap();
    let rows = manual
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("` |"));
    let documented: BTreeSet<&str> = rows.map(|(code, _)| code).collect();
    assert_eq!(
        documented,
        Code::ALL.iter().map(|code| code.name()).collect()
    );
}

#[test]
fn the_manual_quotes_real_output() {
    let manual = fs::read_to_string(root().join("../../../docs/diagnostics.md")).unwrap();
    let snapshots = [
        "shift-reduce/operators.txt",
        "reduce-reduce/two-tokens-ahead.txt",
    ];
    for snapshot in snapshots {
        assert!(
            manual.contains(&fs::read_to_string(root().join(snapshot)).unwrap()),
            "{snapshot}"
        );
    }
}
