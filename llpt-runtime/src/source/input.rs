//! The texts that a parser reads: the input itself, and what actions push in front of the rest.
//!
//! Each pushed text is given offsets of its own, after those of all earlier texts, so that a span
//! still says where a token came from.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;
use core::ops::Range;

use super::text::{Origin, Part, Text};
use crate::Span;
use crate::error::ActionError;
use crate::scanner::Memo;

/// How deep pushed texts may nest.
const MAX_DEPTH: usize = 200;
/// How many bytes may be read again, beside [`REPEATED_BYTES_PER_BYTE`] for each that is new.
const MAX_REPEATED_BYTES: usize = 2 << 20;
const REPEATED_BYTES_PER_BYTE: usize = 64;
/// What a push counts for beside its text.
const BYTES_PER_PUSH: usize = 64;
const QUESTION: &str = "does a file include itself, or a macro never end?";

/// What an action calls `$input`: the rest of the input, in front of which it can push text.
///
/// Texts are read in the order in which they are pushed, and no token spans two of them. If the
/// action's reduction needed the next token, that token still comes first.
///
/// Pushed texts may nest 200 deep. Text is *new* if it is the input or the first to be pushed under
/// its name, and any other is *repeated*. There may be 2 MiB of repeated text, and 64 bytes more for
/// each new byte; a push counts for 64 bytes beside its text.
pub struct Input<'i> {
    /// The text that is being read. It has a field of its own, as it is looked at for every token.
    pub(crate) current: Text<'i>,
    current_index: usize,
    /// All texts in the order of their offsets, led by the input itself, with an empty one standing
    /// in for the current one. There are none until a text is pushed.
    texts: Vec<Text<'i>>,
    /// The indices of those that are to be read after the current one, the next last.
    open: Vec<usize>,
    /// How many of `texts` have been opened.
    opened: usize,
    names: BTreeSet<String>,
    /// Those of the input itself are not counted.
    new_bytes: usize,
    repeated_bytes: usize,
    /// The parts of the stretch that is being skipped. The last one is still to be ended.
    recording: Vec<Span>,
    /// Why a push was refused.
    pub(crate) refusal: Option<String>,
    /// What generated code must know of the reduction under way.
    pub(crate) reduction: Reduction,
}

#[derive(Default)]
pub(crate) struct Reduction {
    pub span: Span,
    /// An action runs only if its text begins at or after this symbol, since recovery has touched those before.
    pub first_intact: usize,
    /// Whether it runs all the same.
    pub runs_on_repairs: bool,
    /// Whether a stretch of the construct has been handed over, so that no later condition is evaluated.
    pub skips_condition: bool,
    /// What the condition of a `%resume` has said.
    pub condition: Option<bool>,
}

/// A text that is being made of earlier ones.
#[derive(Default)]
struct Patchwork {
    content: String,
    parts: Vec<Part>,
}

impl Patchwork {
    fn add(&mut self, text: &str, source: Span, is_replacement: bool) {
        self.parts.push(Part {
            at: self.content.len(),
            source,
            is_replacement,
        });
        self.content.push_str(text);
    }
}

impl<'i> Input<'i> {
    pub(crate) fn new(content: Cow<'i, str>) -> Self {
        Self {
            current: Text::new(content, 0, Origin::Input),
            current_index: 0,
            texts: Vec::new(),
            open: Vec::new(),
            opened: 1,
            names: BTreeSet::new(),
            new_bytes: 0,
            repeated_bytes: 0,
            recording: Vec::new(),
            refusal: None,
            reduction: Reduction::default(),
        }
    }

    /// Has `text` read next. Errors in it will say `name`, and where it was pushed from.
    ///
    /// # Errors
    ///
    /// If a limit is met. That ends the parse, whatever the action does with the error.
    pub fn push(
        &mut self,
        name: impl Into<String>,
        text: impl Into<String>,
    ) -> Result<(), Box<dyn Error + Send + Sync>> {
        let (name, text): (String, String) = (name.into(), text.into());
        if self.names.insert(name.clone()) {
            self.new_bytes = self.new_bytes.saturating_add(text.len());
        } else {
            self.count_repeated(text.len())?;
        }
        self.add(text, Origin::Named(name))
    }

    /// Has the text at `span` read again next, such as a macro's body. Errors in it will name the
    /// place where it is written, and where it was pushed from.
    ///
    /// # Errors
    ///
    /// As for [`push`](Self::push), or if the span is of no text.
    pub fn replay(&mut self, span: Span) -> Result<(), Box<dyn Error + Send + Sync>> {
        self.replay_with(span, core::iter::empty::<(Range<usize>, &str)>())
    }

    /// [`replay`](Self::replay) with some ranges of the text replaced, such as a macro's parameters.
    /// They count from the start of `span`. An error in a replacement names the range that it replaced.
    ///
    /// # Errors
    ///
    /// As for [`replay`](Self::replay), or if the ranges are not parts of the text, in order.
    pub fn replay_with(
        &mut self,
        span: Span,
        replacements: impl IntoIterator<Item = (Range<usize>, impl AsRef<str>)>,
    ) -> Result<(), Box<dyn Error + Send + Sync>> {
        if self.get(span).is_none() {
            return self.refuse(format!("there is no text at {:?} to replay", span.range()));
        }
        self.count_repeated(span.len())?;
        let within = |start: usize, end: usize| Span::new(span.start() + start, span.start() + end);
        let mut patchwork = Patchwork::default();
        let mut copied: usize = 0;
        for (range, replacement) in replacements {
            if range.start < copied || self.text(span).get(range.clone()).is_none() {
                return self.refuse(format!(
                    "{range:?} is not a part of the text to replay, from byte {copied} on"
                ));
            }
            self.count_repeated(replacement.as_ref().len())?;
            let before = within(copied, range.start);
            patchwork.add(self.text(before), before, false);
            patchwork.add(replacement.as_ref(), within(range.start, range.end), true);
            copied = range.end;
        }
        let rest = within(copied, span.len());
        patchwork.add(self.text(rest), rest, false);
        self.add(patchwork.content, Origin::Parts(patchwork.parts))
    }

    /// The text at `span`, whether that is in the input or was pushed. It is empty if the span is of no text.
    pub fn text(&self, span: Span) -> &str {
        self.get(span).unwrap_or("")
    }

    fn get(&self, span: Span) -> Option<&str> {
        let text = self.text_of(span);
        let start = span.start().checked_sub(text.base)?;
        text.content.get(start..start + span.len())
    }

    fn refuse(&mut self, reason: String) -> Result<(), ActionError> {
        Err(self.refusal.get_or_insert(reason).as_str().into())
    }

    fn count_repeated(&mut self, bytes: usize) -> Result<(), ActionError> {
        self.repeated_bytes = self.repeated_bytes.saturating_add(bytes);
        let allowance = (self.new_bytes.saturating_add(self.text_at(0).end()))
            .saturating_mul(REPEATED_BYTES_PER_BYTE)
            .saturating_add(MAX_REPEATED_BYTES);
        if self.repeated_bytes <= allowance {
            return Ok(());
        }
        self.refuse(format!(
            "more than {} MiB of text is read again: {QUESTION}",
            allowance >> 20
        ))
    }

    fn add(&mut self, content: String, origin: Origin) -> Result<(), ActionError> {
        self.count_repeated(BYTES_PER_PUSH)?;
        let site = self.reduction.span;
        // The text of the action may have been left for a lookahead.
        let depth = 1 + self.text_of(site).depth.max(self.current.depth);
        if depth > MAX_DEPTH {
            return self.refuse(format!(
                "pushed text nests more than {MAX_DEPTH} deep: {QUESTION}"
            ));
        }
        self.append(content, origin, site, depth)
    }

    fn append(
        &mut self,
        content: String,
        origin: Origin,
        site: Span,
        depth: usize,
    ) -> Result<(), ActionError> {
        let base = self.text_at(self.texts.len().saturating_sub(1)).end() + 1;
        if base.saturating_add(content.len()) >= u32::MAX as usize {
            return self.refuse("all texts together are too long: the limit is 4 GiB".into());
        }
        if self.texts.is_empty() {
            self.texts.push(Text::new("".into(), 0, Origin::Input));
        }
        self.texts.push(Text {
            pushed_from: Some(site),
            depth,
            ..Text::new(content.into(), base, origin)
        });
        Ok(())
    }

    /// Notes all that is read from here on.
    pub(crate) fn begin_recording(&mut self) {
        self.open_pushed();
        self.recording.clear();
        self.record_from_here();
    }

    fn record_from_here(&mut self) {
        let next = self.current.next;
        self.recording.push(Span::new(next, next));
    }

    fn record_up_to(&mut self, end: usize) -> bool {
        let last = self.recording.last_mut();
        last.map(|last| *last = Span::new(last.start(), end))
            .is_some()
    }

    /// The span of what was read up to `end`, if anything. Parts of several texts are joined into a
    /// new one, which is put down to `site`.
    pub(crate) fn end_recording(&mut self, end: usize, site: Span) -> Option<Span> {
        self.record_up_to(end);
        let mut sources = core::mem::take(&mut self.recording);
        sources.retain(|source| !source.is_empty());
        if sources.len() < 2 {
            return sources.pop();
        }
        let mut patchwork = Patchwork::default();
        for source in sources {
            patchwork.add(self.text(source), source, false);
        }
        let origin = Origin::Parts(patchwork.parts);
        self.append(patchwork.content, origin, site, 0).ok()?;
        // It has been read already.
        self.opened += 1;
        self.texts
            .last()
            .map(|text| Span::new(text.base, text.end()))
    }

    #[inline(always)]
    pub(crate) fn has_pushed_texts(&self) -> bool {
        !self.texts.is_empty()
    }

    /// Makes the texts that were pushed since the last token the next to be read.
    pub(crate) fn open_pushed(&mut self) {
        let (first, end) = (self.opened, self.texts.len());
        if first < end {
            self.open.push(self.current_index);
            self.open.extend((first + 1..end).rev());
            self.opened = end;
            self.make_current(first);
        }
    }

    pub(crate) fn is_in_pushed_text(&self) -> bool {
        !self.open.is_empty()
    }

    /// Goes back from a pushed text that has ended to the one that is read next.
    pub(crate) fn close_current(&mut self) {
        self.current.memo = Memo::default();
        let is_recording = self.record_up_to(self.current.end());
        if let Some(index) = self.open.pop() {
            self.make_current(index);
        }
        if is_recording {
            self.record_from_here();
        }
    }

    fn make_current(&mut self, index: usize) {
        core::mem::swap(&mut self.current, &mut self.texts[self.current_index]);
        core::mem::swap(&mut self.current, &mut self.texts[index]);
        // The stand-in must keep the texts sorted.
        (self.texts[index].base, self.current_index) = (self.current.base, index);
    }

    #[inline]
    fn text_at(&self, index: usize) -> &Text<'i> {
        if index == self.current_index {
            &self.current
        } else {
            &self.texts[index]
        }
    }

    /// The text that `span` begins in.
    #[inline]
    pub(crate) fn text_of(&self, span: Span) -> &Text<'i> {
        let count = self.texts.partition_point(|text| text.base <= span.start());
        self.text_at(count.saturating_sub(1))
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Input")
            .field("next", &self.current.next)
            .finish_non_exhaustive()
    }
}
