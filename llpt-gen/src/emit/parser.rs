//! The file with the tables, the scanners and the reductions.

use askama::Template;
use llpt_runtime::__private as engine;

use super::entry_points::EntryPoints;
use super::layout::{Namer, wrapped};
use super::reductions::{Builder, Reduction};
use super::scanners::Scanners;
use super::symbols::Symbols;
use super::types::{self, NodeType};
use crate::names::{comment_text, snake_case, string_literal, unraw};
use crate::pipeline::Analysis;
use crate::source::Source;
use crate::tables::{Matcher, Tables};

#[derive(Template)]
#[template(path = "llpt/parser.rs.jinja", escape = "none")]
struct ParserFile<'f> {
    source_name: String,
    tables: &'f Tables,
    builder: &'f Builder<'f>,
    reductions: Vec<Reduction>,
    entry_points: &'f EntryPoints,
    scanners: Scanners,
    symbols: Symbols,
    /// Each with the end of its visitor methods' names.
    node_types: Vec<(NodeType, String)>,
}

pub fn render(
    analysis: &Analysis,
    source: &Source,
    builder: &Builder<'_>,
    entry_points: &EntryPoints,
) -> String {
    let symbols = Symbols::new(analysis);
    let mut method_names = Namer::default();
    let node_types = types::node_types(analysis).0.into_iter().map(|node_type| {
        let method = method_names.unique(&snake_case(unraw(&node_type.name)), "_");
        (node_type, method)
    });
    super::render(&ParserFile {
        source_name: comment_text(source.name()),
        tables: &analysis.tables,
        builder,
        reductions: builder.reductions(),
        entry_points,
        scanners: Scanners::new(analysis, &symbols),
        symbols,
        node_types: node_types.collect(),
    })
}

/// The tables' contents, as the template needs them.
impl ParserFile<'_> {
    fn numbers<T: std::fmt::Display>(&self, numbers: &[T], indent: usize) -> String {
        wrapped(numbers, ", ", indent)
    }

    fn pairs(&self, pairs: &[(u32, u32)], indent: usize) -> String {
        let pair = |&(first, second): &(u32, u32)| {
            if first == u32::MAX {
                "FREE".to_string()
            } else {
                format!("({first}, {second})")
            }
        };
        wrapped(pairs.iter().map(pair), ", ", indent)
    }

    fn states(&self) -> String {
        let state = |&engine::State(start, default, context): &engine::State| match context {
            engine::State::NO_LOOKAHEAD => format!("State({start}, {default}, NO_LOOKAHEAD)"),
            engine::State::NEVER_SCANS => format!("State({start}, {default}, NEVER_SCANS)"),
            _ => format!("State({start}, {default}, {context})"),
        };
        wrapped(self.tables.states.iter().map(state), ", ", 8)
    }

    fn productions(&self) -> String {
        wrapped(
            self.tables
                .productions
                .iter()
                .map(|engine::Production(left, length)| format!("Production({left}, {length})")),
            ", ",
            8,
        )
    }

    fn outcomes(&self) -> String {
        let outcome = |&outcome: &u32| match outcome {
            engine::Match::NOTHING => "NOTHING".to_string(),
            engine::Match::UNDECIDED => "UNDECIDED".to_string(),
            engine::Match::TEXT => "TEXT".to_string(),
            terminal => terminal.to_string(),
        };
        wrapped(self.tables.outcomes.iter().map(outcome), ", ", 12)
    }

    fn quoted(&self, text: &str) -> String {
        string_literal(text)
    }

    fn matcher(&self, matcher: &Matcher) -> String {
        match matcher {
            Matcher::End => "End".into(),
            Matcher::Literal(text) => format!("Literal({})", string_literal(text)),
            Matcher::Pattern(start) => format!("Pattern({start})"),
            Matcher::Word => "Word".into(),
        }
    }
}
