//! The ways to run a grammar. Every case and random grammar goes through each of them.

use llpt_gen::tools::diagnostic::{Diagnostic, Diagnostics, Severity};
use llpt_gen::tools::pipeline::{self, Analysis};
use llpt_gen::tools::source::Source;
use llpt_gen::tools::{backend, interpret};
use llpt_gen::{Backend, Config, Engine};
use llpt_runtime::{Arena, Options};

use crate::Outcome;

/// A name that can be part of a Rust identifier, and the options that it stands for.
pub type Configuration = (&'static str, fn() -> Config);

/// What build.rs compiles each grammar with.
pub const CONFIGURATIONS: &[Configuration] = &[
    ("tables", || Config::new().engine(Engine::Tables)),
    ("code", || Config::new().engine(Engine::Code)),
    ("mixed", || Config::new().engine(Engine::Alternating)),
    ("ssl", || Config::new().backend(Backend::Ssl)),
];

/// Whether the configuration or interpreter of this name must take `grammar`.
pub fn carries(name: &str, grammar: &str) -> bool {
    name != "ssl" || !grammar.contains("%anywhere") && !grammar.contains("$input")
}

/// Parses a text by the start rule of that number.
pub type Parse<'a> = Box<dyn Fn(&str, usize) -> Outcome + 'a>;

/// A name, and a function that makes ready to parse by a grammar with no errors.
type Interpreter = (&'static str, for<'a> fn(&'a Analysis, &Source) -> Parse<'a>);

/// What runs each grammar with nothing compiled.
const INTERPRETERS: &[Interpreter] = &[
    ("tables", |analysis, _| {
        Box::new(|text, start| run_tables(analysis, text, start))
    }),
    ("checking", |analysis, _| {
        Box::new(|text, start| run_with_every_check(analysis, text, start))
    }),
    ("hooked", with_a_hook),
    ("ssl", translate),
];

fn translate<'a>(analysis: &'a Analysis, source: &Source) -> Parse<'a> {
    let program = backend::translate(analysis, source, &mut Diagnostics::default()).unwrap();
    Box::new(move |text, start| {
        Outcome::of(program.parse(analysis, &Arena::new(), text, start, &mut |_| {}))
    })
}

/// A hook that never matches changes nothing but the tables and the checks that they ask for.
fn with_a_hook<'a>(_: &'a Analysis, source: &Source) -> Parse<'a> {
    let checked = Checked::new(&format!("%whitespace = never\n{}", source.text()));
    let messages = checked.messages();
    let analysis = checked.analysis.expect(&messages);
    Box::new(move |text, start| run_tables(&analysis, text, start))
}

fn run_tables(analysis: &Analysis, text: &str, start: usize) -> Outcome {
    let arena = Arena::new();
    Outcome::of(interpret::parse(analysis, &arena, text, start, &mut |_| {}))
}

fn run_with_every_check(analysis: &Analysis, text: &str, start: usize) -> Outcome {
    let arena = Arena::new();
    let parsed =
        interpret::parse_detailed(analysis, &arena, text, start, Options::new(), &mut |_| {});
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

    /// Each interpreter that takes the grammar, by name. The LR tables come first.
    pub fn interpreters(&self) -> Vec<(&'static str, Parse<'_>)> {
        let analysis = self.analysis.as_ref().expect("the grammar has no errors");
        let all = INTERPRETERS.iter();
        all.filter(|(name, _)| carries(name, self.source.text()))
            .map(|(name, prepare)| (*name, prepare(analysis, &self.source)))
            .collect()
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
