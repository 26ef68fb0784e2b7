//! Terminals become automata, and the parser's lexical contexts become start states of one DFA.
//!
//! Each pattern is determinised once. A state of the common DFA is a set of states of those
//! automata, so whatever two contexts have in common is there only once.

mod automaton;
mod meeting;
mod overlap;
mod patterns;
mod product;
mod regex;
pub mod samples;
#[cfg(test)]
mod tests;

use indexmap::IndexSet;

pub use self::automaton::{Automaton, Edge, Mark, push_edge};
pub use self::overlap::{Overlap, Unreachable};
pub use self::patterns::{Patterns, compile};
pub use self::product::{Dfa, DfaState, Outcome, TooManyDfaStates};
use self::product::{Product, Role};
use crate::bnf::Bnf;
use crate::grammar::{Grammar, Spelling, Vocabulary};
use crate::ids::{ContextId, EnvironmentId, TerminalId};
use crate::lists::{self, CollectVec};
use crate::lr::{Lookahead, Parser, TerminalSet};

/// The output of this stage.
pub struct Scanner {
    pub dfa: Dfa,
    pub contexts: Vec<Context>,
    /// By state of the parser. One that never scans has none.
    pub state_contexts: Vec<Option<ContextId>>,
    /// By environment, the DFA state for one piece of its whitespace.
    pub whitespace: Vec<u32>,
    /// By terminal, the DFA state that matches it alone. A literal that minds case needs none.
    pub singles: Vec<Option<u32>>,
    /// The DFA state for the `%word` token, reserved or not.
    pub word: u32,
    /// The DFA state for the reserved words.
    pub reserved: u32,
    /// By terminal, those that it can be scanned in place of, where they share a context.
    pub hides: Vec<TerminalSet>,
    pub overlaps: Vec<Overlap>,
    pub unreachable: Vec<Unreachable>,
}

/// The terminals that some states scan for.
pub struct Context {
    pub environment: EnvironmentId,
    /// With the winner of a tie first.
    pub terminals: Vec<TerminalId>,
    pub start: u32,
}

impl Context {
    /// Those of its terminals that a function scans, which come first.
    pub fn functions(&self, vocabulary: &Vocabulary) -> &[TerminalId] {
        let count =
            (self.terminals).partition_point(|&id| vocabulary.lexeme(id).function.is_some());
        &self.terminals[..count]
    }

    /// Whether any function is asked before its patterns, for whitespace or for a token.
    pub fn asks_functions(&self, vocabulary: &Vocabulary) -> bool {
        !self.functions(vocabulary).is_empty()
            || !vocabulary.environments[self.environment]
                .functions
                .is_empty()
    }
}

/// Builds the scanner of a parser with no whitespace clash.
pub fn construct(
    grammar: &Grammar,
    bnf: &Bnf,
    patterns: &Patterns,
    parser: &Parser,
) -> Result<Scanner, TooManyDfaStates> {
    let vocabulary = &grammar.vocabulary;
    let environment_of = |set: &TerminalSet| {
        let first = set
            .iter()
            .find(|&terminal| vocabulary.has_environment(terminal));
        first.map_or(EnvironmentId::DEFAULT, |terminal| {
            vocabulary.terminals[terminal].environment
        })
    };
    let initiators: &[TerminalId] = bnf
        .anywhere
        .as_ref()
        .map_or(&[], |anywhere| &anywhere.initiators);
    let mut sets: IndexSet<TerminalSet> = IndexSet::new();
    let state_contexts = parser.states.iter().map(|state| {
        (state.lookahead == Lookahead::Scanned).then(|| {
            let environment = environment_of(&state.context);
            // Initiators of all environments meet in the state where their rules start.
            let mut set = match bnf.is_anywhere_start(state.core) {
                true => state.context.emptied(),
                false => state.context.clone(),
            };
            set.extend(
                initiators
                    .iter()
                    .copied()
                    .filter(|&terminal| vocabulary.terminals[terminal].environment == environment),
            );
            ContextId::new(sets.insert_full(set).0)
        })
    });
    let state_contexts: Vec<Option<ContextId>> = state_contexts.collect_vec();

    let mut product = Product::new(vocabulary, patterns, parser.states[0].context.emptied());
    let contexts = sets.iter().map(|set| {
        let mut terminals: Vec<TerminalId> = set.iter().collect_vec();
        lists::sort_by_key(&mut terminals, |&terminal| vocabulary.rank(terminal));
        Context {
            environment: environment_of(set),
            start: product.start(threads(grammar, patterns, &terminals)),
            terminals,
        }
    });
    let contexts: Vec<Context> = contexts.collect_vec();

    let mut as_text = |automata: &[usize]| {
        product.start(
            automata
                .iter()
                .map(|&automaton| (automaton, Role::Text))
                .collect_vec(),
        )
    };
    let whitespace: Vec<u32> = patterns
        .whitespace
        .iter()
        .map(|automata| as_text(automata))
        .collect_vec();
    let reserved = as_text(&patterns.reserved);
    let singles = TerminalId::all(vocabulary.terminals.len()).map(|terminal| {
        let is_plain = matches!(
            vocabulary.lexeme(terminal).spelling,
            Some(Spelling::Literal {
                ignores_case: false,
                ..
            })
        );
        let automaton = patterns.of_terminal[terminal].filter(|_| !is_plain)?;
        Some(product.start(vec![(automaton, Role::Terminal(terminal))]))
    });
    let singles: Vec<Option<u32>> = singles.collect_vec();
    let word = TerminalId::all(singles.len())
        .find(|&terminal| vocabulary.is_word(terminal))
        .and_then(|terminal| singles[terminal]);

    let (dfa, rivals) = product.finish()?;
    let analysis = overlap::analyse(vocabulary, patterns, parser, &sets, initiators, &rivals)?;
    Ok(Scanner {
        dfa,
        contexts,
        state_contexts,
        whitespace,
        singles,
        word: word.unwrap_or(Dfa::DEAD),
        reserved,
        hides: analysis.hides,
        overlaps: analysis.overlaps,
        unreachable: analysis.unreachable,
    })
}

/// The automata that run side by side to scan a context.
fn threads(grammar: &Grammar, patterns: &Patterns, terminals: &[TerminalId]) -> Vec<(usize, Role)> {
    let has_word = terminals
        .iter()
        .any(|&terminal| grammar.vocabulary.is_word(terminal));
    let of_terminal = |&terminal: &TerminalId| {
        // Where the word token runs too, its longer match keeps a keyword from being cut out of it.
        let keyword = patterns.keywords[terminal].filter(|keyword| !has_word || keyword.offset > 0);
        let automaton = keyword
            .map(|keyword| keyword.bounded)
            .or(patterns.of_terminal[terminal])?;
        Some((automaton, Role::Terminal(terminal)))
    };
    let reserved = patterns
        .reserved
        .iter()
        .filter(|_| has_word)
        .map(|&automaton| (automaton, Role::Reserved));
    terminals
        .iter()
        .filter_map(of_terminal)
        .chain(reserved)
        .collect_vec()
}
