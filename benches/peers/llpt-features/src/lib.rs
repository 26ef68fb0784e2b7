//! The calculator with each thing that a real language adds, all with default options.

use bench_common::{Census, Counted, Parse, Span, Text, finish};
use llpt_runtime::{Arena, Feed, Options};
use peer_llpt::Root;

llpt_runtime::include_grammar!(mod calc);
llpt_runtime::include_grammar!(mod grown);
llpt_runtime::include_grammar!(mod with_actions);
llpt_runtime::include_grammar!(mod with_anywhere);
llpt_runtime::include_grammar!(mod with_functions);

/// Each way to parse a valid text, with what it is called. The plain parse is the first.
pub const FEATURES: [(&str, Parse); 9] = [
    ("the plain parse", |text, census| {
        finish(calc::parse(&Arena::new(), text.as_str()).map(Root), census)
    }),
    ("recovery on", |text, census| {
        detailed(text, Options::new().recover(true), census)
    }),
    ("comments and whitespace kept", |text, census| {
        detailed(text, Options::new().keep_skipped(true), census)
    }),
    ("a statement at a time, from a string", |text, census| {
        statements(text.as_str().into(), census)
    }),
    ("a statement at a time, from a reader", |text, census| {
        statements(Feed::reader(text.as_str().as_bytes()), census)
    }),
    (
        "a function for comments and one for a token",
        |text, census| {
            finish(
                with_functions::parse(&Arena::new(), text.as_str()).map(Root),
                census,
            )
        },
    ),
    (
        "an action on every sum and every variable",
        |text, census| {
            finish(
                with_actions::parse(&Arena::new(), text.as_str(), &mut 0).map(Root),
                census,
            )
        },
    ),
    ("an `%anywhere` rule", |text, census| {
        finish(
            with_anywhere::parse(&Arena::new(), text.as_str()).map(Root),
            census,
        )
    }),
    ("the grammar grown to 1,300 states", |text, census| {
        finish(grown::parse(&Arena::new(), text.as_str()).map(Root), census)
    }),
];

/// Builds the tree of a text with recovery on, and returns how many errors it has.
pub fn count_errors(text: &str) -> usize {
    let arena = Arena::new();
    let parsed = calc::detailed::parse(&arena, text, Options::new().recover(true));
    std::hint::black_box(parsed).errors().len()
}

fn detailed(text: &Text, options: Options, census: Option<&mut Census>) -> Result<(), String> {
    let arena = Arena::new();
    let parsed = std::hint::black_box(calc::detailed::parse(&arena, text.as_str(), options));
    finish(parsed.into_result().map(Root), census)
}

/// All statements are kept in one arena, as the whole tree would be.
fn statements(feed: Feed<'_>, mut census: Option<&mut Census>) -> Result<(), String> {
    let (arena, mut reader) = (Arena::new(), calc::statements::Program::new(feed));
    while let Some(statement) = reader.next(&arena) {
        let statement = std::hint::black_box(statement).map_err(|error| error.to_string())?;
        census
            .iter_mut()
            .for_each(|census| Root(statement).count(census));
    }
    // A reader builds no node for the whole program.
    census
        .iter_mut()
        .for_each(|census| census.node("Program", Span::new(0, 0)));
    Ok(())
}

/// `#…#`, which no input has.
fn comment(text: &str, at: usize) -> Option<usize> {
    let length = text[at..].strip_prefix('#')?.find('#')?;
    Some(at + length + 2)
}

/// `"…"`, which no input has either.
fn string(text: &str, at: usize) -> Option<usize> {
    let length = text[at..].strip_prefix('"')?.find('"')?;
    Some(at + length + 2)
}
