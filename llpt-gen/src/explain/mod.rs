//! What the stages have found about a grammar as a whole, put into words.

use crate::bnf::Bnf;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::ids::{ProductionId, TerminalId};
use crate::lr::{Conflict, Parser};
use crate::scanner::{Scanner, Unreachable};
use crate::source::Place;

/// Reports rules that nothing uses.
pub fn unused(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for name in &grammar.unused_rules {
        let help = "use it, remove it, or list it in `%start`";
        diagnostics.report(
            Code::UnusedRule,
            name.place,
            format!("no start rule leads to `{}`", name.text),
            help,
        );
    }
}

/// Reports conflicts, clashes and loops.
pub fn parser(grammar: &Grammar, bnf: &Bnf, parser: &Parser, diagnostics: &mut Diagnostics) {
    let findings = &parser.findings;
    let kinds = [
        (
            Code::ShiftReduce,
            "%expect",
            grammar.settings.expected_shift_reduce,
            findings.shift_reduce_count,
        ),
        (
            Code::ReduceReduce,
            "%expect_rr",
            grammar.settings.expected_reduce_reduce,
            findings.reduce_reduce_count,
        ),
    ];
    for (code, declaration, expected, count) in kinds {
        match expected {
            Some((expected, _)) if expected as usize == count => continue,
            Some((expected, place)) => {
                let message = format!(
                    "`{declaration} {expected}` is declared, and the count of {} conflicts is {count}",
                    code.name()
                );
                diagnostics.report(
                    Code::ExpectMismatch,
                    place,
                    message,
                    format!("if they are all meant, write `{declaration} {count}`"),
                );
            }
            None => {}
        }
        let is_of_kind =
            |conflict: &&Conflict| conflict.shifts.is_empty() == (code == Code::ReduceReduce);
        for each in findings.conflicts.iter().filter(is_of_kind) {
            diagnostics.push(conflict(grammar, bnf, each));
        }
    }
    let vocabulary = &grammar.vocabulary;
    for clash in &findings.clashes {
        let [first, second] = clash.terminals;
        let message = format!(
            "{} and {} can both come next, but skip different whitespace",
            vocabulary.tagged_name(first),
            vocabulary.tagged_name(second)
        );
        let diagnostic = Diagnostic::new(
            Code::WhitespaceClash,
            place_of(grammar, second),
            message,
            "give both the same tag",
        );
        diagnostics.push(diagnostic.related(place_of(grammar, first), "the other one"));
    }
    for &(state, terminal) in &parser.broken_loops {
        let production = parser.cores.states[parser.states[state].core].kernel[0].production;
        let message = format!(
            "before {}, the parser would reduce empty rules here for ever, so it rejects it",
            vocabulary.name(terminal)
        );
        diagnostics.report(
            Code::EndlessReduction,
            bnf.productions[production].place,
            message,
            "do not let a recursive alternative begin with a rule that can be empty",
        );
    }
}

fn conflict(grammar: &Grammar, bnf: &Bnf, conflict: &Conflict) -> Diagnostic {
    let terminal = grammar.vocabulary.name(conflict.terminal);
    let place = |production: ProductionId| bnf.productions[production].place;
    let (code, message, other, help) = match conflict.shifts.first() {
        Some(item) => (
            Code::ShiftReduce,
            format!("before {terminal}, this could end or the parser could read on; it reads on"),
            item.production,
            "declare precedences, or accept it with `%expect`",
        ),
        None => (
            Code::ReduceReduce,
            format!("before {terminal}, two alternatives could end; this one does"),
            conflict.reductions[1],
            "merge the alternatives, or accept it with `%expect_rr`",
        ),
    };
    Diagnostic::new(code, place(conflict.reductions[0]), message, help)
        .related(place(other), "the other one")
}

fn place_of(grammar: &Grammar, terminal: TerminalId) -> Place {
    grammar.vocabulary.terminals[terminal]
        .first_use
        .unwrap_or(grammar.vocabulary.lexeme(terminal).place)
}

/// Reports tokens that tie or are never scanned.
pub fn scanner(grammar: &Grammar, scanner: &Scanner, diagnostics: &mut Diagnostics) {
    let vocabulary = &grammar.vocabulary;
    for overlap in &scanner.overlaps {
        let (winner, loser) = (
            vocabulary.lexeme(overlap.winner),
            vocabulary.lexeme(overlap.loser),
        );
        let message = format!(
            "{} and {} both match {:?}, and {0} wins because it is written first",
            winner.shown, loser.shown, overlap.text
        );
        let help = format!(
            "say which should win, as in `%tokprec {} {}`",
            winner.shown, loser.shown
        );
        diagnostics.push(
            Diagnostic::new(Code::TokenOverlap, loser.place, message, help)
                .related(winner.place, "wins"),
        );
    }
    for unreachable in &scanner.unreachable {
        let (terminal, cause, help) = match unreachable {
            Unreachable::MatchesNothing(terminal) => (
                terminal,
                "it matches no text".to_string(),
                "mend the pattern",
            ),
            Unreachable::Skipped(terminal) => (
                terminal,
                "its text is skipped as whitespace first".to_string(),
                "take that text out of `%whitespace`, or tag the terminal with an environment that keeps it",
            ),
            Unreachable::Beaten(terminal, rivals) => {
                let rivals: Vec<&str> =
                    rivals.iter().map(|&rival| vocabulary.name(rival)).collect();
                (
                    terminal,
                    format!("{} always takes its text", rivals.join(" or ")),
                    "put it first with `%tokprec`",
                )
            }
        };
        let message = format!("{} is never scanned: {cause}", vocabulary.name(*terminal));
        diagnostics.report(
            Code::UnreachableToken,
            place_of(grammar, *terminal),
            message,
            help,
        );
    }
}
