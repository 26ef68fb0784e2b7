//! Scanning functions for blocks that are marked by indentation.
//!
//! Let `%whitespace` skip line breaks, make a [`Layout`] the first `%param`, and declare three
//! empty tokens:
//!
//! ```text
//! %param layout: &mut llpt_runtime::indentation::Layout
//! %token DEDENT = llpt_runtime::indentation::dedent
//! %token INDENT = llpt_runtime::indentation::indent
//! %token NEWLINE = llpt_runtime::indentation::newline
//! %%
//! file: _=NEWLINE stmt* ;
//! stmt: expr _=NEWLINE | 'while' expr ':' _=INDENT stmt+ _=DEDENT ;
//! ```
//!
//! The first `NEWLINE` refuses an indented first line. A line that is level with no open block,
//! with no `INDENT` due, continues the line before it, and so does any line inside brackets.
//! Margins are compared as text, so a tab equals no number of spaces.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

/// How many changes can be taken back, which is far more than error recovery reads ahead.
const MAX_CHANGES: usize = 4096;

/// The blocks that are open. Use a new one for each parse.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The margins of the open blocks, outermost first. Each begins with the one before.
    margins: Vec<String>,
    /// Where each block was opened or closed, with its margin if it was closed.
    changes: VecDeque<(usize, Option<String>)>,
    last_asked: usize,
}

impl Layout {
    /// No block is open.
    pub fn new() -> Self {
        Self::default()
    }

    fn innermost(&self) -> &str {
        self.margins.last().map_or("", String::as_str)
    }

    fn is_open(&self, margin: &str) -> bool {
        // Each margin begins with the one before, so they are in order.
        let search = || {
            self.margins
                .binary_search_by(|open| open.as_str().cmp(margin))
        };
        margin.is_empty() || search().is_ok()
    }

    fn record(&mut self, at: usize, closed: Option<String>) {
        if self.changes.len() == MAX_CHANGES {
            self.changes.pop_front();
        }
        self.changes.push_back((at, closed));
    }

    /// The blanks before `at` if it is the first token of its line. The end of the text has none.
    fn margin<'t>(&mut self, text: &'t str, at: usize) -> Option<&'t str> {
        // Error recovery reads ahead and comes back.
        while at < self.last_asked
            && self.changes.back().is_some_and(|&(place, _)| place >= at)
            && let Some((_, closed)) = self.changes.pop_back()
        {
            match closed {
                Some(margin) => self.margins.push(margin),
                None => _ = self.margins.pop(),
            }
        }
        self.last_asked = at;
        if at == text.len() {
            return Some("");
        }
        let before = text.get(..at)?;
        let rest = before.trim_end_matches([' ', '\t']);
        (matches!(rest, "" | "\u{feff}") || rest.ends_with(['\n', '\r']))
            .then(|| &before[rest.len()..])
    }
}

/// Matches before a line that is level with an open block, and at the end of the text.
pub fn newline(text: &str, at: usize, layout: &mut Layout) -> Option<usize> {
    let margin = layout.margin(text, at)?;
    layout.is_open(margin).then_some(at)
}

/// Matches before a line that is indented further than the innermost block, and opens a block.
pub fn indent(text: &str, at: usize, layout: &mut Layout) -> Option<usize> {
    let margin = layout.margin(text, at)?;
    (margin.len() > layout.innermost().len() && margin.starts_with(layout.innermost())).then(|| {
        layout.margins.push(margin.into());
        layout.record(at, None);
        at
    })
}

/// Matches before a line that is level with a block further out, and closes the innermost one.
pub fn dedent(text: &str, at: usize, layout: &mut Layout) -> Option<usize> {
    let margin = layout.margin(text, at)?;
    // The parser is in a block that was never opened only if error recovery has inserted its `INDENT`.
    if layout.margins.is_empty() {
        return margin.is_empty().then_some(at);
    }
    (margin.len() < layout.innermost().len() && layout.is_open(margin)).then(|| {
        let closed = layout.margins.pop();
        layout.record(at, closed);
        at
    })
}
