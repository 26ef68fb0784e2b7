//! The expansion needs no prelude and no `std`, trips no lint, and keeps apart from the user's names.

#![no_std]
#![forbid(unsafe_code)]
#![warn(
    clippy::pedantic,
    single_use_lifetimes,
    unused_qualifications,
    unused_results
)]

extern crate alloc;

use alloc::boxed::Box;

use llpt_rules::rules;
use llpt_runtime::rules::{Parser, Text};

mod bare {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals)]

    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Vec;
    struct bool;
    const start: u8 = 0;
    const parser: u8 = 0;
    mod core {}

    ::llpt_rules::rules! {
        %input ::llpt_runtime::rules::Text<'a>;

        pub all -> usize
            : list=[ 'a' | 'b' | 'c'..='d' { "" } | %is('e') { "" } %sep? ',' ]+ !'x' &_ %if { true }
              %try( %literal(';') %item('.') )? one 'z' %else "no" 'z'^(..) %position { list.len() }
            ;
        %token one: '1' %else { } ;
    }
}

#[test]
fn no_name_of_the_prelude_is_needed() {
    assert_eq!(
        Parser::new(Text::new("a,c,e;.1z"))
            .parse(bare::all)
            .unwrap(),
        3
    );
}

#[derive(Debug, PartialEq)]
enum Tree {
    Leaf(char),
    Pair(Box<Tree>, Box<Tree>),
}

rules! {
    %input Text<'a>;

    /// Variables may share names with rules, and be moved and set again in a loop.
    tree -> Tree
        : mut value=value [ '.' start=value { value = Tree::Pair(Box::new(value), Box::new(start)); } ]*
        ;
    value -> Tree: parser=r#type { Tree::Leaf(parser) } ;
    r#type -> char: 'a'..='z' ;

    /// A rule can be an argument of another.
    bracketed<T>(inner: impl for<'p> Fn(&'p mut Parser<Text<'a>>) -> llpt_runtime::rules::Outcome<T>) -> T
        : '[' inner() ']'
        ;
    in_brackets -> Tree: bracketed(tree) ;

    unit -> (): 'a'..='z' _ sum(1, 2, 3, 4, 5, 6, 7) ;
    sum(n1: u8, n2: u8, n3: u8, n4: u8, n5: u8, n6: u8, n7: u8) -> u8: { n1 + n2 + n3 + n4 + n5 + n6 + n7 } ;

    unused_value(keep: bool) -> u8
        : %if { keep } ( 'a' { 1 } | 'b' { return Ok(2); } )
        | 'c' %else { return Err("no c".into()); } { 3 }
        ;
}

#[test]
fn the_users_names_are_their_own() {
    assert!(Parser::new(Text::new("a1")).parse(unit).is_ok());
    let leaf = |name| Box::new(Tree::Leaf(name));
    let parsed = Parser::new(Text::new("[a.b]")).parse(in_brackets);
    assert_eq!(parsed.unwrap(), Tree::Pair(leaf('a'), leaf('b')));
    assert_eq!(
        Parser::new(Text::new("b"))
            .parse(|it| unused_value(it, true))
            .unwrap(),
        2
    );
}

macro_rules! keyword_rule {
    ($name:ident, $word:literal, $result:ty, $value:expr) => {
        rules! {
            %input Text<'a>;
            $name -> $result: $word { $value } ;
        }
    };
}
keyword_rule!(yes, "yes", bool, true);

#[test]
fn another_macro_can_write_rules() {
    assert!(Parser::new(Text::new("yes")).parse(yes).unwrap());
}
