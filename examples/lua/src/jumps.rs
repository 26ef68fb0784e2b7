//! Matches each `goto` with its label, a block at a time.

use std::collections::HashMap;

use llpt_runtime::{Span, Token};

use crate::Mistake;
use crate::syntax::{Block, Statement};

/// The labels that one function can see at the place that a walk has reached.
#[derive(Default)]
pub struct Labels<'a> {
    /// Those of the open blocks, earlier or later in the text. The innermost of each name is last.
    by_name: HashMap<&'a str, Vec<Label<'a>>>,
}

#[derive(Clone, Copy)]
struct Label<'a> {
    at: usize,
    /// The last local that its block declares before it, with the offset where its scope begins.
    local: Option<(Token<'a>, usize)>,
}

impl<'a> Labels<'a> {
    /// `has_condition` is for a `repeat`, whose locals live on in the condition.
    pub fn enter(&mut self, block: &Block<'a>, has_condition: bool, mistakes: &mut Vec<Mistake>) {
        let is_void = |each: &&Statement<'_>| {
            matches!(each, Statement::Empty { .. } | Statement::Label { .. })
        };
        // A label with nothing after it is outside the scope of its block's locals.
        let scope_end: Option<usize> = match has_condition || block.last.is_some() {
            true => Some(block.statements.len()),
            false => block.statements.iter().rposition(|each| !is_void(each)),
        };
        let mut local: Option<(Token<'a>, usize)> = None;
        for (index, statement) in block.statements.iter().enumerate() {
            match **statement {
                Statement::Local { names, span, .. } => local = Some((names[0].name, span.start())),
                Statement::LocalFunction { name, span, .. } => local = Some((name, span.start())),
                Statement::Label { name, span, .. } => {
                    let known: &mut Vec<Label<'a>> = self.by_name.entry(name.text()).or_default();
                    if known.iter().any(|label| label.at < span.start()) {
                        mistakes.push((span, format!("the label '{name}' is already defined")));
                    }
                    known.push(Label {
                        at: span.start(),
                        local: local.filter(|_| Some(index) < scope_end),
                    });
                }
                _ => {}
            }
        }
    }

    pub fn leave(&mut self, block: &Block<'a>) {
        for statement in block.statements {
            if let Statement::Label { name, .. } = statement {
                self.by_name.entry(name.text()).or_default().pop();
            }
        }
    }

    /// What is wrong with the `goto` at `span`.
    pub fn jump(&self, name: &str, span: Span) -> Option<Mistake> {
        let Some(label) = self.by_name.get(name).and_then(|known| known.last()) else {
            return Some((span, format!("no label '{name}' is visible here")));
        };
        let (local, _) = label.local.filter(|&(_, begin)| begin > span.start())?;
        Some((
            span,
            format!("this jumps into the scope of the local '{local}'"),
        ))
    }
}
