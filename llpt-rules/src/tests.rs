//! What the macro writes: its compile errors, with their places, and the shape of its dispatch.

use std::fmt::Write;

use crate::{check, read, translate};

/// Each line of `source` with a mistake, above a caret and the message.
fn mistakes_in(source: &str) -> String {
    let (grammar, mut errors) = read::grammar(source.parse().unwrap());
    if errors.is_empty() {
        errors = check::mistakes(&grammar);
    }
    let mut drawn = String::new();
    for error in errors.into_iter().flatten() {
        let (start, end) = (error.span().start(), error.span().end());
        let line = source.lines().nth(start.line - 1).unwrap();
        let carets = "^".repeat(end.column.saturating_sub(start.column).max(1));
        writeln!(
            drawn,
            "{line}\n{}{carets} {error}",
            " ".repeat(start.column)
        )
        .unwrap();
    }
    drawn
}

fn with_input(rules: &str) -> String {
    match rules.contains("%input") || rules.contains("no_input") {
        true => rules.to_string(),
        false => format!("%input Text<'a>;\n{rules}"),
    }
}

#[test]
fn mistakes_are_reported_at_their_token() {
    let mut drawn = String::new();
    for case in include_str!("../tests/mistakes.txt").lines() {
        let source = with_input(case);
        let mistakes = mistakes_in(&source);
        assert!(!mistakes.is_empty(), "accepted: {case}");
        assert!(
            translate(source.parse().unwrap())
                .to_string()
                .contains("compile_error")
        );
        writeln!(drawn, "{mistakes}").unwrap();
    }
    insta::with_settings!({ snapshot_path => "../tests", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("mistakes", drawn);
    });
}

#[test]
fn what_only_resembles_a_mistake_is_accepted() {
    let cases = [
        "a: 'x' a | 'y' ;",
        "a: [ 'x' %sep a ]+ ;",
        "a: other() a | 'y' ;",
        "level(n: u8): %if { n == 9 } 'x' | level(n + 1) [ '+' level(n + 1) ]* ;",
        "a: [ 'x'? %sep ',' ]* ;",
        "a(n: usize): [ 'x'? ]^(n) ;",
        "a: \"<=\" | '<' ;",
        "a: %try( 'x' 'y' ) | 'x' ;",
        "a: &'x' | !'y' | %if { true } | 'z' ;",
        "a: %is(c if c < 'a') | %is(c if c > 'z') ;",
        "a: 'x' { if done() { return Ok(()); } } a ;",
        "a: 'x' [ ';' { return Ok(()); } ]? a ;",
        "a: 'x' %else { return Ok(()); } a ;",
        "%input Tokens<'a, T>; a: '<' | \"<=\" ;",
        "%input p: Text<'a>; a: [ { step(p)?; } ]* ;",
    ];
    for case in cases {
        assert_eq!(mistakes_in(&with_input(case)), "");
    }
}

#[test]
fn alternatives_that_begin_with_terminals_dispatch_by_one_match() {
    let expand = |rules: &str| translate(with_input(rules).parse().unwrap()).to_string();
    let literals = expand("a: \"let\" | '(' | \"loop\" | \"if\" ;");
    assert_eq!(literals.matches("first_byte").count(), 1);
    for byte in [b'l', b'(', b'i'] {
        assert_eq!(literals.matches(&format!("Some ({byte}u8) =>")).count(), 1);
    }
    let patterns = expand("a: T::A | T::B | %is(T::C(_)) ;");
    assert_eq!(patterns.matches("peek").count(), 1);
}

#[test]
fn no_damage_to_a_grammar_makes_the_macro_panic() {
    let source = "%input p : Text < 'a > ; %param e : u8 ; pub a ( n : u8 ) -> T : x = b * \
        %try ( 'a' ..= 'z' | \"if\" ) ! _ & T :: B %else \"m\" [ a ( 1 ) %sep ? ',' ] ^ 2 { x } ; \
        %token b as \"b\" : %is ( c if c ) + | %if { e } %position %empty ;";
    let words: Vec<&str> = source.split_whitespace().collect();
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..1000 {
        let mut damaged = words.clone();
        damaged[random.usize(..words.len())] = words[random.usize(..words.len())];
        damaged.remove(random.usize(..words.len()));
        if let Ok(tokens) = damaged.join(" ").parse() {
            syn::parse2::<syn::File>(translate(tokens)).unwrap();
        }
    }
}
