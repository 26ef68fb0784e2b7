//! What a help says to write does cure its warning.

use llpt_gen::tools::source::Source;

use super::{codes, diagnose, grammars, load, root};

/// The parts of `text` in backquotes.
fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

#[test]
fn suggested_precedences_settle_their_conflicts() {
    for name in [
        "operators",
        "many-operators",
        "operator-choice",
        "dangling-else",
        "optional-else",
        "application",
    ] {
        let source = load(&root().join(format!("shift-reduce/{name}.llpt")));
        let [diagnostic] = diagnose(&source).try_into().expect(name);
        let mut text = source.text().to_string();
        let (cure, _) = diagnostic.help.rsplit_once('\n').unwrap();
        for line in cure.lines().rev() {
            let mut parts = quoted(line);
            if line.starts_with("  %") {
                text.insert_str(0, &format!("{line}\n"));
            } else if let Some(clause) = parts.next() {
                for alternative in parts {
                    text = text.replace(
                        &format!("{alternative} #"),
                        &format!("{alternative} {clause} #"),
                    );
                }
            }
        }
        assert_eq!(diagnose(&Source::new(name, &text)), [], "{text}");
    }
}

#[test]
fn suggested_declarations_end_their_warnings() {
    for folder in [
        "shift-reduce",
        "reduce-reduce",
        "missing-word",
        "token-overlap",
    ] {
        for path in grammars(folder) {
            let source = load(&path);
            let diagnostics = diagnose(&source);
            let diagnostic = diagnostics
                .iter()
                .find(|each| each.code.name() == folder)
                .unwrap();
            let declaration = quoted(&diagnostic.help).last().unwrap();
            let cured = Source::new(source.name(), &format!("{declaration}\n{}", source.text()));
            let is_left = |code: &&llpt_gen::tools::diagnostic::Code| {
                [folder, "expect-mismatch", "syntax"].contains(&code.name())
            };
            assert_eq!(codes(&cured).iter().find(is_left), None, "{}", cured.text());
        }
    }
}
