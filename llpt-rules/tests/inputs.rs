//! Errors over text, bytes and tokens.

use llpt_rules::rules;
use llpt_runtime::rules::{Bytes, Input, Parser, Text, Tokens};
use llpt_runtime::{ParseError, Span};

rules! {
    %input I;

    // Every kind of choice and repetition, with one character for each terminal.
    item<I: Input>
        : 'a' 'b'? | '(' [ item %sep ',' ]* ')' | '[' [ item %sep? ';' ]+ ']'
        | %try( 'x' 'b' ) 'a'^2 | 'x' ( ',' | ';' )* | &'y' 'y' 'b'^(1..3)
        ;
    // The same, with groups that keep the alternatives from being dispatched.
    ordered<I: Input>
        : ('a') 'b'? | ('(') [ ordered %sep ',' ]* ')' | ('[') [ ordered %sep? ';' ]+ ']'
        | %try( 'x' 'b' ) 'a'^2 | ('x') ( (',') | (';') )* | &'y' 'y' 'b'^(1..3)
        ;
}

/// Where `text` stops being the start of an item, or `None` if it is a whole one.
fn failure(text: &str) -> Option<ParseError> {
    Parser::new(Text::new(text)).parse(item).err()
}

#[test]
fn expected_sets_are_exact_and_the_same_for_every_input() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..300 {
        let mut text = String::new();
        while text.len() < 16 {
            let continues = |next: &char| {
                failure(&format!("{text}{next}")).is_none_or(|it| it.span().start() > text.len())
            };
            let viable: Vec<char> = "(),;[]abxy".chars().filter(continues).collect();
            let mut names: Vec<String> = viable.iter().map(|next| format!("'{next}'")).collect();
            names.extend(failure(&text).is_none().then(|| "end of input".to_string()));

            let bad = format!("{text}?");
            let characters: Vec<char> = bad.chars().collect();
            let mut offsets = 0..;
            let tokens = Tokens::new(&bad, &characters, |_| {
                offsets.next().map(|at| Span::new(at, at + 1)).unwrap()
            });
            for error in [
                failure(&bad).unwrap(),
                Parser::new(Text::new(&bad)).parse(ordered).unwrap_err(),
                Parser::new(Bytes::new(bad.as_bytes()))
                    .parse(item)
                    .unwrap_err(),
                Parser::new(tokens).parse(item).unwrap_err(),
            ] {
                assert_eq!(error.expected(), names, "{bad}");
                assert_eq!(error.span().range(), text.len()..bad.len(), "{bad}");
                assert!(!error.is_incomplete());
            }
            assert!(
                failure(&text).is_none_or(|error| error.is_incomplete()),
                "{text}"
            );
            let Some(next) = random.choice(viable) else {
                break;
            };
            text.push(next);
        }
    }
}

#[test]
fn bytes_need_not_be_text() {
    rules! {
        %input Bytes<'a>;
        record: length=_ _^(usize::from(length)) ( b"\xff\xd8" | b'\0'..=b'\x01' | 'é' ) ;
    }
    let parse = |bytes| Parser::new(Bytes::new(bytes)).parse(record);
    assert!(parse(b"\x01\x80\xc3\xa9").is_ok());
    let error = parse(b"\x04\xfe\n\x80\x81\xfd").unwrap_err();
    assert_eq!(
        error.to_string(),
        r"2:3: expected '\x00'..='\x01', '\xff\xd8' or 'é', found '\xfd'"
    );
    assert_eq!(error.span().range(), 5..6);
    assert!(
        error
            .report("f")
            .ends_with("2 | \u{fffd}\u{fffd}\u{fffd}\n  |   ^")
    );
    // Here the place is inside what happens to be a character.
    assert_eq!(parse(b"\x01\xc3\xa9").unwrap_err().column(), 3);
    assert!(parse(b"\0\xff").unwrap_err().is_incomplete());
}

#[test]
fn a_literal_never_splits_a_character() {
    rules! {
        %input Text<'a>;
        half: b'\xc3' _ ;
    }
    let error = Parser::new(Text::new("é")).parse(half).unwrap_err();
    assert_eq!(error.to_string(), r"1:1: expected '\xc3', found 'é'");
}

#[derive(Debug, PartialEq)]
enum Tok {
    Number(u8),
    Less,
    LessOrEqual,
    Indent,
}

impl std::fmt::Display for Tok {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(value) => value.fmt(formatter),
            Self::Less => formatter.write_str("<"),
            Self::LessOrEqual => formatter.write_str("<="),
            Self::Indent => Ok(()),
        }
    }
}

rules! {
    %input parser: Tokens<'a, Tok>;

    comparison -> (bool, Span)
        : start=%position %is(&Tok::Number(left))
          holds=( Tok::Less right=number { left < right } | "<=" right=number { left <= right } )
          { (holds, parser.span_from(start)) }
        ;
    number -> u8: %is(Tok::Number(0)) { Err("zero")? } | %is(Tok::Number(n)) { *n } ;
    repeated: first=_ %item(first) ;
}

#[test]
fn errors_among_tokens_stand_in_their_source() {
    use Tok::*;
    let parse = |source: &str, tokens: &[Tok]| {
        let mut words = source.split_whitespace();
        let span_of = |_: &Tok| {
            let word = words.next().unwrap();
            let start = word.as_ptr().addr() - source.as_ptr().addr();
            Span::new(start, start + word.len())
        };
        let result = Parser::new(Tokens::new(source, tokens, span_of)).parse(comparison);
        result.map_err(|error| error.to_string())
    };
    let whole = parse(" 1 <= 1 ", &[Number(1), LessOrEqual, Number(1)]);
    assert_eq!(whole, Ok((true, Span::new(1, 7))));
    let cases: [(&str, &[Tok], &str); 4] = [
        ("", &[], "1:1: expected Number, found end of input"),
        (
            "1\n  22",
            &[Number(1), Number(22)],
            "2:3: expected '<=' or Less, found '22'",
        ),
        (
            "1 <\n\n",
            &[Number(1), Less],
            "1:4: expected Number, found end of input",
        ),
        ("1 <\n 0", &[Number(1), Less, Number(0)], "2:2: zero"),
    ];
    for (source, tokens, message) in cases {
        assert_eq!(parse(source, tokens).unwrap_err(), message);
    }
}

#[test]
fn tokens_need_no_source() {
    let error = |tokens| {
        Parser::new(Tokens::without_source(tokens))
            .parse(repeated)
            .unwrap_err()
    };
    let report = error(&[Tok::Number(10), Tok::LessOrEqual]).report("t");
    assert!(
        report.starts_with("error: expected Number(10), found '<='\n"),
        "{report}"
    );
    assert!(report.ends_with("1 | 10 <=\n  |    ^^"), "{report}");
    let error = error(&[Tok::Less, Tok::Indent]);
    assert_eq!(
        error.to_string(),
        "1:3: expected Less, found a token with no text"
    );
    assert!(!error.is_incomplete());
}
