//! A parse that gives more than a tree or its first error.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

use super::session::Session;
use crate::lr::Tables;
use crate::parser::{Language, Parser, read_token};
use crate::recovery::Outline;
use crate::source::{Input, TokenSource, check_length};
use crate::stop::Stop;
use crate::{Arena, ParseError, Span, Token};

/// What the functions in a generated module's `detailed` should do. All is off at first.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Options {
    recovers: bool,
    runs_actions_on_repairs: bool,
    keeps_skipped: bool,
}

impl Options {
    /// As a plain parse.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to go on after an error, to find all others and still build a tree.
    pub fn recover(self, recovers: bool) -> Self {
        Self { recovers, ..self }
    }

    /// Whether an action runs though recovery has changed its text.
    pub fn run_actions_on_repairs(self, runs_actions_on_repairs: bool) -> Self {
        Self {
            runs_actions_on_repairs,
            ..self
        }
    }

    /// Whether to keep whitespace and comments, for [`Parsed::skipped`].
    pub fn keep_skipped(self, keeps_skipped: bool) -> Self {
        Self {
            keeps_skipped,
            ..self
        }
    }
}

/// All that a parse has found. `T` is the type of the start rule, and `N` that of any node.
pub struct Parsed<'a, T, N> {
    tree: Option<T>,
    errors: Vec<ParseError>,
    skipped: Vec<Token<'a>>,
    asides: Vec<N>,
    input: Input<'a>,
}

impl<'a, T: Copy, N> Parsed<'a, T, N> {
    /// The tree. With recovery there is one in spite of errors, unless a limit was met.
    pub fn tree(&self) -> Option<T> {
        self.tree
    }

    /// The errors, in the order in which they were found.
    pub fn errors(&self) -> &[ParseError] {
        &self.errors
    }

    /// Each match of a whitespace pattern or function, in order, if [`Options::keep_skipped`] is set.
    pub fn skipped(&self) -> &[Token<'a>] {
        &self.skipped
    }

    /// The nodes of the `%anywhere` rules, in the order in which they began.
    pub fn asides(&self) -> &[N] {
        &self.asides
    }

    /// An error of your own at `span`. Unlike [`ParseError::new`], this knows the texts that actions have pushed.
    pub fn error_at(
        &self,
        span: Span,
        cause: impl Into<Box<dyn Error + Send + Sync>>,
    ) -> ParseError {
        self.input.failure(span, cause.into())
    }

    /// The tree if there were no errors, and else all of them.
    ///
    /// # Errors
    ///
    /// If there is at least one.
    pub fn into_result(self) -> Result<T, Vec<ParseError>> {
        self.tree
            .filter(|_| self.errors.is_empty())
            .ok_or(self.errors)
    }
}

impl<T: fmt::Debug, N> fmt::Debug for Parsed<'_, T, N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Parsed")
            .field("tree", &self.tree)
            .field("errors", &self.errors)
            .finish_non_exhaustive()
    }
}

/// Completes the result with the builder's values. `asides` have the numbers of their coroutines.
pub fn with_values<'a, T, N>(
    parsed: Parsed<'a, (), ()>,
    tree: impl FnOnce() -> T,
    mut asides: Vec<(u32, N)>,
) -> Parsed<'a, T, N> {
    asides.sort_by_key(|&(number, _)| number);
    Parsed {
        tree: parsed.tree.map(|()| tree()),
        errors: parsed.errors,
        skipped: parsed.skipped,
        asides: asides.into_iter().map(|(_, node)| node).collect(),
        input: parsed.input,
    }
}

/// Parses `text` by the start rule numbered `start`. The values are left in `builder`.
pub fn parse_detailed<'a>(
    tables: &Tables<'_>,
    outline: &Outline<'_>,
    builder: &mut dyn Language,
    (arena, text): (&'a Arena, &'a str),
    start: u32,
    options: Options,
) -> Parsed<'a, (), ()> {
    let mut errors: Vec<ParseError> = check_length(text.len()).err().into_iter().collect();
    let mut parser = Parser::new(tables, text.into(), start);
    parser.source.input.reduction.runs_on_repairs = options.runs_actions_on_repairs;
    parser.source.keeps_trivia = options.keeps_skipped;
    let mut session = Session::new(parser);
    let mut tree: Option<()> = None;
    let mut goes_on = errors.is_empty();
    while goes_on {
        goes_on = false;
        match session.run(builder) {
            Stop::Syntax(error) if options.recovers => match session.recover(builder, outline) {
                Some(repair) => {
                    errors.push(error.assuming(&repair));
                    goes_on = true;
                }
                None => errors.push(error),
            },
            Stop::ActionFailed(error) => {
                errors.push(error);
                goes_on = options.recovers;
            }
            stop => tree = stop.into_result().map_err(|error| errors.push(error)).ok(),
        }
    }
    let TokenSource { input, trivia, .. } = session.parser.source;
    let pieces = trivia.into_iter();
    let skipped = pieces
        .map(|span| read_token(arena, text, &input, span))
        .collect();
    Parsed {
        tree,
        errors,
        skipped,
        asides: Vec::new(),
        input,
    }
}
