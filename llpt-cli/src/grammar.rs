//! A grammar or an S/SL program, read and taken through the generator.

use std::path::Path;

use llpt_gen::tools::diagnostic::{Diagnostic, Diagnostics, Severity};
use llpt_gen::tools::pipeline::{self, Analysis};
use llpt_gen::tools::source::Source;
use llpt_gen::tools::ssl;
use serde::Serialize;

use crate::failure::{Failure, Outcome};
use crate::{files, terminal};

/// A diagnostic, as `--format json` gives it.
#[derive(Serialize)]
pub struct Message {
    pub code: &'static str,
    pub severity: String,
    pub message: String,
    pub file: String,
    /// None for a file that could not be read.
    pub line: Option<usize>,
    pub column: Option<usize>,
    /// As it is printed without `--format json`.
    pub rendered: String,
}

impl Message {
    fn of(diagnostic: &Diagnostic, source: &Source) -> Self {
        let excerpt = source.excerpt(diagnostic.place);
        Self {
            code: diagnostic.code.name(),
            severity: diagnostic.code.severity().to_string(),
            message: diagnostic.message.clone(),
            file: source.name().into(),
            line: Some(excerpt.line),
            column: Some(excerpt.column),
            rendered: diagnostic.render(source),
        }
    }

    pub fn unreadable(file: String, message: String) -> Self {
        Self {
            code: "unreadable",
            severity: Severity::Error.to_string(),
            rendered: format!("error: {message}"),
            message,
            file,
            line: None,
            column: None,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error.to_string()
    }
}

/// A file, and what the generator makes of it.
pub struct Checked<T> {
    pub source: Source,
    pub messages: Vec<Message>,
    /// There may be one in spite of errors, and then it is fit only to be looked at.
    pub result: Option<T>,
}

impl<T> Checked<T> {
    /// Fails only if the file cannot be read.
    pub fn read(
        path: &Path,
        stages: impl FnOnce(&Source, &mut Diagnostics) -> Option<T>,
    ) -> Outcome<Self> {
        let file = files::read(path)?;
        let source = Source::new(&file.name, file.text.as_deref().unwrap_or(""));
        let mut diagnostics = Diagnostics::default();
        let (result, messages): (Option<T>, Vec<Message>) = match file.text {
            Ok(_) => {
                let result = stages(&source, &mut diagnostics);
                let sorted = diagnostics.into_sorted();
                let messages = sorted.iter().map(|each| Message::of(each, &source));
                (result, messages.collect())
            }
            Err(error) => {
                let message = Message {
                    line: Some(error.line()),
                    column: Some(error.column()),
                    rendered: error.report(&file.name),
                    ..Message::unreadable(file.name, error.message().into())
                };
                (None, vec![message])
            }
        };
        Ok(Self {
            source,
            messages,
            result,
        })
    }

    /// The result, if there are no errors.
    pub fn sound(&self) -> Option<&T> {
        let has_errors = self.messages.iter().any(Message::is_error);
        self.result.as_ref().filter(|_| !has_errors)
    }

    pub fn say_messages(&self) {
        for message in &self.messages {
            terminal::say(&format!("{}\n", message.rendered));
        }
    }

    /// Prints the diagnostics, and ends the command with `exit_code` if any is an error.
    pub fn require(&self, exit_code: u8) -> Outcome<&T> {
        self.say_messages();
        self.sound().ok_or(Failure::Exit(exit_code))
    }
}

/// Whether `path` names an S/SL program rather than a grammar.
pub fn is_ssl(path: &Path) -> bool {
    has_extension(path, "ssl")
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Reads an S/SL program. A grammar read as one would give an error for every word.
pub fn read_program(path: &Path) -> Outcome<Checked<ssl::Compiled>> {
    if has_extension(path, "llpt") {
        let name = files::name(path);
        let message =
            format!("{name} is a grammar, not an S/SL program; `llpt ssl emit` makes one of it");
        return Err(Failure::Unusable(message));
    }
    Checked::read(path, ssl::compile)
}

pub fn read(path: &Path) -> Outcome<Checked<Analysis>> {
    read_then(path, |_, _, _| {})
}

/// [`read`], with one more stage for a grammar that has no errors.
pub fn read_then(
    path: &Path,
    stage: impl FnOnce(&Analysis, &Source, &mut Diagnostics),
) -> Outcome<Checked<Analysis>> {
    if is_ssl(path) {
        let name = files::name(path);
        let message = format!("{name} is an S/SL program, not a grammar; see `llpt ssl --help`");
        return Err(Failure::Unusable(message));
    }
    Checked::read(path, |source, diagnostics| {
        let analysis = pipeline::analyse(source, diagnostics)?;
        if diagnostics.error_count() == 0 {
            stage(&analysis, source, diagnostics);
        }
        Some(analysis)
    })
}

/// The number of the start rule called `name`, or of the first one.
pub fn start_rule(analysis: &Analysis, name: Option<&str>) -> Outcome<usize> {
    let Some(name) = name else { return Ok(0) };
    let grammar = &analysis.grammar;
    let starts = grammar.starts.iter();
    let names: Vec<&str> = starts.map(|&rule| &*grammar.rules[rule].shown).collect();
    names.iter().position(|own| *own == name).ok_or_else(|| {
        Failure::Unusable(format!(
            "`{name}` is not a start rule: list it in `%start`, or choose from: {}",
            names.join(", ")
        ))
    })
}
