//! From a failed rule to a [`ParseError`].

use alloc::format;
use alloc::string::{String, ToString};
use core::ops::Range;

use super::Input;
use super::expected::{Entry, Wanted};
use super::stop::Fault;
use crate::scanner::syntax_error::{END_OF_INPUT, MAX_QUOTED, expected_names, quote};
use crate::{ParseError, Span};

/// The syntax error for `entries`, which share a position and are at least one.
#[cold]
pub fn mismatch(input: &impl Input, entries: &[Entry], is_cut_short: bool) -> ParseError {
    let (at, last_end) = entries
        .last()
        .map_or((0, 0), |last| (last.at, last.last_end));
    let found_end = input.found_end(at);
    let span = input.span(found_end.map_or(last_end..last_end, |end| at..end));
    syntax_error(
        input.source(),
        span,
        entries,
        found_end.is_none(),
        is_cut_short,
    )
}

/// The error for `fault`, which stands at `fallback` if it has no place of its own.
#[cold]
pub fn fault(input: &impl Input, fallback: Range<usize>, fault: Fault) -> ParseError {
    let span = input.span(fault.place.unwrap_or(fallback));
    ParseError::new(&as_text(input.source(), span), span, fault.cause)
        .incomplete_if(fault.is_incomplete)
}

fn syntax_error(
    source: &[u8],
    span: Span,
    entries: &[Entry],
    is_at_end: bool,
    is_cut_short: bool,
) -> ParseError {
    let name = |entry: &Entry| match &entry.wanted {
        Wanted::Nothing | Wanted::End => None,
        Wanted::Literal(literal) => Some(quote_bytes(literal)),
        Wanted::Name(name) => Some(name.to_string()),
        Wanted::Text(text) => Some(text.clone()),
    };
    let expects_end = entries.iter().any(|entry| entry.wanted == Wanted::End);
    let names = expected_names(entries.iter().filter_map(name).collect(), expects_end);
    let found = match source.get(span.range()) {
        _ if is_at_end => END_OF_INPUT.into(),
        None | Some([]) => "a token with no text".into(),
        Some(found) => quote_bytes(found),
    };
    let text = as_text(source, span);
    ParseError::syntax(&text, span, names, &found, is_at_end || is_cut_short)
}

pub fn quote_bytes(bytes: &[u8]) -> String {
    match core::str::from_utf8(bytes) {
        Ok(text) => quote(text),
        Err(_) if bytes.len() > MAX_QUOTED => format!("'{}…'", bytes[..MAX_QUOTED].escape_ascii()),
        Err(_) => format!("'{}'", bytes.escape_ascii()),
    }
}

/// `source` at its own length, with a control character for each byte that is not UTF-8 or
/// belongs to a character that `span` starts inside. Offsets stay valid, and such a byte is a column.
fn as_text(source: &[u8], span: Span) -> String {
    let (before, after) = source.split_at(span.start().min(source.len()));
    let mut text = String::with_capacity(source.len());
    for chunk in before.utf8_chunks().chain(after.utf8_chunks()) {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|_| '\u{1a}'));
    }
    text
}
