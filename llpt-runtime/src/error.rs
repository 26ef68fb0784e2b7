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
    location: Location,
    /// Where the text was pushed from, innermost first, and how many more such places there are.
    trail: (Vec<Location>, usize),
    message: String,
    expected: Vec<String>,
    is_incomplete: bool,
    cause: Option<ActionError>,
}

/// A place in the main input, or in a named text that an action has pushed.
pub(crate) struct Location {
    pub name: Option<String>,
    pub excerpt: Excerpt,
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
            location: Location {
                name: None,
                excerpt: Excerpt::new(text, span.range()),
            },
            trail: (Vec::new(), 0),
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
        let message = if expected.is_empty() {
            format!("unexpected {found}")
        } else {
            format!("expected {}, found {found}", one_of(&expected))
        };
        let mut error = Self::with_message(text, span, message);
        error.0.expected = expected;
        error.0.is_incomplete = is_incomplete;
        error
    }

    /// Moves an error that was made with no text to its place.
    pub(crate) fn placed(
        mut self,
        span: Span,
        location: Location,
        trail: (Vec<Location>, usize),
    ) -> Self {
        (self.0.span, self.0.location, self.0.trail) = (span, location, trail);
        self
    }

    /// Adds the place of what has ended the message.
    pub(crate) fn broken_at(mut self, place: Option<Excerpt>) -> Self {
        if let Some(Excerpt { line, column, .. }) = place {
            self.0.message += &format!(" at line {line}, column {column}");
        }
        self
    }

    /// Adds what recovery has assumed.
    pub(crate) fn assuming(mut self, repair: &str) -> Self {
        self.0.message = format!("{} ({repair})", self.0.message);
        self
    }

    pub(crate) fn incomplete_if(mut self, is_incomplete: bool) -> Self {
        self.0.is_incomplete = is_incomplete;
        self
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.0.location.excerpt.line
    }

    /// The column, counted from 1, in characters.
    pub fn column(&self) -> usize {
        self.0.location.excerpt.column
    }

    /// The name of the text that the line and column are in, if an action has pushed that text.
    pub fn text_name(&self) -> Option<&str> {
        self.0.location.name.as_deref()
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
        let (trail, hidden) = &self.0.trail;
        let mut report = format!("error: {}", self.message());
        self.0.location.draw(&mut report, &name);
        for (index, location) in trail.iter().enumerate() {
            if index + 1 == trail.len() && *hidden > 0 {
                report += &format!("\nnote: {hidden} more such places are left out");
            }
            report += "\nnote: in text that was pushed from here";
            location.draw(&mut report, &name);
        }
        report
    }
}

/// `a, b or c`.
pub(crate) fn one_of(names: &[String]) -> String {
    let mut text = String::new();
    for (index, name) in names.iter().enumerate() {
        if index > 0 {
            text += if index + 1 < names.len() {
                ", "
            } else {
                " or "
            };
        }
        text += name;
    }
    text
}

impl Location {
    fn draw(&self, report: &mut String, main_name: &dyn fmt::Display) {
        let name: &dyn fmt::Display = self.name.as_ref().map_or(main_name, |name| name);
        let Excerpt { line, column, .. } = self.excerpt;
        let margin = " ".repeat(self.excerpt.gutter());
        *report += &format!("\n{margin}--> {name}:{line}:{column}\n{margin} |\n");
        // Writing to a `String` cannot fail.
        let _ = self.excerpt.draw(report, margin.len());
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.text_name() {
            write!(formatter, "{name}:")?;
        }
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
