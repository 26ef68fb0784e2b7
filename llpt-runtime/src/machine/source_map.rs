//! Where a span of pushed text was written, and what led to it.

use alloc::string::String;
use alloc::vec::Vec;

use super::Input;
use super::input::Origin;
use crate::engine::Entry;
use crate::error::{ActionError, Location};
use crate::excerpt::{Excerpt, boundary};
use crate::{ParseError, Span};

/// How many of the places that a text was pushed from an error keeps.
const MAX_TRAIL: usize = 8;

/// A part of a text that is made of earlier ones. It lasts until the next part.
pub(super) struct Part {
    /// Where it begins, within its text.
    pub at: usize,
    pub source: Span,
    /// Whether it stands in place of the source, rather than being a copy of it.
    pub is_replacement: bool,
}

impl Input<'_> {
    /// The span of `symbols`. Where they are in different texts, a pushed one counts as the place that it was pushed from.
    pub(super) fn span_of(&self, symbols: &[Entry], otherwise: usize) -> Span {
        let mut solid = symbols
            .iter()
            .map(|symbol| symbol.span)
            .filter(|span| !span.is_empty());
        let Some(first) = solid.next().filter(|_| self.texts.len() > 1) else {
            return crate::engine::span_of(symbols, otherwise);
        };
        let mut ends = [first, solid.next_back().unwrap_or(first)];
        loop {
            // A text comes after the one that it was pushed from.
            let indices = ends.map(|span| self.index_of(span.start()));
            let later = usize::from(indices[1] > indices[0]);
            match self.texts[indices[later]].pushed_from {
                Some(site) if indices[0] != indices[1] => ends[later] = site,
                _ => return ends[0].join(ends[1]),
            }
        }
    }

    pub(super) fn error(&self, span: Span, message: String) -> ParseError {
        self.place(ParseError::with_message("", Span::default(), message), span)
    }

    /// An error that keeps its `cause`.
    pub(super) fn failure(&self, span: Span, cause: ActionError) -> ParseError {
        self.place(ParseError::new("", Span::default(), cause), span)
    }

    /// Gives an error that was made with no text its place.
    pub(super) fn place(&self, error: ParseError, span: Span) -> ParseError {
        let pushed_from = |span: &Span| self.texts[self.index_of(span.start())].pushed_from;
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
    pub(super) fn as_written(&self, mut span: Span) -> Span {
        loop {
            let text = &self.texts[self.index_of(span.start())];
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

    pub(super) fn locate(&self, span: Span) -> Location {
        let span = self.as_written(span);
        let text = &self.texts[self.index_of(span.start())];
        let inside = boundary(&text.content, span.start().saturating_sub(text.base));
        text.known
            .set(text.known.get().moved_to(&text.content, inside));
        Location {
            name: self.name(span).map(Into::into),
            excerpt: Excerpt::at(&text.content, text.known.get(), inside + span.len()),
        }
    }
}
