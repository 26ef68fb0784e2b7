//! What the cases cannot say of `%anywhere` rules: their depth, their nodes, and recovery.

use llpt_gen::tools::interpret::{self, parse_detailed};
use llpt_gen::tools::pipeline::Analysis;
use llpt_runtime::{Arena, Options, sexp};
use llpt_tests_support::engines::Checked;
use llpt_tests_support::random;

const GRAMMAR: &str = r#"
%whitespace " +"
%token NAME "[a-z]"
%anywhere choice note
%%
s: [ NAME ';' ]* ;
choice: 'IF' NAME 'THEN' then=%resume [ 'ELSE' otherwise=%resume ]? 'END' ;
note: '{' NAME* '}' ;
"#;

struct Outcome {
    tree: Option<String>,
    asides: Vec<String>,
    errors: Vec<String>,
}

fn analysis() -> Analysis {
    Checked::new(GRAMMAR).analysis.unwrap()
}

fn parse(analysis: &Analysis, text: &str) -> Outcome {
    let (arena, options) = (Arena::new(), Options::new().recover(true));
    let parsed = parse_detailed(analysis, &arena, text, 0, options, &mut |_| {});
    let asides = parsed.asides().iter();
    Outcome {
        tree: parsed.tree().map(sexp),
        asides: asides.map(|&node| sexp(node)).collect(),
        errors: parsed.errors().iter().map(ToString::to_string).collect(),
    }
}

#[test]
fn nodes_come_in_the_order_in_which_they_begin() {
    let outcome = parse(&analysis(), "{a {b}} IF {c} x THEN y {d}; ELSE {e} ? END");
    assert_eq!(outcome.tree.unwrap(), r#"(S ["y"])"#);
    assert_eq!(
        outcome.asides,
        [
            r#"(Note ["a"])"#,
            r#"(Note ["b"])"#,
            r#"(Choice "x" "" " {e} ? ")"#,
            r#"(Note ["c"])"#,
            r#"(Note ["d"])"#,
        ]
    );
}

#[test]
fn constructs_nest_to_any_depth() {
    const DEPTH: usize = 100_000;
    let analysis = analysis();
    let nested =
        |open: &str, inner: &str, close: &str| open.repeat(DEPTH) + inner + &close.repeat(DEPTH);
    for text in [
        nested("{", "", "}") + "a;",
        nested("IFxTHEN", "a;", "END"),
        format!("IFxTHEN a; ELSE {} END", nested("IF?", "", "END")),
    ] {
        let arena = Arena::new();
        let tree = interpret::parse(&analysis, &arena, &text, 0, &mut |_| {});
        assert_eq!(sexp(tree.unwrap()), r#"(S ["a"])"#);
    }
}

#[test]
fn recovery_goes_on_in_and_after_constructs() {
    let analysis = analysis();
    for (text, places) in [
        ("a; IF x THEN b;", &["1:4"][..]),
        ("a; IF x THEN b; ELSE c;", &["1:4"]),
        ("IF x THEN a; IF y THEN b;", &["1:14", "1:1"]),
        ("a; END b;", &["1:4"]),
        ("IF x THEN a END b;", &["1:17"]),
        ("a; IF THEN b; ELSE c; END", &["1:7"]),
        ("a; { x ? } b ? ;", &["1:8", "1:14"]),
        ("a; b; { x", &["1:10"]),
    ] {
        let Outcome { tree, errors, .. } = parse(&analysis, text);
        let found = errors.iter().filter_map(|error| error.split(": ").next());
        assert_eq!(found.collect::<Vec<&str>>(), places, "{text}: {errors:?}");
        assert_eq!(tree.unwrap(), r#"(S ["a" "b"])"#, "{text}: {errors:?}");
    }
}

#[test]
fn a_construct_beyond_repair_is_dropped_with_its_stretches() {
    let long_head = format!("'IF' {}", "wide ".repeat(40));
    let grammar = GRAMMAR.replace("'IF'", &long_head) + "wide: '!' | '(' wide ')' | '[' wide ']' ;";
    let text = format!("a; IF x THEN {} IF END ELSE d; END b;", "c;".repeat(40));
    let outcome = parse(&Checked::new(&grammar).analysis.unwrap(), &text);
    assert_eq!(outcome.tree.unwrap(), r#"(S ["a" "b"])"#);
    assert_eq!(
        outcome.errors,
        ["1:7: expected '!', '(' or '[', found 'x' (dropped the construct)"]
    );
}

#[test]
fn recovery_gives_a_tree_for_any_tokens() {
    const TOKENS: [&str; 12] = [
        "a",
        "a;",
        ";",
        "IF",
        "IF x THEN",
        "IF x THEN",
        "THEN",
        "ELSE",
        "END",
        "{",
        "}",
        "?",
    ];
    let analysis = analysis();
    for seed in random::seeds(300) {
        let mut random = fastrand::Rng::with_seed(seed);
        let tokens = (0..random.usize(1..14)).map(|_| TOKENS[random.usize(..TOKENS.len())]);
        let text = tokens.collect::<Vec<&str>>().join(" ");
        let outcome = parse(&analysis, &text);
        let arena = Arena::new();
        let plain = interpret::parse(&analysis, &arena, &text, 0, &mut |_| {});
        assert_eq!(plain.is_ok(), outcome.errors.is_empty(), "{text}");
        assert!(outcome.tree.is_some(), "{text}: {:?}", outcome.errors);
    }
}
