//! A package in a temporary folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use tempfile::TempDir;

pub const PLAIN_BUILD: &str = "fn main() { llpt_gen::build(); }";

pub struct Package(TempDir);

/// What a run of Cargo has printed.
pub struct Run {
    pub stdout: String,
    pub stderr: String,
}

/// The root of the workspace, as a manifest can have it.
pub fn checkout() -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    root.to_str().unwrap().replace('\\', "/")
}

impl Package {
    /// One with no manifest yet. The workspace's lock file lets it build offline.
    pub fn empty() -> Self {
        let package = Self(
            tempfile::Builder::new()
                .prefix("llpt test é ")
                .tempdir()
                .unwrap(),
        );
        fs::copy(
            format!("{}/Cargo.lock", checkout()),
            package.path("Cargo.lock"),
        )
        .unwrap();
        package
    }

    /// All packages share a target folder, so each test needs a name of its own.
    pub fn new(name: &str) -> Self {
        let (package, root) = (Self::empty(), checkout());
        let manifest = format!(
            "package = {{ name = {name:?}, version = \"0.0.0\", edition = \"2024\" }}
            dependencies.llpt-runtime.path = \"{root}/llpt-runtime\"
            build-dependencies.llpt-gen.path = \"{root}/llpt-gen\"
            [workspace]"
        );
        package.write("Cargo.toml", &manifest);
        package.write("build.rs", PLAIN_BUILD);
        package
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn write(&self, file: &str, text: &str) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), text).unwrap();
    }

    #[track_caller]
    fn cargo(&self, arguments: &[&str], must_succeed: bool) -> Run {
        let output = Command::new(env!("CARGO"))
            .args([
                "--offline",
                "--color=never",
                "--verbose",
                "--config=profile.dev.debug=false",
            ])
            .args(arguments)
            .env(
                "CARGO_TARGET_DIR",
                Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch"),
            )
            .current_dir(&self.0)
            .output()
            .unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.success(), must_succeed, "{stderr}");
        Run { stdout, stderr }
    }

    #[track_caller]
    pub fn run(&self) -> Run {
        self.cargo(&["run"], true)
    }

    /// `cargo run` with one argument.
    #[track_caller]
    pub fn run_with(&self, argument: &str, must_succeed: bool) -> Run {
        self.cargo(&["run", "--", argument], must_succeed)
    }

    /// The messages of a build that must fail.
    #[track_caller]
    pub fn fail(&self) -> String {
        self.cargo(&["build"], false).stderr
    }
}

impl Run {
    pub fn ran_the_script(&self) -> bool {
        let is_script = |line: &str| {
            line.trim_start().starts_with("Running") && line.contains("build-script-build")
        };
        self.stderr.lines().any(is_script)
    }
}

/// The Rust files in `folder`, with their texts and when they were written.
pub fn rust_files(folder: &Path) -> BTreeMap<String, (String, SystemTime)> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let describe = |path: PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap().to_string();
        (
            name,
            (
                fs::read_to_string(&path).unwrap(),
                path.metadata().unwrap().modified().unwrap(),
            ),
        )
    };
    paths
        .filter(|path| path.extension() == Some("rs".as_ref()))
        .map(describe)
        .collect()
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}
