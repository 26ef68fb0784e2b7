//! A parse that gives more than a tree or its first error.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

use super::completion::Outline;
use super::support::read_token;
use super::{Input, Machine, Stop};
use crate::engine::syntax_error::check_length;
use crate::engine::{Builder, Tables};
use crate::{Arena, ParseError, Span, Token};

/// What the functions in a generated module's `detailed` should do. All is off at first.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Options {
    recovers: bool,
    pub(super) runs_actions_on_repairs: bool,
    pub(super) keeps_skipped: bool,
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
    builder: &mut dyn Builder,
    (arena, text): (&'a Arena, &'a str),
    start: u32,
    options: Options,
) -> Parsed<'a, (), ()> {
    let mut errors: Vec<ParseError> = check_length(text.len()).err().into_iter().collect();
    let mut machine = Machine::new(tables, text.into(), start, options);
    let mut tree: Option<()> = None;
    let mut goes_on = errors.is_empty();
    while goes_on {
        goes_on = false;
        match machine.run(builder) {
            Stop::Syntax(error) if options.recovers => match machine.recover(builder, outline) {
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
            Stop::Syntax(error) | Stop::TooDeep(error) | Stop::Fatal(error) => errors.push(error),
            Stop::Accepted | Stop::Element | Stop::NeedsInput => tree = Some(()),
        }
    }
    let skipped = machine
        .skipped
        .iter()
        .map(|&span| read_token(arena, text, &machine.input, span))
        .collect();
    Parsed {
        tree,
        errors,
        skipped,
        asides: Vec::new(),
        input: machine.input,
    }
}

/// The plain parse of a grammar with `%anywhere` rules or pushed text.
pub fn parse_stepwise(
    tables: &Tables<'_>,
    builder: &mut dyn Builder,
    text: &str,
    start: u32,
) -> Result<(), ParseError> {
    check_length(text.len())?;
    match Machine::new(tables, text.into(), start, Options::new()).run(builder) {
        Stop::Syntax(error)
        | Stop::ActionFailed(error)
        | Stop::TooDeep(error)
        | Stop::Fatal(error) => Err(error),
        Stop::Accepted | Stop::Element | Stop::NeedsInput => Ok(()),
    }
}
