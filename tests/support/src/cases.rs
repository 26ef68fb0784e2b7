//! The files of `tests/cases/`.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::Outcome;

/// A grammar, and what must come of it.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// Unique, once [`all`] has put the file's name before it.
    pub name: String,
    /// What it shows.
    pub why: String,
    /// The text of the `.llpt` file.
    pub grammar: String,
    /// The start rule, if it is not the first.
    pub start: Option<String>,
    /// The code of an error that it must get.
    pub refused: Option<String>,
    /// Codes that it must get.
    #[serde(default)]
    pub warnings: Vec<String>,
    /// Codes that it must not get.
    #[serde(default)]
    pub no_warnings: Vec<String>,
    /// Texts to parse.
    #[serde(default)]
    pub inputs: Vec<Input>,
}

/// A text with its tree, or with its error's `line:column` and expected set.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Input {
    /// What is parsed.
    pub text: String,
    tree: Option<String>,
    error: Option<String>,
    #[serde(default)]
    expected: Vec<String>,
}

impl Input {
    /// What must come of it.
    pub fn outcome(&self) -> Outcome {
        match (&self.tree, &self.error) {
            (Some(tree), None) => Outcome::Tree(tree.clone()),
            (None, Some(place)) => Outcome::error(place.clone(), self.expected.clone()),
            _ => panic!("{:?} needs either a tree or an error", self.text),
        }
    }
}

#[derive(Deserialize)]
struct File {
    case: Vec<Case>,
}

/// The folder of the case files.
pub fn folder() -> PathBuf {
    // This is also a module of the build script, whose manifest is one folder further up.
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut candidates = package.ancestors().map(|above| above.join("cases"));
    candidates.find(|folder| folder.is_dir()).unwrap()
}

/// The cases of all files, in order.
pub fn all() -> Vec<Case> {
    let entries = fs::read_dir(folder()).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension() == Some("toml".as_ref()));
    paths.sort();
    let mut cases: Vec<Case> = Vec::new();
    for path in paths {
        let file: File = toml::from_str(&fs::read_to_string(&path).unwrap())
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        for mut case in file.case {
            case.name = format!("{}-{}", path.file_stem().unwrap().display(), case.name);
            cases.push(case);
        }
    }
    cases
}
