//! Finds embedded Rust and its tokens, by Rust's own lexical rules.

use super::{RustCode, RustKind, RustToken, closing_bracket};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Place, Source};
use unicode_ident::{is_xid_continue, is_xid_start};

/// Where a piece of Rust ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    /// The `}` that matches the `{` just before it.
    Brace,
    /// `%}`.
    PercentBrace,
    EndOfLine,
    EndOfFile,
}

/// Reads the Rust after `opener`. The result's place runs from `opener` past the terminator.
pub fn read(source: &Source, opener: Place, until: Until) -> Result<RustCode, Box<Diagnostic>> {
    let text = source.text();
    let mut tokens: Vec<RustToken> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut at = opener.end;
    loop {
        let start = skip_trivia(text, at, until == Until::EndOfLine && open.is_empty())?;
        let rest = &text[start..];
        let terminator = match until {
            _ if !open.is_empty() => None,
            Until::Brace => rest.starts_with('}').then_some(1),
            Until::PercentBrace => rest.starts_with("%}").then_some(2),
            Until::EndOfLine => (rest.is_empty() || rest.starts_with('\n')).then_some(0),
            Until::EndOfFile => rest.is_empty().then_some(0),
        };
        if let Some(length) = terminator {
            leave_macros_alone(&mut tokens);
            return Ok(RustCode {
                tokens,
                trailing: text[at..start].to_string(),
                place: Place::new(opener.start, start + length),
            });
        }
        if rest.is_empty() || (until == Until::PercentBrace && rest.starts_with("%}")) {
            let place = open.last().map_or(opener, |&index| tokens[index].place);
            let message = format!("this `{}` is never closed", source.at(place));
            return Err(error(
                place,
                message,
                "add the closing bracket, or look for a quote that hides it",
            ));
        }
        let (kind, end) = token_at(text, start)?;
        let token = RustToken {
            kind,
            text: text[start..end].to_string(),
            leading: text[at..start].to_string(),
            place: Place::new(start, end),
        };
        match kind {
            RustKind::Open => open.push(tokens.len()),
            RustKind::Close => check_match(open.pop().map(|index| &tokens[index]), &token)?,
            _ => {}
        }
        tokens.push(token);
        at = end;
    }
}

/// Reads identifiers joined by `::`, the first of which is at `start`.
pub fn read_path(source: &Source, start: usize) -> RustCode {
    let mut tokens: Vec<RustToken> = Vec::new();
    let mut at = start;
    loop {
        let rest = &source.text()[at..];
        let (kind, length) = match tokens.len() % 3 {
            0 => (RustKind::Identifier, raw_identifier_length(rest)),
            1 if rest
                .strip_prefix("::")
                .is_none_or(|next| identifier_length(next) == 0) =>
            {
                return RustCode::from_tokens(&tokens);
            }
            _ => (RustKind::Punctuation, 1),
        };
        let (text, place) = (rest[..length].to_string(), Place::new(at, at + length));
        tokens.push(RustToken {
            kind,
            text,
            leading: String::new(),
            place,
        });
        at += length;
    }
}

fn check_match(open: Option<&RustToken>, close: &RustToken) -> Result<(), Box<Diagnostic>> {
    let Some(open) = open else {
        return Err(error(
            close.place,
            format!("this `{}` closes nothing", close.text),
            "remove it, or open it",
        ));
    };
    if matches!(
        (open.text.as_str(), close.text.as_str()),
        ("(", ")") | ("[", "]") | ("{", "}")
    ) {
        return Ok(());
    }
    let message = format!("this `{}` is closed by `{}`", open.text, close.text);
    Err(Box::new(
        error(open.place, message, "close it first").related(close.place, "closed here"),
    ))
}

/// The `$` in a macro's definition is the macro's own.
fn leave_macros_alone(tokens: &mut [RustToken]) {
    let mut index = 0;
    while index + 3 < tokens.len() {
        if tokens[index].is("macro_rules") && tokens[index + 1].is("!") {
            let end = closing_bracket(tokens, index + 3);
            for token in tokens[index..end]
                .iter_mut()
                .filter(|token| token.kind == RustKind::Reference)
            {
                token.kind = RustKind::Literal;
            }
            index = end;
        }
        index += 1;
    }
}

fn skip_trivia(
    text: &str,
    mut at: usize,
    stops_at_line_end: bool,
) -> Result<usize, Box<Diagnostic>> {
    loop {
        let rest = &text[at..];
        at += match rest.chars().next() {
            Some('\n') if stops_at_line_end => return Ok(at),
            Some(blank @ (' ' | '\t'..='\r')) => blank.len_utf8(),
            _ if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            _ if rest.starts_with("/*") => nested_comment_length(rest).ok_or_else(|| {
                error(
                    Place::new(at, at + 2),
                    "this comment is never closed",
                    "end it with `*/`; in Rust, comments nest",
                )
            })?,
            _ => return Ok(at),
        };
    }
}

fn nested_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The length of the identifier that `text` begins with, which may be 0.
pub fn identifier_length(text: &str) -> usize {
    if !text.starts_with(|first| first == '_' || is_xid_start(first)) {
        return 0;
    }
    text.find(|letter| !is_xid_continue(letter))
        .unwrap_or(text.len())
}

fn raw_identifier_length(text: &str) -> usize {
    match text.strip_prefix("r#").map(identifier_length) {
        Some(length) if length > 0 => 2 + length,
        _ => identifier_length(text),
    }
}

/// The length of the quoted text that `text` begins with, where `\` escapes a character.
pub fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

fn token_at(text: &str, start: usize) -> Result<(RustKind, usize), Box<Diagnostic>> {
    let rest = &text[start..];
    let unclosed = || {
        error(
            Place::new(start, start + 1),
            "this quote is never closed",
            "add the closing quote",
        )
    };
    let mut characters = rest.chars();
    let first = characters.next().unwrap_or(' ');
    let after_first = characters.as_str();
    let word = raw_identifier_length(rest);
    let (kind, length) = match first {
        '(' | '[' | '{' => (RustKind::Open, 1),
        ')' | ']' | '}' => (RustKind::Close, 1),
        '"' => (RustKind::Literal, quoted_length(rest).ok_or_else(unclosed)?),
        '\'' => match identifier_length(after_first) {
            name if name > 0 && !after_first[name..].starts_with('\'') => {
                (RustKind::Lifetime, 1 + name)
            }
            _ => {
                let length = quoted_length(rest).filter(|&length| !rest[..length].contains('\n'));
                (RustKind::Literal, length.ok_or_else(unclosed)?)
            }
        },
        '$' => match reference_length(after_first) {
            0 => (RustKind::Punctuation, 1),
            length => (RustKind::Reference, 1 + length),
        },
        '0'..='9' => (
            RustKind::Literal,
            rest.find(|digit| !is_xid_continue(digit))
                .unwrap_or(rest.len()),
        ),
        _ if matches!(&rest[..word], "r" | "br" | "cr")
            && rest[word..].trim_start_matches('#').starts_with('"') =>
        {
            (
                RustKind::Literal,
                word + raw_string_length(&rest[word..]).ok_or_else(unclosed)?,
            )
        }
        _ if word > 0 => (RustKind::Identifier, word),
        _ if first.is_ascii_punctuation() => (RustKind::Punctuation, 1),
        _ => return Err(Box::new(super::super::describe_stray(first, start))),
    };
    Ok((kind, start + length))
}

/// `text` begins with the `#`s, or with the quote.
fn raw_string_length(text: &str) -> Option<usize> {
    let hashes = text.find('"')?;
    let terminator = format!("\"{}", &text[..hashes]);
    Some(hashes + 1 + text[hashes + 1..].find(&terminator)? + terminator.len())
}

/// `text` follows a `$`.
fn reference_length(text: &str) -> usize {
    let digits = |number: &str| number.bytes().take_while(u8::is_ascii_digit).count();
    let name = match text.chars().next() {
        Some('$') => return 1,
        Some('"') => quoted_length(text).unwrap_or(0),
        // No child has such a name, so yacc's `$1` is reported with the names that there are.
        Some('0'..='9') => digits(text),
        _ => raw_identifier_length(text),
    };
    match text[name..].strip_prefix('#').map(digits) {
        Some(digits) if name > 0 && digits > 0 => name + 1 + digits,
        _ => name,
    }
}

fn error(place: Place, message: impl Into<String>, help: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::Syntax, place, message, help))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block(text: &str) -> RustCode {
        read(&Source::new("test", text), Place::new(0, 1), Until::Brace).unwrap()
    }

    #[test]
    fn braces_in_literals_and_comments_do_not_count() {
        let text = r####"{ '}' b'}' '\'' "\"}" r##"}"#}"## br"\" /* /* } */ } */ 'a: { &'a x } // }
        }"####;
        assert_eq!(block(&format!("{text} rest }}")).place.end, text.len());
    }

    #[test]
    fn references_are_found_outside_strings_comments_and_macros() {
        let code = block(
            r##"{ $a#2.f($$, $"\"+"#3, "$no") /* $no */ macro_rules! m { ($no:tt) => { $no } } $r#type }"##,
        );
        let references = code
            .tokens
            .iter()
            .filter(|token| token.kind == RustKind::Reference);
        let references: Vec<&str> = references.map(|token| token.text.as_str()).collect();
        assert_eq!(references, ["$a#2", "$$", r##"$"\"+"#3"##, "$r#type"]);
    }
}
