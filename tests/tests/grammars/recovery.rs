//! Recovery on any text gives a tree, and begins as the plain parser does.

use llpt_gen::tools::interpret;
use llpt_gen::tools::pipeline::Analysis;
use llpt_runtime::{Arena, Options, sexp};
use llpt_tests_support::cases;
use llpt_tests_support::engines::Checked;
use llpt_tests_support::random::{self, Sample, Style};

use crate::Failures;

fn check(failures: &mut Failures, grammar: &str, analysis: &Analysis, text: &str) {
    let (arena, options) = (Arena::new(), Options::new().recover(true));
    let plain = interpret::parse(analysis, &arena, text, 0, &mut |_| {});
    let parsed = interpret::parse_detailed(analysis, &arena, text, 0, options, &mut |_| {});
    let is_right = match (&plain, parsed.errors(), parsed.tree()) {
        (Ok(wanted), [], Some(tree)) => sexp(tree) == sexp(*wanted),
        (Err(wanted), [first, ..], tree) => {
            first.to_string().starts_with(&wanted.to_string())
                && (first.span(), first.expected()) == (wanted.span(), wanted.expected())
                && (tree.is_some() || grammar.contains("%max_depth"))
        }
        _ => false,
    };
    failures.check(is_right, || {
        format!("{grammar}\n  on {text:?}\n  plain {plain:?}\n  got   {parsed:?}")
    });
}

/// Each text as it is, and its characters shuffled with a stray one.
fn check_all(failures: &mut Failures, grammar: &str, texts: impl Iterator<Item = String>) {
    let Some(analysis) = Checked::new(grammar).analysis else {
        return;
    };
    let mut random = fastrand::Rng::with_seed(grammar.len() as u64);
    for text in texts {
        check(failures, grammar, &analysis, &text);
        let mut characters: Vec<char> = text.chars().take(10).chain(['§']).collect();
        random.shuffle(&mut characters);
        check(failures, grammar, &analysis, &String::from_iter(characters));
    }
}

#[test]
fn on_random_grammars() {
    let mut failures = Failures::default();
    for (style, count) in [(Style::Plain, 12), (Style::Extended, 8)] {
        for sample in random::seeds(count).map(|seed| Sample::new(style, seed)) {
            let texts = sample.inputs(3).into_iter().map(|(text, _)| text);
            check_all(&mut failures, &sample.text, texts);
        }
    }
    failures.finish();
}

#[test]
fn on_the_cases() {
    let mut failures = Failures::default();
    for case in cases::all()
        .into_iter()
        .filter(|case| !case.inputs.is_empty())
    {
        let texts = case.inputs.into_iter().map(|input| input.text);
        check_all(&mut failures, &case.grammar, texts);
    }
    failures.finish();
}
