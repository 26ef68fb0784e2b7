//! The changes to a text and a stack by which a parse goes on.

use alloc::format;
use alloc::string::String;

use crate::scanner::Scan;
use crate::scanner::syntax_error::quote;

/// How many edits a message lists.
const MAX_DESCRIBED: usize = 6;

/// One step of a recovery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Reads a token as usual.
    Keep,
    /// Gives the parser a terminal as if it had been read.
    Insert(u32),
    /// Skips the text between two offsets.
    Delete(usize, usize),
    /// Puts a terminal on the stack, whatever the state.
    Push(u32),
    /// Reduces by a production, whatever the state.
    Reduce(u32),
}

impl Edit {
    /// Whether it is made before anything that the state would do.
    pub fn is_forced(&self) -> bool {
        matches!(self, Self::Push(_) | Self::Reduce(_))
    }
}

/// Such as `inserted ')'` or `deleted '@', inserted NAME`.
pub fn describe(scan: Scan<'_>, plan: &[Edit]) -> String {
    let mut parts = plan.iter().filter_map(|edit| match *edit {
        Edit::Insert(terminal) | Edit::Push(terminal) => Some((
            "inserted",
            String::from(scan.lexicon.terminals[terminal as usize].name),
        )),
        Edit::Delete(start, end) => Some(("deleted", quote(&scan.text[start..end]))),
        Edit::Keep | Edit::Reduce(_) => None,
    });
    let mut description = String::new();
    let mut last_verb = "";
    for (verb, what) in parts.by_ref().take(MAX_DESCRIBED) {
        description += &match (description.is_empty(), verb == last_verb) {
            (true, _) => format!("{verb} {what}"),
            (false, true) => format!(" {what}"),
            (false, false) => format!(", {verb} {what}"),
        };
        last_verb = verb;
    }
    match parts.count() {
        0 if description.is_empty() => "ended the phrase here".into(),
        0 => description,
        more => format!("{description} and {more} more edits"),
    }
}
