//! The file with the tables, the scanners and the reductions.

use askama::Template;
use llpt_runtime::__private as runtime;

use super::Runner;
use super::entry_points::EntryPoints;
use super::layout::{Namer, wrapped};
use super::reductions::{self, Reduction};
use super::scanners::{Environment, INLINE_IF_OPTIMISED, Scanners};
use super::stacks::Stacks;
use super::states::{self, States};
use super::symbols::Symbols;
use super::types::NodeType;
use crate::backend::Program;
use crate::lists::CollectVec;
use crate::names::{comment_text, snake_case, string_literal, unraw};
use crate::source::Source;
use crate::tables::{Matcher, Tables, Terminal};

#[derive(Template)]
#[template(path = "llpt/parser.rs.jinja", escape = "none")]
struct ParserFile<'f> {
    source_name: String,
    tables: &'f Tables,
    /// Under the S/SL backend, what stands in for the LR tables.
    program: Option<&'f Program>,
    stacks: &'f Stacks<'f>,
    /// The states that are written as code, if any are.
    coded: Option<States>,
    reductions: Vec<Reduction>,
    entry_points: &'f EntryPoints,
    scanners: Scanners,
    symbols: Symbols,
    /// Each with the end of its visitor methods' names.
    node_types: Vec<(&'f NodeType, String)>,
}

pub fn render(
    stacks: &Stacks<'_>,
    source: &Source,
    entry_points: &EntryPoints,
    node_types: &[NodeType],
    runner: &Runner,
) -> String {
    let analysis = stacks.analysis;
    let symbols = Symbols::new(analysis);
    let coded = match runner {
        Runner::States(engine) => states::write(stacks, &symbols, entry_points, *engine),
        Runner::Walker(_) => None,
    };
    let mut method_names = Namer::default();
    let node_types = node_types.iter().map(|node_type| {
        let method = method_names.unique(&snake_case(unraw(&node_type.name)), "_");
        (node_type, method)
    });
    super::render(&ParserFile {
        source_name: comment_text(source.name()),
        tables: &analysis.tables,
        program: match runner {
            Runner::States(_) => None,
            Runner::Walker(program) => Some(program),
        },
        stacks,
        reductions: reductions::all(stacks),
        entry_points,
        scanners: Scanners::new(
            analysis,
            &symbols,
            coded.as_ref().map(|coded| coded.scans.as_slice()),
        ),
        coded,
        symbols,
        node_types: node_types.collect_vec(),
    })
}

/// The tables' contents, as the template needs them.
impl ParserFile<'_> {
    /// The attribute of the function that skips `environment`, which is called for every token if it has functions.
    fn skip_inlining(&self, environment: &Environment) -> &'static str {
        let is_small = self.coded.as_ref().is_some_and(|coded| coded.is_small);
        if is_small && !environment.functions.is_empty() {
            INLINE_IF_OPTIMISED
        } else {
            "#[inline(never)]"
        }
    }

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
        let state = |&runtime::State(start, default, context): &runtime::State| match context {
            runtime::State::NO_LOOKAHEAD => format!("State({start}, {default}, NO_LOOKAHEAD)"),
            runtime::State::NEVER_SCANS => format!("State({start}, {default}, NEVER_SCANS)"),
            _ => format!("State({start}, {default}, {context})"),
        };
        wrapped(self.tables.states.iter().map(state), ", ", 8)
    }

    fn productions(&self) -> String {
        let production =
            |&runtime::Production {
                 nonterminal,
                 length,
             }| format!("production({nonterminal}, {length})");
        wrapped(self.tables.productions.iter().map(production), ", ", 8)
    }

    /// The inside of a byte string, with `width` bytes on each line.
    fn byte_lines(&self, bytes: &[u8], width: usize) -> String {
        // A space at the start of a continued line would be dropped.
        let escaped = |line: &[u8]| line.escape_ascii().to_string().replace(' ', "\\x20");
        bytes
            .chunks(width)
            .map(escaped)
            .collect_vec()
            .join("\\\n            ")
    }

    fn outcomes(&self) -> String {
        let outcome = |&outcome: &u32| match outcome {
            runtime::Match::NOTHING => "NOTHING".to_string(),
            runtime::Match::UNDECIDED => "UNDECIDED".to_string(),
            runtime::Match::TEXT => "TEXT".to_string(),
            terminal => terminal.to_string(),
        };
        wrapped(self.tables.lexicon.outcomes.iter().map(outcome), ", ", 12)
    }

    fn exits(&self) -> String {
        wrapped(
            self.tables
                .outline
                .exits
                .iter()
                .map(|exit| format!("{exit:?}")),
            ", ",
            8,
        )
    }

    fn samples(&self) -> String {
        wrapped(
            self.tables
                .outline
                .samples
                .iter()
                .map(|sample| string_literal(sample)),
            ", ",
            4,
        )
    }

    fn terminal(&self, terminal: &Terminal) -> String {
        let matcher = match &terminal.matcher {
            Matcher::Literal(text) => format!("Literal({})", string_literal(text)),
            Matcher::Other(matcher) => format!("{matcher:?}"),
        };
        let plain = format!(
            "rt::Terminal::new({}, {}, rt::Matcher::{matcher})",
            string_literal(&terminal.name),
            terminal.environment
        );
        let word_offset = terminal
            .word_offset
            .map(|offset| format!("word_offset: Some({offset}), "));
        let guard = terminal.guard.map(|hook| format!("guard: Some({hook}), "));
        let fields: String = [
            word_offset,
            guard,
            terminal.is_initiator.then(|| "is_initiator: true, ".into()),
        ]
        .into_iter()
        .flatten()
        .collect();
        if fields.is_empty() {
            plain
        } else {
            format!("rt::Terminal {{ {fields}..{plain} }}")
        }
    }
}
