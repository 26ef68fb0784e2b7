use std::cell::Cell;
use std::io::{self, Read};

use fastrand::Rng;
use llpt_runtime::{Arena, Feed, ParseError, sexp};
use llpt_tests_llpt_modules::script::{self, statements};

/// Gives its bytes `size` at a time, and counts them.
struct Trickle<'t> {
    bytes: &'t [u8],
    size: usize,
    given: &'t Cell<usize>,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.size.min(buffer.len());
        let count = self.bytes.read(&mut buffer[..size])?;
        self.given.set(self.given.get() + count);
        Ok(count)
    }
}

fn trickle<'t>(bytes: &'t [u8], size: usize, given: &'t Cell<usize>) -> Feed<'t> {
    Feed::reader(Trickle { bytes, size, given })
}

type Results = Vec<Result<String, String>>;

/// All that a reader gives, and what the actions have logged.
macro_rules! read {
    ($reader:ident, $feed:expr) => {{
        let (mut reader, mut arena) = (statements::$reader::new($feed), Arena::new());
        let (mut results, mut log): (Results, Vec<String>) = (Vec::new(), Vec::new());
        while let Some(result) = reader.next(&arena, &mut log) {
            results.push(result.map(sexp).map_err(|error| error.to_string()));
            arena.reset();
        }
        (results, log.join(" "))
    }};
}

/// `ok` for a statement, and the place for an error.
fn outline(results: &Results) -> String {
    let words = results.iter().map(|result| {
        result
            .as_ref()
            .map_or_else(|error| error.split(": ").next().unwrap(), |_| "ok")
    });
    words.collect::<Vec<&str>>().join(" ")
}

#[test]
fn reading_goes_on_after_a_bad_statement() {
    let cases: [(&str, &str, &str); 10] = [
        ("", "", ""),
        ("a = 1; b = ; c = 3;", "ok 1:12 ok", "a c"),
        ("a = ; b = ; c = 3;", "1:5 1:11 ok", "c"),
        ("a = 1 b = 2; c = 3;", "1:7 ok ok", "b c"),
        ("a = 1; @ b = 2;", "ok 1:8 ok", "a b"),
        ("a = 1 @ b = 2;", "1:7 ok", "b"),
        ("{ a = ; b = 2; c = ; } d = 4;", "1:7 ok", "d"),
        ("byte 300; a = 1; b = (2", "1:1 ok 1:24", "a"),
        ("a = 1 + + 2 + 3; b = 2;", "1:9 ok", "b"),
        (
            "skip 1 + ; a = 1; { b = 2; skip 2; c = 3; } d = 4;",
            "ok ok",
            "a b d",
        ),
    ];
    for (text, wanted, logged) in cases {
        let whole = read!(Program, text);
        assert_eq!((&*outline(&whole.0), &*whole.1), (wanted, logged), "{text}");
        for size in 1..=text.len() {
            let given = Cell::new(0);
            assert_eq!(
                read!(Program, trickle(text.as_bytes(), size, &given)),
                whole,
                "{text} by {size}"
            );
        }
    }
}

#[test]
fn every_form_of_list_is_read() {
    assert_eq!(
        outline(&read!(Unended, "say 1 + 2 say 3 @ say 4").0),
        "ok ok 1:17 ok"
    );
    assert_eq!(outline(&read!(Unended, "").0), "1:1");
    assert_eq!(outline(&read!(Separated, "1, 2 + , 3,").0), "ok 1:8 ok");
    assert_eq!(
        read!(Dropped, "a = 1; b = 2;"),
        read!(Program, "a = 1; b = 2;")
    );

    let (mut reader, mut log) = (statements::Unkept::new("go; go go;"), Vec::<String>::new());
    let results = std::iter::from_fn(|| {
        reader
            .next(&Arena::new(), &mut log)
            .map(|result| result.is_ok())
    });
    assert_eq!(results.collect::<Vec<bool>>(), [true, false, true]);
    assert_eq!(log, ["go", "gone", "go", "go", "gone"]);
}

#[test]
fn a_statement_is_handed_over_with_no_further_input() {
    let (given, arena) = (Cell::new(0), Arena::new());
    let mut reader = statements::Program::new(trickle(b"a = 1; b = ; c = 3; d = 4;", 1, &given));
    let steps =
        std::iter::from_fn(|| Some((reader.next(&arena, &mut Vec::new())?.is_ok(), given.get())));
    assert_eq!(
        steps.collect::<Vec<(bool, usize)>>(),
        [(true, 6), (false, 12), (true, 19), (true, 26)]
    );
}

#[test]
fn places_are_right_after_earlier_text_is_dropped() {
    for line_end in ["\n", " "] {
        let text = format!("é = 1;{line_end}").repeat(20_000) + "é = @;";
        let wanted: ParseError = script::parse(&Arena::new(), &text, &mut Vec::new()).unwrap_err();
        let (results, _) = read!(Program, Feed::reader(text.as_bytes()));
        assert_eq!(
            (results.len(), &results[20_000]),
            (20_001, &Err(wanted.to_string()))
        );
    }
}

#[test]
fn a_failure_to_read_ends_the_input_with_its_place() {
    let (results, _) = read!(Program, Feed::reader(&b"a = 1;\nb\xff = 2; c = 3;"[..]));
    let message = "2:2: byte 0xFF is not UTF-8: the input may be in another encoding";
    assert_eq!(results[1..], [Err(message.to_string())]);
}

fn random_text(random: &mut Rng, forms: &[&str]) -> String {
    const TERMS: [&str; 6] = ["1", "23", "é", "(ab + 4)", "\"x {1} é\"", "/* ; */ 5"];
    const NOISE: [&str; 12] = [
        "@", "(", ")", "{", "}", ";", "\"", "/*", "=", ",", "say ", "+",
    ];
    let mut text = String::from(["", "\u{feff}"][random.usize(..2)]);
    for _ in 0..random.usize(..6) {
        text += &random
            .choice(forms)
            .unwrap()
            .replace('$', random.choice(TERMS).unwrap());
    }
    for _ in 0..random.usize(..5).saturating_sub(1) {
        let places: Vec<usize> = (0..=text.len())
            .filter(|&at| text.is_char_boundary(at))
            .collect();
        text.insert_str(
            random.choice(places).unwrap(),
            random.choice(NOISE).unwrap(),
        );
    }
    text
}

/// Up to the first error, a string, a reader and the whole parse must give the same.
macro_rules! agree {
    ($reader:ident, $parse:ident, $field:ident, $forms:expr) => {
        let mut accepted: usize = 0;
        for seed in 0..150 {
            let mut random = Rng::with_seed(seed);
            let (text, given) = (random_text(&mut random, &$forms), Cell::new(0));
            let mut results = [
                read!($reader, &text).0,
                read!(
                    $reader,
                    trickle(text.as_bytes(), random.usize(1..8), &given)
                )
                .0,
            ];
            for each in &mut results {
                each.truncate(
                    each.iter()
                        .position(Result::is_err)
                        .map_or(usize::MAX, |at| at + 1),
                );
            }
            assert_eq!(results[0], results[1], "{text:?}");
            match script::$parse(&Arena::new(), &text, &mut Vec::new()) {
                Ok(tree) => {
                    let wanted: Results = tree.$field.iter().map(|each| Ok(sexp(*each))).collect();
                    assert_eq!(results[0], wanted, "{text:?}");
                    accepted += 1;
                }
                Err(error) => {
                    assert_eq!(results[0].last(), Some(&Err(error.to_string())), "{text:?}")
                }
            }
        }
        assert!((30..120).contains(&accepted), "{accepted} texts were valid");
    };
}

#[test]
fn a_string_a_reader_and_the_whole_parse_agree() {
    agree!(
        Program,
        parse,
        statement,
        ["a = $;", "bc = $ + $;\n", "{ d = $; }", "byte 7;"]
    );
    agree!(Unended, parse_unended, expr, ["say $ ", "say $ + $\n"]);
    agree!(Separated, parse_separated, expr, ["$,", "$ + $ ,\n"]);
}
