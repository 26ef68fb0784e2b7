//! On a random grammar, the engines agree with each other and with the reference parser.

#![no_main]

use llpt_tests_support::engines::Checked;
use llpt_tests_support::random::{Sample, Style};

libfuzzer_sys::fuzz_target!(|data: (bool, u32, &str)| {
    let (is_plain, seed, text) = data;
    let style: Style = if is_plain {
        Style::Plain
    } else {
        Style::Extended
    };
    let sample = Sample::new(style, u64::from(seed));
    let (checked, findings) = (Checked::new(&sample.text), sample.findings());
    if checked.analysis.is_none() {
        return;
    }
    let sentences = sample.inputs(8);
    let spliced = format!("{}{text}{}", sentences[0].0, sentences[1].0);
    let mut texts: Vec<&str> = vec![text, &spliced];
    texts.extend(sentences.iter().map(|(text, _)| text.as_str()));
    // Where conflicts were settled, some beginnings have no end.
    let must_recover =
        findings.shift_reduce.is_empty() && findings.reduce_reduce.is_empty() && !findings.forbids;
    let outcomes = llpt_fuzz::agreed_outcomes(&checked, &texts, must_recover);
    if !findings.has_ambiguous_cases {
        for (text, outcome) in texts.iter().zip(outcomes) {
            assert_eq!(
                outcome,
                sample.outcome(text),
                "{text:?} by\n{}",
                sample.text
            );
        }
    }
});
