//! The build script's side: which files are compiled, where the results go, and when.

mod config;
mod error;
mod inputs;
pub mod origins;
mod stamp;

use llpt_build_support::{BuildScript, OutputFolder};

pub use self::config::{Backend, Config};
pub use self::error::Error;
use self::inputs::Input;
use self::stamp::Stamp;
use crate::diagnostic::{Diagnostics, Severity};
use crate::emit::Runner;
use crate::lists::{self, CollectVec};
use crate::source::Source;
use crate::{backend, emit, pipeline, ssl};

/// Generates a module for every grammar under `src/`.
///
/// On an error it prints the diagnostics and fails the build. [`Config`] has the options.
pub fn build() {
    Config::new().build();
}

/// Generated files: what each adds to its grammar's name, and its text. `.rs` is the one included.
type Files = Vec<(&'static str, String)>;

/// The extensions of the files that are compiled.
const EXTENSIONS: [&str; 2] = ["llpt", "ssl"];

/// Compiles one file. `file_name` is the last part of the name that the results will have.
fn generate(
    config: &Config,
    source: &Source,
    file_name: &str,
    diagnostics: &mut Diagnostics,
) -> Option<Files> {
    if file_name.ends_with(".ssl") {
        return Some(vec![(
            ".rs",
            ssl::rust(&ssl::compile(source, diagnostics)?),
        )]);
    }
    let analysis =
        pipeline::analyse(source, diagnostics).filter(|_| diagnostics.error_count() == 0)?;
    let runner = match config.backend {
        Backend::Lalr => Runner::States(config.engine),
        Backend::Ssl => Runner::Walker(backend::translate(&analysis, source, diagnostics)?),
    };
    let module = emit::module(&analysis, source, file_name, &runner);
    Some(vec![
        (".rs", module.tree),
        (emit::PARSER_SUFFIX, module.parser),
        (
            origins::SUFFIX,
            origins::write(source.name(), &module.origins),
        ),
    ])
}

fn run(config: &Config) -> Result<(), Error> {
    let script = BuildScript::from_environment()?;
    let output = OutputFolder::new(script.out_folder.join("llpt"));
    let inputs = inputs::find(config, &script)?;
    stamp::remove_orphans(&output, &script.package_folder)?;

    let mut warnings: Vec<String> = Vec::new();
    let mut failures: Vec<String> = Vec::new();
    for input in &inputs {
        match compile(config, &script, &output, input) {
            Ok(text) => warnings.push(text),
            Err(error) => {
                stamp::remove(&output, &input.name)?;
                failures.push(error.to_string());
            }
        }
    }
    write_short_names(&output, &inputs)?;
    warnings
        .iter()
        .for_each(|text| llpt_build_support::warn(text));
    if failures.is_empty() {
        Ok(())
    } else {
        Err(Error::new(failures.join("\n\n")))
    }
}

/// Brings one input's files up to date, and returns its warnings.
fn compile(
    config: &Config,
    script: &BuildScript,
    output: &OutputFolder,
    input: &Input,
) -> Result<String, Error> {
    let bytes = llpt_runtime::read_bytes(script.package_folder.join(&input.path))
        .map_err(|error| Error::new(format!("error: cannot read {}: {error}", input.shown)))?;
    let text =
        llpt_runtime::decode_text(bytes).map_err(|error| Error::new(error.report(&input.shown)))?;
    let key = stamp::key(script, config, &input.shown, &text);
    if let Some(stamp) =
        Stamp::read(output, &input.name).filter(|stamp| stamp.holds(key, output, &input.name))
    {
        return Ok(stamp.warnings);
    }

    let source = Source::new(&input.shown, &text);
    let mut diagnostics = Diagnostics::default();
    let file_name = input.name.rsplit('/').next().unwrap_or(&input.name);
    let files = generate(config, &source, file_name, &mut diagnostics);
    let diagnostics = diagnostics.into_sorted();
    let rendered: Vec<String> = diagnostics
        .iter()
        .map(|each| each.render(&source))
        .collect_vec();
    let messages = rendered.join("\n\n");
    let has_errors = diagnostics
        .iter()
        .any(|each| each.code.severity() == Severity::Error);
    let Some(files) = files.filter(|_| !has_errors) else {
        return Err(Error::new(messages));
    };
    if config.deny_warnings && !diagnostics.is_empty() {
        let reason = format!(
            "error: {} has warnings, and `deny_warnings` is set",
            input.shown
        );
        return Err(Error::new(format!("{messages}\n\n{reason}")));
    }

    for (suffix, text) in &files {
        output.write(&format!("{}{suffix}", input.name), text)?;
    }
    let stamp = Stamp {
        key,
        source: input.shown.clone(),
        suffixes: files
            .iter()
            .map(|(suffix, _)| suffix.to_string())
            .collect_vec(),
        warnings: messages,
    };
    stamp.write(output, &input.name)?;
    Ok(stamp.warnings)
}

/// Writes the files through which `include_grammar!(mod name)` finds `name.llpt` with no path.
fn write_short_names(output: &OutputFolder, inputs: &[Input]) -> Result<(), Error> {
    let mut modules: Vec<(String, &str)> = Vec::new();
    for input in inputs {
        if let Some(module) = inputs::module_name(&input.name) {
            modules.push((module, &input.name));
        }
    }
    lists::sort_distinct(&mut modules);
    for namesakes in modules.chunk_by(|left, right| left.0 == right.0) {
        let module = &namesakes[0].0;
        let names: Vec<&str> = namesakes.iter().map(|&(_, name)| name).collect_vec();
        let text = if let [name] = names.as_slice() {
            format!("::core::include!({:?});\n", format!("{name}.rs"))
        } else {
            let message = format!(
                "`{module}` could be {}: give the path, as in `include_grammar!(mod {module}, {:?})`",
                names.join(" or "),
                names[0]
            );
            format!("::core::compile_error!({message:?});\n")
        };
        output.write(&format!("{module}.rs"), &text)?;
    }
    Ok(())
}
