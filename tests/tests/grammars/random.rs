//! Random grammars against a canonical LR(1) parser of their written-out cases and a naive scanner.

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
