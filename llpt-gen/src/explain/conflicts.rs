//! One warning for each cause of conflicts, with an example and a cure.

use super::causes::{self, Cause};
use super::drawing::{Detail, draw};
use super::search::{Example, Searcher};
use super::{Subject, fixes, listed};
use crate::bnf::Role;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::ids::{ProductionId, TerminalId};
use crate::lists::CollectVec;
use crate::lr::{Conflict, Item, Parser};

/// How many of the items that shift are tried for an ambiguous sentence.
const MAX_RIVALS: usize = 3;

fn code_of(conflict: &Conflict) -> Code {
    if conflict.shifts.is_empty() {
        Code::ReduceReduce
    } else {
        Code::ShiftReduce
    }
}

/// The declaration that accepts conflicts of this kind, and how many there are.
fn expectation(parser: &Parser, code: Code) -> (&'static str, usize) {
    match code {
        Code::ShiftReduce => ("%expect", parser.findings.shift_reduce_count),
        _ => ("%expect_rr", parser.findings.reduce_reduce_count),
    }
}

/// Reports counts that differ from the declared ones. Returns the conflicts that need a warning.
pub fn check_counts<'p>(
    grammar: &Grammar,
    parser: &'p Parser,
    diagnostics: &mut Diagnostics,
) -> Vec<&'p Conflict> {
    let mut unexpected: Vec<&Conflict> = Vec::new();
    for (code, kind, declared) in [
        (
            Code::ShiftReduce,
            "shift/reduce",
            grammar.settings.expected_shift_reduce,
        ),
        (
            Code::ReduceReduce,
            "reduce/reduce",
            grammar.settings.expected_reduce_reduce,
        ),
    ] {
        let (declaration, count) = expectation(parser, code);
        match declared {
            Some((expected, _)) if expected as usize == count => continue,
            Some((expected, place)) => {
                let plural = if count == 1 { "" } else { "s" };
                let message = format!(
                    "the grammar has {count} {kind} conflict{plural}, and `{declaration}` says {expected}"
                );
                let help = match count {
                    0 => format!("remove the `{declaration}`"),
                    _ => {
                        format!("settle those that are not meant, or write `{declaration} {count}`")
                    }
                };
                diagnostics.report(Code::ExpectMismatch, place, message, help);
            }
            None => {}
        }
        if !grammar.settings.allowed.contains(&code) {
            let conflicts = parser.findings.conflicts.iter();
            unexpected.extend(conflicts.filter(|conflict| code_of(conflict) == code));
        }
    }
    unexpected
}

pub fn report(subject: &Subject<'_>, conflicts: &[&Conflict], diagnostics: &mut Diagnostics) {
    if conflicts.is_empty() {
        return;
    }
    let (grammar, bnf) = (subject.grammar, subject.bnf);
    let mut searcher = Searcher::new(subject);
    // Under `%lr lalr`, the path to a conflict's state need not be one on which it arises.
    let exact = grammar
        .settings
        .is_plain_lalr
        .then(|| subject.parser.exact_conflicts(grammar, bnf));
    for (cause, group) in causes::group(bnf, conflicts) {
        let shown = match &exact {
            Some(Some(exact)) => group
                .iter()
                .find_map(|merged| exact.iter().find(|own| is_part_of(subject, own, merged))),
            _ => Some(group[0]),
        };
        let conflict = shown.unwrap_or(group[0]);
        let (items, example) = match shown {
            Some(_) => best_example(subject, &mut searcher, conflict),
            None => (causes::rivals(bnf, conflict)[0], None),
        };
        let mut diagnostic = headline(subject, conflict, items);
        diagnostic.notes.extend(match (&example, shown) {
            (Some(example), _) => Some(example_note(subject, conflict, items, example)),
            (None, Some(_)) => subject
                .input_along(&conflict.path)
                .map(|input| format!("it arises at the • of an input that begins\n  {input}")),
            (None, None) => Some(
                "no input has this conflict: it comes from the states that `%lr lalr` merges"
                    .into(),
            ),
        });
        if shown.is_some() && bnf.is_anywhere_start(conflict.start) {
            let note =
                "the input here is the text of an `%anywhere` rule, without what is around it";
            diagnostic.notes.push(note.into());
        }
        diagnostic
            .notes
            .extend(others_note(subject, &cause, &group));
        let is_ambiguous = example.map(|example| example.is_ambiguous);
        let cure = match shown {
            Some(_) => fixes::cure(subject, &cause, &group, items, is_ambiguous),
            None => "remove `%lr lalr`".into(),
        };
        let (declaration, count) = expectation(subject.parser, diagnostic.code);
        diagnostic.help =
            format!("{cure}\nor, if the parser's choice is right, declare `{declaration} {count}`");
        diagnostics.push(diagnostic);
    }
}

fn is_part_of(subject: &Subject<'_>, exact: &Conflict, merged: &Conflict) -> bool {
    let place = |production: ProductionId| subject.bnf.productions[production].place;
    let is_shared = |&own: &ProductionId| {
        merged
            .reductions
            .iter()
            .any(|&other| place(other) == place(own))
    };
    (exact.terminal, code_of(exact)) == (merged.terminal, code_of(merged))
        && exact.reductions.iter().all(is_shared)
}

/// Two items of `conflict`, which have an ambiguous sentence if one is found, and their example.
pub fn best_example(
    subject: &Subject<'_>,
    searcher: &mut Searcher<'_>,
    conflict: &Conflict,
) -> ([Item; 2], Option<Example>) {
    let rivals = causes::rivals(subject.bnf, conflict);
    let first = searcher.example(conflict, rivals[0]);
    if first.as_ref().is_some_and(|example| !example.is_ambiguous) {
        for &items in rivals.iter().take(MAX_RIVALS).skip(1) {
            if let Some(example) = searcher
                .example(conflict, items)
                .filter(|example| example.is_ambiguous)
            {
                return (items, Some(example));
            }
        }
    }
    (rivals[0], first)
}

/// What reducing `production` does, in the user's terms.
fn ending(subject: &Subject<'_>, production: ProductionId) -> String {
    let (grammar, production) = (subject.grammar, &subject.bnf.productions[production]);
    let rule = &grammar.rules[grammar.alternatives[production.alternative].rule].shown;
    match subject.bnf.nonterminals[production.left].role {
        Role::Prefix => format!("run the action in `{rule}`"),
        Role::List => "end a list's element".to_string(),
        Role::Rule(_) if production.right.is_empty() => format!("take an empty `{rule}`"),
        _ => format!("end `{rule}`"),
    }
}

/// What each of two rival items does.
fn actions(subject: &Subject<'_>, conflict: &Conflict, items: [Item; 2]) -> [String; 2] {
    items.map(|item| match item.rest(subject.bnf) {
        [] => ending(subject, item.production),
        _ if conflict.terminal == TerminalId::END => "accept the input".to_string(),
        _ => format!(
            "shift {}",
            subject.grammar.vocabulary.name(conflict.terminal)
        ),
    })
}

fn headline(subject: &Subject<'_>, conflict: &Conflict, items: [Item; 2]) -> Diagnostic {
    let [winner, loser] = actions(subject, conflict, items);
    let [winner_place, loser_place] =
        items.map(|item| subject.bnf.productions[item.production].place);
    let point = match conflict.terminal {
        TerminalId::END if subject.bnf.is_anywhere_start(conflict.start) => {
            "at the end of an `%anywhere` rule".to_string()
        }
        TerminalId::END => "at the end of the input".to_string(),
        terminal => format!("before {}", subject.grammar.vocabulary.name(terminal)),
    };
    let code = code_of(conflict);
    if code == Code::ShiftReduce {
        let message = format!("{point}, the parser could {loser} or read on; it reads on");
        let shifted = subject.place_in(items[0], conflict.terminal);
        return Diagnostic::new(code, loser_place, message, "")
            .label(format!("it could {loser} here"))
            .related(
                shifted.unwrap_or(winner_place),
                format!("or {winner} here, as it does"),
            );
    }
    let is_shifted = subject.parser.findings.conflicts.iter().any(|other| {
        (other.terminal, &other.path) == (conflict.terminal, &conflict.path)
            && !other.shifts.is_empty()
    });
    let outcome = if is_shifted {
        "it reads on instead"
    } else {
        "the first wins"
    };
    if winner_place == loser_place && winner == loser {
        let message = format!("{point}, the parser could {winner} in two ways; {outcome}");
        return Diagnostic::new(code, winner_place, message, "")
            .label("the same text fits this in two ways");
    }
    let choice = if winner == loser {
        format!("{winner} by two alternatives")
    } else {
        format!("{winner} or {loser}")
    };
    Diagnostic::new(
        code,
        winner_place,
        format!("{point}, the parser could {choice}; {outcome}"),
        "",
    )
    .label(format!("it could {winner} here"))
    .related(loser_place, format!("or {loser} here"))
}

fn example_note(
    subject: &Subject<'_>,
    conflict: &Conflict,
    items: [Item; 2],
    example: &Example,
) -> String {
    let drawn = |detail: Detail| {
        example
            .derivations
            .each_ref()
            .map(|derivation| draw(subject, derivation, detail))
    };
    let mut drawings = drawn(Detail::Brief);
    if drawings[0] == drawings[1] {
        drawings = drawn(Detail::Full);
    }
    let inputs = example
        .derivations
        .each_ref()
        .map(|derivation| subject.samples.input(&derivation.tokens, derivation.dot));
    let place = |item: Item| subject.bnf.productions[item.production].place;
    let mut lines: Vec<String> = Vec::new();
    if example.is_ambiguous {
        lines.push(
            "the grammar is ambiguous: this input has two derivations, which part at the •".into(),
        );
        lines.push(format!("  {}", inputs[0]));
    } else {
        lines.push(
            "these inputs are alike up to the token after the •, where the parser must choose"
                .into(),
        );
    }
    for (index, action) in actions(subject, conflict, items).iter().enumerate() {
        lines.push(match example.is_ambiguous {
            true => format!("{}. {action}:", index + 1),
            false => format!("{}. {action}, for the input  {}", index + 1, inputs[index]),
        });
        if index == 0 || drawings[0] != drawings[1] {
            lines.extend(drawings[index].iter().map(|row| format!("     {row}")));
        } else if place(items[0]) == place(items[1]) {
            lines.push("     the same, by other optional parts of the alternative".into());
        } else {
            lines.push("     the same, by the other alternative".into());
        }
    }
    lines.join("\n")
}

fn others_note(subject: &Subject<'_>, cause: &Cause, group: &[&Conflict]) -> Option<String> {
    let grammar = subject.grammar;
    let terminals = group
        .iter()
        .map(|conflict| grammar.vocabulary.name(conflict.terminal));
    let mut note = format!(
        "{} conflicts have this cause: before {}",
        group.len(),
        listed(&terminals.collect_vec(), "and")
    );
    if let Cause::Operand(_) = cause {
        let text = |conflict: &&Conflict| {
            let alternative = subject.bnf.productions[conflict.reductions[0]].alternative;
            format!("`{}`", grammar.alternatives[alternative].text)
        };
        let texts: Vec<String> = group.iter().map(text).collect_vec();
        note += &format!(",\nafter {}", listed(&texts, "and"));
    }
    (group.len() > 1).then_some(note)
}
