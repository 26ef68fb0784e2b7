//! Standard output for results, standard error for messages, and colour on both.

use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use clap::ValueEnum;

const ERROR: Style = AnsiColor::BrightRed.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const NOTE: Style = AnsiColor::BrightGreen.on_default().bold();
const MARGIN: Style = AnsiColor::BrightBlue.on_default().bold();
const BOLD: Style = Style::new().bold();

#[derive(Clone, Copy, ValueEnum)]
pub enum Colour {
    Auto,
    Always,
    Never,
}

impl Colour {
    pub fn apply(self) {
        match self {
            Self::Auto => ColorChoice::Auto,
            Self::Always => ColorChoice::Always,
            Self::Never => ColorChoice::Never,
        }
        .write_global();
    }
}

/// Standard output, buffered. With no colour, every byte passes unchanged.
pub struct Output {
    writer: BufWriter<Box<dyn Write>>,
    has_colour: bool,
}

impl Output {
    pub fn new() -> Self {
        let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let stream: Box<dyn Write> = if has_colour {
            Box::new(AutoStream::always(io::stdout()))
        } else {
            Box::new(io::stdout())
        };
        Self {
            writer: BufWriter::with_capacity(1 << 16, stream),
            has_colour,
        }
    }

    /// `style`, or the plain one where there is to be no colour.
    pub fn style(&self, style: Style) -> Style {
        if self.has_colour { style } else { Style::new() }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

pub fn messages_have_colour() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

/// Writes a message in rustc's layout to standard error, and ends its line.
pub fn say(message: &str) {
    // Messages quote files and their names, which must not steer the terminal.
    let message = message.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    if messages_have_colour() {
        relay(&paint(&message));
    } else {
        relay(&format!("{message}\n"));
    }
}

/// Writes text that may have its own colours to standard error.
pub fn relay(text: &str) {
    // If standard error is closed, there is nowhere to say so.
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn paint(message: &str) -> String {
    let mut painted = String::new();
    let mut level = ERROR;
    for line in message.split('\n') {
        let heading = [("error", ERROR), ("warning", WARNING), ("note", NOTE)]
            .into_iter()
            .find(|(word, _)| {
                line.strip_prefix(word)
                    .is_some_and(|rest| rest.starts_with([':', '[']))
            });
        let parts: [(Style, &str); 2] = match heading.zip(line.find(':')) {
            Some(((_, style), colon)) => {
                level = style;
                [(style, &line[..colon]), (BOLD, &line[colon..])]
            }
            None => split_margin(line, level),
        };
        for (style, text) in parts {
            let _ = write!(painted, "{style}{text}{style:#}");
        }
        painted.push('\n');
    }
    painted
}

fn split_margin(line: &str, level: Style) -> [(Style, &str); 2] {
    let rest = line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit());
    let mark = ["-->", "|", "= note:", "= help:"]
        .into_iter()
        .find(|mark| rest.starts_with(mark));
    let (margin, text) = line.split_at(mark.map_or(0, |mark| line.len() - rest.len() + mark.len()));
    let is_caret = margin.trim() == "|" && text.trim_start().starts_with('^');
    [
        (
            if margin.is_empty() {
                Style::new()
            } else {
                MARGIN
            },
            margin,
        ),
        (if is_caret { level } else { Style::new() }, text),
    ]
}
