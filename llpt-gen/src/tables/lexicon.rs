//! The terminals, the contexts and the DFA, packed.

use llpt_runtime::__private as runtime;

use super::packing::{Row, SparseTable, pack};
use crate::bnf::Bnf;
use crate::grammar::{Grammar, Spelling};
use crate::ids::TerminalId;
use crate::lists::{self, CollectVec};
use crate::scanner::{Dfa, Outcome, Patterns, Scanner};

/// An owned [`runtime::Lexicon`].
pub struct Lexicon {
    pub terminals: Vec<Terminal>,
    pub ranked: Vec<u32>,
    pub contexts: Vec<Context>,
    pub environments: Vec<Environment>,
    pub classes: [u8; 256],
    pub rows: Vec<(u32, u32)>,
    pub cells: Vec<u8>,
    pub outcomes: Vec<u32>,
    pub word: u32,
    pub reserved: u32,
    pub has_functions: bool,
    pub exact_contexts: bool,
}

/// An owned [`runtime::Terminal`].
pub struct Terminal {
    pub name: String,
    pub environment: u32,
    pub matcher: Matcher,
    pub word_offset: Option<u32>,
    pub guard: Option<u32>,
    pub is_initiator: bool,
}

/// An owned [`runtime::Matcher`].
pub enum Matcher {
    Literal(String),
    Other(runtime::Matcher<'static>),
}

/// An owned [`runtime::Context`].
pub struct Context {
    pub environment: u32,
    pub start: u32,
    pub terminals: Vec<u32>,
    pub function_count: u32,
}

/// An owned [`runtime::Environment`].
pub struct Environment {
    pub start: u32,
    pub functions: Vec<u32>,
}

impl Lexicon {
    pub(super) fn new(
        grammar: &Grammar,
        bnf: &Bnf,
        patterns: &Patterns,
        scanner: &Scanner,
    ) -> Self {
        let vocabulary = &grammar.vocabulary;
        let terminals = TerminalId::all(vocabulary.terminals.len()).map(|id| Terminal {
            name: vocabulary.name(id).to_string(),
            environment: vocabulary.terminals[id].environment.0,
            matcher: matcher(grammar, scanner, id),
            word_offset: patterns.keywords[id].map(|keyword| keyword.offset as u32),
            guard: vocabulary.lexeme(id).guard.map(|hook| hook.0),
            is_initiator: bnf
                .anywhere
                .as_ref()
                .is_some_and(|anywhere| anywhere.initiators.contains(&id)),
        });
        let contexts = scanner.contexts.iter().map(|context| Context {
            environment: context.environment.0,
            start: context.start,
            function_count: context.functions(vocabulary).len() as u32,
            terminals: context
                .terminals
                .iter()
                .map(|terminal| terminal.0)
                .collect_vec(),
        });
        let environments =
            vocabulary
                .environments
                .iter()
                .zip(&scanner.whitespace)
                .map(|(environment, &start)| Environment {
                    start,
                    functions: environment
                        .functions
                        .iter()
                        .map(|hook| hook.0)
                        .collect_vec(),
                });
        let outcomes = scanner.dfa.states.iter().map(|state| match state.outcome {
            None => runtime::Match::NOTHING,
            Some(Outcome::Terminal(terminal)) => terminal.0,
            Some(Outcome::Text) => runtime::Match::TEXT,
            Some(Outcome::Undecided) => runtime::Match::UNDECIDED,
        });
        let (classes, transitions) = transitions(&scanner.dfa);
        let mut cells: Vec<u8> = Vec::new();
        for &pair in &transitions.cells {
            cells.extend_from_slice(&cell(pair));
        }
        Self {
            terminals: terminals.collect_vec(),
            ranked: ranked(
                grammar,
                &TerminalId::all(vocabulary.terminals.len()).collect_vec(),
            ),
            contexts: contexts.collect_vec(),
            environments: environments.collect_vec(),
            classes,
            rows: transitions.rows,
            cells,
            outcomes: outcomes.collect_vec(),
            word: scanner.word,
            reserved: scanner.reserved,
            has_functions: TerminalId::all(vocabulary.terminals.len())
                .any(|id| vocabulary.lexeme(id).function.is_some())
                || vocabulary
                    .environments
                    .iter()
                    .any(|environment| !environment.functions.is_empty()),
            exact_contexts: !grammar.settings.is_plain_lalr,
        }
    }
}

/// The terminals' numbers, with the winner of a tie first.
pub(super) fn ranked(grammar: &Grammar, terminals: &[TerminalId]) -> Vec<u32> {
    let mut numbers: Vec<u32> = terminals.iter().map(|terminal| terminal.0).collect_vec();
    lists::sort_by_key(&mut numbers, |&number| {
        grammar.vocabulary.rank(TerminalId(number))
    });
    numbers
}

fn matcher(grammar: &Grammar, scanner: &Scanner, id: TerminalId) -> Matcher {
    let lexeme = grammar.vocabulary.lexeme(id);
    Matcher::Other(
        match (scanner.singles[id], &lexeme.spelling, lexeme.function) {
            _ if id == TerminalId::END => runtime::Matcher::End,
            _ if grammar.vocabulary.is_word(id) => runtime::Matcher::Word,
            (Some(start), ..) => runtime::Matcher::Pattern(start),
            (_, Some(Spelling::Literal { text, .. }), _) => return Matcher::Literal(text.clone()),
            (.., Some(hook)) => runtime::Matcher::Function(hook.0),
            _ => runtime::Matcher::Never,
        },
    )
}

/// No edge tells the bytes that UTF-8 never has apart, so column 255 is free for the cells of no row.
fn cell((column, target): (u32, u32)) -> [u8; 4] {
    (target << 8 | column.min(255)).to_le_bytes()
}

/// Bytes that no edge tells apart share a column.
fn transitions(dfa: &Dfa) -> ([u8; 256], SparseTable) {
    let mut begins_class = [false; 257];
    for state in &dfa.states {
        for edge in &state.edges {
            begins_class[usize::from(edge.low)] = true;
            begins_class[usize::from(edge.high) + 1] = true;
        }
    }
    let mut classes = [0_u8; 256];
    for byte in 1..256 {
        classes[byte] = classes[byte - 1] + u8::from(begins_class[byte]);
    }
    let rows = dfa.states.iter().map(|state| {
        let mut cells: Vec<(u32, u32)> = Vec::new();
        for edge in &state.edges {
            let columns = classes[usize::from(edge.low)]..=classes[usize::from(edge.high)];
            cells.extend(columns.map(|column| (u32::from(column), edge.target)));
        }
        if cells.len() * 2 <= usize::from(classes[255]) {
            return Row::new(cells, Dfa::DEAD);
        }
        let mut full: Vec<(u32, u32)> = (0..=u32::from(classes[255]))
            .map(|column| (column, Dfa::DEAD))
            .collect_vec();
        for (column, target) in cells {
            full[column as usize].1 = target;
        }
        Row::with_commonest_default(full)
    });
    (classes, pack(&rows.collect_vec()))
}
