//! No input overflows the stack, and none makes a loop run for ever.

use std::hint::black_box;

use llpt_rules::rules;
use llpt_runtime::rules::{Outcome, Parser, Text, scan};

fn nothing(_: &mut Parser<Text<'_>>) -> Outcome {
    Ok(())
}

rules! {
    %input Text<'a>;

    nested: '(' nested? ')' ;
    heavy: '(' { let room = [0_u8; 50_000]; black_box(&room); } heavy? ')' { black_box(&room); } ;
    heavy_blank: '{' { let room = [0_u8; 50_000]; black_box(&room); } heavy_blank? '}' ;
    swallowing: %try( '(' swallowing ) | !swallowing_again _* ;
    swallowing_again: '(' swallowing ;
    hidden_left_recursion: nothing() hidden_left_recursion | 'x' ;
    endless_list -> usize: items=nothing()* { items.len() } ;
    endless_separated -> usize: items=[ nothing() %sep nothing() ]+ { items.len() } ;
    table(rows: usize, columns: usize) -> Vec<Vec<char>>: [ _^(columns) ]^(rows) ;
    cube(size: usize): [ [ nothing()^(size) ]^(size) ]^(size) ;
}

fn message_on_small_stack(parse: fn() -> Result<(), llpt_runtime::ParseError>) -> String {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(parse);
    thread.unwrap().join().unwrap().unwrap_err().to_string()
}

#[test]
fn depth_is_limited_by_calls() {
    let deep = || Parser::new(Text::new(&"(".repeat(100_000))).parse(nested);
    assert_eq!(
        message_on_small_stack(deep),
        "1:513: nested too deeply: the limit is 512 calls of rules"
    );
    let parse = |text| Parser::new(Text::new(text)).max_depth(3).parse(nested);
    assert!(parse("(())").is_ok());
    assert!(parse("((()))").is_err());
}

#[test]
fn depth_is_limited_by_stack_where_frames_are_large() {
    let deep = || Parser::new(Text::new(&"(".repeat(100_000))).parse(heavy);
    assert!(message_on_small_stack(deep).ends_with("the limit is 786432 bytes of stack"));
    let uncounted = || {
        let text = "(".repeat(1_000_000);
        Parser::new(Text::new(&text))
            .max_depth(usize::MAX)
            .parse(nested)
    };
    assert!(message_on_small_stack(uncounted).ends_with("bytes of stack"));
}

#[test]
fn deep_whitespace_inside_deep_rules_fits_too() {
    let deep = || {
        let text = "(".repeat(14) + &"{".repeat(1000);
        let input = Text::new(&text).skipping(|text, at| scan(text, at, heavy_blank));
        Parser::new(input).parse(heavy)
    };
    assert_eq!(
        message_on_small_stack(deep),
        "1:15: expected '(' or ')', found '{'"
    );
}

#[test]
fn nothing_catches_the_depth_error() {
    let caught = || Parser::new(Text::new(&"(".repeat(100_000))).parse(swallowing);
    assert!(message_on_small_stack(caught).contains("nested too deeply"));
    let hidden = || Parser::new(Text::new("x")).parse(hidden_left_recursion);
    assert!(message_on_small_stack(hidden).starts_with("1:1: nested too deeply"));
}

#[test]
fn a_repetition_of_nothing_ends() {
    let parser = || Parser::new(Text::new(""));
    assert_eq!(parser().parse(endless_list).unwrap(), 0);
    assert_eq!(parser().parse(endless_separated).unwrap(), 1);
    assert_eq!(parser().parse(|it| table(it, 3, 0)).unwrap(), [[]; 3]);
    let too_many = "a count asks for too many elements that match nothing";
    assert_eq!(
        parser()
            .parse(|it| table(it, usize::MAX, 0))
            .unwrap_err()
            .message(),
        too_many
    );
    assert_eq!(
        parser().parse(|it| cube(it, 60_000)).unwrap_err().message(),
        too_many
    );
    assert!(
        parser()
            .parse(|it| table(it, usize::MAX, usize::MAX))
            .unwrap_err()
            .is_incomplete()
    );
}

#[test]
fn whitespace_that_does_not_advance_ends() {
    let stuck: [fn(&str, usize) -> Option<usize>; 3] = [
        |_, at| Some(at),
        |_, _| Some(0),
        |text, _| Some(text.len() + 1),
    ];
    for whitespace in stuck {
        assert!(
            Parser::new(Text::new("()").skipping(whitespace))
                .parse(nested)
                .is_ok()
        );
    }
}
