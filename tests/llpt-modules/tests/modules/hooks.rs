//! Guards, scanning functions and skipped text.

use fastrand::Rng;
use llpt_runtime::{Arena, Node, Options, ParseError, Scopes, sexp};
use llpt_tests_llpt_modules::{guards, heredoc, loans, scanners};

/// The variants of the statements or else the error, and what the guards were asked.
fn guarded(text: &str, is_modern: bool) -> (String, Vec<String>) {
    let (arena, mut asked) = (Arena::new(), Vec::new());
    let outcome = match guards::parse(&arena, text, &mut Scopes::new(), is_modern, &mut asked) {
        Ok(file) => {
            let variants = file.stmt.iter().map(|stmt| stmt.kind().variant().unwrap());
            variants.collect::<Vec<&str>>().join(" ")
        }
        Err(error) => error.to_string(),
    };
    (outcome, asked)
}

/// The items or else the error, and where the functions were asked.
fn scanned(text: &str) -> (String, Vec<String>) {
    let (arena, mut asked) = (Arena::new(), Vec::new());
    let outcome = scanners::parse(&arena, text, &mut asked);
    let outcome = outcome.map_or_else(|error| error.to_string(), |file| sexp(file.item));
    (outcome, asked)
}

#[test]
fn a_guard_sees_what_the_action_just_before_has_done() {
    let kinds = |text: &str| guarded(text, false).0;
    assert_eq!(kinds("t*x; type t; t*x;"), "Product Typedef Pointer");
    assert_eq!(kinds("{ type t; } t*x;"), "Block Product");
    assert_eq!(kinds("type t; tt*x;"), "Typedef Product");
}

#[test]
fn a_keyword_beats_a_guarded_pattern() {
    assert_eq!(guarded("type type; type t;", false).0, "Typedef Typedef");
}

#[test]
fn a_guard_is_asked_once_a_token_and_only_in_its_exact_context() {
    let (kinds, asked) = guarded("type t; a*b; t*c; >!t <!t", false);
    assert_eq!(kinds, "Typedef Product Pointer Named Typed");
    assert_eq!(asked, ["type a", "type t", "type t"]);
}

#[test]
fn a_refused_match_leaves_the_shorter_ones_of_other_terminals() {
    assert_eq!(guarded("255; 256; 7;", false).0, "Byte Digits Byte");
    let (error, asked) = guarded("<!u", false);
    assert_eq!(error, "1:3: expected '!' or TYPE, found 'u'");
    assert_eq!(asked, ["type u"]);
}

#[test]
fn a_guarded_literal_is_a_keyword_only_while_it_holds() {
    assert_eq!(guarded("async*x;", false).0, "Product");
    assert_eq!(guarded("asyncs*x;", true).0, "Product");
    let (kinds, asked) = guarded("async;", true);
    assert_eq!(kinds, "Async");
    assert_eq!(asked, ["async"]);
}

#[test]
fn functions_come_first_in_the_order_declared_whatever_their_length() {
    let (tree, asked) = scanned("1 x 1 yy 1 zz");
    assert_eq!(
        tree,
        r#"[(Item::Word (Word::One "x")) (Item::Word (Word::Two "yy")) (Item::Word (Word::Name "zz"))]"#
    );
    assert_eq!(asked, ["one 2", "one 6", "two 6", "one 11", "two 11"]);
    assert!(scanned("1 xy").0.starts_with("1:4: expected"));
    assert!(scanned("1 yyy").0.starts_with("1:5: expected"));
}

#[test]
fn a_function_is_asked_only_in_its_exact_context() {
    let (tree, asked) = scanned(">!x <!x");
    assert_eq!(
        tree,
        r#"[(Item::Right (Mark::Mark1) "x") (Item::Left (Mark::Mark1) "x")]"#
    );
    assert_eq!(asked, ["one 6"]);
    let (error, asked) = scanned("<!");
    assert_eq!(error, "1:3: expected '!' or ONE, found end of input");
    assert_eq!(asked, ["one 2"]);
}

#[test]
fn an_empty_token_stands_after_the_token_before_and_widens_no_span() {
    let arena = Arena::new();
    let file = scanners::parse(&arena, " 2  ab  ", &mut Vec::new()).unwrap();
    let scanners::Item::Empty {
        before,
        after,
        span,
        ..
    } = *file.item[0]
    else {
        panic!("{file:?}");
    };
    assert_eq!((before.text(), after.text()), ("", ""));
    let spans = [before.span(), after.span(), span, file.span];
    assert_eq!(spans.map(|span| span.range()), [2..2, 6..6, 1..6, 1..6]);
}

#[test]
fn a_function_that_never_advances_is_an_error_with_or_without_recovery() {
    let message = "1:3: the scanning function for EMPTY keeps matching here without advancing";
    assert_eq!(scanned("3 ;").0, message);
    let (arena, options) = (Arena::new(), Options::new().recover(true));
    let parsed = scanners::detailed::parse(&arena, "3 ;", options, &mut Vec::new());
    assert_eq!(parsed.errors().last().unwrap().to_string(), message);
}

#[test]
fn an_offset_that_is_no_place_ahead_is_an_error() {
    assert_eq!(scanned("4 6 é").0, r#"[(Item::Jump "6 é")]"#);
    assert_eq!(scanned("4 7 é").0, format!("1:3: {}", bad_offset(7)));
    assert_eq!(scanned("4 5 é").0, format!("1:3: {}", bad_offset(5)));
    assert_eq!(scanned("4 1").0, format!("1:3: {}", bad_offset(1)));
    let far = format!("4 {}", usize::MAX);
    assert_eq!(scanned(&far).0, format!("1:3: {}", bad_offset(usize::MAX)));
}

fn bad_offset(end: usize) -> String {
    format!(
        "the scanning function for JUMP was asked at byte 2 and returned {end}, which is no place from there on"
    )
}

#[test]
fn a_function_skips_whitespace_in_its_own_environment() {
    assert_eq!(scanned("(*(**)*) 5__yy(**)").0, r#"[(Item::Raw "yy")]"#);
    assert_eq!(scanned("5 yy").0, "1:2: expected RAW, found ' '");
    assert!(scanned("_5yy").0.starts_with("1:1: expected"));
    assert!(scanned("(* (* *)").0.starts_with("1:1: expected"));
}

#[test]
fn skipped_text_is_kept_once_with_its_spans() {
    let (arena, text) = (Arena::new(), "\u{feff}(*é(**)*) 2  a 5_yy(*)");
    let skipped = |options: Options| {
        let parsed = scanners::detailed::parse(&arena, text, options, &mut Vec::new());
        assert!(parsed.errors().is_empty(), "{parsed:?}");
        let pieces = parsed.skipped().iter().map(|piece| {
            assert_eq!(&text[piece.span().range()], piece.text());
            piece.text()
        });
        pieces.collect::<Vec<&str>>()
    };
    assert_eq!(
        skipped(Options::new().keep_skipped(true)),
        ["(*é(**)*)", " ", "  ", " ", "_", "(*)"]
    );
    assert_eq!(skipped(Options::new()), [""; 0]);
}

#[test]
fn a_function_takes_each_kind_of_parameter_in_its_own_way() {
    let (arena, text) = (Arena::new(), "abcdefghijk");
    let (mut names, mut out, mut other) = (Vec::new(), String::new(), String::new());
    let count = loans::Counter(6);
    let all = loans::parse(
        &arena, text, &mut names, "x", 2, count, &mut out, &mut other,
    );
    assert_eq!(sexp(all.unwrap()), r#"(All "ab" "cdefg" "h" "ijk")"#);
    assert_eq!(names, ["first", "ab"]);
    assert_eq!([out, other], ["same 7", "other"]);
}

#[test]
fn a_rule_of_the_macro_is_a_scanning_function() {
    let script = heredoc::owned::parse("cat <<END\na;\nEND; ls <<-;").unwrap();
    assert_eq!(
        sexp(script.root().command),
        r#"[(Command "cat" "<<END\na;\nEND") (Command "ls" _)]"#
    );
}

/// A text of up to 12 of `pieces`.
fn random_text(pieces: &[&str], seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let count = random.usize(..=12);
    (0..count)
        .map(|_| pieces[random.usize(..pieces.len())])
        .collect()
}

#[test]
fn a_detailed_parse_asks_the_same_and_finds_the_same() {
    let shown = |result: Result<String, ParseError>| {
        result.map_err(|error| (error.to_string(), error.is_incomplete()))
    };
    let mut accepted: [u32; 2] = [0, 0];
    for seed in 0..4000 {
        let (arena, options) = (Arena::new(), Options::new());
        let mut asked: [Vec<String>; 2] = Default::default();

        let text = random_text(
            &[
                "type t;", "t*x;", "t", "{", "}", "<!", ">!", "!", "256;", "7;", "async;", " ",
            ],
            seed,
        );
        let quick = guards::parse(&arena, &text, &mut Scopes::new(), true, &mut asked[0]);
        let detailed = guards::detailed::parse(
            &arena,
            &text,
            options,
            &mut Scopes::new(),
            true,
            &mut asked[1],
        );
        let detailed = detailed
            .into_result()
            .map_err(|mut errors| errors.remove(0));
        accepted[0] += u32::from(quick.is_ok() && !text.is_empty());
        let debug = |file: &guards::File<'_>| format!("{file:?}");
        assert_eq!(
            shown(quick.map(debug)),
            shown(detailed.map(debug)),
            "{text:?}"
        );

        let text = random_text(
            &[
                "1x", "1 yy", "2 a ", "3", "4 9", "5_xy", "<!", ">!", "x", " ", "(* *)", "(*",
            ],
            seed,
        );
        let quick = scanners::parse(&arena, &text, &mut asked[0]);
        let detailed = scanners::detailed::parse(&arena, &text, options, &mut asked[1]);
        let detailed = detailed
            .into_result()
            .map_err(|mut errors| errors.remove(0));
        accepted[1] += u32::from(quick.is_ok() && !text.is_empty());
        let debug = |file: &scanners::File<'_>| format!("{file:?}");
        assert_eq!(
            shown(quick.map(debug)),
            shown(detailed.map(debug)),
            "{text:?}"
        );
        assert_eq!(asked[0], asked[1], "seed {seed}");
    }
    assert!(accepted.iter().all(|&count| count > 100), "{accepted:?}");
}
