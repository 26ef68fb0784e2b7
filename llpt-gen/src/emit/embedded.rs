//! Writes embedded Rust back out, and keeps track of where it came from.
//!
//! Each token is written after a mark, `\0start end length\0`. A grammar holds no NUL, so the marks
//! pass safely through the templates, and are then turned into line comments and a source map.

use std::fmt::Write;
use std::ops::Range;

use crate::lists::CollectVec;
use crate::names::comment_text;
use crate::source::{Place, Source};
use crate::syntax::rust::{RustCode, RustKind, RustToken};

/// rustc cuts lines at 140 columns, which would take the `file:line` off their end.
const MAX_WIDTH: usize = 120;

/// A token of embedded Rust in a generated file.
#[derive(Clone, PartialEq, Eq)]
pub struct Origin {
    pub generated: Range<usize>,
    pub written: Place,
}

/// How many modules below the user's own the code is put.
#[derive(Clone, Copy)]
pub struct Depth(pub usize);

impl Depth {
    /// Beside the `%{ %}` items.
    pub const EMBEDDED: Self = Self(1);
}

/// The tokens on one line, without comments.
pub fn inline(code: &RustCode, depth: Depth) -> String {
    let mut text = String::new();
    for (token, marked) in code.tokens.iter().zip(marked_tokens(code, depth)) {
        if !text.is_empty() && !token.leading.is_empty() {
            text.push(' ');
        }
        text.push_str(&marked);
    }
    text
}

/// [`block`] for the inside of a block that may have our statements before it.
pub fn body(code: &RustCode, indent: usize) -> String {
    if code.split_inner_attributes().0.is_empty() {
        return block(code, indent);
    }
    let (inner, margin) = (indent + 4, "");
    let statements = block(code, inner);
    format!("{{\n{margin:inner$}{statements}\n{margin:indent$}}}")
}

/// The code with its comments and line breaks, and each line after the first moved to `indent`.
/// It may end in a line comment, so the template must end the line.
pub fn block(code: &RustCode, indent: usize) -> String {
    let gaps = || {
        code.tokens
            .iter()
            .map(|token| token.leading.as_str())
            .chain([code.trailing.trim_end()])
    };
    let margin_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let token_lines = code
        .tokens
        .iter()
        .filter_map(|token| Some(token.leading.rsplit_once('\n')?.1));
    let common_margin = token_lines.map(margin_of).min().unwrap_or(0);

    let mut text = String::new();
    for (gap, token) in gaps().zip(
        marked_tokens(code, Depth::EMBEDDED)
            .into_iter()
            .chain([String::new()]),
    ) {
        let gap = if text.is_empty() {
            // What an inner doc comment was written in is not what it stands in here.
            &gap.trim_start().replace("//!", "//").replace("/*!", "/* ")
        } else {
            gap
        };
        for (index, line) in gap.split('\n').enumerate() {
            if index > 0 {
                text.truncate(text.trim_end_matches([' ', '\t']).len());
                text.push('\n');
                text.extend(std::iter::repeat_n(' ', indent));
            }
            text.push_str(
                &line[if index > 0 {
                    margin_of(line).min(common_margin)
                } else {
                    0
                }..],
            );
        }
        text.push_str(&token);
    }
    if code.tokens.is_empty() {
        // An empty body can have the wrong type too.
        text.insert_str(0, &format!("\0{} {} 0\0", code.place.start, code.place.end));
    }
    text
}

/// Each token after its mark. A `super` that leaves the user's module also leaves ours.
fn marked_tokens(code: &RustCode, Depth(depth): Depth) -> Vec<String> {
    let tokens = &code.tokens;
    let is = |index: usize, back: usize, text: &str| {
        index
            .checked_sub(back)
            .and_then(|index| tokens.get(index))
            .is_some_and(|token| token.is(text))
    };
    // For each open bracket, the number of inline modules that it is in.
    let mut modules: Vec<usize> = Vec::new();
    let mut supers = 0;
    let marked = |(index, token): (usize, &RustToken)| {
        let inside = modules.last().copied().unwrap_or(0);
        match token.kind {
            RustKind::Open => {
                modules.push(inside + usize::from(token.is("{") && is(index, 2, "mod")))
            }
            RustKind::Close => _ = modules.pop(),
            _ => {}
        }
        supers = if token.is("super") {
            supers + 1
        } else if token.is(":") && (is(index, 1, "super") || is(index, 2, "super")) {
            supers
        } else {
            0
        };
        let mut text = token.text.clone();
        if token.is("super") && supers == inside + 1 {
            let is_visibility = is(index, 1, "(") && is(index, 2, "pub");
            text = format!(
                "{}super{}",
                if is_visibility { "in " } else { "" },
                "::super".repeat(depth)
            );
        }
        format!(
            "\0{} {} {}\0{text}",
            token.place.start,
            token.place.end,
            text.len()
        )
    };
    tokens.iter().enumerate().map(marked).collect_vec()
}

/// Takes the marks out, and ends each line that had one with the `file:line` of its first.
/// rustc quotes the line in its messages, and so shows where to look.
pub fn resolve_marks(marked: &str, source: &Source) -> (String, Vec<Origin>) {
    let file = comment_text(source.name()).replace('*', "_");
    let mut text = String::with_capacity(marked.len());
    let mut origins: Vec<Origin> = Vec::new();
    let mut line: Option<usize> = None;
    let mut parts = marked.split('\0');
    let mut rest = parts.next().unwrap_or("");
    loop {
        if let (Some(number), Some((end_of_line, after))) = (line, rest.split_once('\n')) {
            // Writing to a `String` cannot fail.
            let _ = writeln!(text, "{end_of_line} // {file}:{number}");
            (line, rest) = (None, after);
        }
        text.push_str(rest);
        let (Some(mark), Some(after)) = (parts.next(), parts.next()) else {
            return (text + "\n", origins);
        };
        let numbers: Vec<usize> = mark
            .split(' ')
            .filter_map(|number| number.parse().ok())
            .collect_vec();
        let (written, (token, after)) = (
            Place::new(numbers[0], numbers[1]),
            after.split_at(numbers[2]),
        );
        if let Some(number) = line
            && rest.ends_with(' ')
            && let Some(so_far) = text.rsplit('\n').next()
            && so_far.len() + token.len() + file.len() + " // :1000".len() > MAX_WIDTH
        {
            let margin = so_far.len() - so_far.trim_start().len();
            let _ = write!(text, "// {file}:{number}\n{:margin$}", "");
            line = None;
        }
        origins.push(Origin {
            generated: text.len()..text.len() + token.len(),
            written,
        });
        text.push_str(token);
        let last_line = source.line(written.end.saturating_sub(1));
        line = if token.contains('\n') {
            Some(last_line)
        } else {
            line.or(Some(last_line))
        };
        rest = after;
    }
}
