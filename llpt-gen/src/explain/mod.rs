//! What the stages have found about a grammar as a whole, put into words.

mod causes;
mod clashes;
mod conflicts;
mod derivation;
mod drawing;
mod fixes;
mod hints;
mod quoting;
mod search;
mod subject;
#[cfg(test)]
mod tests;
mod tokens;
mod unused;

pub use self::hints::hints;
pub use self::quoting::quoting;
pub use self::tokens::scanner;
pub use self::unused::unused;

use self::subject::Subject;
use crate::bnf::Bnf;
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{Grammar, Vocabulary};
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::lr::Parser;
use crate::scanner::samples::Samples;
use crate::source::Place;

/// How many things a message lists.
const MAX_LISTED: usize = 12;

/// Reports conflicts, clashes and loops.
pub fn parser(
    grammar: &Grammar,
    bnf: &Bnf,
    samples: &Samples<'_>,
    parser: &Parser,
    diagnostics: &mut Diagnostics,
) {
    let unexpected = conflicts::check_counts(grammar, parser, diagnostics);
    if !unexpected.is_empty() || !parser.findings.clashes.is_empty() {
        let subject = Subject {
            grammar,
            bnf,
            parser,
            samples,
        };
        conflicts::report(&subject, &unexpected, diagnostics);
        clashes::report(&subject, diagnostics);
    }
    early_stretches(grammar, bnf, parser, diagnostics);
    for &(state, terminal) in &parser.broken_loops {
        let production = parser.cores.states[parser.states[state].core].kernel[0].production;
        let message = format!(
            "before {}, the parser would reduce empty rules here for ever, so it rejects such input",
            grammar.vocabulary.name(terminal)
        );
        diagnostics.report(
            Code::EndlessReduction,
            bnf.productions[production].place,
            message,
            "do not let a recursive alternative begin with a rule that can be empty",
        );
    }
}

/// A stretch begins as soon as it can, so no terminal is scanned in its place.
fn early_stretches(grammar: &Grammar, bnf: &Bnf, parser: &Parser, diagnostics: &mut Diagnostics) {
    let Some(resume) = grammar.vocabulary.resume else {
        return;
    };
    let mut reported: Vec<Place> = Vec::new();
    for state in &parser.states {
        let rival = state.shifts.iter().find(|&&(own, _)| own != resume);
        let Some(&(terminal, target)) = rival.filter(|_| state.context.contains(resume)) else {
            continue;
        };
        let item = parser.cores.states[parser.states[target].core].kernel[0];
        let place = bnf.productions[item.production].place;
        if !reported.contains(&place) {
            reported.push(place);
            let message = format!(
                "a stretch begins as soon as it can, so this {} is never read where a `%resume` can come instead",
                grammar.vocabulary.name(terminal)
            );
            let help = "put a terminal that must be there before the `%resume`";
            diagnostics.report(Code::EarlyEnd, place, message, help);
        }
    }
}

/// Where a rule first uses `terminal`, or else where it is declared.
fn place_of(vocabulary: &Vocabulary, terminal: TerminalId) -> Place {
    vocabulary.terminals[terminal]
        .first_use
        .unwrap_or(vocabulary.lexeme(terminal).place)
}

/// `a, b and c`, with each thing once and no more than a reader takes in.
fn listed(things: &[impl AsRef<str>], conjunction: &str) -> String {
    let mut distinct: indexmap::IndexSet<String> = indexmap::IndexSet::new();
    for thing in things {
        distinct.insert(thing.as_ref().to_string());
    }
    let mut shown: Vec<&str> = distinct.iter().map(String::as_str).collect_vec();
    let others = format!("{} more", shown.len().saturating_sub(MAX_LISTED - 1));
    if shown.len() > MAX_LISTED {
        shown.truncate(MAX_LISTED - 1);
        shown.push(&others);
    }
    match shown.split_last() {
        Some((last, most)) if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => shown.concat(),
    }
}
