//! Syntaxes that may stand anywhere, each parsed by a coroutine (Samet, *A Coroutine Approach to
//! Parsing*, 1980).

use alloc::format;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::replace;

use super::{Coroutine, Lookahead, Machine, Stop};
use crate::ParseError;
use crate::engine::{Builder, Context, Dfa, Match, Matcher, Terminal, Turn};

/// The text that a `%resume` stands for.
pub struct Stretch {
    /// The terminals that end it, with the winner of a tie first.
    pub resumers: Vec<u32>,
    pub environment: u32,
    /// If it is skipped, the terminals that can begin a construct in it, with the winner of a tie first.
    initiators: Vec<u32>,
    /// If its construct did not parse, how many resumers it takes to be past that; and else 0.
    closers_due: usize,
}

impl Machine<'_, '_> {
    fn stretch(&self, resumers: Vec<u32>, closers_due: usize) -> Stretch {
        let environment = resumers.first().map_or(0, |&first| {
            self.tables.lexicon.terminals[first as usize].environment
        });
        Stretch {
            resumers,
            environment,
            initiators: Vec::new(),
            closers_due,
        }
    }

    /// The stretch that the active coroutine is reading for another. One that began inside it is not.
    pub(super) fn applicable_stretch(&self) -> Option<&Stretch> {
        let owner = self.waiting.last()?;
        owner
            .stretch
            .as_ref()
            .filter(|_| self.active.number < owner.number)
    }

    /// Makes what the active coroutine allows into all that can come next.
    pub(super) fn expect_resumers(&self, expected: &mut Vec<u32>, environment: u32) {
        if let Some(stretch) = self.applicable_stretch() {
            let resume = self.tables.anywhere.and_then(|anywhere| anywhere.resume);
            expected.retain(|&terminal| terminal != Terminal::END && Some(terminal) != resume);
            if stretch.environment == environment {
                expected.extend(&stretch.resumers);
            }
        }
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
        // Stretches nest, so one that it is reading for another must end before its own begins.
        let resume = anywhere
            .resume
            .filter(|_| self.applicable_stretch().is_none());
        self.keep_condition();
        let due = [Terminal::END]
            .into_iter()
            .chain(resume)
            .find(|&terminal| self.active.allows(self.tables, terminal));
        self.active.lookahead = due.map(Lookahead::without_text);
        due.is_some()
    }

    /// Other coroutines may run between a condition and its stretch.
    fn keep_condition(&mut self) {
        let latest = self.input.reduction.condition.take();
        self.active.condition = latest.or(self.active.condition);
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
        let stretch = self.stretch(resumers, 0);
        self.keep_condition();
        let holds = self.active.condition.take().unwrap_or(true);
        let is_due = holds && !self.active.is_muted && !self.active.has_handed_over;
        let Some(previous) = self.suspended.pop_if(|_| is_due) else {
            return self.begin_skipping(builder, stretch);
        };
        self.plan.clear();
        (self.active.stretch, self.active.has_handed_over) = (Some(stretch), true);
        self.waiting.push(replace(&mut self.active, previous));
        builder.switch(self.active.number, Turn::HandsOver);
    }

    fn begin_skipping(&mut self, builder: &mut dyn Builder, mut stretch: Stretch) {
        let lexicon = &self.tables.lexicon;
        let is_initiator = |&number: &u32| {
            let terminal = &lexicon.terminals[number as usize];
            terminal.is_initiator && terminal.environment == stretch.environment
        };
        stretch.initiators = lexicon
            .ranked
            .iter()
            .copied()
            .filter(is_initiator)
            .collect();
        if !self.active.is_muted && stretch.closers_due == 0 {
            self.input.begin_recording();
        }
        self.plan.clear();
        (self.active.stretch, self.active.lookahead) = (Some(stretch), None);
        builder.switch(self.active.number, Turn::Skips);
    }

    /// The token at `at` among `terminals`, whose hooks are asked.
    fn scan_among(
        &self,
        builder: &mut dyn Builder,
        terminals: &[u32],
        at: usize,
    ) -> Result<Option<Match>, Stop> {
        let context = Context {
            environment: 0,
            start: Dfa::DEAD,
            terminals,
        };
        self.scan()
            .token(&context, at, |_| Match::nothing(at), builder, &mut |_| true)
            .map_err(|bad| self.bad_answer(bad))
    }

    /// Whether `one` would be scanned rather than `other`, if they were in one context.
    fn beats(&self, one: Match, other: Match) -> bool {
        let lexicon = &self.tables.lexicon;
        let weakness = |found: Match| {
            let terminal = lexicon.terminals.get(found.outcome as usize);
            let is_function =
                terminal.is_some_and(|terminal| matches!(terminal.matcher, Matcher::Function(_)));
            let rank = lexicon.ranked.iter().position(|&own| own == found.outcome);
            (
                (!is_function).then_some(Reverse(found.end)),
                rank.unwrap_or(usize::MAX),
            )
        };
        weakness(one) < weakness(other)
    }

    /// The resumer at `at`, unless the active coroutine's own token there beats it.
    pub(super) fn scan_resumer(
        &self,
        builder: &mut dyn Builder,
        environment: u32,
        at: usize,
        own: Option<Match>,
    ) -> Result<Option<Match>, Stop> {
        let Some(stretch) = self
            .applicable_stretch()
            .filter(|stretch| stretch.environment == environment)
        else {
            return Ok(None);
        };
        let own = own.filter(|own| own.outcome != Terminal::END);
        let resumer = self.scan_among(builder, &stretch.resumers, at)?;
        Ok(resumer.filter(|&resumer| !own.is_some_and(|own| self.beats(own, resumer))))
    }

    /// Ends the active coroutine's stretch.
    fn resume_with(&mut self, resumer: Lookahead) {
        let closers = self.tables.anywhere.map_or(&[][..], |all| all.closers);
        self.active.is_closed = closers.contains(&resumer.terminal);
        (self.active.stretch, self.active.lookahead) = (None, Some(resumer));
    }

    /// Gives control back to the construct that `resumer` belongs to.
    pub(super) fn take_back(&mut self, builder: &mut dyn Builder, resumer: Lookahead) {
        let Some(owner) = self.waiting.pop() else {
            return;
        };
        self.suspended.push(replace(&mut self.active, owner));
        self.resume_with(resumer);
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
        let Some(stretch) = &self.active.stretch else {
            return Ok(());
        };
        let found = self.scan().any_token(environment, at);
        let initiator = self.scan_among(builder, &stretch.initiators, at)?;
        let initiator = initiator.filter(|&initiator| !self.beats(found, initiator));
        let rival = initiator.unwrap_or(found);
        let resumer = self.scan_among(builder, &stretch.resumers, at)?;
        // A terminal that it only ties with is not in its context.
        let resumer = resumer.filter(|&own| own.end == rival.end || self.beats(own, rival));
        if let Some(resumer) = resumer {
            let token = self.take(builder, resumer, at)?;
            self.end_skipped_stretch(builder, token);
        } else if at == self.input.current().content.len() {
            // The outermost construct is the one to blame.
            if !self.active.is_muted && stretch.closers_due == 0 {
                return Err(self.unclosed_construct());
            }
            self.end_construct(builder);
        } else if let Some(initiator) = initiator {
            let token = self.take(builder, initiator, at)?;
            self.begin_construct(builder, token);
        } else {
            let text = self.input.current_mut();
            text.next = text.base + found.end;
        }
        Ok(())
    }

    /// The `%resume` on the stack becomes a token of all that was skipped.
    fn end_skipped_stretch(&mut self, builder: &mut dyn Builder, resumer: Lookahead) {
        if let Some(stretch) = &mut self.active.stretch
            && stretch.closers_due > 0
        {
            stretch.closers_due -= 1;
            if stretch.closers_due == 0 {
                self.end_construct(builder);
            }
            return;
        }
        if !self.active.is_muted
            && let Some(opening) = self.active.opening
            && let Some(skipped) = self.input.end_recording(resumer.span.start(), opening.span)
            && let Some(resume) = self.active.stack.last_mut()
        {
            resume.span = skipped;
        }
        self.resume_with(resumer);
    }

    /// A construct in skipped text need not parse.
    pub(super) fn give_up_muted_construct(&mut self, builder: &mut dyn Builder) -> bool {
        let gives_up = self.active.is_muted && self.active.opening.is_some();
        if gives_up {
            self.abandon_construct(builder);
        }
        gives_up
    }

    /// Ends a construct that does not parse. If it has stretches, it must still be matched up.
    pub(super) fn abandon_construct(&mut self, builder: &mut dyn Builder) {
        match (self.tables.anywhere, self.active.opening) {
            (Some(anywhere), Some(opening))
                if anywhere.openers.contains(&opening.terminal) && !self.active.is_closed =>
            {
                let mut rest = self.stretch(anywhere.closers.to_vec(), 1);
                // The constructs inside it that are still open are dropped too.
                while self.applicable_stretch().is_some() {
                    self.waiting.pop();
                    rest.closers_due += 1;
                }
                self.begin_skipping(builder, rest);
            }
            _ => _ = self.end_construct(builder),
        }
    }

    /// The input has ended in a stretch.
    pub(super) fn unclosed_construct(&self) -> Stop {
        let owner = self
            .waiting
            .last()
            .filter(|_| self.active.stretch.is_none())
            .unwrap_or(&self.active);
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
