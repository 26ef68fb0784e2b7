//! The sampler finds sentences wherever there are some, and every engine gives each the same tree.

use llpt_gen::tools::sample::Sampler;
use llpt_tests_support::Outcome;
use llpt_tests_support::cases;
use llpt_tests_support::engines::Checked;
use llpt_tests_support::random::{self, Sample, Style};

use crate::{Failures, compiled};

/// Sentences of a grammar that is known to have one, with their trees.
fn sentences(
    checked: &Checked,
    start: Option<&str>,
    count: usize,
    failures: &mut Failures,
) -> Vec<(String, Outcome)> {
    let analysis = checked.analysis.as_ref().unwrap();
    let mut names = analysis
        .grammar
        .starts
        .iter()
        .map(|&rule| &analysis.grammar.rules[rule].shown);
    let start = start.map_or(0, |wanted| names.position(|name| name == wanted).unwrap());
    let interpreters = checked.interpreters();
    let (_, parse) = &interpreters[0];
    let mut sampler = Sampler::new(analysis, start, 0);
    let found = (0..count)
        .map_while(|index| sampler.sentence(4 * index + 4).ok())
        .map(|text| {
            let outcome = parse(&text, start);
            (text, outcome)
        });
    let found: Vec<(String, Outcome)> = found.collect();
    let grammar = checked.source.text();
    failures.check(
        found.len() == count && found.iter().all(|(_, outcome)| is_tree(outcome)),
        || format!("{grammar}\nwanted {count} sentences, got {found:?}"),
    );
    for (engine, parse) in &interpreters[1..] {
        failures.compare(&format!("{grammar}({engine})"), &found, |text| {
            parse(text, start)
        });
    }
    found
}

fn is_tree(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Tree(_))
}

#[test]
fn of_the_cases() {
    let mut failures = Failures::default();
    for case in cases::all() {
        if case.inputs.iter().any(|input| is_tree(&input.outcome())) {
            let found = sentences(
                &Checked::new(&case.grammar),
                case.start.as_deref(),
                10,
                &mut failures,
            );
            for parser in compiled::parsers(&case.name, &case.grammar) {
                let title = format!("{} ({})", case.name, parser.configuration);
                failures.compare(&title, &found, parser.parse);
            }
        }
    }
    failures.finish();
}

#[test]
fn of_random_grammars() {
    let mut failures = Failures::default();
    for style in [Style::Plain, Style::Extended] {
        for seed in random::seeds(60) {
            let sample = Sample::new(style, seed);
            let checked = Checked::new(&sample.text);
            if checked.analysis.is_some()
                && !sample.findings().has_ambiguous_cases
                && sample
                    .inputs(16)
                    .iter()
                    .any(|(_, outcome)| is_tree(outcome))
            {
                sentences(&checked, None, 3, &mut failures);
            }
        }
    }
    failures.finish();
}
