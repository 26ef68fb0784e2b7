//! What was generated from each input, so that it is neither made again nor left behind.
//!
//! Cargo can see a new grammar only by watching all of its folder, so the script also runs when a
//! Rust file there changes. A stamp makes that run do nothing.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::Path;

use llpt_build_support::{BuildScript, OutputFolder};

use super::{Config, inputs};
use crate::lists::CollectVec;

const EXTENSION: &str = "stamp";

/// The record of one successful compilation.
pub struct Stamp {
    pub key: Option<u64>,
    /// The input's path from the package's folder.
    pub source: String,
    /// What the generated files add to the input's name.
    pub suffixes: Vec<String>,
    pub warnings: String,
}

/// A hash of all that the output depends on, if the generator can be told from its other builds.
pub fn key(script: &BuildScript, config: &Config, path: &str, text: &str) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    (script.identity()?, format!("{config:?}"), path, text).hash(&mut hasher);
    Some(hasher.finish())
}

impl Stamp {
    pub fn read(output: &OutputFolder, name: &str) -> Option<Self> {
        let text = output.read(&format!("{name}.{EXTENSION}"))?;
        let mut lines = text.splitn(4, '\n');
        Some(Self {
            key: lines.next()?.parse().ok(),
            source: lines.next()?.to_string(),
            suffixes: lines.next()?.split(' ').map(String::from).collect_vec(),
            warnings: lines.next()?.to_string(),
        })
    }

    pub fn write(&self, output: &OutputFolder, name: &str) -> io::Result<()> {
        let key = self.key.map(|key| key.to_string()).unwrap_or_default();
        let text = [
            key,
            self.source.clone(),
            self.suffixes.join(" "),
            self.warnings.clone(),
        ];
        output.write(&format!("{name}.{EXTENSION}"), &text.join("\n"))
    }

    /// Whether the files are there, and were made from what `key` stands for.
    pub fn holds(&self, key: Option<u64>, output: &OutputFolder, name: &str) -> bool {
        let exists = |suffix: &String| output.read(&format!("{name}{suffix}")).is_some();
        key.is_some() && self.key == key && self.suffixes.iter().all(exists)
    }
}

/// Removes all that was generated from the input called `name`.
pub fn remove(output: &OutputFolder, name: &str) -> io::Result<()> {
    let suffixes = Stamp::read(output, name).map(|stamp| stamp.suffixes);
    for suffix in suffixes.unwrap_or_default() {
        output.remove(&format!("{name}{suffix}"))?;
    }
    if let Some(module) = inputs::module_name(name) {
        output.remove(&format!("{module}.rs"))?;
    }
    output.remove(&format!("{name}.{EXTENSION}"))
}

/// Removes the output of inputs that are gone. Others may belong to another `Config` of the script.
pub fn remove_orphans(output: &OutputFolder, package: &Path) -> io::Result<()> {
    for file in output.list(EXTENSION)? {
        let name = &file[..file.len() - EXTENSION.len() - 1];
        if Stamp::read(output, name).is_none_or(|stamp| !package.join(stamp.source).exists()) {
            remove(output, name)?;
        }
    }
    Ok(())
}
