//! The tree as an indented outline.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use llpt_runtime::{Child, Step, walk};

use super::token_label;
use crate::terminal::Output;

/// Deeper lines show their depth as a number, or the output would be quadratic in it.
const MAX_INDENT_LEVELS: usize = 40;

pub fn write(tree: Child<'_>, out: &mut Output) -> io::Result<()> {
    let kind_style = out.style(Style::new().bold());
    let field_style = out.style(AnsiColor::Cyan.on_default());
    let token_style = out.style(AnsiColor::Green.on_default());
    let margin = "  ".repeat(MAX_INDENT_LEVELS);
    // For each part that is open, how many children have been seen.
    let mut path: Vec<usize> = Vec::new();
    for step in walk(&tree) {
        let Step::Enter(child, field) = step else {
            path.pop();
            continue;
        };
        let depth = path.len();
        out.write_all(&margin.as_bytes()[..2 * depth.min(MAX_INDENT_LEVELS)])?;
        if depth > MAX_INDENT_LEVELS {
            write!(out, "<{depth}> ")?;
        }
        if let Some(seen) = path.last_mut() {
            match field {
                Some(name) => write!(out, "{field_style}{name}:{field_style:#} ")?,
                None => write!(out, "{field_style}{seen}:{field_style:#} ")?,
            }
            *seen += 1;
        }
        path.push(0);
        match child {
            Child::Node(node) => writeln!(out, "{kind_style}{}{kind_style:#}", node.kind()),
            Child::Token(token) => {
                writeln!(out, "{token_style}{}{token_style:#}", token_label(token))
            }
            Child::List(items) => writeln!(out, "list of {}", items.count()),
            Child::Tuple(_) => writeln!(out, "tuple"),
            _ => writeln!(out, "none"),
        }?;
    }
    Ok(())
}
