//! What Cargo tells a build script, and what the script tells Cargo.

use std::path::{Path, PathBuf};
use std::{env, fs, io, process};

/// The surroundings of the running build script.
#[derive(Debug)]
pub struct BuildScript {
    /// The folder of the package's `Cargo.toml`.
    pub package_folder: PathBuf,
    /// Cargo's `OUT_DIR`.
    pub out_folder: PathBuf,
}

impl BuildScript {
    /// Reads Cargo's variables.
    pub fn from_environment() -> io::Result<Self> {
        let folder = |name: &str| {
            let missing = || {
                io::Error::other(format!(
                    "{name} is not set: call this from a build.rs that Cargo runs"
                ))
            };
            env::var_os(name).map(PathBuf::from).ok_or_else(missing)
        };
        Ok(Self {
            package_folder: folder("CARGO_MANIFEST_DIR")?,
            out_folder: folder("OUT_DIR")?,
        })
    }

    /// A text that changes whenever the script is compiled anew, if the system can tell.
    pub fn identity(&self) -> Option<String> {
        let program = fs::metadata(env::current_exe().ok()?).ok()?;
        Some(format!("{} {:?}", program.len(), program.modified().ok()?))
    }
}

/// Has Cargo run the script again when the file, or anything in the folder, changes.
pub fn watch(path: &Path) {
    // Cargo reads line by line, so the rest of such a name would be another instruction.
    let path = path.to_string_lossy().replace(['\n', '\r'], "?");
    println!("cargo::rerun-if-changed={path}");
}

/// Shows a warning of any number of lines.
pub fn warn(message: &str) {
    for line in message.lines() {
        println!("cargo::warning={line}");
    }
}

/// Fails the build. Cargo shows the message whole, and runs a failed script again every time.
pub fn fail(message: &str) -> ! {
    eprintln!("{message}");
    process::exit(1)
}
