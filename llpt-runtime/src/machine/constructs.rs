//! Syntaxes that may stand anywhere, each parsed by a coroutine (Samet, *A Coroutine Approach to
//! Parsing*, 1980).

use alloc::format;
use alloc::vec::Vec;
use core::mem::replace;

use super::{Coroutine, Lookahead, Machine, Stop};
use crate::engine::{Builder, Match, Terminal, Turn};
use crate::{ParseError, Span};

/// The text that a `%resume` stands for.
pub struct Stretch {
    /// The terminals that end it, with the winner of a tie first.
    pub resumers: Vec<u32>,
    pub environment: u32,
    start: usize,
    /// Whether its construct is one that did not parse, and just ends with it.
    is_last: bool,
}

impl Machine<'_, '_> {
    fn stretch(&self, resumers: Vec<u32>, is_last: bool) -> Stretch {
        let environment = resumers.first().map_or(0, |&first| {
            self.tables.lexicon.terminals[first as usize].environment
        });
        Stretch {
            resumers,
            environment,
            start: self.input.current().next,
            is_last,
        }
    }

    /// The stretch that the active coroutine is reading for another. One that began inside it is not.
    pub(super) fn applicable_stretch(&self) -> Option<&Stretch> {
        let (owner, suspended) = self.waiting.last()?;
        owner
            .stretch
            .as_ref()
            .filter(|_| self.suspended.len() <= *suspended)
    }

    /// Whether the input may end as far as constructs go.
    pub(super) fn may_end(&self) -> bool {
        self.waiting.is_empty()
    }

    /// A construct ends as soon as it can, and a `%resume` has no token to wait for.
    pub(super) fn feed_construct(&mut self) -> bool {
        let Some(anywhere) = self
            .tables
            .anywhere
            .filter(|_| self.active.opening.is_some())
        else {
            return false;
        };
        let due = [Terminal::END]
            .into_iter()
            .chain(anywhere.resume)
            .find(|&terminal| self.active.allows(self.tables, terminal));
        self.active.lookahead = due.map(Lookahead::without_text);
        due.is_some()
    }

    pub(super) fn begin_construct(&mut self, builder: &mut dyn Builder, initiator: Lookahead) {
        let Some(anywhere) = self.tables.anywhere else {
            return;
        };
        let construct = Coroutine {
            lookahead: Some(initiator),
            opening: Some(initiator),
            is_muted: self.active.is_muted || self.active.stretch.is_some(),
            ..Coroutine::new(self.coroutine_count, anywhere.start, initiator.span.start())
        };
        self.coroutine_count = self.coroutine_count.wrapping_add(1).max(1);
        self.plan.clear();
        self.suspended.push(replace(&mut self.active, construct));
        builder.switch(self.active.number, Turn::Begins);
    }

    /// Returns false if the active coroutine is the main parser, which is no construct.
    pub(super) fn end_construct(&mut self, builder: &mut dyn Builder) -> bool {
        let Some(previous) = self.suspended.pop() else {
            return false;
        };
        self.active = previous;
        self.plan.clear();
        builder.switch(self.active.number, Turn::Ends);
        true
    }

    /// If `shifted` is a `%resume`, hands its stretch over or begins to skip it.
    pub(super) fn begin_any_stretch(&mut self, builder: &mut dyn Builder, shifted: u32) {
        let Some(anywhere) = self
            .tables
            .anywhere
            .filter(|anywhere| anywhere.resume == Some(shifted))
        else {
            return;
        };
        let resumers = anywhere
            .resumers
            .iter()
            .copied()
            .filter(|&terminal| self.active.allows(self.tables, terminal))
            .collect();
        self.active.stretch = Some(self.stretch(resumers, false));
        self.plan.clear();
        let holds = self.input.reduction.condition.take().unwrap_or(true);
        match self
            .suspended
            .pop_if(|_| holds && !self.active.is_muted && !self.active.has_handed_over)
        {
            Some(previous) => {
                self.active.has_handed_over = true;
                self.waiting
                    .push((replace(&mut self.active, previous), self.suspended.len()));
                builder.switch(self.active.number, Turn::HandsOver);
            }
            None => builder.switch(self.active.number, Turn::Skips),
        }
    }

    /// The resumer at `at`, unless the active coroutine's own token there beats it.
    pub(super) fn scan_resumer(
        &self,
        builder: &mut dyn Builder,
        environment: u32,
        at: usize,
        own: Option<Match>,
    ) -> Option<Match> {
        let stretch = self
            .applicable_stretch()
            .filter(|stretch| stretch.environment == environment)?;
        let resumer = self
            .scan()
            .best_match(&stretch.resumers, at, builder, &mut |_| true)?;
        let rank = |found: Match| {
            self.tables
                .lexicon
                .ranked
                .iter()
                .position(|&terminal| terminal == found.outcome)
        };
        let is_beaten = |own: Match| {
            own.end == at
                || own.end > resumer.end
                || own.end == resumer.end && rank(own) < rank(resumer)
        };
        (!own.is_some_and(is_beaten)).then_some(resumer)
    }

    /// Gives control back to the construct that `resumer` belongs to.
    pub(super) fn take_back(&mut self, builder: &mut dyn Builder, resumer: Lookahead) {
        let Some((owner, _)) = self.waiting.pop() else {
            return;
        };
        self.suspended.push(replace(&mut self.active, owner));
        (self.active.stretch, self.active.lookahead) = (None, Some(resumer));
        self.plan.clear();
        builder.switch(self.active.number, Turn::TakesBack);
    }

    /// Skips one token of a stretch that is not handed over.
    pub(super) fn skip_in_stretch(&mut self, builder: &mut dyn Builder) -> Result<(), Stop> {
        let environment = self
            .active
            .stretch
            .as_ref()
            .map_or(0, |stretch| stretch.environment);
        let at = self.skip_whitespace(builder, environment)?;
        if at == self.input.current().content.len() {
            // The outermost construct is the one to blame.
            return if self.active.is_muted && self.end_construct(builder) {
                Ok(())
            } else {
                Err(self.unclosed_construct())
            };
        }
        let found = self.scan().any_token(environment, at);
        let resumers = self
            .active
            .stretch
            .as_ref()
            .map_or(&[][..], |stretch| &stretch.resumers);
        let resumer = self
            .scan()
            .best_match(resumers, at, builder, &mut |_| true)
            .filter(|resumer| resumer.end >= found.end);
        let terminal = self.tables.lexicon.terminals.get(found.outcome as usize);
        if let Some(resumer) = resumer {
            let token = self.take(builder, resumer, at)?;
            self.end_skipped_stretch(builder, token);
        } else if terminal.is_some_and(|terminal| terminal.is_initiator) {
            let token = self.take(builder, found, at)?;
            self.begin_construct(builder, token);
        } else {
            let text = self.input.current_mut();
            text.next = text.base + found.end;
        }
        Ok(())
    }

    /// The `%resume` on the stack becomes a token of all that was skipped.
    fn end_skipped_stretch(&mut self, builder: &mut dyn Builder, resumer: Lookahead) {
        let Some(stretch) = self.active.stretch.take() else {
            return;
        };
        if stretch.is_last {
            self.end_construct(builder);
            return;
        }
        if let Some(resume) = self.active.stack.last_mut()
            && self.input.is_one_text(stretch.start, resumer.span.start())
            && stretch.start < resumer.span.start()
        {
            resume.span = Span::new(stretch.start, resumer.span.start());
        }
        self.active.lookahead = Some(resumer);
    }

    /// A construct in skipped text need not parse. If it has stretches it must still be matched up.
    pub(super) fn give_up_muted_construct(&mut self, builder: &mut dyn Builder) -> bool {
        let (Some(anywhere), Some(opening), true) = (
            self.tables.anywhere,
            self.active.opening,
            self.active.is_muted,
        ) else {
            return false;
        };
        if anywhere.openers.contains(&opening.terminal) {
            self.active.stretch = Some(self.stretch(anywhere.closers.to_vec(), true));
            return true;
        }
        self.end_construct(builder)
    }

    /// The input has ended in a stretch.
    pub(super) fn unclosed_construct(&self) -> Stop {
        let owner = self
            .waiting
            .last()
            .filter(|_| self.active.stretch.is_none())
            .map_or(&self.active, |(owner, _)| owner);
        let resumers = owner
            .stretch
            .as_ref()
            .map_or(&[][..], |stretch| &stretch.resumers);
        let opening = owner
            .opening
            .unwrap_or(Lookahead::without_text(Terminal::END));
        let mut mistake = self
            .scan()
            .describe(0, resumers, self.input.current().content.len());
        mistake.found = format!(
            "{}: this {} is never closed",
            mistake.found, self.tables.lexicon.terminals[opening.terminal as usize].name
        );
        let error: ParseError = mistake.in_text("", 0);
        Stop::Syntax(self.input.place(error, opening.span))
    }

    /// Forgets the construct that the last error was about, if it was about one.
    pub(super) fn drop_unclosed_construct(&mut self, builder: &mut dyn Builder) -> bool {
        let text = self.input.current();
        if self.active.stretch.is_some() {
            self.end_construct(builder)
        } else {
            text.next == text.end()
                && self.applicable_stretch().is_some()
                && self.waiting.pop().is_some()
        }
    }
}
