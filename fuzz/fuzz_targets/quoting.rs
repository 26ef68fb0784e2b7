//! Text in a literal, a pattern, a comment or a file's name never becomes code.

#![no_main]

use llpt_gen::tools::diagnostic::Diagnostics;
use llpt_gen::tools::source::Source;
use llpt_gen::tools::ssl;
use llpt_tests_support::engines::Checked;

/// Names that are made from literals have capitals, so this is an identifier only if it broke out.
const MARKER: &str = "zqx";

fn check(rust: &str) {
    let identifiers: Vec<String> = llpt_fuzz::identifiers(rust);
    assert!(!identifiers.iter().any(|name| name == MARKER), "{rust}");
}

fn literal(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('\'', r"\'");
    format!("'{}'", escaped.replace('\n', r"\n"))
}

fn pattern(text: &str) -> String {
    let escape = |each: char| match each {
        '\n' => r"\n".to_string(),
        _ if r#"\.+*?()|[]{}^$""#.contains(each) => format!(r"\{each}"),
        _ => each.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

libfuzzer_sys::fuzz_target!(|data: &str| {
    let text = format!("{data} {MARKER} {data}");
    let (literal, pattern) = (literal(&text), pattern(&text));
    let docs = format!("/// {}\n", text.replace('\n', "\n/// "));
    let checked = Checked::new(&format!(
        "{docs}%token NAMED {literal}\n%%\n\
         {docs}s: {docs} '1' x=NAMED #One | '2' {pattern} t | '3' [ {pattern} %sep '4' ]* ;\n\
         {docs}t: x={literal} u({pattern}) ;\n{docs}u(p): p ;"
    ));
    if let Some(analysis) = &checked.analysis {
        let source = Source::new(&text, checked.source.text());
        for module in llpt_fuzz::modules(analysis, &source) {
            check(&module.tree);
            check(&module.parser);
        }
    }

    let string = text.replace(['\'', '\n'], "");
    let program = format!("input: a '{string}'; output: b '.{string}'; rules R: a .b; end");
    if let Some(compiled) = ssl::compile(&Source::new(text, &program), &mut Diagnostics::default())
    {
        check(&ssl::rust(&compiled));
    }
});
