//! Random grammars with hooks, actions, recovery and statements, compiled with their states as tables,
//! as code and as a mixture. All must do the same, down to the order in which hooks are asked.

#![forbid(unsafe_code)]

mod log;
mod shown;

use llpt_gen::tools::interpret;
use llpt_runtime::{Arena, Feed, Options};
use llpt_tests_support::engines::Checked;
use llpt_tests_support::random::{RealGrammar, real_grammars};

use self::log::Log;

/// For each grammar. A search for a repair takes far longer than a parse.
const INPUT_COUNT: usize = 40;
const RECOVERED_INPUT_COUNT: usize = 20;

struct Parser {
    configuration: &'static str,
    grammar: &'static str,
    plain: fn(&str, &mut Log) -> String,
    detailed: fn(&str, Options, &mut Log) -> String,
    statements: Option<fn(Feed<'_>, &mut Log) -> String>,
}

include!(concat!(env!("OUT_DIR"), "/real_parsers.rs"));

/// The grammar as tables, as code and mixed.
fn parsers(grammar: &RealGrammar) -> [&'static Parser; 3] {
    ["tables", "code", "mixed"].map(|configuration| {
        let is_wanted =
            |each: &&Parser| each.grammar == grammar.name && each.configuration == configuration;
        PARSERS.iter().find(is_wanted).unwrap()
    })
}

/// Checks that all configurations give the same and make the same calls, and returns all that they gave.
fn compare(input_count: usize, run: impl Fn(&Parser, &str, &mut Log) -> Option<String>) -> String {
    let mut all = String::new();
    for grammar in real_grammars() {
        for (index, text) in grammar.inputs(input_count).iter().enumerate() {
            let [tables, code, mixed] = parsers(&grammar).map(|parser| {
                let mut log = Log::new(&grammar.scanned, index % 2 == 1);
                (run(parser, text, &mut log), log.calls)
            });
            assert_eq!(code, tables, "as code, on {text:?}:\n{}", grammar.text);
            assert_eq!(mixed, tables, "mixed, on {text:?}:\n{}", grammar.text);
            all.extend(tables.0);
            all.extend(tables.1.iter().map(|&(kind, _)| kind).take(20));
        }
    }
    all
}

/// The inputs must have led to each of these, or the comparison would show little.
#[track_caller]
fn assert_often(all: &str, parts: &[&str]) {
    for part in parts {
        let count = all.matches(part).count();
        assert!(count >= 10, "{part:?} came only {count} times");
    }
}

#[test]
fn a_plain_parse() {
    let all = compare(INPUT_COUNT, |parser, text, log| {
        Some((parser.plain)(text, log))
    });
    assert_often(
        &all,
        &[
            "tree ",
            "::Either",
            "::Multiply",
            "expected",
            "fails",
            "too deeply",
            "<token>",
            "<guard>",
            "<comment>",
        ],
    );
}

#[test]
fn recovery_with_the_skipped_text() {
    let all = compare(RECOVERED_INPUT_COUNT, |parser, text, log| {
        let options = Options::new()
            .recover(true)
            .keep_skipped(text.len() % 2 == 0);
        Some((parser.detailed)(
            text,
            options.run_actions_on_repairs(text.len() % 3 == 0),
            log,
        ))
    });
    assert_often(
        &all,
        &["(inserted", "(deleted", " +\"", "fails", "1 asides"],
    );
}

#[test]
fn statements_from_a_string() {
    let all = compare(RECOVERED_INPUT_COUNT, |parser, text, log| {
        Some(parser.statements?(text.into(), log))
    });
    assert_often(&all, &["tree ", "expected", "fails"]);
}

/// A reader is always left to the tables, so it checks coded states even where all configurations have some.
#[test]
fn statements_from_a_reader_are_those_from_a_string() {
    let mut count = 0;
    for grammar in real_grammars().filter(|grammar| !grammar.has_hooks) {
        let [_, code, _] = parsers(&grammar);
        for (read, text) in code
            .statements
            .into_iter()
            .cycle()
            .zip(grammar.inputs(RECOVERED_INPUT_COUNT))
        {
            let feeds = [text.as_str().into(), Feed::reader(text.as_bytes())];
            let [whole, partial] = feeds.map(|feed| read(feed, &mut Log::default()));
            // After an error, a reader's recovery may see less of the text.
            let valid = |all: &str| all.split("error ").next().map(str::to_string);
            assert_eq!(
                valid(&whole),
                valid(&partial),
                "on {text:?}:\n{}",
                grammar.text
            );
            count += usize::from(whole.starts_with("tree"));
        }
    }
    assert!(count > 20, "only {count}");
}

/// The interpreter is told of every move, so it takes no shortcut over chain rules.
#[test]
fn the_interpreter_agrees_where_there_are_no_hooks() {
    let mut all = String::new();
    for grammar in real_grammars().filter(|grammar| !grammar.has_hooks) {
        let (analysis, [tables, ..]) = (
            Checked::new(&grammar.text).analysis.unwrap(),
            parsers(&grammar),
        );
        for text in grammar.inputs(RECOVERED_INPUT_COUNT) {
            let (arena, options) = (
                Arena::new(),
                Options::new().recover(true).keep_skipped(true),
            );
            let wanted =
                interpret::parse_detailed(&analysis, &arena, &text, 0, options, &mut |_| {});
            let got = (tables.detailed)(&text, options, &mut Log::default());
            assert_eq!(
                got,
                shown::parsed(&wanted),
                "on {text:?}:\n{}",
                grammar.text
            );
            all += &got;
        }
    }
    assert_often(&all, &["::Either", "::Not", "(inserted"]);
}
