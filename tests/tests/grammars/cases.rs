//! The files of `tests/cases/`.

use llpt_tests_support::Outcome;
use llpt_tests_support::cases::{self, Case};
use llpt_tests_support::engines::Checked;

use crate::{Failures, compiled};

fn inputs(case: &Case) -> Vec<(String, Outcome)> {
    case.inputs
        .iter()
        .map(|input| (input.text.clone(), input.outcome()))
        .collect()
}

#[test]
fn interpreted_with_their_diagnostics() {
    let mut failures = Failures::default();
    for case in cases::all() {
        let checked = Checked::new(&case.grammar);
        let is_as_wanted = checked.analysis.is_none() == case.refused.is_some()
            && case
                .refused
                .iter()
                .chain(&case.warnings)
                .all(|code| checked.has(code))
            && !case.no_warnings.iter().any(|code| checked.has(code));
        failures.check(is_as_wanted, || {
            format!(
                "{}: {}\nwrong diagnostics:\n{}",
                case.name,
                case.why,
                checked.messages()
            )
        });
        let Some(analysis) = &checked.analysis else {
            continue;
        };
        let grammar = &analysis.grammar;
        let start = case.start.as_ref().map_or(0, |name| {
            grammar
                .starts
                .iter()
                .position(|&rule| grammar.rules[rule].shown == *name)
                .unwrap()
        });
        for (engine, parse) in checked.interpreters() {
            let title = format!("{} ({engine}): {}", case.name, case.why);
            failures.compare(&title, &inputs(&case), |text| parse(text, start));
        }
    }
    failures.finish();
}

#[test]
fn compiled() {
    let mut failures = Failures::default();
    for case in cases::all().iter().filter(|case| !case.inputs.is_empty()) {
        for parser in compiled::parsers(&case.name, &case.grammar) {
            let title = format!("{} ({}): {}", case.name, parser.configuration, case.why);
            failures.compare(&title, &inputs(case), parser.parse);
        }
    }
    failures.finish();
}
