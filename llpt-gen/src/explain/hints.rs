//! Traps of scanning that a grammar falls into with no error.

use super::{listed, place_of};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Hook, Spelling, Vocabulary};
use crate::ids::{EnvironmentId, TerminalId};
use crate::lists::CollectVec;
use crate::lr::{Lookahead, Parser};
use crate::scanner::Patterns;
use crate::scanner::samples::{Samples, visible};

/// Reports keywords with no boundary, and whitespace that fails on Windows' line ends.
pub fn hints(
    grammar: &Grammar,
    patterns: &Patterns,
    samples: &Samples<'_>,
    parser: &Parser,
    diagnostics: &mut Diagnostics,
) {
    let vocabulary = &grammar.vocabulary;
    if vocabulary.word.is_none() && !grammar.settings.allowed.contains(&Code::MissingWord) {
        missing_word(vocabulary, samples, parser, diagnostics);
    }
    for (id, environment) in
        EnvironmentId::all(vocabulary.environments.len()).zip(&vocabulary.environments)
    {
        let mut whitespace = patterns.whitespace[id].iter().zip(&environment.patterns);
        let Some((_, (_, place))) =
            whitespace.find(|&(&index, _)| patterns.automata[index].matches("\n"))
        else {
            continue;
        };
        let takes_return = |terminal: TerminalId| {
            let function = vocabulary.lexeme(terminal).function;
            // What a function takes is not known, but for the runtime's own.
            let may_take = function.is_some_and(|hook| {
                !matches!(&vocabulary.hooks[hook], Hook::Function(path) if path.mentions("indentation"))
            });
            vocabulary.terminals[terminal].environment == id
                && (may_take
                    || samples.automaton(terminal).is_some_and(|automaton| {
                        automaton
                            .node(0)
                            .edges
                            .iter()
                            .any(|edge| (edge.low..=edge.high).contains(&b'\r'))
                            || automaton.matches(&(samples.text(terminal, 0) + "\r"))
                    }))
        };
        if environment.functions.is_empty()
            && !samples.is_skipped(id, "\r")
            && !samples.is_skipped(id, "\r\n")
            && !used(vocabulary).any(takes_return)
        {
            diagnostics.report(
                Code::MissingCarriageReturn,
                *place,
                "this skips `\\n` but not `\\r`, so a file with Windows line ends is a syntax error",
                "skip `\\r` too, as in `\"[ \\t\\r\\n]+\"`",
            );
        }
    }
}

fn used(vocabulary: &Vocabulary) -> impl Iterator<Item = TerminalId> {
    TerminalId::all(vocabulary.terminals.len())
        .filter(|&terminal| vocabulary.terminals[terminal].first_use.is_some())
}

fn missing_word(
    vocabulary: &Vocabulary,
    samples: &Samples<'_>,
    parser: &Parser,
    diagnostics: &mut Diagnostics,
) {
    // Words of any letters, and not text that runs on over spaces or punctuation.
    let is_identifier = |&terminal: &TerminalId| {
        samples.automaton(terminal).is_some_and(|automaton| {
            let matches_any = |texts: &[&str]| texts.iter().any(|text| automaton.matches(text));
            matches_any(&["word", "WORD"]) && !matches_any(&["a b", "A B", "a;", "a+"])
        })
    };
    let is_unguarded = |&terminal: &TerminalId| vocabulary.lexeme(terminal).guard.is_none();
    for word in used(vocabulary).filter(is_unguarded).filter(is_identifier) {
        let run_ons = used(vocabulary).filter_map(|keyword| {
            Some((keyword, run_on(vocabulary, samples, parser, keyword, word)?))
        });
        let run_ons: Vec<(TerminalId, [String; 2])> = run_ons.collect_vec();
        let Some((keyword, [text, rest])) = run_ons.first() else {
            continue;
        };
        let (name, rest) = (vocabulary.name(word), visible(rest));
        let message = format!(
            "the keyword {} can run into the next word: `{text}{rest}` is read as `{text} {rest}`",
            vocabulary.name(*keyword)
        );
        let help =
            format!("declare `%word {name}`, so that a keyword ends only where {name} would");
        let mut diagnostic = Diagnostic::new(
            Code::MissingWord,
            place_of(vocabulary, *keyword),
            message,
            help,
        );
        if run_ons.len() > 1 {
            let others = run_ons[1..]
                .iter()
                .map(|&(other, _)| vocabulary.name(other));
            diagnostic =
                diagnostic.note(format!("so can {}", listed(&others.collect_vec(), "and")));
        }
        return diagnostics.push(diagnostic);
    }
}

/// The texts of `keyword` and of a token after it, if together they look like one `word` and are scanned as two.
fn run_on(
    vocabulary: &Vocabulary,
    samples: &Samples<'_>,
    parser: &Parser,
    keyword: TerminalId,
    word: TerminalId,
) -> Option<[String; 2]> {
    let Some(Spelling::Literal { text, .. }) = &vocabulary.lexeme(keyword).spelling else {
        return None;
    };
    let automaton = samples.automaton(word)?;
    let environment = |terminal: TerminalId| vocabulary.terminals[terminal].environment;
    // A single letter is more likely a prefix than a keyword.
    if text.len() < 2
        || !text.starts_with(char::is_alphabetic)
        || environment(keyword) != environment(word)
        || !automaton.matches(text)
    {
        return None;
    }
    // Where the word can stand too, its longer match wins.
    let exposed = || {
        parser
            .states
            .iter()
            .filter(|state| state.context.contains(keyword) && !state.context.contains(word))
    };
    exposed().find(|state| state.lookahead == Lookahead::Scanned)?;
    let mut followers = parser.states[0].context.emptied();
    for state in exposed() {
        if let Ok(index) = state.shifts.binary_search_by_key(&keyword, |&(own, _)| own) {
            followers.add_all(&parser.states[state.shifts[index].1].context);
        }
    }
    let word_first = followers.contains(word).then_some(word).into_iter();
    word_first.chain(followers.iter()).find_map(|follower| {
        samples.automaton(follower)?;
        // Where no space can part them, they are meant to touch.
        if !samples.is_skipped(environment(follower), " ") {
            return None;
        }
        let rest = samples.text(follower, 0);
        automaton
            .matches(&format!("{text}{rest}"))
            .then(|| [text.clone(), rest])
    })
}
