//! Scanning functions, for what no pattern can say.

/// The long bracket that `text` begins with, such as `[==[ … ]==]`: its length, and whether it is closed.
///
/// One that is never closed takes all the rest, so that the rest is searched only once.
fn long_bracket(text: &str) -> Option<(usize, bool)> {
    let after: &str = text.strip_prefix('[')?;
    let level: usize = after.len() - after.trim_start_matches('=').len();
    let content: &str = after[level..].strip_prefix('[')?;
    let closer: String = format!("]{}]", &after[..level]);
    Some(match content.find(&closer) {
        Some(length) => (length + 2 * closer.len(), true),
        None => (text.len(), false),
    })
}

/// Whether `text` begins with a long bracket that is never closed.
pub fn is_unclosed(text: &str) -> bool {
    matches!(long_bracket(text), Some((_, false)))
}

pub fn string(text: &str, at: usize) -> Option<usize> {
    long_bracket(&text[at..]).map(|(length, _)| at + length)
}

pub fn comment(text: &str, at: usize) -> Option<usize> {
    text[at..].starts_with("--").then(|| string(text, at + 2))?
}

/// A first line that begins with `#`, as `#!/usr/bin/lua` does.
pub fn first_line(text: &str, at: usize) -> Option<usize> {
    (matches!(&text[..at], "" | "\u{feff}") && text[at..].starts_with('#'))
        .then(|| text.find('\n').unwrap_or(text.len()))
}
