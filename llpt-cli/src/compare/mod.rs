//! `llpt compare`.

mod agreement;
mod measure;
mod summary;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use llpt_gen::tools::pipeline::Analysis;
use llpt_gen::tools::sample::Sampler;

use self::summary::Summary;
use crate::backend::{self, Backend};
use crate::failure::{self, Failure, Outcome, REJECTED, UNUSABLE};
use crate::terminal::{self, Output};
use crate::{files, grammar};

/// How many sentences stand in for missing inputs, and the most tokens in each.
const SAMPLE_COUNT: usize = 100;
const SAMPLE_SIZE: usize = 200;

/// Parse with both backends, and show their sizes, steps and speeds side by side
#[derive(clap::Args)]
#[command(
    after_help = "Exits with 1 if the backends disagree, and with 2 if the grammar is rejected.\n\n\
    Example:\n  llpt compare json.llpt small.json large.json"
)]
pub struct Arguments {
    /// The .llpt file
    grammar: PathBuf,
    /// The texts to parse; `-` is standard input [default: sampled sentences]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The start rule [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Chooses the sampled sentences
    #[arg(long, value_name = "N", default_value_t = 0, conflicts_with = "inputs")]
    seed: u64,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// A table
    Text,
    /// One object
    Json,
}

/// A text to parse.
struct Input {
    name: String,
    text: String,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let mut object = serde_json::json!({ "diagnostics": [] });
    let (written, code) = match (compare(arguments, &mut object), arguments.format) {
        (Ok(summary), Format::Text) => (summary.write(out), summary.exit_code()),
        (Ok(summary), Format::Json) => {
            let mut whole = serde_json::json!(summary);
            whole["diagnostics"] = object["diagnostics"].take();
            (writeln!(out, "{whole}"), summary.exit_code())
        }
        (Err(Failure::Unusable(reason)), Format::Json) => {
            object["error"] = reason.into();
            (writeln!(out, "{object}"), UNUSABLE)
        }
        (Err(failure), _) => return Err(failure),
    };
    failure::exit_after(written, code)
}

/// The grammar's diagnostics are printed, or for JSON put in `object`.
fn compare(arguments: &Arguments, object: &mut serde_json::Value) -> Outcome<Summary> {
    let paths = arguments.inputs.iter().chain([&arguments.grammar]);
    files::refuse_shared_input(paths.map(PathBuf::as_path))?;
    let (checked, program) = backend::read(&arguments.grammar, Backend::Ssl)?;
    object["diagnostics"] = serde_json::json!(checked.messages);
    let is_text = arguments.format == Format::Text;
    if is_text {
        checked.require(UNUSABLE)?;
    }
    let (Some(analysis), Some(program)) = (checked.sound(), &program) else {
        return Err(Failure::Unusable("the grammar has errors".into()));
    };
    if is_text && analysis.grammar.vocabulary.has_hooks() {
        terminal::say("note: no Rust is run, so guards and scanning functions never match");
    }
    let start = grammar::start_rule(analysis, arguments.start.as_deref())?;
    let inputs: Vec<Input> = match arguments.inputs.as_slice() {
        [] => sample(analysis, start, arguments.seed)?,
        paths => paths
            .iter()
            .map(|path| read(path))
            .collect::<Outcome<_>>()?,
    };
    let (rejected, differences) = agreement::check(analysis, program, start, &inputs);
    let [lalr, ssl] = measure::both(&checked.source, analysis, program, start, &inputs);
    Ok(Summary {
        inputs: inputs.len(),
        sampled: arguments.inputs.is_empty(),
        input_bytes: inputs.iter().map(|input| input.text.len()).sum(),
        rejected,
        scanner_bytes: analysis.tables.scanner_bytes(),
        lalr,
        ssl,
        agree: differences.is_empty(),
        differences,
    })
}

impl Summary {
    fn exit_code(&self) -> u8 {
        if self.agree { 0 } else { REJECTED }
    }
}

fn read(path: &Path) -> Outcome<Input> {
    let files::File { name, text } = files::read(path)?;
    match text {
        Ok(text) => Ok(Input { name, text }),
        Err(error) => Err(Failure::Unusable(format!("{name}:{error}"))),
    }
}

fn sample(analysis: &Analysis, start: usize, seed: u64) -> Outcome<Vec<Input>> {
    let mut sampler = Sampler::new(analysis, start, seed);
    let input = |_| match sampler.sentence(SAMPLE_SIZE) {
        Ok(text) => Ok(Input {
            name: format!("the sentence {text:?}"),
            text,
        }),
        Err(reason) => Err(Failure::Unusable(format!("{reason}; give an INPUT"))),
    };
    (0..SAMPLE_COUNT).map(input).collect()
}
