//! Any text is refused with messages, or becomes Rust and a parser that all engines run alike.

#![no_main]

use llpt_tests_support::engines::Checked;

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (grammar, input) = llpt_fuzz::with_input(data);
    let checked = Checked::new(grammar);
    assert_eq!(
        checked.messages().is_empty(),
        checked.diagnostics.is_empty()
    );
    let Some(analysis) = &checked.analysis else {
        return;
    };
    for module in llpt_fuzz::modules(analysis, &checked.source) {
        // Embedded Rust is copied as it is, and may be wrong.
        if module.origins.is_empty() {
            llpt_fuzz::identifiers(&module.tree);
            llpt_fuzz::identifiers(&module.parser);
        }
    }
    let outcome = llpt_fuzz::agreed_outcome(&checked, &checked.interpreters(), input);
    llpt_fuzz::recovers(&checked, input, &outcome);
});
