//! On a random grammar, the engines and the S/SL backend agree with the reference parser.

#![no_main]

use std::cell::RefCell;
use std::collections::HashMap;

use llpt_fuzz::Interpreters;
use llpt_tests_support::engines::Checked;
use llpt_tests_support::random::{Sample, Style};

/// Building a parser costs as much as a hundred parses, so all are kept, and their number is bounded.
const GRAMMARS: u16 = 4096;
/// The reference scanner takes time in the cube of a text's length.
const MAX_TEXT: usize = 60;

/// A grammar with no errors, ready to parse by.
struct Subject {
    sample: Sample,
    checked: &'static Checked,
    interpreters: Interpreters<'static>,
    /// What its texts are put together from: sentences, their halves, and characters.
    pieces: Vec<String>,
}

impl Subject {
    fn new(seed: u16) -> Option<Self> {
        let style: Style = [Style::Plain, Style::Extended][usize::from(seed % 2)];
        // The tests have the lowest seeds.
        let sample = Sample::new(style, 1 << 32 | u64::from(seed));
        // Explaining conflicts would take most of the time, and the target `llpt` does that.
        let checked = Checked::new(&format!(
            "%allow shift-reduce reduce-reduce; {}",
            sample.text
        ));
        checked.analysis.as_ref()?;
        let checked: &Checked = Box::leak(Box::new(checked));
        let interpreters: Interpreters<'_> = checked.interpreters();
        assert!(interpreters.iter().any(|(name, _)| *name == "ssl"));
        let mut pieces: Vec<String> = [" ", "\n", "\r", "é"].map(String::from).into();
        for (text, _) in sample.inputs(6) {
            let (front, back) = text.split_at(text.floor_char_boundary(text.len() / 2));
            pieces.extend([&text, front, back].map(String::from));
            pieces.extend(text.chars().map(String::from));
        }
        pieces.sort();
        pieces.dedup();
        Some(Self {
            sample,
            checked,
            interpreters,
            pieces,
        })
    }

    fn check(&self, choices: &[u8]) {
        let piece = |&choice: &u8| &self.pieces[usize::from(choice) % self.pieces.len()];
        let pieces = choices.iter().map(piece);
        let text: String = pieces
            .flat_map(|each| each.chars())
            .take(MAX_TEXT)
            .collect();
        let (findings, grammar) = (self.sample.findings(), &self.sample.text);
        let outcome = llpt_fuzz::agreed_outcome(self.checked, &self.interpreters, &text);
        if !findings.has_ambiguous_cases {
            assert_eq!(
                outcome,
                self.sample.outcome(&text),
                "{text:?} by\n{grammar}"
            );
        }
        // One repair can take as long as a thousand parses, so few runs try it.
        if text.len() % 16 == 7 {
            // Where conflicts were settled, some beginnings have no end.
            let may_have_no_end = !findings.shift_reduce.is_empty()
                || !findings.reduce_reduce.is_empty()
                || findings.forbids;
            let has_tree = llpt_fuzz::recovers(self.checked, &text, &outcome);
            assert!(
                has_tree || may_have_no_end,
                "no tree for {text:?} by\n{grammar}"
            );
        }
    }
}

thread_local! {
    static SUBJECTS: RefCell<HashMap<u16, Option<Subject>>> = RefCell::default();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&seed, choices)) = data.split_first_chunk() else {
        return;
    };
    let seed = u16::from_le_bytes(seed) % GRAMMARS;
    SUBJECTS.with_borrow_mut(|subjects| {
        if let Some(subject) = subjects.entry(seed).or_insert_with(|| Subject::new(seed)) {
            subject.check(choices);
        }
    });
});
