//! The error of a parse.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

use crate::Span;
use crate::excerpt::Excerpt;

/// What an action fails with.
pub type ActionError = Box<dyn Error + Send + Sync>;

/// Why a text was rejected, and where. It borrows nothing.
///
/// `Display` gives one line, such as `3:7: expected ')' or ',', found ';'`.
/// [`report`](Self::report) also draws the source line.
pub struct ParseError(Box<Details>);

struct Details {
    span: Span,
    excerpt: Excerpt,
    message: String,
    expected: Vec<String>,
    is_incomplete: bool,
    cause: Option<ActionError>,
}

impl ParseError {
    /// An error of your own at `span` of `text`, to be shown like a syntax error.
    ///
    /// ```
    /// use llpt_runtime::{ParseError, Span};
    ///
    /// let error = ParseError::new("1 + x", Span::new(4, 5), "x has no value");
    /// assert_eq!(error.to_string(), "1:5: x has no value");
    /// ```
    pub fn new(text: &str, span: Span, cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        let cause: ActionError = cause.into();
        let mut error = Self::with_message(text, span, cause.to_string());
        error.0.cause = Some(cause);
        error
    }

    pub(crate) fn with_message(text: &str, span: Span, message: String) -> Self {
        Self(Box::new(Details {
            span,
            excerpt: Excerpt::new(text, span.range()),
            message,
            expected: Vec::new(),
            is_incomplete: false,
            cause: None,
        }))
    }

    /// A syntax error. `found` describes what stands at `span`.
    pub(crate) fn syntax(
        text: &str,
        span: Span,
        expected: Vec<String>,
        found: &str,
        is_incomplete: bool,
    ) -> Self {
        let message = match expected.as_slice() {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [most @ .., last] => format!("expected {} or {last}, found {found}", most.join(", ")),
        };
        let mut error = Self::with_message(text, span, message);
        error.0.expected = expected;
        error.0.is_incomplete = is_incomplete;
        error
    }

    pub(crate) fn incomplete_if(mut self, is_incomplete: bool) -> Self {
        self.0.is_incomplete = is_incomplete;
        self
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.0.excerpt.line
    }

    /// The column, counted from 1, in characters.
    pub fn column(&self) -> usize {
        self.0.excerpt.column
    }

    /// The text at fault. At the end of the input it is empty, just after the last token.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The terminals that could have stood here, sorted, with `end of input` last.
    /// It is empty unless this is a syntax error.
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// Whether the input ended too soon, between tokens or inside one, so that more could mend it.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The message, the place in the file called `name`, and the source line with a caret.
    ///
    /// ```
    /// # use llpt_runtime::{ParseError, Span};
    /// let error = ParseError::new("1 + x", Span::new(4, 5), "x has no value");
    /// assert_eq!(
    ///     error.report("sum.calc"),
    ///     "\
    /// error: x has no value
    ///  --> sum.calc:1:5
    ///   |
    /// 1 | 1 + x
    ///   |     ^"
    /// );
    /// ```
    pub fn report(&self, name: impl fmt::Display) -> String {
        let gutter = self.0.excerpt.gutter();
        let (message, line, column) = (self.message(), self.line(), self.column());
        let margin = " ".repeat(gutter);
        let mut report =
            format!("error: {message}\n{margin}--> {name}:{line}:{column}\n{margin} |\n");
        // Writing to a `String` cannot fail.
        let _ = self.0.excerpt.draw(&mut report, gutter);
        report
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:", self.line(), self.column())?;
        // An action's message may have several lines.
        self.message()
            .lines()
            .try_for_each(|line| write!(formatter, " {line}"))
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "ParseError({self})")
    }
}

impl Error for ParseError {
    /// The error that an action failed with, or that [`ParseError::new`] was given.
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as &dyn Error)
    }
}
