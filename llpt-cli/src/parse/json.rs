//! The result of a parse as one JSON object. The tree is written by a walk: serde would recurse.

use std::io::{self, Write};

use llpt_runtime::{Child, ParseError, Span, Step, walk};
use serde::Serialize;

use super::Parsed;
use crate::grammar::Message;

#[derive(Serialize)]
struct Error<'e> {
    message: &'e str,
    /// None where the input was not reached.
    line: Option<usize>,
    column: Option<usize>,
    expected: &'e [String],
}

impl<'e> Error<'e> {
    fn of(error: &'e ParseError) -> Self {
        Self {
            message: error.message(),
            line: Some(error.line()),
            column: Some(error.column()),
            expected: error.expected(),
        }
    }
}

pub fn write(
    parsed: &Parsed<'_>,
    diagnostics: &[Message],
    trace: Option<&[String]>,
    out: &mut impl Write,
) -> io::Result<()> {
    let errors: Vec<Error<'_>> = parsed.errors.iter().map(Error::of).collect();
    write_object(parsed.tree, &errors, diagnostics, trace, out)
}

/// The object for when no parse could be tried.
pub fn write_refusal(
    reason: &str,
    diagnostics: &[Message],
    out: &mut impl Write,
) -> io::Result<()> {
    let error = Error {
        message: reason,
        line: None,
        column: None,
        expected: &[],
    };
    write_object(None, &[error], diagnostics, None, out)
}

fn write_object(
    tree: Option<Child<'_>>,
    errors: &[Error<'_>],
    diagnostics: &[Message],
    trace: Option<&[String]>,
    out: &mut impl Write,
) -> io::Result<()> {
    write!(out, "{{\"tree\":")?;
    write_tree(tree.unwrap_or(Child::Absent), out)?;
    write_after(",\"errors\":", &errors, out)?;
    write_after(",\"diagnostics\":", &diagnostics, out)?;
    if let Some(trace) = trace {
        write_after(",\"trace\":", &trace, out)?;
    }
    writeln!(out, "}}")
}

fn write_tree(tree: Child<'_>, out: &mut impl Write) -> io::Result<()> {
    let offsets = |span: Span| [span.range().start, span.range().end];
    let mut needs_comma = false;
    for step in walk(&tree) {
        if let Step::Enter(_, field) = step {
            if needs_comma {
                write!(out, ",")?;
            }
            if let Some(field) = field {
                write_after("", &field, out)?;
                write!(out, ":")?;
            }
        }
        needs_comma = matches!(step, Step::Leave(_));
        match step {
            Step::Enter(Child::Node(node), _) => {
                write_after("{\"type\":", &node.kind().type_name(), out)?;
                write_after(",\"variant\":", &node.kind().variant(), out)?;
                write_after(",\"span\":", &offsets(node.span()), out)?;
                write!(out, ",\"fields\":{{")
            }
            Step::Enter(Child::Token(token), _) => {
                write_after("{\"text\":", &token.text(), out)?;
                write_after(",\"span\":", &offsets(token.span()), out)?;
                if token.is_inserted() {
                    write!(out, ",\"inserted\":true")?;
                }
                write!(out, "}}")
            }
            Step::Enter(Child::List(_) | Child::Tuple(_), _) => write!(out, "["),
            Step::Enter(..) => write!(out, "null"),
            Step::Leave(Child::Node(_)) => write!(out, "}}}}"),
            Step::Leave(Child::List(_) | Child::Tuple(_)) => write!(out, "]"),
            Step::Leave(_) => Ok(()),
        }?;
    }
    Ok(())
}

fn write_after(prefix: &str, value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    out.write_all(prefix.as_bytes())?;
    Ok(serde_json::to_writer(out, value)?)
}
