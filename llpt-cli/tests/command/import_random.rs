//! Seeded random input for `llpt import`, with Bison as the judge where it is installed.

use std::fs;
use std::process::Command;

use fastrand::Rng;
use llpt_cli::import::{Imported, Notation, import};
use llpt_gen::tools::diagnostic::{Diagnostics, Severity};
use llpt_gen::tools::pipeline::{self, Analysis};
use llpt_gen::tools::source::Source;

use crate::folder::Folder;

const RULES: [&str; 7] = ["e", "e2", "E", "e_2", "e.2", "self", "Self"];
const TOKENS: [&str; 7] = ["'a'", "'A'", "A", "B", "\"a\"", "'\\n'", "error"];

/// How many grammars a test tries, unless `LLPT_IMPORT_SEEDS` says.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LLPT_IMPORT_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn pick<'t>(random: &mut Rng, choices: &[&'t str]) -> &'t str {
    choices[random.usize(..choices.len())]
}

fn random_grammar(random: &mut Rng) -> String {
    let mut text = String::from("%token A B \"b\"\n");
    text += pick(random, &["", "", "", "%no-default-prec\n"]);
    let mut ranked: Vec<&str> = TOKENS.to_vec();
    random.shuffle(&mut ranked);
    for level in ranked[..random.usize(..=TOKENS.len())].chunks(2) {
        let directive = pick(random, &["%left", "%right", "%nonassoc", "%precedence"]);
        text += &format!("{directive} {}\n", level.join(" "));
    }
    text += "%%\n";
    let rules: &[&str] = &RULES[..random.usize(1..=RULES.len())];
    for rule in rules.iter().chain(&rules[..1]) {
        let alternatives: Vec<String> = (0..random.usize(1..4))
            .map(|_| random_alternative(random, rules))
            .collect();
        text += &format!("{rule}: {} ;\n", alternatives.join(" | "));
    }
    text
}

fn random_alternative(random: &mut Rng, rules: &[&str]) -> String {
    let mut words: Vec<&str> = (0..random.usize(..6))
        .map(|_| match random.u8(..10) {
            0..4 => pick(random, rules),
            4..9 => pick(random, &TOKENS),
            _ => "{ f(); }",
        })
        .collect();
    if random.u8(..5) == 0 {
        words.extend(["%prec", pick(random, &TOKENS)]);
    }
    words.join(" ")
}

#[track_caller]
fn checked(original: &str, imported: &Imported) -> Analysis {
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(&Source::new("out.llpt", &imported.text), &mut diagnostics);
    let mut errors = diagnostics.into_sorted();
    errors.retain(|each| each.code.severity() == Severity::Error);
    assert!(
        errors.is_empty(),
        "{original}\n{}\n{errors:?}",
        imported.text
    );
    analysis.unwrap()
}

/// The states, and the conflicts of both kinds, in Bison's report.
fn bison_counts(report: &str) -> [usize; 3] {
    let mut counts: [usize; 3] = [0; 3];
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        counts[0] += usize::from(words.len() == 2);
        for pair in words.windows(2) {
            match pair[1] {
                "shift/reduce" => counts[1] += pair[0].parse::<usize>().unwrap(),
                "reduce/reduce" => counts[2] += pair[0].parse::<usize>().unwrap(),
                _ => {}
            }
        }
    }
    counts
}

#[test]
fn random_grammars_count_as_in_bison() {
    let version = Command::new("bison").arg("--version").output();
    if !version.is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains("Bison) 3.8")) {
        return eprintln!("Bison 3.8 is not installed, so nothing is compared with it");
    }
    let folder = Folder::new();
    let mut compared: u64 = 0;
    for seed in seeds(60) {
        let original: String = random_grammar(&mut Rng::with_seed(seed));
        let imported = import(&Source::new("in.y", &original), Notation::Yacc);
        let mut losses = imported.iter().flat_map(|imported| &imported.losses);
        if losses.any(|loss| loss.message.contains("derive itself")) {
            continue;
        }
        folder.write("in.y", &original);
        let mut bison = Command::new("bison");
        bison.args(["-Wnone", "--report=state", "in.y"]);
        let run = bison
            .env("LC_ALL", "C")
            .current_dir(folder.path(""))
            .output();
        assert_eq!(
            run.unwrap().status.success(),
            imported.is_ok(),
            "{original}"
        );
        let Ok(imported) = imported else { continue };
        let parser = checked(&original, &imported).parser;
        let (states, found) = (parser.lalr_state_count, parser.findings);
        assert_eq!(
            [states, found.shift_reduce_count, found.reduce_reduce_count],
            bison_counts(&fs::read_to_string(folder.path("in.output")).unwrap()),
            "{original}"
        );
        compared += 1;
    }
    assert!(compared > seeds(60).end / 3);
}

#[test]
fn damaged_files_give_an_error_or_a_grammar_that_checks() {
    const PRSTAB: &str = "# é\n<s> ::= <a b> 'x' |\n  <s> , <A b>\n.B\n<a b> ::= | <é> x\n";
    const PIECES: [&str; 20] = [
        "", "%%", "{", "}", "'", "\"", "<", ">", "[e]", "|", ";", ":", "::=", "\n", " ", "\\", "é",
        "/**/", "\0", " YYEOF ",
    ];
    let mut accepted: u64 = 0;
    for seed in seeds(600) {
        let mut random = Rng::with_seed(seed);
        let mut text: String = match seed % 2 {
            0 => random_grammar(&mut random),
            _ => PRSTAB.into(),
        };
        for _ in 0..random.usize(..3) {
            let (offset, old) = text
                .char_indices()
                .nth(random.usize(..text.chars().count()))
                .unwrap();
            let length: usize = old.len_utf8() * random.usize(..2);
            text.replace_range(offset..offset + length, pick(&mut random, &PIECES));
        }
        let source = Source::new("in", &text);
        match import(&source, Notation::of(&source)) {
            Ok(mut imported) => {
                // Explaining the conflicts would take most of the time.
                imported
                    .text
                    .insert_str(0, "%allow shift-reduce reduce-reduce\n");
                checked(&text, &imported);
                accepted += 1;
            }
            Err(error) => assert!(error.render(&source).contains("--> in:"), "{text}"),
        }
    }
    assert!(accepted > seeds(600).end / 4);
}
