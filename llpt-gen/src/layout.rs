//! Lists and comments broken into lines, and other small pieces of generated text.

use std::fmt::Display;

use indexmap::IndexSet;

use crate::lists::CollectVec;
use crate::names::comment_text;

const LINE_WIDTH: usize = 100;

/// The items with `separator` between them, with each line after the first indented.
pub fn wrapped(
    items: impl IntoIterator<Item = impl Display>,
    separator: &str,
    indent: usize,
) -> String {
    let mut lines = Lines {
        text: String::new(),
        column: indent,
        separator,
        indent,
    };
    for item in items {
        lines.push(&item.to_string());
    }
    lines.text
}

struct Lines<'l> {
    text: String,
    column: usize,
    separator: &'l str,
    indent: usize,
}

impl Lines<'_> {
    fn push(&mut self, item: &str) {
        if !self.text.is_empty() {
            self.text.push_str(self.separator);
            self.column += self.separator.len();
            if self.column + item.len() > LINE_WIDTH {
                self.text.truncate(self.text.trim_end().len());
                self.text.push('\n');
                self.text.push_str(&" ".repeat(self.indent));
                self.column = self.indent;
            }
        }
        self.column += item.len();
        self.text.push_str(item);
    }
}

/// `text` for a comment, cut to about a line.
pub fn summary(text: &str) -> String {
    let text = comment_text(text);
    match text.char_indices().nth(LINE_WIDTH - 12) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// The user's doc lines, each with the space that follows `///`.
pub fn doc_lines(lines: &[String]) -> Vec<String> {
    let with_space = |line: &String| {
        format!(" {}", comment_text(&line.replace('\t', "    ")))
            .trim_end()
            .to_string()
    };
    lines.iter().map(with_space).collect_vec()
}

/// Gives out names, each once: a repeat gets a number.
#[derive(Default)]
pub struct Namer(IndexSet<String>);

impl Namer {
    pub fn unique(&mut self, name: &str, separator: &str) -> String {
        let mut candidates = std::iter::once(name.to_string())
            .chain((2..).map(|number| format!("{name}{separator}{number}")));
        let free = candidates
            .find(|candidate| !self.0.contains(candidate))
            .unwrap_or_default();
        self.0.insert(free.clone());
        free
    }
}

/// `field`, or `field: value` where they differ.
pub fn field_entry(field: &str, value: &str) -> String {
    if field == value {
        field.to_string()
    } else {
        format!("{field}: {value}")
    }
}

/// A tuple, or a tuple type or pattern, that has no parts or several.
pub fn tuple(parts: impl IntoIterator<Item = String>) -> String {
    format!("({})", parts.into_iter().collect_vec().join(", "))
}
