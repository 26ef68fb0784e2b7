//! `llpt parse`.

mod coroutines;
mod dot;
mod json;
mod outline;
mod trace;
mod watch;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use llpt_gen::tools::backend::{Program, with_states};
use llpt_gen::tools::interpret::{self, Event};
use llpt_gen::tools::pipeline::Analysis;
use llpt_runtime::{Arena, Child, Options, ParseError, Token};

use self::trace::Trace;
use crate::backend::{self, Backend};
use crate::failure::{self, Failure, Outcome, REJECTED, UNUSABLE};
use crate::files::{self, File};
use crate::grammar::{self, Message};
use crate::terminal::{self, Output};

/// Parse a text by a grammar and print its tree, compiling nothing
#[derive(clap::Args)]
#[command(
    after_help = "Exits with 1 if the input is rejected, and with 2 if the grammar is.\n\n\
    Example:\n  echo '1 + 2' | llpt parse calc.llpt --format sexp"
)]
pub struct Arguments {
    /// The .llpt file
    grammar: PathBuf,
    /// The text to parse; `-` is standard input
    #[arg(default_value = "-")]
    input: PathBuf,
    /// The start rule [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// What runs the parser
    #[arg(long, default_value = "lalr")]
    backend: Backend,
    /// The form of the tree
    #[arg(long, default_value = "tree")]
    format: Format,
    /// Go on after an error: report all errors, and print the tree of the repaired text
    #[arg(long)]
    recover: bool,
    /// Show each state, lexical context, token and reduction on standard error
    #[arg(long)]
    trace: bool,
    /// Parse again whenever the grammar or the input is saved
    #[arg(long)]
    watch: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Indented, with the names of fields
    Tree,
    /// One line, as `llpt_runtime::sexp` gives it
    Sexp,
    /// One object with the tree, the errors and the grammar's diagnostics
    Json,
    /// A graph for Graphviz
    Dot,
}

/// What came of an input.
struct Parsed<'a> {
    tree: Option<Child<'a>>,
    errors: Vec<ParseError>,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    if arguments.watch {
        return watch::run(arguments, out);
    }
    once(arguments, &|| files::read(&arguments.input), out)
}

/// Reads the input only if the grammar is sound, so that nobody types one in vain.
fn once(
    arguments: &Arguments,
    read_input: &dyn Fn() -> Outcome<File>,
    out: &mut Output,
) -> Outcome {
    let mut messages: Vec<Message> = Vec::new();
    match parse_and_print(arguments, read_input, &mut messages, out) {
        Err(Failure::Unusable(reason)) if arguments.format == Format::Json => {
            failure::exit_after(json::write_refusal(&reason, &messages, out), UNUSABLE)
        }
        other => other,
    }
}

fn parse_and_print(
    arguments: &Arguments,
    read_input: &dyn Fn() -> Outcome<File>,
    messages: &mut Vec<Message>,
    out: &mut Output,
) -> Outcome {
    files::refuse_shared_input([arguments.grammar.as_path(), &arguments.input])?;
    if arguments.recover && arguments.backend == Backend::Ssl {
        let message = "the S/SL backend does not support `--recover`; use `--backend lalr`";
        return Err(Failure::Unusable(message.into()));
    }
    let is_json = arguments.format == Format::Json;
    let (mut checked, program) = backend::read(&arguments.grammar, arguments.backend)?;
    if !is_json {
        checked.require(UNUSABLE)?;
    }
    let is_sound = checked.sound().is_some();
    messages.append(&mut checked.messages);
    let Some(analysis) = checked.result.as_ref().filter(|_| is_sound) else {
        return Err(Failure::Unusable("the grammar has errors".into()));
    };
    let start = grammar::start_rule(analysis, arguments.start.as_deref())?;
    if let Some(note) = rust_note(analysis).filter(|_| !is_json) {
        terminal::say(&note);
    }

    let File { name, text } = read_input()?;
    let arena = Arena::new();
    let mut trace_lines: Vec<String> = Vec::new();
    let mut show = |line: String| match is_json {
        true => trace_lines.push(line),
        false => terminal::say(&line),
    };
    let decoded: String;
    let parsed = match text {
        Ok(text) => {
            decoded = text;
            let mut trace = arguments
                .trace
                .then(|| Trace::new(analysis, &decoded, start, &mut show));
            let mut observer = |event: Event| trace.iter_mut().for_each(|trace| trace.event(event));
            let parsed = match arguments.recover {
                true => recover(analysis, &arena, &decoded, start, &mut observer),
                false => interpret(
                    analysis,
                    program.as_ref(),
                    &arena,
                    &decoded,
                    start,
                    &mut observer,
                ),
            };
            if let Some(trace) = trace {
                trace.finish(parsed.tree.is_some());
            }
            parsed
        }
        Err(error) => Parsed {
            tree: None,
            errors: vec![error],
        },
    };

    if !is_json {
        for error in &parsed.errors {
            terminal::say(&error.report(&name));
        }
    }
    let written: io::Result<()> = match (arguments.format, parsed.tree) {
        (Format::Json, _) => {
            let trace = arguments.trace.then_some(trace_lines.as_slice());
            json::write(&parsed, messages, trace, out)
        }
        (_, None) => Ok(()),
        (Format::Tree, Some(tree)) => outline::write(tree, out),
        (Format::Sexp, Some(tree)) => writeln!(out, "{}", llpt_runtime::sexp(tree)),
        (Format::Dot, Some(tree)) => dot::write(tree, out),
    };
    failure::exit_after(
        written,
        if parsed.errors.is_empty() {
            0
        } else {
            REJECTED
        },
    )
}

/// What becomes of the Rust that would run during a parse, if the grammar has any.
fn rust_note(analysis: &Analysis) -> Option<String> {
    let (actions, vocabulary) = (&analysis.grammar.actions, &analysis.grammar.vocabulary);
    let lexemes = vocabulary.lexemes.iter();
    let guard_count = lexemes.filter(|lexeme| lexeme.guard.is_some()).count();
    let has_action =
        |is_condition: bool| actions.iter().any(|own| own.is_condition == is_condition);
    let effects = [
        (has_action(false), "the grammar's actions are left out"),
        (has_action(true), "conditions are false"),
        (guard_count > 0, "guards are false"),
        (
            vocabulary.hooks.len() > guard_count,
            "scanning functions never match",
        ),
    ];
    let effects: Vec<&str> = effects
        .into_iter()
        .filter_map(|(applies, effect)| applies.then_some(effect))
        .collect();
    let list = match effects.split_last()? {
        (last, []) => last.to_string(),
        (last, most) => format!("{} and {last}", most.join(", ")),
    };
    Some(format!("note: the interpreter runs no Rust, so {list}"))
}

fn interpret<'a>(
    analysis: &'a Analysis,
    program: Option<&Program>,
    arena: &'a Arena,
    text: &'a str,
    start: usize,
    observer: &mut dyn FnMut(Event),
) -> Parsed<'a> {
    let outcome = match program {
        Some(program) => {
            let mut observer = with_states(analysis, start, observer);
            program.parse(analysis, arena, text, start, &mut observer)
        }
        None => interpret::parse(analysis, arena, text, start, observer),
    };
    match outcome {
        Ok(tree) => Parsed {
            tree: Some(tree),
            errors: Vec::new(),
        },
        Err(error) => Parsed {
            tree: None,
            errors: vec![error],
        },
    }
}

fn recover<'a>(
    analysis: &'a Analysis,
    arena: &'a Arena,
    text: &'a str,
    start: usize,
    observer: &mut dyn FnMut(Event),
) -> Parsed<'a> {
    let options = Options::new().recover(true);
    let parsed = interpret::parse_detailed(analysis, arena, text, start, options, observer);
    Parsed {
        tree: parsed.tree(),
        errors: parsed.into_result().err().unwrap_or_default(),
    }
}

/// A token as the outline and the graph show it.
fn token_label(token: Token<'_>) -> String {
    let mark = if token.is_inserted() {
        " (inserted)"
    } else {
        ""
    };
    quoted(&token) + mark
}

/// A token's text in quotes, with all that a terminal would not show escaped.
fn quoted(text: &str) -> String {
    format!("{text:?}")
}
