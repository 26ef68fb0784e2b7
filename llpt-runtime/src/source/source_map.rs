//! Where a span of pushed text was written, and what led to it.

use alloc::string::String;
use alloc::vec::Vec;

use super::input::Input;
use super::text::Origin;
use crate::error::{ActionError, Location};
use crate::excerpt::{Excerpt, boundary};
use crate::lr::{self, Entry};
use crate::{ParseError, Span};

/// How many of the places that a text was pushed from an error keeps.
const MAX_TRAIL: usize = 8;

impl Input<'_> {
    /// The span of `symbols`. Where they are in different texts, a pushed one counts as the place that it was pushed from.
    pub(crate) fn span_of(&self, symbols: &[Entry], otherwise: usize) -> Span {
        let mut with_text = symbols
            .iter()
            .map(|symbol| symbol.span)
            .filter(|span| !span.is_empty());
        let Some(first) = with_text.next() else {
            return lr::span_of(symbols, otherwise);
        };
        let mut ends = [first, with_text.next_back().unwrap_or(first)];
        loop {
            // A text comes after the one that it was pushed from.
            let texts = ends.map(|span| self.text_of(span));
            let later = usize::from(texts[1].base > texts[0].base);
            match texts[later].pushed_from {
                Some(site) if texts[0].base != texts[1].base => ends[later] = site,
                _ => return ends[0].join(ends[1]),
            }
        }
    }

    /// The name of the pushed text in which `span` is written. None in the input itself.
    pub fn name(&self, span: Span) -> Option<&str> {
        match &self.text_of(self.as_written(span)).origin {
            Origin::Named(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn error(&self, span: Span, message: String) -> ParseError {
        self.place(ParseError::with_message("", Span::default(), message), span)
    }

    /// An error that keeps its `cause`.
    pub(crate) fn failure(&self, span: Span, cause: ActionError) -> ParseError {
        self.place(ParseError::new("", Span::default(), cause), span)
    }

    /// Gives an error that was made with no text its place.
    pub(crate) fn place(&self, error: ParseError, span: Span) -> ParseError {
        let pushed_from = |span: &Span| self.text_of(*span).pushed_from;
        let mut sites: Vec<Span> =
            core::iter::successors(pushed_from(&span), pushed_from).collect();
        let hidden = sites.len().saturating_sub(MAX_TRAIL);
        if hidden > 0 {
            sites.drain(MAX_TRAIL - 1..sites.len() - 1);
        }
        error.placed(
            span,
            self.locate(span),
            (
                sites.into_iter().map(|site| self.locate(site)).collect(),
                hidden,
            ),
        )
    }

    /// Follows copies back to the input or a named text. A span is cut where it leaves the part that it begins in.
    fn as_written(&self, mut span: Span) -> Span {
        loop {
            let text = self.text_of(span);
            let Origin::Parts(parts) = &text.origin else {
                return span;
            };
            let inside = span.start() - text.base;
            let part = &parts[parts.partition_point(|part| part.at <= inside) - 1];
            span = if part.is_replacement {
                part.source
            } else {
                let within = |offset: usize| part.source.end().min(offset);
                let start = part.source.start() + (inside - part.at);
                Span::new(within(start), within(start + span.len()))
            };
        }
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        let span = self.as_written(span);
        let text = self.text_of(span);
        let inside = boundary(&text.content, span.start().saturating_sub(text.base));
        text.known
            .set(text.known.get().moved_to(&text.content, inside));
        Location {
            name: self.name(span).map(Into::into),
            excerpt: Excerpt::at(&text.content, text.known.get(), inside + span.len()),
        }
    }
}
