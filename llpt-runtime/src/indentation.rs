//! Scanning functions for blocks that are marked by indentation.
//!
//! Let `%whitespace` skip line breaks, and declare three empty tokens:
//!
//! ```text
//! %param layout: &mut llpt_runtime::indentation::Layout
//! %token NEWLINE = llpt_runtime::indentation::newline
//! %token INDENT = llpt_runtime::indentation::indent
//! %token DEDENT = llpt_runtime::indentation::dedent
//! %%
//! stmt: expr _=NEWLINE | 'while' expr ':' _=INDENT stmt+ _=DEDENT ;
//! ```
//!
//! A line that is indented further than its block, with no `INDENT` due, continues the line before
//! it, and so does any line inside brackets. Margins are compared as text, so a tab equals no
//! number of spaces.

use alloc::string::String;
use alloc::vec::Vec;

/// The blocks that are open. Use a new one for each parse.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The margins of the open blocks, outermost first. Each begins with the one before.
    margins: Vec<String>,
    /// Where each block was opened or closed, with its margin if it was closed.
    changes: Vec<(usize, Option<String>)>,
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

    /// The blanks before `at` if it is the first token of its line. The end of the text has none.
    fn margin<'t>(&mut self, text: &'t str, at: usize) -> Option<&'t str> {
        // Error recovery reads ahead and comes back.
        while let Some((_, closed)) = self
            .changes
            .pop_if(|(place, _)| at < self.last_asked && *place >= at)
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
        rest.ends_with('\n').then(|| &before[rest.len()..])
    }
}

/// Matches before a line that is level with an open block, and at the end of the text.
pub fn newline(text: &str, at: usize, layout: &mut Layout) -> Option<usize> {
    let margin = layout.margin(text, at)?;
    (margin.is_empty() || layout.margins.iter().rev().any(|open| open == margin)).then_some(at)
}

/// Matches before a line that is indented further than the innermost block, and opens a block.
pub fn indent(text: &str, at: usize, layout: &mut Layout) -> Option<usize> {
    let margin = layout.margin(text, at)?;
    (margin.len() > layout.innermost().len() && margin.starts_with(layout.innermost())).then(|| {
        layout.margins.push(margin.into());
        layout.changes.push((at, None));
        at
    })
}

/// Matches before a line that is indented less than the innermost block, and closes that block.
pub fn dedent(text: &str, at: usize, layout: &mut Layout) -> Option<usize> {
    let margin = layout.margin(text, at)?;
    (margin.len() < layout.innermost().len()).then(|| {
        layout.changes.push((at, layout.margins.pop()));
        at
    })
}
