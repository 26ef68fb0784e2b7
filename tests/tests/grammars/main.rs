//! The case files and random grammars, on every engine.
//!
//! `LLPT_TEST_SCALE=50 cargo test -p llpt-tests` tries fifty times as many seeds.

#![forbid(unsafe_code)]

mod anywhere;
mod cases;
mod compiled;
mod long;
mod mutations;
mod random;
mod recovery;
mod samples;

use llpt_tests_support::Outcome;

/// Collects failures, so that one run shows several.
#[derive(Default)]
struct Failures {
    messages: Vec<String>,
    check_count: usize,
}

impl Failures {
    fn check(&mut self, holds: bool, message: impl FnOnce() -> String) {
        self.check_count += 1;
        if !holds {
            self.messages.push(message());
        }
    }

    /// Parses the inputs, up to the first that comes out wrong.
    fn compare(
        &mut self,
        title: &str,
        inputs: &[(String, Outcome)],
        parse: impl Fn(&str) -> Outcome,
    ) {
        for (text, wanted) in inputs {
            let got = parse(text);
            self.check(got == *wanted, || {
                format!("{title}\n  on {text:?}\n  wanted {wanted:?}\n  got    {got:?}")
            });
            if got != *wanted {
                break;
            }
        }
    }

    #[track_caller]
    fn finish(mut self) {
        assert!(self.check_count > 0, "nothing was checked");
        self.messages.sort_by_key(String::len);
        let count = self.messages.len();
        let shortest = self.messages[..count.min(6)].join("\n\n");
        assert!(
            count == 0,
            "{count} of {} checks failed. The shortest:\n\n{shortest}",
            self.check_count
        );
    }
}
