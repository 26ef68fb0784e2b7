//! The tree as a graph in Graphviz's language.

use std::io::{self, Write};

use llpt_runtime::{Child, Step, walk};

use super::token_label;

/// Graphviz refuses a longer string than 16,384 bytes, but joins those with a `+` between them.
const CHARACTERS_PER_STRING: usize = 2000;

pub fn write(tree: Child<'_>, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;")?;
    let mut path: Vec<usize> = Vec::new();
    let mut count: usize = 0;
    for step in walk(&tree) {
        let Step::Enter(child, field) = step else {
            path.pop();
            continue;
        };
        let (label, shape): (String, &str) = match child {
            Child::Node(node) => (node.kind().to_string(), "ellipse"),
            Child::Token(token) => (token_label(token), "box"),
            Child::List(_) => ("list".into(), "plaintext"),
            Child::Tuple(_) => ("tuple".into(), "plaintext"),
            _ => ("none".into(), "plaintext"),
        };
        writeln!(out, "  n{count} [label={}, shape={shape}];", string(&label))?;
        match (path.last(), field) {
            (Some(parent), Some(field)) => {
                writeln!(out, "  n{parent} -> n{count} [label={}];", string(field))?;
            }
            (Some(parent), None) => writeln!(out, "  n{parent} -> n{count};")?,
            (None, _) => {}
        }
        path.push(count);
        count += 1;
    }
    writeln!(out, "}}")
}

/// In a label, Graphviz gives meanings to `\N` and the like, and to HTML's entities.
fn string(text: &str) -> String {
    let mut string = String::from('"');
    for (index, character) in text.chars().enumerate() {
        if index > 0 && index % CHARACTERS_PER_STRING == 0 {
            string.push_str("\" + \"");
        }
        match character {
            '"' | '\\' => string.extend(['\\', character]),
            '&' => string.push_str("&amp;"),
            _ => string.push(character),
        }
    }
    string + "\""
}
