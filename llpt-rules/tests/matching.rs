//! What each form matches, and the error where it does not.

use std::fmt::Debug;

use llpt_rules::rules;
use llpt_runtime::rules::{Outcome, Parser, Text, whitespace};

/// The value or the error, as text.
fn shown<'a, T: Debug>(rule: fn(&mut Parser<Text<'a>>) -> Outcome<T>, text: &'a str) -> String {
    match Parser::new(Text::new(text).skipping(whitespace)).parse(rule) {
        Ok(value) => format!("{value:?}"),
        Err(error) if error.is_incomplete() => format!("{error} (incomplete)"),
        Err(error) => error.to_string(),
    }
}

macro_rules! check {
    ($($rule:ident: $($text:literal => $shown:literal),+;)+) => {
        $($(assert_eq!(shown($rule, $text), $shown, "{} on {:?}", stringify!($rule), $text);)+)+
    };
}

#[test]
fn lists_take_their_separators_and_counts() {
    rules! {
        %input Text<'a>;
        strict -> Vec<char>: [ 'a'..='z' %sep ',' ]* ;
        trailing -> Vec<char>: [ 'a'..='z' %sep? ',' ]+ ;
        two_trailing -> Vec<char>: [ 'a'..='z' %sep? ',' ]^2 ;
        long_separator -> Vec<char>: [ 'a'..='z' %sep? ',' ';' ]+ ;
        fields -> Vec<&'a str>: [ %slice('x'*) %sep ',' ]+ ;
        some -> Vec<&'a str>: 'x'^(2..=3) ;
        fewer -> Vec<&'a str>: 'x'^(..2) ;
        never -> Vec<&'a str>: 'x'^(..0) ;
        none -> Vec<&'a str>: 'x'^0 ;
    }
    check! {
        strict: "" => "[]", "a, b" => "['a', 'b']",
            "a, " => "1:3: expected 'a'..='z', found end of input (incomplete)",
            "," => "1:1: expected 'a'..='z' or end of input, found ','";
        trailing: "a," => "['a']", "a,," => "1:3: expected 'a'..='z' or end of input, found ','",
            "" => "1:1: expected 'a'..='z', found end of input (incomplete)";
        two_trailing: "a,b," => "['a', 'b']", "a,b,c" => "1:5: expected end of input, found 'c'",
            "a," => "1:3: expected 'a'..='z', found end of input (incomplete)";
        long_separator: "a,;" => "['a']", "a,b" => "1:3: expected ';', found 'b'";
        fields: ",xx," => r#"["", "xx", ""]"#, "" => r#"[""]"#;
        some: "xxx" => r#"["x", "x", "x"]"#, "x?" => "1:2: expected 'x', found '?'",
            "xxxx" => "1:4: expected end of input, found 'x'";
        fewer: "" => "[]", "xx" => "1:2: expected end of input, found 'x'";
        never: "x" => "1:1: unexpected 'x'";
        none: "" => "[]";
    }
}

#[test]
fn lookahead_and_predicates_select_without_committing() {
    rules! {
        %input Text<'a>;
        ahead -> (char, &'a str): first=&_ rest=%slice(_*) ;
        guarded: %if { false } 'a' | &'b' 'b' | !'c' 'd' ;
        after_lookahead: &( 'a' 'b'* ) 'x' ;
        failed_lookahead: &( 'a' 'b' ) _* | 'c' ;
        negated: !( 'a' 'b' ) _ 'c' ;
        late: %try( 'a' %if { false } ) | "ab" ;
    }
    check! {
        ahead: " é1 " => r#"('é', "é1")"#;
        guarded: "b" => "()", "d" => "()", "a" => "1:1: expected 'b' or 'd', found 'a'",
            "c" => "1:1: expected 'b', found 'c'";
        after_lookahead: "abb" => "1:1: expected 'x', found 'abb'";
        failed_lookahead: "a?" => "1:2: expected 'b', found '?'";
        negated: "ab" => "1:1: unexpected 'ab'", "a?" => "1:2: expected 'c', found '?'";
        late: "a;" => "1:2: unexpected ';'";
    }
}

#[test]
fn a_token_is_one_terminal() {
    rules! {
        %input Text<'a>;
        pair -> (&'a str, &'a str): NUMBER '+' ( NUMBER | string ) ;
        signed: sign NUMBER ;
        arrow_or_x: arrow | 'x' ;
        %token NUMBER -> &'a str: %slice('0'..='9'+) ;
        %token string -> &'a str: '"' %slice( [ !'"' _ as "a character" ]* ) '"' ;
        %token sign: '-'? ;
        %token arrow: %try( '-' '>' ) ;
        word: "true" | "try" ;
    }
    check! {
        pair: "\u{feff}1 + \" a \"" => r#"("1", " a ")"#,
            "1 2" => "1:3: expected '+', found '2'",
            "12?" => "1:3: expected '+', found '?'",
            "1 +\n  " => "1:4: expected NUMBER or string, found end of input (incomplete)",
            "1+\"a " => "1:6: expected '\"' or a character, found end of input (incomplete)";
        signed: " ?" => "1:2: expected NUMBER or sign, found '?'";
        arrow_or_x: " -?" => "1:2: expected 'x' or arrow, found '-'",
            " -" => "1:2: expected 'x' or arrow, found '-' (incomplete)";
        word: "tru" => "1:1: expected 'true' or 'try', found 'tru' (incomplete)",
            "trux" => "1:1: expected 'true' or 'try', found 'trux'", "try" => "()";
    }
}

#[test]
fn terminals_can_be_computed() {
    rules! {
        %input Text<'a>;
        quoted -> &'a str: mark=_ text=%slice( [ !%item(mark) _ ]* ) %literal(mark) { text } ;
        twice: first=%slice('a'..='z'*) '=' %literal(first) %literal(String::from("!")) ;
        same: first=_ %item(first) ;
        braces: %is('{' | '}') | %is(c if c.is_numeric()) ;
    }
    check! {
        quoted: "§ab§" => r#""ab""#;
        twice: "ab=ab!" => "()", "=!" => "()", "ab=b" => "1:4: expected 'ab', found 'b'";
        same: "ab" => "1:2: expected 'a', found 'b'";
        braces: "?" => "1:1: expected '{', '}' or an item where `c.is_numeric()`, found '?'";
    }
}

#[test]
fn an_else_path_is_for_a_part_that_does_not_begin() {
    rules! {
        %input Text<'a>;
        or_dash -> char: ( '(' _ ')' ) %else { '-' } ;
        demanded -> char: '(' %is(c if c != ')') %else "nothing is inside" ')' %else "'{c}' is open" { c } ;
        backed_up -> &'a str: %try( 'a' 'b' { "both" } ) %else { "one" } 'a'? ;
    }
    check! {
        or_dash: "(x)" => "'x'", "" => "'-'", "(x]" => "1:3: expected ')', found ']'";
        demanded: "(x)" => "'x'", "( )" => "1:3: nothing is inside",
            "(x " => "1:3: 'x' is open (incomplete)";
        backed_up: "ab" => r#""both""#, "a" => r#""one""#;
    }
}

#[test]
fn rust_can_leave_a_rule_from_anywhere() {
    rules! {
        %input parser: Text<'a>;
        byte -> u8: digits=%slice('0'..='9'+) { digits.parse()? } ;
        not_caught -> u8: 'x' ( %try(byte) | _* { 0 } ) ;
        escapes: !( 'a' { return Ok(()); } ) 'b' ;
        after_escape: escapes 'c' ;
        by_hand -> u8: 'x' { byte(parser)? + 1 } ;
    }
    check! {
        not_caught: "x  256" => "1:4: number too large to fit in target type";
        after_escape: "a?" => "1:2: expected 'c', found '?'";
        by_hand: "x1" => "2", "x?" => "1:2: expected '0'..='9', found '?'";
    }
    let error = Parser::new(Text::new("256")).parse(byte).unwrap_err();
    assert!(
        std::error::Error::source(&error)
            .unwrap()
            .is::<std::num::ParseIntError>()
    );
    assert_eq!(error.span().range(), 0..3);
}

#[test]
fn a_parser_can_give_one_value_at_a_time() {
    rules! {
        %input Text<'a>;
        line -> &'a str: %slice('a'..='z'+) ';' '!'? ;
    }
    let mut parser = Parser::new(Text::new("a;bc;?"));
    assert_eq!(parser.parse_prefix(line).unwrap(), "a");
    assert_eq!(parser.parse_prefix(line).unwrap(), "bc");
    assert_eq!(
        parser.parse_prefix(line).unwrap_err().expected(),
        ["'a'..='z'"]
    );
    assert!(!parser.is_at_end());
}
