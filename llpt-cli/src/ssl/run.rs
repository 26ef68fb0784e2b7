//! `llpt ssl run`.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use llpt_gen::tools::diagnostic::did_you_mean;
use llpt_gen::tools::ssl::{Constant, Symbols};
use llpt_runtime::__private::ssl::{Fatal, Host};
use llpt_runtime::ssl::{ErrorKind, Options};
use llpt_runtime::{ParseError, Span};

use crate::failure::{self, Failure, Outcome, REJECTED, UNUSABLE};
use crate::files::{self, File};
use crate::grammar;
use crate::terminal::{self, Output, counted};

/// How many errors and repairs are shown. The rest are counted.
const MAX_MESSAGES: usize = 100;

/// Run an S/SL program on the names of tokens, and print those of its output tokens
#[derive(clap::Args)]
#[command(
    after_help = "Exits with 1 if the input is rejected, and with 2 if the program is.\n\n\
    Example:\n  echo \"number '+' number\" | llpt ssl run sum.ssl"
)]
pub struct Arguments {
    /// The .ssl file
    file: PathBuf,
    /// Names or strings of input tokens, with whitespace between them; `-` is standard input
    #[arg(default_value = "-")]
    input: PathBuf,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    files::refuse_shared_input([arguments.file.as_path(), &arguments.input])?;
    let checked = grammar::read_program(&arguments.file)?;
    let compiled = checked.require(UNUSABLE)?;
    let symbols = &compiled.symbols;
    let File { name, text } = files::read(&arguments.input)?;
    let reject = |error: ParseError| {
        terminal::say(&error.report(&name));
        Failure::Exit(REJECTED)
    };
    let text = text.map_err(reject)?;
    let tokens = read_tokens(&text, symbols).map_err(reject)?;

    let mut streams = Streams {
        symbols,
        inputs: symbols.inputs.by_value(),
        outputs: symbols.outputs.by_value(),
        signals: symbols.errors.by_value(),
        name: &name,
        text: &text,
        tokens: &tokens,
        next: 0,
        message_count: 0,
        out,
        written: Ok(()),
    };
    let outcome = compiled.run(&mut streams, &Options::new());
    streams.written?;
    let flushed = out.flush();
    let (message, exit_code): (String, u8) = match outcome {
        Ok(summary) if summary.errors() == 0 => return Ok(flushed?),
        Ok(summary) => {
            let errors = counted(summary.errors() as usize, "error");
            (format!("{} signalled {errors}", compiled.file), REJECTED)
        }
        // The streams stop a walk only for an operation.
        Err(error) if error.kind() == ErrorKind::Fatal => (error.to_string(), UNUSABLE),
        Err(error) => (error.to_string(), REJECTED),
    };
    terminal::say(&format!("error: {message}"));
    failure::exit_after(flushed, exit_code)
}

/// A token is its name, or its string with or without the quotes, in any case.
fn read_tokens(text: &str, symbols: &Symbols) -> Result<Vec<(i32, Span)>, ParseError> {
    if u32::try_from(text.len()).is_err() {
        return Err(ParseError::new(
            "",
            Span::new(0, 0),
            "the input is 4 GiB or more",
        ));
    }
    let values = symbols.inputs.by_name();
    let mut tokens: Vec<(i32, Span)> = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let quoted_length = rest.strip_prefix('\'').and_then(|inside| {
            let end = inside.find(['\'', '\n'])?;
            inside[end..].starts_with('\'').then_some(end + 2)
        });
        let length = quoted_length.or_else(|| rest.find(char::is_whitespace));
        let (word, after) = rest.split_at(length.unwrap_or(rest.len()));
        let span = Span::new(text.len() - rest.len(), text.len() - after.len());
        let key = word.to_lowercase();
        let Some(&value) = values.get(&key).or_else(|| values.get(&format!("'{key}'"))) else {
            let names = symbols
                .inputs
                .constants
                .iter()
                .map(|token| token.name.as_str());
            let hint = did_you_mean(word, names);
            let hint =
                hint.unwrap_or("write the tokens' names, with whitespace between them".into());
            let shown: String = word.chars().take(60).collect();
            return Err(ParseError::new(
                text,
                span,
                format!("`{shown}` is not an input token; {hint}"),
            ));
        };
        tokens.push((value, span));
        rest = after.trim_start();
    }
    Ok(tokens)
}

struct Streams<'s> {
    symbols: &'s Symbols,
    inputs: BTreeMap<i32, &'s Constant>,
    outputs: BTreeMap<i32, &'s Constant>,
    signals: BTreeMap<i32, &'s Constant>,
    name: &'s str,
    text: &'s str,
    tokens: &'s [(i32, Span)],
    next: usize,
    message_count: usize,
    out: &'s mut Output,
    written: io::Result<()>,
}

impl Streams<'_> {
    fn say(&mut self, message: impl FnOnce(&Self) -> String) {
        self.message_count += 1;
        if self.message_count <= MAX_MESSAGES {
            // On a terminal, the message then stands among the tokens. A failure recurs in `emit`.
            let _ = self.out.flush();
            terminal::say(&message(self));
        }
    }

    /// The next token's place, or that just after the last.
    fn place(&self) -> Span {
        let end = self.text.trim_end().len();
        self.tokens
            .get(self.next)
            .map_or(Span::new(end, end), |&(_, span)| span)
    }
}

fn name_of(names: &BTreeMap<i32, &Constant>, value: i32) -> String {
    names
        .get(&value)
        .map_or_else(|| value.to_string(), |constant| constant.name.clone())
}

impl Host for Streams<'_> {
    type Stop = Fatal;

    fn peek(&mut self) -> Result<Option<i32>, Fatal> {
        Ok(self.tokens.get(self.next).map(|&(value, _)| value))
    }

    fn accept(&mut self) -> Result<(), Fatal> {
        self.next += 1;
        Ok(())
    }

    fn emit(&mut self, token: i32) -> Result<(), Fatal> {
        self.written = writeln!(self.out, "{}", name_of(&self.outputs, token));
        self.written
            .as_ref()
            .copied()
            .map_err(|error| Fatal(error.to_string()))
    }

    fn error(&mut self, signal: i32) -> Result<(), Fatal> {
        self.say(|this| {
            ParseError::new(this.text, this.place(), name_of(&this.signals, signal))
                .report(this.name)
        });
        Ok(())
    }

    fn operate(&mut self, operation: i32, _parameter: i32) -> Result<Option<i32>, Fatal> {
        let known = self
            .symbols
            .operations()
            .find(|known| known.value == operation);
        known.map_or(Ok(None), |known| {
            Err(Fatal(format!(
                "the operation `{}` has no implementation here; to give it one in Rust, \
                 build the program with `llpt_gen::build()`",
                known.name
            )))
        })
    }

    fn insert(&mut self, token: i32) -> Result<(), Fatal> {
        self.say(|this| {
            format!(
                "note: the repair inserts `{}`",
                name_of(&this.inputs, token)
            )
        });
        Ok(())
    }

    fn skip(&mut self) -> Result<(), Fatal> {
        self.say(|this| {
            format!(
                "note: the repair drops `{}`",
                &this.text[this.place().range()]
            )
        });
        self.accept()
    }
}
