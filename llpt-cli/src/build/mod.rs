//! `llpt build`.

mod relocate;
mod render;

use std::collections::HashSet;
use std::ffi::OsString;
use std::io::{self, Write};

use llpt_build_support::cargo::{Build, CompilerMessage, Diagnostic, Line};

use self::relocate::Relocator;
use crate::failure::{self, Failure, Outcome, REJECTED};
use crate::terminal::{self, Output};

/// Run `cargo build`, and show rustc's messages about embedded Rust in the .llpt file
#[derive(clap::Args)]
#[command(after_help = "Exits with Cargo's code.\n\nExample:\n  llpt build --release -p calc")]
pub struct Arguments {
    /// What to pass on to `cargo build`
    #[arg(
        value_name = "CARGO_ARGS",
        trailing_var_arg = true,
        allow_hyphen_values = true
    )]
    cargo: Vec<OsString>,
}

/// What the user has asked of Cargo by `--message-format`.
#[derive(Clone, Copy)]
struct Format {
    is_json: bool,
    is_short: bool,
    has_colour: bool,
}

impl Format {
    /// Takes the option out of `arguments`, since Cargo is always asked for JSON.
    fn take(arguments: &mut Vec<OsString>) -> Outcome<Self> {
        let values = take_option(arguments, "--message-format")
            .join(",")
            .to_lowercase();
        let known = [
            "human",
            "short",
            "json",
            "json-diagnostic-short",
            "json-diagnostic-rendered-ansi",
        ];
        if let Some(other) = values
            .split_terminator(',')
            .find(|value| !known.contains(value))
        {
            let message = format!(
                "`--message-format` takes {}, not `{other}`",
                known.join(", ")
            );
            return Err(Failure::Unusable(message));
        }
        let is_json = values.contains("json");
        Ok(Self {
            is_json,
            is_short: values.contains("short"),
            has_colour: if is_json {
                values.contains("ansi")
            } else {
                terminal::messages_have_colour()
            },
        })
    }

    fn for_cargo(self) -> String {
        let short = if self.is_short {
            ",json-diagnostic-short"
        } else {
            ""
        };
        let colour = if self.has_colour {
            ",json-diagnostic-rendered-ansi"
        } else {
            ""
        };
        format!("json{short}{colour}")
    }
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let mut arguments = arguments.cargo.clone();
    // After another of Cargo's options, clap leaves this one to Cargo too.
    for choice in take_option(&mut arguments, "--color") {
        let colour = clap::ValueEnum::from_str(&choice, false).map_err(|_| {
            Failure::Unusable(format!(
                "`--color` takes auto, always or never, not `{choice}`"
            ))
        })?;
        terminal::Colour::apply(colour);
    }
    let format = Format::take(&mut arguments)?;
    let colour = if terminal::messages_have_colour() {
        "--color=always"
    } else {
        "--color=never"
    };
    arguments.insert(0, colour.into());

    let unusable = |error: io::Error| Failure::Unusable(error.to_string());
    let mut build = Build::start(&format.for_cargo(), &arguments).map_err(unusable)?;
    let mut relocator = Relocator::default();
    // A library and its tests are compiled from the same text, and would each say the same.
    let mut shown: HashSet<String> = HashSet::new();
    let mut written: io::Result<()> = Ok(());
    while let Some(line) = build.next_line() {
        let text: String = match line {
            Line::Compiler(message) => {
                let diagnostic = relocated(&message, &mut relocator, format);
                if format.is_json {
                    message.json_with(&diagnostic)
                } else {
                    let text = diagnostic.rendered.unwrap_or(diagnostic.message + "\n");
                    if shown.insert(text.clone()) {
                        terminal::relay(&text);
                    }
                    continue;
                }
            }
            Line::Json(_) if !format.is_json => continue,
            Line::Json(text) | Line::Text(text) => text,
        };
        written = written
            .and_then(|()| writeln!(out, "{text}"))
            .and_then(|()| out.flush());
    }
    let exit_code = build.finish().map_err(unusable)?;
    let exit_code = exit_code.and_then(|code| u8::try_from(code).ok());
    failure::exit_after(written, exit_code.unwrap_or(REJECTED))
}

fn relocated(message: &CompilerMessage, relocator: &mut Relocator, format: Format) -> Diagnostic {
    let mut diagnostic = message.diagnostic.clone();
    if relocator.relocate(&mut diagnostic, &message.package_folder) {
        let text_of = |name: &str| relocator.text_of(name, &message.package_folder);
        diagnostic.rendered = Some(render::render(&diagnostic, &text_of, format));
    }
    diagnostic
}

/// Removes each `name value` and `name=value`, and gives the values.
fn take_option(arguments: &mut Vec<OsString>, name: &str) -> Vec<String> {
    let mut values: Vec<String> = Vec::new();
    let mut rest = std::mem::take(arguments).into_iter();
    while let Some(argument) = rest.next() {
        match argument.to_str().and_then(|text| text.strip_prefix(name)) {
            Some("") => values.push(rest.next().unwrap_or_default().to_string_lossy().into()),
            Some(value) if value.starts_with('=') => values.push(value[1..].into()),
            _ => arguments.push(argument),
        }
    }
    values
}
