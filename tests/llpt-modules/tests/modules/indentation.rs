//! The scanning functions of `llpt_runtime::indentation`.

use llpt_runtime::indentation::Layout;
use llpt_runtime::{Arena, Feed, Options, sexp};
use llpt_tests_llpt_modules::blocks::{self, Stmt};

fn braced(statements: &[&Stmt<'_>]) -> String {
    let shown = statements.iter().map(|stmt| match **stmt {
        Stmt::Line { term, .. } => term.iter().map(|name| name.text()).collect(),
        Stmt::Block { name, stmt, .. } => format!("{name}{{{}}}", braced(stmt)),
    });
    shown.collect::<Vec<String>>().join(" ")
}

fn read(text: &str) -> String {
    blocks::parse(&Arena::new(), text, &mut Layout::new())
        .map_or_else(|error| error.to_string(), |file| braced(file.stmt))
}

#[test]
fn blocks_nest_with_any_line_end_margin_and_ending() {
    let text = "a:\n b:\n  c\n  d:\n   e\n f\ng:\n  h:\n   i";
    for line_end in ["\n", "\r\n", " \n\n", " # x\n#\n       # y\r\n \t\n"] {
        for margin in [" ", "    ", "\t", "\t "] {
            for (start, end) in [("", ""), ("\u{feff}", " "), (line_end, line_end)] {
                let lines = text.replace(' ', margin).replace('\n', line_end);
                let text = format!("{start}{lines}{end}");
                assert_eq!(read(&text), "a{b{c d{e}} f} g{h{i}}", "{text:?}");
            }
        }
    }
    assert_eq!([read(""), read("  \n # only")], ["", ""]);
}

#[test]
fn a_line_goes_on_in_brackets_after_an_operator_or_further_in() {
    assert_eq!(read("a:\n  (\nb\n ) +\nc\n    + d\n  e"), "a{bcd e}");
    assert!(read("a\n+ b").starts_with("2:1: expected"));
}

#[test]
fn a_line_that_is_level_with_no_block_is_an_error_there() {
    let unaligned = "expected '+', ':' or NEWLINE, found 'c'";
    assert_eq!(read("a:\n    b\n  c"), format!("3:3: {unaligned}"));
    assert_eq!(read("a:\n b\n  c"), format!("3:3: {unaligned}"));
    assert_eq!(read("a:\n\tb\n c"), format!("3:2: {unaligned}"));
    assert_eq!(read("a c"), format!("1:3: {unaligned}"));
}

#[test]
fn a_block_begins_on_a_line_further_in() {
    assert_eq!(read("a:\nb"), "2:1: expected INDENT, found 'b'");
    assert_eq!(read("a: b"), "1:4: expected INDENT, found 'b'");
    assert_eq!(read("a:\n b:\n\t\tc"), "3:3: expected INDENT, found 'c'");
    let error = blocks::parse(&Arena::new(), "a:\n  ", &mut Layout::new()).unwrap_err();
    assert!(error.is_incomplete());
}

#[test]
fn an_indented_first_line_is_refused() {
    assert_eq!(read(" a"), "1:2: expected NEWLINE, found 'a'");
    assert_eq!(read("# x\n a"), "2:2: expected NEWLINE, found 'a'");
}

#[test]
fn a_block_ends_with_its_last_token() {
    let (arena, text) = (Arena::new(), "a:\n  b # x\n\nc\n");
    let file = blocks::parse(&arena, text, &mut Layout::new()).unwrap();
    assert!(matches!(file.stmt[0], Stmt::Block { span, .. } if span.range() == (0..6)));
    assert_eq!(file.span.range(), 0..13);
}

#[test]
fn any_number_of_blocks_end_at_once() {
    let lines = (0..1500).map(|depth| format!("{}a:\n", " ".repeat(depth)));
    let text = lines.collect::<String>() + &" ".repeat(1500) + "b\nc";
    let arena = Arena::new();
    let file = blocks::parse(&arena, &text, &mut Layout::new()).unwrap();
    assert_eq!(file.stmt.len(), 2);
}

const OUTLINE: &str = "a\n b\n  c\n d\ne\n";

#[test]
fn newline_may_part_statements_instead_of_ending_them() {
    let arena = Arena::new();
    let outline = blocks::parse_outline(&arena, OUTLINE, &mut Layout::new()).unwrap();
    assert_eq!(
        sexp(outline.topic),
        r#"[(Topic "a" [(Topic "b" [(Topic "c" _)]) (Topic "d" _)]) (Topic "e" _)]"#
    );
}

#[test]
fn blocks_can_be_read_one_at_a_time() {
    let mut topics = blocks::statements::Outline::new(Feed::reader(OUTLINE.as_bytes()));
    let (arena, mut layout) = (Arena::new(), Layout::new());
    let names = std::iter::from_fn(|| Some(topics.next(&arena, &mut layout)?.unwrap().name));
    assert_eq!(names.collect::<Vec<_>>(), ["a", "e"]);
}

#[test]
fn recovery_keeps_the_blocks_after_a_mistake() {
    let text = "a:\n b:\n  c + d\n  e\n f:\n  (g)\nh:\n i\nj:\n k:\n  l\nm\n";
    let mut faults: Vec<String> = Vec::new();
    for (at, _) in text[..text.find('j').unwrap()].match_indices(char::is_alphabetic) {
        for stray in ["@", ")", "+", "("] {
            let text = format!("{}{stray}{}", &text[..at], &text[at..]);
            let (arena, options) = (Arena::new(), Options::new().recover(true));
            let parsed = blocks::detailed::parse(&arena, &text, options, &mut Layout::new());
            let tree = parsed.tree().map(|file| braced(file.stmt));
            let keeps_rest = tree
                .as_ref()
                .is_some_and(|tree| tree.ends_with("j{k{l}} m"));
            if parsed.errors().len() != 1 || !keeps_rest {
                faults.push(format!("{text:?}: {tree:?} {:?}", parsed.errors()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
