//! Random grammars against a canonical LR(1) parser of their written-out cases and a naive scanner.

use llpt_gen::tools::interpret::{self, Event};
use llpt_runtime::{Arena, Options, Span};
use llpt_tests_support::Outcome;
use llpt_tests_support::engines::Checked;
use llpt_tests_support::random::{self, Sample, Style};

use crate::{Failures, compiled};

fn agree_with_the_reference(style: Style, count: u64) {
    let mut failures = Failures::default();
    let (mut trees, mut errors): (usize, usize) = (0, 0);
    for seed in random::seeds(count) {
        let sample = Sample::new(style, seed);
        let (checked, findings) = (Checked::new(&sample.text), sample.findings());
        let title = format!("{style:?} grammar {seed}:\n{}", sample.text);
        let clashes = checked.has("whitespace-clash");
        // What `%nonassoc` leaves of a context depends on the stack, which no one state can tell.
        let is_as_wanted = clashes == checked.analysis.is_none()
            && (clashes == findings.may_clash || findings.forbids);
        failures.check(is_as_wanted, || {
            format!(
                "{title}clash wanted: {}\n{}",
                findings.may_clash,
                checked.messages()
            )
        });
        let Some(analysis) = &checked.analysis else {
            continue;
        };
        let found = &analysis.parser.findings;
        let got = (found.shift_reduce_count, found.reduce_reduce_count);
        let wanted = (findings.shift_reduce.len(), findings.reduce_reduce.len());
        // An action must know its case, so it meets their conflict earlier, on other terminals.
        let conflicts_earlier = findings.has_ambiguous_cases && sample.text.contains("{}");
        failures.check(got == wanted || conflicts_earlier && got.1 > 0, || {
            format!("{title}conflicts: wanted {wanted:?}, got {got:?}")
        });
        if findings.has_ambiguous_cases {
            continue;
        }
        let inputs = sample.inputs(16);
        let accepted = inputs
            .iter()
            .filter(|(_, outcome)| matches!(outcome, Outcome::Tree(_)))
            .count();
        (trees, errors) = (trees + accepted, errors + inputs.len() - accepted);
        for (engine, parse) in checked.interpreters() {
            failures.compare(&format!("{title}({engine})"), &inputs, |text| {
                parse(text, 0)
            });
        }
    }
    failures.finish();
    assert!(
        trees.min(errors) > random::seeds(count).count(),
        "only {trees} trees and {errors} errors"
    );
}

#[test]
fn overlapping_terminals_behave_as_in_the_canonical_parser() {
    agree_with_the_reference(Style::Plain, 300);
}

#[test]
fn options_lists_and_choices_behave_as_their_cases() {
    agree_with_the_reference(Style::Extended, 200);
}

#[test]
fn tail_rules_behave_as_their_cases() {
    agree_with_the_reference(Style::Wide, 20);
}

/// A plain parse reduces for tokens that it has not checked, which must never show.
#[test]
fn a_wrong_token_runs_no_action_and_makes_no_tree_too_deep() {
    let mut failures = Failures::default();
    let mut actions_before_errors: usize = 0;
    const SETTINGS: [&str; 5] = [
        "%max_depth 3",
        "%lr lalr",
        "%lr lalr %max_depth 3",
        "%whitespace = never",
        "%lr lalr %whitespace = never",
    ];
    for (seed, settings) in random::seeds(400).zip(SETTINGS.iter().cycle()) {
        let sample = Sample::new(Style::Extended, seed);
        let grammar = format!("{settings}\n{}", sample.text);
        let checked = Checked::new(&grammar);
        let Some(analysis) = &checked.analysis else {
            assert!(checked.has("whitespace-clash"), "{}", checked.messages());
            continue;
        };
        for (text, _) in sample.inputs(16) {
            let arena = Arena::new();
            let mut actions: [Vec<(usize, Span)>; 2] = Default::default();
            let mut note = |side: usize, event: Event| {
                if let Event::Reduced(production, span) = event
                    && analysis.bnf.productions[production].recipe.action.is_some()
                {
                    actions[side].push((production.index(), span));
                }
            };
            let plain = interpret::parse(analysis, &arena, &text, 0, &mut |event| note(0, event));
            let checking = interpret::parse_detailed(
                analysis,
                &arena,
                &text,
                0,
                Options::new(),
                &mut |event| note(1, event),
            );
            let errors = [plain.as_ref().err(), checking.errors().first()]
                .map(|error| error.map(ToString::to_string));
            actions_before_errors += usize::from(plain.is_err()) * actions[0].len();
            failures.check(actions[0] == actions[1] && errors[0] == errors[1], || {
                format!("{grammar}{text:?}: {actions:?}, {errors:?}")
            });
        }
    }
    failures.finish();
    assert!(actions_before_errors > 100, "only {actions_before_errors}");
}

#[test]
fn generated_code_agrees_with_the_reference() {
    let mut failures = Failures::default();
    for (name, sample) in random::compiled_batch() {
        let inputs = sample.inputs(60);
        for parser in compiled::parsers(&name, &sample.text) {
            failures.compare(
                &format!("{name} ({}):\n{}", parser.configuration, sample.text),
                &inputs,
                parser.parse,
            );
        }
    }
    failures.finish();
}
