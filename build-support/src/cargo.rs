//! Running Cargo, and reading what it says.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};

pub use cargo_metadata::diagnostic::{
    Diagnostic, DiagnosticLevel, DiagnosticSpan, DiagnosticSpanLine,
};
use cargo_metadata::{MetadataCommand, Package};
use serde_json::Value;

use crate::explain;

/// The folders of the packages that `cargo build` would build here.
pub fn package_folders() -> io::Result<Vec<PathBuf>> {
    let metadata = MetadataCommand::new()
        .no_deps()
        .exec()
        .map_err(|error| match error {
            cargo_metadata::Error::CargoMetadata { stderr } => {
                io::Error::other(stderr.trim().trim_start_matches("error: "))
            }
            other => io::Error::other(other),
        })?;
    let packages: Vec<&Package> = if metadata.workspace_default_members.is_available() {
        metadata.workspace_default_packages()
    } else {
        metadata.workspace_packages()
    };
    let folder = |package: &&Package| Some(package.manifest_path.parent()?.into());
    Ok(packages.iter().filter_map(folder).collect())
}

/// A line of Cargo's standard output.
pub enum Line {
    /// A message of the compiler.
    Compiler(Box<CompilerMessage>),
    /// Any other message in JSON.
    Json(String),
    /// What a procedural macro has printed, or Cargo's help.
    Text(String),
}

/// An error or a warning of the compiler.
pub struct CompilerMessage {
    /// What it says.
    pub diagnostic: Diagnostic,
    /// The folder of the package that was being compiled.
    pub package_folder: PathBuf,
    /// Cargo's whole message.
    json: Value,
}

impl CompilerMessage {
    /// Cargo's message as a line of JSON, with `diagnostic` in place of its own.
    pub fn json_with(&self, diagnostic: &Diagnostic) -> String {
        let mut json = self.json.clone();
        if let Ok(message) = serde_json::to_value(diagnostic) {
            json["message"] = message;
        }
        json.to_string()
    }

    fn read(json: Value) -> Option<Self> {
        Some(Self {
            diagnostic: serde_json::from_value(json.get("message")?.clone()).ok()?,
            package_folder: PathBuf::from(json["manifest_path"].as_str()?)
                .parent()?
                .into(),
            json,
        })
    }
}

/// A running `cargo build`. Its progress goes straight to standard error.
pub struct Build {
    cargo: Child,
    lines: io::Split<BufReader<ChildStdout>>,
}

impl Build {
    /// Starts it. `message_format` is one of Cargo's that give JSON.
    pub fn start(message_format: &str, arguments: &[OsString]) -> io::Result<Self> {
        let program = PathBuf::from(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        let mut cargo = Command::new(&program)
            .args(["build", "--message-format", message_format])
            .args(arguments)
            .stdout(Stdio::piped())
            .spawn()
            .map_err(explain("run", &program))?;
        let output = cargo.stdout.take().expect("the output is piped");
        Ok(Self {
            cargo,
            lines: BufReader::new(output).split(b'\n'),
        })
    }

    /// Waits for the next line, until there are no more.
    pub fn next_line(&mut self) -> Option<Line> {
        let text = String::from_utf8_lossy(&self.lines.next()?.ok()?).into_owned();
        let json = serde_json::from_str::<Value>(&text).ok();
        let Some(json) = json.filter(|json| json["reason"].is_string()) else {
            return Some(Line::Text(text));
        };
        let message = CompilerMessage::read(json);
        Some(message.map_or(Line::Json(text), |message| {
            Line::Compiler(Box::new(message))
        }))
    }

    /// Waits for Cargo's exit code. It has none if a signal ended it.
    pub fn finish(mut self) -> io::Result<Option<i32>> {
        drop(self.lines);
        Ok(self.cargo.wait()?.code())
    }
}
