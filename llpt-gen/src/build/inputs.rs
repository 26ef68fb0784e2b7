//! The files that a build compiles, and the names that they are included by.

use std::path::{Component, Path, PathBuf};

use llpt_build_support::{BuildScript, find_files, slash_path};

use super::{Config, EXTENSIONS, Error};
use crate::lists;

/// One file to compile.
pub struct Input {
    /// Its path, from the package's folder if it is in there.
    pub path: PathBuf,
    /// That path as messages show it.
    pub shown: String,
    /// What `include_grammar!` knows it by.
    pub name: String,
}

/// Finds the inputs, and has Cargo watch for changes to them and for new ones.
pub fn find(config: &Config, script: &BuildScript) -> Result<Vec<Input>, Error> {
    let package: &Path = &script.package_folder;
    // What the script itself writes is always newer than its start, and would have it run again.
    let watch = |path: &Path| {
        if !package.join(path).starts_with(&script.out_folder) {
            llpt_build_support::watch(path);
        }
    };
    let default = [PathBuf::from("src")];
    let is_default = config.files.is_empty() && config.folders.is_empty();
    let folders: &[PathBuf] = if is_default {
        &default
    } else {
        &config.folders
    };

    let mut inputs: Vec<Input> = Vec::new();
    for folder in folders {
        let folder = within(package, folder);
        watch(&folder);
        let found = find_files(&package.join(&folder), &EXTENSIONS)?;
        if found.is_empty() {
            llpt_build_support::warn(&format!("there is no grammar under {}", folder.display()));
        }
        inputs.extend(
            found
                .iter()
                .map(|path| Input::new(within(package, path), &folder)),
        );
    }
    for file in &config.files {
        let path = within(package, file);
        watch(&path);
        if !EXTENSIONS
            .iter()
            .any(|known| path.extension() == Some(known.as_ref()))
        {
            let (path, known) = (path.display(), EXTENSIONS.join(" or ."));
            return Err(Error::new(format!(
                "error: {path} is no grammar: its name must end in .{known}"
            )));
        }
        inputs.push(Input::new(
            path.clone(),
            path.parent().unwrap_or(Path::new("")),
        ));
    }

    lists::sort_by(&mut inputs, |a, b| {
        (&a.name, &a.path).cmp(&(&b.name, &b.path))
    });
    inputs.dedup_by(|a, b| a.name == b.name && a.path == b.path);
    if let Some([first, second]) = inputs.windows(2).find(|pair| pair[0].name == pair[1].name) {
        return Err(Error::new(format!(
            "error: {} and {} would both be included as {:?}: rename one, or name a folder above both",
            first.shown, second.shown, first.name
        )));
    }
    Ok(inputs)
}

impl Input {
    fn new(path: PathBuf, folder: &Path) -> Self {
        let name = path
            .strip_prefix("src")
            .ok()
            .filter(|name| !name.starts_with(".."));
        let name = name.or(path.strip_prefix(folder).ok()).unwrap_or(&path);
        Self {
            shown: slash_path(&path),
            name: slash_path(name),
            path,
        }
    }
}

/// `path` from the package's folder, so that output does not depend on where that is.
fn within(package: &Path, path: &Path) -> PathBuf {
    let path = path.strip_prefix(package).unwrap_or(path);
    let path: PathBuf = path
        .components()
        .filter(|part| *part != Component::CurDir)
        .collect();
    if path.as_os_str().is_empty() {
        PathBuf::from(".")
    } else {
        path
    }
}

/// The module that needs no path to include the input called `name`, if there is one.
pub fn module_name(name: &str) -> Option<String> {
    let (stem, _) = name.rsplit_once('.')?;
    (!stem.contains(['/', '.'])).then(|| stem.replace('-', "_"))
}
