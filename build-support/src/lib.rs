//! The part of LLPT that speaks to Cargo. It knows nothing of grammars.
//!
//! This crate serves `llpt-gen` and the `llpt` command. They ask for its exact version, so all
//! of it is hidden and may change in any release.

#[cfg(feature = "command")]
#[doc(hidden)]
pub mod cargo;
mod files;
mod output;
mod script;

#[doc(hidden)]
pub use files::{find_files, slash_path};
#[doc(hidden)]
pub use output::OutputFolder;
#[doc(hidden)]
pub use script::{BuildScript, fail, warn, watch};

use std::io;
use std::path::Path;

/// Adds what was being done, and to which path, to an error that names neither.
fn explain(action: &str, path: &Path) -> impl FnOnce(io::Error) -> io::Error {
    move |error| {
        let message = format!("cannot {action} {}: {error}", path.display());
        io::Error::new(error.kind(), message)
    }
}

/// An empty folder for one test.
#[cfg(test)]
fn scratch_folder(name: &str) -> std::path::PathBuf {
    let folder = std::env::temp_dir().join(format!("llpt-{name}-{}", std::process::id()));
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}
