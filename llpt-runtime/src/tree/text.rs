//! Trees as text.

use alloc::string::String;
use core::fmt::{self, Write};

use super::node::{Child, Node, Tree};
use super::walk::{Step, walk};

/// `{:#?}` indents no further than this, or its output would be quadratic in the depth.
const MAX_INDENT_LEVELS: usize = 32;

/// The tree on one line.
///
/// A node is `(Type::Variant child …)` or `(Type child …)`, a token a JSON string, a list `[…]`,
/// a tuple `{…}`, an absent option `_`, and a present one its element. A token that recovery has
/// inserted has a `+` before it.
pub fn sexp(tree: impl Tree) -> String {
    let mut text = String::new();
    // Writing to a `String` cannot fail.
    let _ = write_sexp(&mut text, tree.as_child());
    text
}

fn write_sexp(out: &mut String, root: Child<'_>) -> fmt::Result {
    let mut needs_space = false;
    for step in walk(&root) {
        if needs_space && matches!(step, Step::Enter(..)) {
            out.push(' ');
        }
        needs_space = !matches!(step, Step::Enter(Child::List(_) | Child::Tuple(_), _));
        match step {
            Step::Enter(Child::Node(node), _) => write!(out, "({}", node.kind())?,
            Step::Enter(Child::Token(token), _) => {
                out.extend(token.is_inserted().then_some('+'));
                write_json_string(out, &token)?;
            }
            Step::Enter(Child::List(_), _) => out.push('['),
            Step::Enter(Child::Tuple(_), _) => out.push('{'),
            Step::Enter(Child::Absent, _) => out.push('_'),
            Step::Leave(Child::Node(_)) => out.push(')'),
            Step::Leave(Child::List(_)) => out.push(']'),
            Step::Leave(Child::Tuple(_)) => out.push('}'),
            Step::Leave(Child::Token(_) | Child::Absent) => {}
        }
    }
    Ok(())
}

/// Writes `text` as a JSON string, escaping only what JSON requires.
fn write_json_string(out: &mut dyn Write, text: &str) -> fmt::Result {
    out.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' => out.write_str("\\\""),
            '\\' => out.write_str("\\\\"),
            '\n' => out.write_str("\\n"),
            '\r' => out.write_str("\\r"),
            '\t' => out.write_str("\\t"),
            '\u{8}' => out.write_str("\\b"),
            '\u{c}' => out.write_str("\\f"),
            '\0'..='\u{1f}' => write!(out, "\\u{:04x}", u32::from(character)),
            _ => out.write_char(character),
        }?;
    }
    out.write_char('"')
}

/// The `Debug` of every generated node.
pub fn debug_node(node: &dyn Node, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    fmt::Debug::fmt(&Child::Node(node), formatter)
}

impl fmt::Debug for Child<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = DebugPrinter {
            formatter,
            depth: 0,
            just_opened: true,
        };
        walk(self).try_for_each(|step| printer.print(step))
    }
}

/// Writes what `#[derive(Debug)]` would, without its recursion.
struct DebugPrinter<'p, 'f> {
    formatter: &'p mut fmt::Formatter<'f>,
    depth: usize,
    just_opened: bool,
}

impl DebugPrinter<'_, '_> {
    fn print(&mut self, step: Step<'_>) -> fmt::Result {
        match step {
            Step::Enter(child, field) => {
                self.begin_part(field)?;
                match child {
                    Child::Node(node) => self.open(format_args!("{} {{", node.kind())),
                    Child::List(_) => self.open(format_args!("[")),
                    Child::Tuple(_) => self.open(format_args!("(")),
                    Child::Token(token) => write!(self.formatter, "{token:?}"),
                    Child::Absent => self.formatter.write_str("None"),
                }
            }
            Step::Leave(Child::Node(node)) => {
                self.begin_part(Some("span"))?;
                write!(self.formatter, "{:?}", node.span())?;
                self.close(if self.formatter.alternate() {
                    "}"
                } else {
                    " }"
                })
            }
            Step::Leave(Child::List(_)) => self.close("]"),
            Step::Leave(Child::Tuple(_)) => self.close(")"),
            Step::Leave(Child::Token(_) | Child::Absent) => Ok(()),
        }
    }

    fn begin_part(&mut self, field: Option<&str>) -> fmt::Result {
        let is_first = core::mem::replace(&mut self.just_opened, false);
        if !is_first {
            self.formatter.write_char(',')?;
        }
        if self.formatter.alternate() && self.depth > 0 {
            self.new_line()?;
        } else if !is_first || field.is_some() {
            self.formatter.write_char(' ')?;
        }
        field.map_or(Ok(()), |field| write!(self.formatter, "{field}: "))
    }

    fn open(&mut self, bracket: fmt::Arguments<'_>) -> fmt::Result {
        self.depth += 1;
        self.just_opened = true;
        self.formatter.write_fmt(bracket)
    }

    fn close(&mut self, bracket: &str) -> fmt::Result {
        self.depth -= 1;
        let is_empty = core::mem::replace(&mut self.just_opened, false);
        if self.formatter.alternate() && !is_empty {
            self.formatter.write_char(',')?;
            self.new_line()?;
        }
        self.formatter.write_str(bracket)
    }

    fn new_line(&mut self) -> fmt::Result {
        const MARGIN: &str = match core::str::from_utf8(&[b' '; 4 * MAX_INDENT_LEVELS]) {
            Ok(spaces) => spaces,
            Err(_) => unreachable!(),
        };
        self.formatter.write_char('\n')?;
        self.formatter
            .write_str(&MARGIN[..4 * self.depth.min(MAX_INDENT_LEVELS)])
    }
}
