//! The tokens of a yacc file, up to its second `%%`.

use llpt_gen::tools::diagnostic::Code;
use llpt_gen::tools::source::{Place, Source};
use llpt_gen::tools::syntax::describe_stray;

use super::c;
use crate::import::{Fallible, fail};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Name,
    Number(u32),
    /// In single quotes, with its escapes undone.
    Character(String),
    /// In double quotes, likewise.
    String(String),
    Directive,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Reference(String),
    /// `{ … }`.
    Code,
    /// `%?{ … }`.
    Predicate,
    /// `%{ … %}`.
    Prologue,
    Colon,
    Bar,
    Semicolon,
    /// The first `%%`.
    Divider,
    /// The second `%%`, or the end of the file.
    End,
}

pub struct Token {
    pub kind: Kind,
    pub place: Place,
    /// The lines of the comments above it, and of those after it on its line.
    pub comments: Vec<String>,
}

/// All tokens, the last of which is `End`.
pub fn tokens(source: &Source) -> Fallible<Vec<Token>> {
    let text: &str = source.text();
    let mut tokens: Vec<Token> = Vec::new();
    let mut comments: Vec<String> = Vec::new();
    let (mut at, mut is_in_rules, mut is_new_line): (usize, bool, bool) = (0, false, true);
    loop {
        let rest: &str = &text[at..];
        // Old yaccs take commas between names, and `=` before an action or a file's name.
        if rest.starts_with([' ', '\t', '\n', '\r', '\x0b', '\x0c', ',', '=']) {
            is_new_line |= rest.starts_with('\n');
            at += 1;
        } else if is_new_line && rest.starts_with("#line") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(length) = c::comment_length(text, at)? {
            let lines = comment_lines(&rest[..length]);
            match tokens.last_mut() {
                Some(last) if !is_new_line => last.comments.extend(lines),
                _ => comments.extend(lines),
            }
            at += length;
        } else {
            let (kind, length) = match token(text, at)? {
                (Kind::Divider, length) if is_in_rules => (Kind::End, length),
                other => other,
            };
            let is_end = kind == Kind::End;
            is_in_rules |= kind == Kind::Divider;
            // The end is shown where the text stops, not on a blank line after it.
            let start = if length == 0 {
                text.trim_end().len()
            } else {
                at
            };
            tokens.push(Token {
                kind,
                place: Place::new(start, start + length),
                comments: std::mem::take(&mut comments),
            });
            if is_end {
                return Ok(tokens);
            }
            (at, is_new_line) = (at + length, false);
        }
    }
}

/// The text of a comment, without its frame of stars.
fn comment_lines(comment: &str) -> Vec<String> {
    let body: &str = comment.strip_prefix("/*").map_or_else(
        || comment.trim_start_matches('/'),
        |block| block.trim_end_matches('/').trim_end_matches('*'),
    );
    let unframed = |line: &str| {
        line.trim()
            .trim_start_matches('*')
            .trim()
            .replace('\t', " ")
    };
    let text: String = body
        .lines()
        .map(unframed)
        .collect::<Vec<String>>()
        .join("\n");
    match text.trim() {
        // `%empty` says that.
        text if matches!(&*text.to_lowercase(), "empty" | "nothing") => Vec::new(),
        text => text.lines().map(String::from).collect(),
    }
}

fn name_length(text: &str) -> usize {
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.-".contains(byte);
    text.bytes().take_while(is_part).count()
}

/// The token at `at`, and its length.
fn token(text: &str, at: usize) -> Fallible<(Kind, usize)> {
    let rest: &str = &text[at..];
    let Some(first) = rest.chars().next() else {
        return Ok((Kind::End, 0));
    };
    let opener = Place::new(at, at + 1);
    Ok(match first {
        ':' => (Kind::Colon, 1),
        '|' => (Kind::Bar, 1),
        ';' => (Kind::Semicolon, 1),
        '{' => (Kind::Code, c::block_length(text, at)?),
        '"' => c::literal(text, at).map(|(text, length)| (Kind::String(text), length))?,
        '\'' => c::literal(text, at).map(|(text, length)| (Kind::Character(text), length))?,
        // An alias that Bison translates.
        '_' if rest.starts_with("_(\"") => {
            let (alias, length) = c::literal(text, at + 2)?;
            if !rest[2 + length..].starts_with(')') {
                return fail(
                    Code::Syntax,
                    opener,
                    "this `_(` is never closed",
                    "add the `)`",
                );
            }
            (Kind::String(alias), length + 3)
        }
        '<' => match tag_length(rest) {
            Some(length) => (Kind::Tag, length),
            None => {
                return fail(
                    Code::Syntax,
                    opener,
                    "this type is never closed",
                    "add the `>`",
                );
            }
        },
        '[' => match rest[1..].split_once(']') {
            Some((name, _)) if name_length(name.trim()) == name.trim().len().max(1) => {
                (Kind::Reference(name.trim().into()), name.len() + 2)
            }
            _ => {
                let help = "brackets name the symbol before them, as in `exp[left]`";
                return fail(
                    Code::Syntax,
                    opener,
                    "expected a name and `]` after this",
                    help,
                );
            }
        },
        '%' if rest.starts_with("%%") => (Kind::Divider, 2),
        '%' if rest.starts_with("%{") => (Kind::Prologue, c::block_length(text, at)?),
        '%' if rest.starts_with("%?") && rest[2..].trim_start().starts_with('{') => {
            let gap: usize = rest.len() - rest[2..].trim_start().len();
            (Kind::Predicate, gap + c::block_length(text, at + gap)?)
        }
        '%' if name_length(&rest[1..]) > 0 => (Kind::Directive, 1 + name_length(&rest[1..])),
        '0'..='9' => {
            let digits: &str = &rest[..name_length(rest)];
            let number = match digits.to_lowercase().strip_prefix("0x") {
                Some(hex) => u32::from_str_radix(hex, 16),
                None => digits.parse(),
            };
            let Ok(number) = number else {
                let (place, help) = (
                    Place::new(at, at + digits.len()),
                    "begin a name with a letter",
                );
                return fail(Code::Syntax, place, "this is no number of 32 bits", help);
            };
            (Kind::Number(number), digits.len())
        }
        _ if first != '-' && name_length(rest) > 0 => (Kind::Name, name_length(rest)),
        _ if first.is_alphanumeric() => {
            let place = Place::new(at, at + first.len_utf8());
            let help = "a name has ASCII letters, digits, `_`, `.` and `-`; text goes in quotes";
            return fail(Code::Syntax, place, format!("unexpected `{first}`"), help);
        }
        _ => return Err(Box::new(describe_stray(first, at))),
    })
}

/// The types of C++ nest, and may have `->`.
fn tag_length(text: &str) -> Option<usize> {
    let mut depth: usize = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if text[..offset].ends_with('-') => {}
            b'>' if depth == 1 => return Some(offset + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    None
}
