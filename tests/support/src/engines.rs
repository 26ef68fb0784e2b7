//! The ways to run a grammar. Every case and random grammar goes through each of them.

use llpt_gen::diagnostic::{Diagnostic, Diagnostics, Severity};
use llpt_gen::pipeline::{self, Analysis};
use llpt_gen::source::Source;
use llpt_gen::{Config, Engine};
use llpt_runtime::{Arena, Options};

use crate::Outcome;

/// A name that can be part of a Rust identifier, and the options that it stands for.
pub type Configuration = (&'static str, fn() -> Config);

/// What build.rs compiles each grammar with.
pub const CONFIGURATIONS: &[Configuration] = &[
    ("tables", || Config::new().engine(Engine::Tables)),
    ("code", || Config::new().engine(Engine::Code)),
];

/// A name, and a function that parses a text by the start rule of that number.
pub type Interpreter = (&'static str, fn(&Analysis, &str, usize) -> Outcome);

/// What runs each grammar with nothing compiled.
pub const INTERPRETERS: &[Interpreter] = &[("tables", run_tables), ("stepwise", run_stepwise)];

fn run_tables(analysis: &Analysis, text: &str, start: usize) -> Outcome {
    let arena = Arena::new();
    Outcome::of(llpt_gen::interpret::parse(
        analysis,
        &arena,
        text,
        start,
        &mut |_| {},
    ))
}

fn run_stepwise(analysis: &Analysis, text: &str, start: usize) -> Outcome {
    let arena = Arena::new();
    let parsed = llpt_gen::interpret::parse_detailed(
        analysis,
        &arena,
        text,
        start,
        Options::new(),
        &mut |_| {},
    );
    Outcome::of(parsed.into_result().map_err(|mut errors| errors.remove(0)))
}

/// A grammar that has been through the generator's stages.
pub struct Checked {
    /// Its text.
    pub source: Source,
    /// None if it has errors.
    pub analysis: Option<Analysis>,
    /// Its errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// Analyses `grammar`.
    pub fn new(grammar: &str) -> Self {
        let source = Source::new("test.llpt", grammar);
        let mut diagnostics = Diagnostics::default();
        let analysis = pipeline::analyse(&source, &mut diagnostics);
        let diagnostics = diagnostics.into_sorted();
        let is_refused = diagnostics
            .iter()
            .any(|each| each.code.severity() == Severity::Error);
        assert!(
            is_refused || analysis.is_some(),
            "no parser and no error for\n{grammar}"
        );
        Self {
            source,
            analysis: analysis.filter(|_| !is_refused),
            diagnostics,
        }
    }

    /// Whether a diagnostic has this code.
    pub fn has(&self, code: &str) -> bool {
        self.diagnostics.iter().any(|each| each.code.name() == code)
    }

    /// The diagnostics as a user sees them.
    pub fn messages(&self) -> String {
        let rendered = self
            .diagnostics
            .iter()
            .map(|each| each.render(&self.source));
        rendered.collect::<Vec<String>>().join("\n\n")
    }
}
