//! The syntax of Lua 5.4.

mod brackets;
mod checks;
mod jumps;
mod literals;

use llpt_runtime::{Arena, Options, ParseError, Span};

llpt_runtime::include_grammar!(pub mod syntax, "lua.llpt");

/// A place, and what is wrong there.
type Mistake = (Span, String);

/// All that is wrong with `text`, in order.
pub fn errors(text: &str) -> Vec<ParseError> {
    let arena = Arena::new();
    let options: Options = Options::new().recover(true).keep_skipped(true);
    let parsed = syntax::detailed::parse(&arena, text, options);
    let mut mistakes: Vec<Mistake> = match parsed.tree() {
        // A repair is a guess, so the tree's scopes may not be those that were meant.
        Some(chunk) if parsed.errors().is_empty() => checks::mistakes(text, chunk),
        _ => Vec::new(),
    };
    if let Some(last) = parsed.skipped().last()
        && last.strip_prefix("--").is_some_and(brackets::is_unclosed)
    {
        mistakes.push((last.span(), "this long comment is never closed".into()));
    }
    mistakes.sort_by_key(|(span, _)| span.start());
    let own = mistakes
        .into_iter()
        .map(|(span, message)| parsed.error_at(span, message));
    let own: Vec<ParseError> = own.collect();
    let syntax_errors: Vec<ParseError> = parsed.into_result().err().unwrap_or_default();
    syntax_errors.into_iter().chain(own).collect()
}
