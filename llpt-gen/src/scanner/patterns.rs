//! The automata of a grammar's terminals, keywords and whitespace.

use indexmap::IndexMap;

use super::automaton::{Automaton, Mark};
use super::product::MAX_DFA_STATES;
use super::regex::{self, MAX_PATTERN_STATES};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{Spelling, Vocabulary};
use crate::ids::{EnvironmentId, TerminalId};
use crate::lists::CollectVec;
use crate::source::Place;

/// Automata, and what refers to each by its index.
#[derive(Default)]
pub struct Patterns {
    pub automata: Vec<Automaton>,
    /// By terminal. The end of the input has none.
    pub of_terminal: Vec<Option<usize>>,
    /// By terminal, if it is one.
    pub keywords: Vec<Option<Keyword>>,
    /// By environment.
    pub whitespace: Vec<Vec<usize>>,
    pub reserved: Vec<usize>,
}

/// A literal that the `%word` token matches after any leading punctuation.
#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    /// The bytes of that punctuation.
    pub offset: usize,
    /// The automaton that also notices when the word goes on.
    pub bounded: usize,
}

/// Compiles each distinct spelling once. One in error is left with no automaton.
pub fn compile(vocabulary: &Vocabulary, diagnostics: &mut Diagnostics) -> Patterns {
    let mut compiler = Compiler {
        patterns: Patterns::default(),
        known: IndexMap::new(),
        state_count: 0,
        diagnostics,
    };
    for terminal in TerminalId::all(vocabulary.terminals.len()) {
        let lexeme = vocabulary.lexeme(terminal);
        let automaton = lexeme
            .spelling
            .as_ref()
            .and_then(|spelling| compiler.automaton(spelling, lexeme.place));
        if automaton.is_some_and(|automaton| {
            compiler.patterns.automata[automaton].node(0).mark == Mark::Match
        }) {
            let is_operator = matches!(&lexeme.spelling, Some(Spelling::Pattern(pattern))
                if pattern.contains(['|', '(']) && pattern.chars().all(|own| "|()<>=".contains(own)));
            let help = if is_operator {
                "double quotes hold a pattern: to match the text as it is, put it in single quotes"
            } else {
                "make it match at least one character, as `+` does where `*` does not, and write `?` after it where it may be missing"
            };
            compiler.diagnostics.report(
                Code::EmptyToken,
                lexeme.place,
                format!("{} can match the empty string", lexeme.shown),
                help,
            );
        }
        compiler.patterns.of_terminal.push(automaton);
    }
    for environment in &vocabulary.environments {
        let automata = environment
            .patterns
            .iter()
            .filter_map(|(spelling, place)| compiler.automaton(spelling, *place))
            .collect_vec();
        compiler.patterns.whitespace.push(automata);
    }
    let mut patterns = compiler.patterns;
    find_keywords(vocabulary, &mut patterns);
    patterns
}

struct Compiler<'c> {
    patterns: Patterns,
    known: IndexMap<&'c Spelling, Option<usize>>,
    /// Of the patterns so far. Each is also in the scanner's DFA, so that has the same limit.
    state_count: usize,
    diagnostics: &'c mut Diagnostics,
}

impl<'c> Compiler<'c> {
    fn automaton(&mut self, spelling: &'c Spelling, place: Place) -> Option<usize> {
        *self.known.entry(spelling).or_insert_with(|| {
            let is_pattern = matches!(spelling, Spelling::Pattern(_));
            if is_pattern && self.state_count > MAX_DFA_STATES {
                return None;
            }
            let compiled = regex::automaton(spelling, place);
            self.state_count += match &compiled {
                Ok(automaton) if is_pattern => automaton.nodes.len(),
                Err(error) if error.code == Code::TooLarge => MAX_PATTERN_STATES,
                _ => 0,
            };
            if is_pattern && self.state_count > MAX_DFA_STATES {
                let message = format!(
                    "the patterns up to this one need more than {MAX_DFA_STATES} DFA states together"
                );
                let help = "simplify them, above all those with counted repetition";
                self.diagnostics.report(Code::TooLarge, place, message, help);
                return None;
            }
            let automaton = compiled.map_err(|error| self.diagnostics.push(*error));
            self.patterns.automata.push(automaton.ok()?);
            Some(self.patterns.automata.len() - 1)
        })
    }
}

fn find_keywords(vocabulary: &Vocabulary, patterns: &mut Patterns) {
    let terminals = || TerminalId::all(vocabulary.terminals.len());
    patterns.keywords = vec![None; vocabulary.terminals.len()];
    let words = || terminals().filter(|&terminal| vocabulary.is_word(terminal));
    let Some(word) = words().find_map(|terminal| patterns.of_terminal[terminal]) else {
        return;
    };
    let used_in = words().map(|terminal| vocabulary.terminals[terminal].environment);
    let environments: Vec<EnvironmentId> = used_in
        .chain(vocabulary.word.map(|(_, own)| own))
        .collect_vec();

    for terminal in terminals() {
        let (Some(Spelling::Literal { text, ignores_case }), Some(automaton)) = (
            &vocabulary.lexeme(terminal).spelling,
            patterns.of_terminal[terminal],
        ) else {
            continue;
        };
        let is_near_word = environments.contains(&vocabulary.terminals[terminal].environment);
        let offset =
            word_offset(text, *ignores_case, &patterns.automata[word]).filter(|_| is_near_word);
        if let Some(offset) = offset {
            patterns.keywords[terminal] = Some(Keyword {
                offset,
                bounded: patterns.automata.len(),
            });
            patterns
                .automata
                .push(patterns.automata[automaton].bounded_by(&patterns.automata[word], offset));
        }
        let is_listed = vocabulary
            .reserved
            .contains(&vocabulary.terminals[terminal].lexeme);
        if (is_listed || vocabulary.reserves_all_keywords && offset == Some(0))
            && !patterns.reserved.contains(&automaton)
        {
            patterns.reserved.push(automaton);
        }
    }
}

/// How much leading punctuation must go before `word` matches the rest of `text`.
fn word_offset(text: &str, ignores_case: bool, word: &Automaton) -> Option<usize> {
    let is_word = |rest: &str| {
        word.matches(rest)
            || ignores_case
                && (word.matches(&rest.to_lowercase()) || word.matches(&rest.to_uppercase()))
    };
    for (offset, character) in text.char_indices() {
        if is_word(&text[offset..]) {
            return Some(offset);
        } else if character.is_alphanumeric() || character.is_whitespace() {
            break;
        }
    }
    None
}
