//! Any text is refused by the yacc and PRSTAB readers, or becomes a grammar with no errors.

#![no_main]

use llpt_cli::import::{self, Notation};
use llpt_gen::tools::diagnostic::{Code, Severity};
use llpt_gen::tools::source::Source;
use llpt_tests_support::engines::Checked;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new("g.y", text);
    for notation in [Notation::Yacc, Notation::Prstab] {
        match import::import(&source, notation) {
            Err(diagnostic) => drop(diagnostic.render(&source)),
            Ok(imported) => {
                let checked = Checked::new(&imported.text);
                let mut codes = checked.diagnostics.iter().map(|each| each.code);
                assert!(
                    codes.all(|code| code.severity() != Severity::Error || code == Code::TooLarge),
                    "{}\n{}",
                    imported.text,
                    checked.messages()
                );
            }
        }
    }
});
