use std::collections::BTreeSet;

use llpt_gen::tools::diagnostic::Diagnostics;
use llpt_gen::tools::source::Source;
use llpt_gen::tools::{interpret, pipeline};

use crate::folder::{Folder, assert_has};

/// The distinct sentences of a run, each of which has been parsed.
#[track_caller]
fn sentences(grammar: &str, options: &str) -> BTreeSet<String> {
    let line = format!("sample - --count 40 --format jsonl {options}");
    let run = Folder::new().run(&line, grammar).exits(0);
    let analysis =
        pipeline::analyse(&Source::new("test", grammar), &mut Diagnostics::default()).unwrap();
    let parsed = |line: &str| {
        let (sentence, arena): (String, llpt_runtime::Arena) = (
            serde_json::from_str(line).unwrap(),
            llpt_runtime::Arena::new(),
        );
        let error = interpret::parse(&analysis, &arena, &sentence, 0, &mut |_| {}).err();
        assert!(error.is_none(), "{sentence:?}: {error:?}");
        sentence
    };
    assert_eq!(run.out.lines().count(), 40);
    run.out.lines().map(parsed).collect()
}

#[test]
fn sentences_parse_where_a_derivation_would_not() {
    for grammar in [
        "%nonassoc '<'\n%left '+'\n%%\ne: e '<' e | e '+' e | '(' e ')' | 'x' ;",
        "%whitespace ' '\n%token N \"[a-c]{1,2}\"\n%word N\n%reserved\n%%\ns: [ 'a' N 'b' ]+ ;",
        "%whitespace \"#[a-z]*\\n\"\n%%\ns: \"[a-z]+\" \"[a-z]+\" ;",
        "%whitespace ' '\n%whitespace<S> \"\"\n%%\ns: [ '\"' \"[^\\\"]+\"<S>? '\"'<S> ]+ ;",
        "%%\ns: [ \"[a-z]+\" \"[a-z0-9]+\" ';' ]+ ;",
        "%%\ns: \"[\\p{Greek}\\p{Han}]+\" \"[^\\x00-\\x{ffff}]\" \"(?s)/\\*.*?\\*/\" ;",
        "%max_depth 4\n%%\ns: '(' s ')' | \"[0-9]+\" ;",
        "%lr lalr\n%%\ns: 'a' t 'c' | 'a' u 'd' | 'b' t 'd' | 'b' u 'c' ;\nt: \"[0-9]+\" ;\nu: \"[0-9]+\" ;",
    ] {
        assert!(sentences(grammar, "").len() > 20, "{grammar}");
    }
}

#[test]
fn a_seed_gives_the_same_sentences_everywhere() {
    let folder = Folder::new();
    let sample = |seed: u32| {
        folder
            .run(
                &format!("sample sums.llpt --seed {seed} --count 2 --size 7"),
                "",
            )
            .out
    };
    assert_eq!(sample(1), "60 + ( 40190 )\n( 67 )\n");
    assert_ne!(sample(2), sample(1));
}

#[test]
fn the_size_bounds_the_tokens_unless_the_grammar_needs_more() {
    let lengths = |grammar: &str, size: usize| -> BTreeSet<usize> {
        sentences(grammar, &format!("--size {size}"))
            .iter()
            .map(String::len)
            .collect()
    };
    let lengths_of_lists = lengths("%%\ns: '[' s* ']' | 'x' ;", 200);
    assert!(
        lengths_of_lists
            .last()
            .is_some_and(|longest| (150..=200).contains(longest))
    );
    assert_eq!(lengths("%%\ns: 'a' 'b' 'c' 'd'* ;", 1), [3].into());
    assert_eq!(lengths("%%\ns: 'a'* ;", 0), [0].into());
}

#[test]
fn one_sentence_can_be_piped_into_parse() {
    let folder = Folder::new();
    for (grammar, ends_its_line) in [("else.llpt", false), ("sums.llpt --start list", true)] {
        let sentence = folder.run(&format!("sample {grammar}"), "").exits(0).out;
        assert_eq!(sentence.ends_with('\n'), ends_its_line);
        folder.run(&format!("parse {grammar}"), sentence).exits(0);
    }
}

#[test]
fn a_grammar_with_no_sentence_to_give_is_an_error() {
    let doubling = (0..70).map(|level: usize| format!("r{level}: r{0} r{0} ;\n", level + 1));
    let huge = format!("%%\n{}r70: 'x' ;", doubling.collect::<String>());
    for (grammar, cause) in [
        ("%%\ns: \"a+\" 'a' ;", "found no sentence"),
        (&huge, "more than 1000000 tokens"),
    ] {
        assert_has(
            &Folder::new().run("sample -", grammar).exits(1).err,
            &[cause],
        );
    }
}
