//! The options of a build.

use std::path::PathBuf;

use super::Error;
use crate::emit::Engine;

/// What runs the parser of a `.llpt` grammar. Both give the same trees, actions and errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Its LR states, as tables or as code.
    #[default]
    Lalr,
    /// The table of an equivalent S/SL program. It refuses `%anywhere` and `$input`, and its
    /// modules `detailed` and `statements` cannot be used.
    Ssl,
}

/// Says which grammars to build, and how.
///
/// ```no_run
/// llpt_gen::Config::new().folder("grammars").deny_warnings(true).build();
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is generated until `build` is called"]
pub struct Config {
    pub(super) files: Vec<PathBuf>,
    pub(super) folders: Vec<PathBuf>,
    pub(super) deny_warnings: bool,
    pub(super) engine: Engine,
    pub(super) backend: Backend,
}

impl Config {
    /// Every grammar under `src/`, unless [`file`](Self::file) or [`folder`](Self::folder) is called.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grammar, by its path from the package's folder.
    ///
    /// `include_grammar!` knows it by its path below `src/`, or by its file name if it is elsewhere.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(path.into());
        self
    }

    /// Adds every grammar under a folder, given by its path from the package's folder.
    ///
    /// `include_grammar!` knows each by its path below `src/`, or below this folder if it is elsewhere.
    pub fn folder(mut self, path: impl Into<PathBuf>) -> Self {
        self.folders.push(path.into());
        self
    }

    /// Whether a warning fails the build as an error does. By default it does not.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.deny_warnings = deny;
        self
    }

    /// What runs the parsers. Under [`Backend::Ssl`], [`engine`](Self::engine) has no effect.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.backend = backend;
        self
    }

    /// Whether the parsers' states become code or tables. By default their number decides.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Generates the modules. On an error it prints the diagnostics and fails the build.
    pub fn build(&self) {
        if let Err(error) = self.try_build() {
            llpt_build_support::fail(&error.to_string());
        }
    }

    /// Generates the modules, and passes warnings to Cargo.
    ///
    /// # Errors
    ///
    /// If a grammar has errors or a file cannot be read or written. The other grammars are still built.
    pub fn try_build(&self) -> Result<(), Error> {
        super::run(self)
    }
}
