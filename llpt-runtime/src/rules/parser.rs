//! The state that rules share, and the ways into it from Rust.

use alloc::boxed::Box;
use core::error::Error;
use core::ops::Range;

use super::expected::{Entry, Expectations, Wanted};
use super::{Input, Outcome, Stop, Text, report};
use crate::{ParseError, Span};

const DEFAULT_MAX_DEPTH: usize = 512;
/// Twice this fits in a thread's 2 MiB, as it must when a rule's whitespace is a rule too.
const DEFAULT_MAX_STACK: usize = 768 * 1024;

/// An [`Input`] and a position in it: the first argument of every rule.
#[derive(Debug)]
pub struct Parser<I> {
    pub(super) input: I,
    /// The end of the last item taken. Whitespace is passed only together with an item.
    pub(super) position: usize,
    /// The last position that whitespace was skipped from, and where that led.
    skipped: Option<(usize, usize)>,
    pub(super) is_in_token: bool,
    /// Whether mismatches go unrecorded, as no error will be made of them.
    pub(super) is_quiet: bool,
    /// Whether a literal or a token failed only because the input ended.
    pub(super) is_cut_short: bool,
    pub(super) expectations: Expectations,
    pub(super) depth: usize,
    pub(super) max_depth: usize,
    pub(super) stack_base: usize,
    pub(super) max_stack: usize,
    pub(super) empty_elements: usize,
}

/// Runs `rule` as a scanning function: the end of its match at byte `at` of `text`, if any.
///
/// A mismatch allocates nothing and reads only what the rule reads. An error is `None` too.
#[inline]
pub fn scan<'a, T>(
    text: &'a str,
    at: usize,
    rule: impl FnOnce(&mut Parser<Text<'a>>) -> Outcome<T>,
) -> Option<usize> {
    if !text.is_char_boundary(at) {
        return None;
    }
    let mut parser = Parser::new(Text::new(text));
    parser.position = at;
    parser.is_in_token = true;
    parser.is_quiet = true;
    rule(&mut parser).ok().map(|_| parser.position)
}

impl<I: Input> Parser<I> {
    /// A parser at the start of `input`.
    #[inline]
    pub fn new(input: I) -> Self {
        Self {
            input,
            position: 0,
            skipped: None,
            is_in_token: false,
            is_quiet: false,
            is_cut_short: false,
            expectations: Expectations::default(),
            depth: 0,
            max_depth: DEFAULT_MAX_DEPTH,
            stack_base: 0,
            max_stack: DEFAULT_MAX_STACK,
            empty_elements: 0,
        }
    }

    /// Sets how many calls of rules may be open at once. The default is 512.
    #[must_use]
    pub fn max_depth(mut self, calls: usize) -> Self {
        self.max_depth = calls;
        self
    }

    /// Sets how much stack the open calls may use, however few they are. The default is 768 KiB.
    #[must_use]
    pub fn max_stack(mut self, bytes: usize) -> Self {
        self.max_stack = bytes;
        self
    }

    /// Matches all that is left of the input with `rule`.
    ///
    /// # Errors
    ///
    /// If the rule fails, or input is left after it.
    pub fn parse<T>(
        &mut self,
        rule: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Result<T, ParseError> {
        self.parse_prefix(|parser| {
            let value = rule(parser)?;
            if parser.is_at_end() {
                return Ok(value);
            }
            Err(parser.mismatch(|| Wanted::End))
        })
    }

    /// Matches `rule`, and leaves the rest of the input for a later call.
    ///
    /// # Errors
    ///
    /// If the rule fails. The parser then stays where it stopped.
    pub fn parse_prefix<T>(
        &mut self,
        rule: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Result<T, ParseError> {
        let outer = self.expectations.open();
        let was_quiet = core::mem::replace(&mut self.is_quiet, false);
        let was_cut_short = core::mem::replace(&mut self.is_cut_short, false);
        let start = self.next_position();
        let result = rule(self).map_err(|stop| match stop.0 {
            Some(fault) => report::fault(&self.input, self.range_from(start), *fault),
            None => {
                self.mismatch(|| Wanted::Nothing);
                report::mismatch(&self.input, self.expectations.farthest(), self.is_cut_short)
            }
        });
        self.expectations.discard(outer);
        (self.is_quiet, self.is_cut_short) = (was_quiet, was_cut_short);
        result
    }

    /// What is being parsed.
    pub fn input(&self) -> &I {
        &self.input
    }

    /// The end of the last item taken.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    /// Where the next item starts, after any whitespace: what `%position` gives.
    #[inline]
    pub fn next_position(&mut self) -> usize {
        match self.skipped {
            _ if self.is_in_token => self.position,
            Some((from, to)) if from == self.position => to,
            _ => {
                let to = self.input.skip(self.position);
                self.skipped = Some((self.position, to));
                to
            }
        }
    }

    /// The next item and the position after it, without taking it.
    #[inline]
    pub fn peek(&mut self) -> Option<(I::Item, usize)> {
        let at = self.next_position();
        self.input.item(at)
    }

    /// Whether nothing but whitespace is left.
    pub fn is_at_end(&mut self) -> bool {
        self.peek().is_none()
    }

    /// Takes the input up to the position `end`. It never moves back.
    #[inline]
    pub fn advance_to(&mut self, end: usize) {
        self.position = self.position.max(end);
    }

    /// The input taken since the position `start`.
    #[inline]
    pub fn slice_from(&self, start: usize) -> I::Slice {
        self.input.slice(self.range_from(start))
    }

    /// Where the input taken since the position `start` stands in the source.
    pub fn span_from(&self, start: usize) -> Span {
        self.input.span(self.range_from(start))
    }

    /// A mismatch at the next item, which adds `name` to the expected set.
    #[must_use]
    pub fn expected(&mut self, name: &'static str) -> Stop {
        self.mismatch(|| Wanted::Name(name))
    }

    /// An error about the input taken since the position `start`. It ends the parse.
    #[must_use]
    pub fn error(&self, start: usize, cause: impl Into<Box<dyn Error + Send + Sync>>) -> Stop {
        Stop::fault(Some(start..self.position.max(start)), cause.into(), false)
    }

    #[inline]
    pub(super) fn range_from(&self, start: usize) -> Range<usize> {
        start.min(self.position)..self.position
    }

    #[inline]
    pub(super) fn mismatch(&mut self, wanted: impl FnOnce() -> Wanted) -> Stop {
        if !self.is_quiet {
            let (at, last_end, wanted) = (self.next_position(), self.position, wanted());
            self.expectations.add(Entry {
                at,
                last_end,
                wanted,
            });
        }
        Stop::MISMATCH
    }
}
