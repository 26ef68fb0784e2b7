//! Tokens that tie, or are never scanned.

use super::quoting::is_plain_text;
use super::{listed, place_of};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Spelling, Vocabulary};
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::scanner::samples::{Samples, visible};
use crate::scanner::{Overlap, Patterns, Scanner, Unreachable};

/// Reports tokens that tie or are never scanned.
pub fn scanner(
    grammar: &Grammar,
    patterns: &Patterns,
    samples: &Samples<'_>,
    scanner: &Scanner,
    diagnostics: &mut Diagnostics,
) {
    let vocabulary = &grammar.vocabulary;
    let mut is_lost: Vec<bool> = vec![false; vocabulary.terminals.len()];
    for each in &scanner.unreachable {
        if let Unreachable::Beaten(terminal, _) = *each {
            is_lost[terminal] = true;
        }
    }
    for each in &scanner.overlaps {
        diagnostics.push(overlap(vocabulary, each, is_lost[each.loser]));
    }
    for each in &scanner.unreachable {
        diagnostics.push(unreachable(vocabulary, patterns, samples, each));
    }
}

fn overlap(vocabulary: &Vocabulary, overlap: &Overlap, is_lost: bool) -> Diagnostic {
    let [winner, loser] =
        [overlap.winner, overlap.loser].map(|terminal| vocabulary.lexeme(terminal));
    let (first, second, text) = (&winner.shown, &loser.shown, visible(&overlap.text));
    let message = format!(
        "{first} and {second} both match `{text}`, and {first} wins because it is written first"
    );
    let keyword = [loser, winner]
        .into_iter()
        .find_map(|lexeme| match &lexeme.spelling {
            Some(Spelling::Pattern(text)) if is_plain_text(text) => Some(text),
            _ => None,
        });
    let quoting = keyword.map_or(String::new(), |text| {
        format!("write `'{text}'` in single quotes, as a literal wins a tie; or, ")
    });
    let help = quoting
        + &match is_lost {
            true => format!("to let {second} win, declare `%tokprec {second} {first}`"),
            false => format!(
                "declare `%tokprec {first} {second}` if that is meant, or else `%tokprec {second} {first}`"
            ),
        };
    Diagnostic::new(Code::TokenOverlap, loser.place, message, help)
        .label(format!("this loses `{text}`"))
        .related(winner.place, "to this, where both can stand")
}

fn unreachable(
    vocabulary: &Vocabulary,
    patterns: &Patterns,
    samples: &Samples<'_>,
    unreachable: &Unreachable,
) -> Diagnostic {
    let never = |terminal: TerminalId, cause: &str, help: &str| {
        let message = format!("{} is never scanned: {cause}", vocabulary.name(terminal));
        Diagnostic::new(
            Code::UnreachableToken,
            place_of(vocabulary, terminal),
            message,
            help,
        )
    };
    match *unreachable {
        Unreachable::MatchesNothing(terminal) => never(
            terminal,
            "it matches no text",
            "look for a class that holds no character",
        ),
        Unreachable::Skipped(terminal) => {
            let help = "take that text out of `%whitespace`, or tag the terminal with an environment that keeps it";
            let mut diagnostic = never(
                terminal,
                "whitespace is skipped first, and takes its text",
                help,
            );
            let (environment, text) = (
                vocabulary.terminals[terminal].environment,
                samples.text(terminal, 0),
            );
            let mut whitespace = patterns.whitespace[environment]
                .iter()
                .zip(&vocabulary.environments[environment].patterns);
            diagnostic
                .related
                .extend(whitespace.find_map(|(&index, (_, place))| {
                    let mut beginnings = (1..=text.len()).rev().filter_map(|end| text.get(..end));
                    let skipped = beginnings.find(|part| patterns.automata[index].matches(part))?;
                    Some((*place, format!("this skips `{}`", visible(skipped))))
                }));
            diagnostic
        }
        Unreachable::Beaten(terminal, ref rivals) => {
            let names: Vec<&str> = rivals
                .iter()
                .map(|&rival| vocabulary.name(rival))
                .collect_vec();
            let cause = format!("{} always takes its text", listed(&names, "or"));
            let help = format!(
                "put it first, as in `%tokprec {} {}`",
                vocabulary.name(terminal),
                names.join(" ")
            );
            never(terminal, &cause, &help)
        }
    }
}
