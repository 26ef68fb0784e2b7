//! Grammars that are too long to keep as files.

use llpt_gen::tools::diagnostic::{Code, Diagnostics};
use llpt_gen::tools::source::Source;
use llpt_gen::tools::{backend, pipeline};

use super::{diagnose, is_recorded, root};

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

/// Checks the one diagnostic of the rule `s: symbols`, whose line would not fit a snapshot.
fn check_too_large(name: &str, symbols: &str) {
    let source = Source::new(name, &format!("%%\ns: {symbols} ;"));
    let [diagnostic] = diagnose(&source).try_into().unwrap();
    let words = format!("{}\n{}\n", diagnostic.message, diagnostic.help);
    assert_eq!(diagnostic.code, Code::TooLarge);
    assert!(is_recorded(
        &root().join(format!("too-large/{name}.txt")),
        &words
    ));
}

#[test]
fn too_many_symbols() {
    check_too_large("written-out", &"\"a\" {} ".repeat(3000));
}

#[test]
fn too_many_parser_states() {
    check_too_large(
        "parser-states",
        &"'a' ".repeat(llpt_gen::tools::lr::MAX_STATES),
    );
}

#[test]
fn too_many_scanner_states() {
    check_too_large("scanner-states", r#""(a{317})+b" | "(a{331})+c""#);
}

#[test]
fn too_many_states_in_all_patterns() {
    let patterns = repeated(100, |n| format!(r#""[ab]*a[ab]{{{}}}" "#, 40 + n));
    let diagnostics = diagnose(&Source::new("patterns.llpt", &format!("%% s: {patterns};")));
    assert_eq!(diagnostics.len(), 11);
    assert_eq!(
        diagnostics[10].message,
        "the patterns up to this one need more than 100000 DFA states together"
    );
}

#[test]
fn too_many_repeats_of_a_unicode_class() {
    let source = Source::new("wide.llpt", r#"%% s: "\w{1,64}" ;"#);
    let [diagnostic] = diagnose(&source).try_into().unwrap();
    assert!(
        diagnostic.notes[0].contains("Unicode class"),
        "{diagnostic:?}"
    );
}

#[test]
fn too_many_lookaheads() {
    check_too_large("lookaheads", &repeated(2000, |n| format!("'k{n}'? ")));
}

#[test]
fn a_long_rule_that_begins_in_many_states() {
    let symbols = format!("{}; t: {}", "t ".repeat(5000), "'a' ".repeat(5000));
    check_too_large("items", &symbols);
}

#[test]
fn too_long_a_file() {
    check_too_large("file", &" ".repeat(16 << 20));
}

#[test]
fn uses_are_bounded_by_the_length_of_their_rules() {
    let long_rule = format!("p(x): x {{{}}}", " ".repeat(100_000));
    let finite = format!(
        "s: {}; {long_rule};",
        repeated(30, |n| format!("p('k{n}') "))
    );
    let growing = format!("s: p('a'); {long_rule} | p(l(x)) | p(r(x)); l(x): x 'l'; r(x): x 'r';");
    for (rules, message) in [
        (finite, "rules with parameters have too many different uses"),
        (growing, "the uses of `p` grow without end"),
    ] {
        let diagnostics = diagnose(&Source::new("uses.llpt", &format!("%% {rules}")));
        let [diagnostic] = diagnostics.try_into().unwrap();
        assert_eq!(diagnostic.message, message);
    }
}

#[test]
fn ties_get_a_bounded_number_of_warnings() {
    let choices = repeated(150, |n| format!(r#"| "@|k{n}" "#));
    let source = Source::new("ties.llpt", &format!("%% s: 'x' {choices};"));
    let codes: Vec<Code> = diagnose(&source).iter().map(|each| each.code).collect();
    assert!(codes == [Code::TokenOverlap; 10_000], "{}", codes.len());
}

#[test]
fn a_long_rule_is_shown_only_near_its_dot() {
    let source = Source::new("long.llpt", &format!("%% s: {};", "'a' ".repeat(100)));
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(&source, &mut diagnostics).unwrap();
    let program = backend::translate(&analysis, &source, &mut diagnostics).unwrap();
    let item = format!("s: … {0}• {0}…", "'a' ".repeat(30));
    assert_eq!(program.text.text().matches(&item).count(), 39);
}

#[test]
fn every_cause_is_reported_when_the_steps_run_out() {
    // No search can end early here: palindromes are not ambiguous, and no lookahead is enough.
    let uses = repeated(300, |n| format!("| 'k{n}' p{n} "));
    let rules = repeated(300, |n| {
        format!("p{n}: 'a' p{n} 'a' | 'b' p{n} 'b' | %empty ;\n")
    });
    let diagnostics = diagnose(&Source::new(
        "many.llpt",
        &format!("%%\ns: 'x' {uses};\n{rules}"),
    ));
    assert_eq!(diagnostics.len(), 300);
    for diagnostic in diagnostics {
        assert_eq!(diagnostic.code, Code::ShiftReduce);
        assert!(diagnostic.notes[0].contains('•'), "{diagnostic:?}");
        assert!(diagnostic.help.ends_with("`%expect 600`"), "{diagnostic:?}");
    }
}

#[test]
fn a_conflict_after_a_vast_text_has_no_example() {
    let doubling = repeated(80, |n| format!("d{n}: d{0} d{0} ;\n", n + 1));
    let text = format!("%%\ns: d0 a | d0 b ;\na: 'x' ;\nb: 'x' ;\n{doubling}d80: 'y' ;");
    let [diagnostic] = diagnose(&Source::new("vast.llpt", &text))
        .try_into()
        .unwrap();
    assert_eq!(
        (diagnostic.code, diagnostic.notes.len()),
        (Code::ReduceReduce, 0)
    );
}

#[test]
fn thousands_of_errors_on_one_line_keep_their_columns() {
    let rules = repeated(5000, |n| format!("règle{n:04}: rgle{n:04}; "));
    let source = Source::new("line.llpt", &format!("%%\n{rules}"));
    let diagnostics = diagnose(&source);
    assert_eq!(diagnostics.len(), 5000);
    assert_eq!(diagnostics[0].help, "did you mean `règle0000`?");
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        assert_eq!(source.excerpt(diagnostic.place).column, 21 * index + 12);
    }
}
