//! The texts that a parser reads: the input itself, and what actions push in front of the rest.
//!
//! Each pushed text is given offsets of its own, after those of all earlier texts, so that a span
//! still says where a token came from.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt;

use crate::engine::{Entry, Memo};
use crate::error::Location;
use crate::excerpt::{Excerpt, Position, boundary};
use crate::{ParseError, Span};

/// How deep pushed texts may nest.
const MAX_DEPTH: usize = 200;
/// How many bytes may be pushed in all, beside [`PUSHED_BYTES_PER_BYTE`] for each byte of the input.
const MAX_PUSHED_BYTES: usize = 64 << 20;
const PUSHED_BYTES_PER_BYTE: usize = 64;
/// What a push counts for beside its text.
const BYTES_PER_PUSH: usize = 256;
/// How many of the places that a text was pushed from an error keeps.
const MAX_TRAIL: usize = 8;

/// What an action calls `$input`: the rest of the input, in front of which it can push text.
///
/// Texts are read in the order in which they are pushed, and no token spans two of them. If the
/// action's reduction needed the next token, that token still comes first.
pub struct Input<'i> {
    /// In the order of their offsets. The first is the input itself.
    pub(super) texts: Vec<Text<'i>>,
    /// The texts that are being read, innermost last.
    open: Vec<usize>,
    /// How many of `texts` have been opened.
    opened: usize,
    pushed_bytes: usize,
    /// Why a push was refused.
    pub(super) refusal: Option<String>,
    /// What generated code must know of the reduction under way.
    pub(super) reduction: Reduction,
}

#[derive(Default)]
pub(super) struct Reduction {
    pub span: Span,
    /// The last of its symbols that recovery has touched, unless actions may run on those.
    pub repaired: Option<usize>,
    pub wants_condition: bool,
    /// What the condition of a `%resume` has said.
    pub condition: Option<bool>,
}

pub(super) struct Text<'i> {
    pub content: Cow<'i, str>,
    /// The offset of its first byte.
    pub base: usize,
    /// The offset of the next byte to read.
    pub next: usize,
    pub memo: Memo,
    /// The last place that was looked up, as the next is usually near.
    pub known: Cell<Position>,
    origin: Origin,
    pushed_from: Option<Span>,
    depth: usize,
}

enum Origin {
    Input,
    Named(String),
    /// A copy of what stands at this offset.
    Replay(usize),
}

impl<'i> Text<'i> {
    fn new(content: Cow<'i, str>, base: usize, origin: Origin) -> Self {
        let start = Position::start_of(&content);
        Self {
            content,
            base,
            next: base + start.offset,
            memo: Memo::default(),
            known: Cell::new(start),
            origin,
            pushed_from: None,
            depth: 0,
        }
    }

    pub fn end(&self) -> usize {
        self.base + self.content.len()
    }
}

impl<'i> Input<'i> {
    pub(super) fn new(content: Cow<'i, str>) -> Self {
        Self {
            texts: alloc::vec![Text::new(content, 0, Origin::Input)],
            open: alloc::vec![0],
            opened: 1,
            pushed_bytes: 0,
            refusal: None,
            reduction: Reduction::default(),
        }
    }

    /// Has `text` read next. Errors in it will say `name`, and where it was pushed from.
    pub fn push(&mut self, name: impl Into<String>, text: impl Into<String>) {
        self.add(text.into(), Origin::Named(name.into()));
    }

    /// Has the text at `span` read again next, such as a macro's body. Errors in it will name the
    /// place where it is written, and where it was pushed from.
    pub fn replay(&mut self, span: Span) {
        self.add(self.text(span).into(), Origin::Replay(span.start()));
    }

    /// The text at `span`, whether that is in the input or was pushed. It is empty if the span is of no text.
    pub fn text(&self, span: Span) -> &str {
        let text = &self.texts[self.index_of(span.start())];
        let range = span
            .start()
            .checked_sub(text.base)
            .map(|start| start..start + span.len());
        range
            .and_then(|range| text.content.get(range))
            .unwrap_or("")
    }

    fn add(&mut self, content: String, origin: Origin) {
        let (depth, base) = (
            self.current().depth + 1,
            self.texts[self.texts.len() - 1].end() + 1,
        );
        self.pushed_bytes += content.len() + BYTES_PER_PUSH;
        let allowance = MAX_PUSHED_BYTES
            .saturating_add(self.texts[0].end().saturating_mul(PUSHED_BYTES_PER_BYTE));
        let question = "does a file include itself, or a macro never end?";
        if depth > MAX_DEPTH {
            self.refusal = Some(format!(
                "pushed text nests more than {MAX_DEPTH} deep: {question}"
            ));
        } else if self.pushed_bytes > allowance || base + content.len() >= u32::MAX as usize {
            self.refusal = Some(format!(
                "more than {} MiB of text is pushed: {question}",
                allowance.min(u32::MAX as usize) >> 20
            ));
        } else {
            self.texts.push(Text {
                pushed_from: Some(self.reduction.span),
                depth,
                ..Text::new(content.into(), base, origin)
            });
        }
    }

    pub(super) fn current(&self) -> &Text<'i> {
        &self.texts[self.open[self.open.len() - 1]]
    }

    pub(super) fn current_mut(&mut self) -> &mut Text<'i> {
        &mut self.texts[self.open[self.open.len() - 1]]
    }

    /// Makes the texts that were pushed since the last token the next to be read.
    pub(super) fn open_pushed(&mut self) {
        self.open.extend((self.opened..self.texts.len()).rev());
        self.opened = self.texts.len();
    }

    pub(super) fn is_in_pushed_text(&self) -> bool {
        self.open.len() > 1
    }

    pub(super) fn close_current(&mut self) {
        self.current_mut().memo = Memo::default();
        self.open.pop();
    }

    fn index_of(&self, offset: usize) -> usize {
        self.texts
            .partition_point(|text| text.base <= offset)
            .saturating_sub(1)
    }

    pub(super) fn is_one_text(&self, first: usize, second: usize) -> bool {
        self.index_of(first) == self.index_of(second)
    }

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

    fn locate(&self, span: Span) -> Location {
        let mut start = span.start();
        loop {
            let text = &self.texts[self.index_of(start)];
            let inside = boundary(&text.content, start.saturating_sub(text.base));
            let name = match &text.origin {
                Origin::Replay(original) if *original < text.base => {
                    start = (original + inside).min(text.base - 1);
                    continue;
                }
                Origin::Named(name) => Some(name.clone()),
                _ => None,
            };
            text.known
                .set(text.known.get().moved_to(&text.content, inside));
            return Location {
                name,
                excerpt: Excerpt::at(&text.content, text.known.get(), inside + span.len()),
            };
        }
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Input")
            .field("next", &self.current().next)
            .finish_non_exhaustive()
    }
}
