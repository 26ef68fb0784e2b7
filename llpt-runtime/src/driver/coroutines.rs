//! Syntaxes that may stand anywhere, each parsed by a coroutine (Samet, *A Coroutine Approach to
//! Parsing*, 1980). The running coroutine's stack is in the parser, and the others are kept here.

use alloc::format;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::replace;

use crate::parser::{Builder, Lookahead, Parser, Stack, Turn};
use crate::scanner::{Lexicon, Matcher, Scanned, Terminal};
use crate::stop::{Stop, Stopped};

/// The text that a `%resume` stands for.
struct Stretch {
    /// The terminals that end it, with the winner of a tie first.
    resumers: Vec<u32>,
    environment: u32,
    /// If it is skipped, the terminals that can begin a construct in it, with the winner of a tie first.
    initiators: Vec<u32>,
    /// If its construct did not parse, how many resumers it takes to be past that; and else 0.
    closers_due: usize,
}

impl Stretch {
    fn new(lexicon: &Lexicon<'_>, resumers: Vec<u32>, closers_due: usize) -> Self {
        let first = resumers.first();
        Self {
            environment: first.map_or(0, |&first| lexicon.terminals[first as usize].environment),
            resumers,
            initiators: Vec::new(),
            closers_due,
        }
    }
}

/// The main parser, or that of one construct, without its stack.
#[derive(Default)]
struct Coroutine {
    /// They are numbered as they begin. The main parser is 0.
    number: u32,
    /// The initiator that began it.
    opening: Option<Lookahead>,
    /// Whether one of its stretches has been handed over.
    has_handed_over: bool,
    /// What the condition of its next `%resume` has said.
    condition: Option<bool>,
    /// Whether its last stretch is behind it.
    is_closed: bool,
    /// The `%resume` that it is at.
    stretch: Option<Stretch>,
}

/// All coroutines of one parse.
#[derive(Default)]
pub struct Coroutines {
    active: Coroutine,
    /// Those that an initiator has interrupted, the latest last.
    suspended: Vec<(Coroutine, Stack)>,
    /// Those that have handed over a stretch and wait for its end, the latest last.
    waiting: Vec<(Coroutine, Stack)>,
    last_number: u32,
    /// How many turns there have been.
    pub turn_count: usize,
}

impl Coroutines {
    /// Whether no construct is open.
    pub fn is_main_alone(&self) -> bool {
        self.suspended.is_empty() && self.waiting.is_empty()
    }

    /// The number of the one that is running.
    pub fn running(&self) -> u32 {
        self.active.number
    }

    pub fn is_in_construct(&self) -> bool {
        self.active.opening.is_some()
    }

    /// Whether the running one is in a stretch that is not handed over.
    pub fn is_skipping(&self) -> bool {
        self.active.stretch.is_some()
    }

    /// Whether the input may end as far as constructs go.
    pub fn may_end(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The stretch that the running coroutine is reading for another. One that began inside it is not.
    fn borrowed_stretch(&self) -> Option<&Stretch> {
        let (owner, _) = self.waiting.last()?;
        (owner.stretch.as_ref()).filter(|_| self.active.number < owner.number)
    }

    /// The terminals that would end that stretch.
    pub fn resumers(&self) -> &[u32] {
        self.borrowed_stretch()
            .map_or(&[], |stretch| &stretch.resumers)
    }

    /// Whether the text has ended inside that stretch.
    pub fn is_stretch_cut_off(&self, parser: &Parser<'_, '_>) -> bool {
        let text = &parser.source.input.current;
        text.next == text.end() && self.borrowed_stretch().is_some()
    }

    /// Makes what the running coroutine allows into all that can come next.
    pub fn expect_resumers(
        &self,
        parser: &Parser<'_, '_>,
        expected: &mut Vec<u32>,
        environment: u32,
    ) {
        if let Some(stretch) = self.borrowed_stretch() {
            let resume = parser.tables.anywhere.and_then(|anywhere| anywhere.resume);
            expected.retain(|&terminal| terminal != Terminal::END && Some(terminal) != resume);
            if stretch.environment == environment {
                expected.extend(&stretch.resumers);
            }
        }
    }

    /// Runs `next`, and returns the coroutine that was running.
    fn switch(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
        (next, mut stack): (Coroutine, Stack),
        turn: Turn,
    ) -> (Coroutine, Stack) {
        if let Some(repairs) = &mut parser.stack.repairs {
            repairs.pass_deletion_on(&mut stack.repairs);
        }
        self.turn_count += 1;
        builder.switch(next.number, turn);
        parser.source.input.reduction.skips_condition = next.has_handed_over;
        (
            replace(&mut self.active, next),
            replace(&mut parser.stack, stack),
        )
    }

    /// Gives a construct its end or its `%resume`, if either is due: neither has a token to wait for.
    pub fn feed_construct(&mut self, parser: &mut Parser<'_, '_>) -> bool {
        let Some(anywhere) = parser.tables.anywhere.filter(|_| self.is_in_construct()) else {
            return false;
        };
        // Stretches nest, so one that it is reading for another must end before its own begins.
        let resume = anywhere
            .resume
            .filter(|_| self.borrowed_stretch().is_none());
        self.keep_condition(parser);
        let mut terminals = [Terminal::END].into_iter().chain(resume);
        let due = terminals.find(|&terminal| parser.allows(terminal));
        parser.stack.lookahead = due.map(Lookahead::without_text);
        due.is_some()
    }

    /// Other coroutines may run between a condition and its stretch.
    fn keep_condition(&mut self, parser: &mut Parser<'_, '_>) {
        let latest = parser.source.input.reduction.condition.take();
        self.active.condition = latest.or(self.active.condition);
    }

    pub fn begin_construct(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
        initiator: Lookahead,
    ) {
        let Some(anywhere) = parser.tables.anywhere else {
            return;
        };
        self.last_number = self.last_number.wrapping_add(1).max(1);
        let construct = Coroutine {
            number: self.last_number,
            opening: Some(initiator),
            ..Coroutine::default()
        };
        let mut stack = Stack::new(anywhere.start, initiator.span.start());
        stack.lookahead = Some(initiator);
        stack.is_muted = parser.stack.is_muted || self.is_skipping();
        let interrupted = self.switch(parser, builder, (construct, stack), Turn::Begins);
        self.suspended.push(interrupted);
    }

    /// Returns false if the running coroutine is the main parser, which is no construct.
    pub fn end_construct(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
    ) -> bool {
        let Some(previous) = self.suspended.pop() else {
            return false;
        };
        self.switch(parser, builder, previous, Turn::Ends);
        true
    }

    /// If `shifted` is a `%resume`, hands its stretch over or begins to skip it.
    pub fn begin_any_stretch(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
        shifted: u32,
    ) {
        let tables = parser.tables;
        let Some(anywhere) = (tables.anywhere).filter(|all| all.resume == Some(shifted)) else {
            return;
        };
        let mut resumers: Vec<u32> = anywhere.resumers.to_vec();
        resumers.retain(|&terminal| parser.allows(terminal));
        let stretch = Stretch::new(&tables.lexicon, resumers, 0);
        self.keep_condition(parser);
        let holds = self.active.condition.take().unwrap_or(true);
        let is_due = holds && !parser.stack.is_muted && !self.active.has_handed_over;
        let Some(previous) = self.suspended.pop_if(|_| is_due) else {
            return self.begin_skipping(parser, builder, stretch);
        };
        (self.active.stretch, self.active.has_handed_over) = (Some(stretch), true);
        let owner = self.switch(parser, builder, previous, Turn::HandsOver);
        self.waiting.push(owner);
    }

    fn begin_skipping(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
        mut stretch: Stretch,
    ) {
        let lexicon = &parser.tables.lexicon;
        stretch.initiators = lexicon.ranked.to_vec();
        stretch.initiators.retain(|&number| {
            let terminal = &lexicon.terminals[number as usize];
            terminal.is_initiator && terminal.environment == stretch.environment
        });
        if !parser.stack.is_muted && stretch.closers_due == 0 {
            parser.source.input.begin_recording();
        }
        (self.active.stretch, parser.stack.lookahead) = (Some(stretch), None);
        self.turn_count += 1;
        builder.switch(self.active.number, Turn::Skips);
    }

    /// The resumer that stands next, unless the running coroutine's `own` token there beats it.
    pub fn scan_resumer(
        &self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
        own: Option<Scanned>,
    ) -> Result<Option<Scanned>, Stopped> {
        let Some(stretch) = self.borrowed_stretch() else {
            return Ok(None);
        };
        if stretch.environment != parser.context().environment {
            return Ok(None);
        }
        let own = own.filter(|own| own.terminal != Terminal::END);
        let resumer = scan_among(parser, builder, &stretch.resumers)?;
        let lexicon = &parser.tables.lexicon;
        Ok(resumer.filter(|&resumer| !own.is_some_and(|own| beats(lexicon, own, resumer))))
    }

    /// Ends the running coroutine's stretch.
    fn resume_with(&mut self, parser: &mut Parser<'_, '_>, resumer: Lookahead) {
        let closers = parser.tables.anywhere.map_or(&[][..], |all| all.closers);
        self.active.is_closed = closers.contains(&resumer.terminal);
        (self.active.stretch, parser.stack.lookahead) = (None, Some(resumer));
    }

    /// Gives control back to the construct that `resumer` belongs to.
    pub fn take_back(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
        resumer: Lookahead,
    ) {
        if let Some(owner) = self.waiting.pop() {
            let reader = self.switch(parser, builder, owner, Turn::TakesBack);
            self.suspended.push(reader);
            self.resume_with(parser, resumer);
        }
    }

    /// Skips one token of a stretch that is not handed over.
    pub fn skip_in_stretch(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
    ) -> Result<(), Stopped> {
        let Some(stretch) = &self.active.stretch else {
            return Ok(());
        };
        (parser.source).skip_whitespace(builder, stretch.environment)?;
        let (lexicon, text) = (&parser.tables.lexicon, &parser.source.input.current);
        let (at, is_at_end) = (text.next - text.base, text.next == text.end());
        let any_token = text.scan(lexicon).any_token(stretch.environment, at);
        let any_token = any_token.from(at).offset_by(text.base);
        let initiator = scan_among(parser, builder, &stretch.initiators)?;
        let initiator = initiator.filter(|&initiator| !beats(lexicon, any_token, initiator));
        let rival = initiator.unwrap_or(any_token);
        let resumer = scan_among(parser, builder, &stretch.resumers)?;
        // A terminal that it only ties with is not in its context.
        let resumer = resumer.filter(|&own| own.end() == rival.end() || beats(lexicon, own, rival));
        if let Some(resumer) = resumer {
            let token = parser.take(builder, resumer)?;
            self.end_skipped_stretch(parser, builder, token);
        } else if is_at_end {
            // The outermost construct is the one to blame.
            if !parser.stack.is_muted && stretch.closers_due == 0 {
                return Err(self.unclosed_construct(parser));
            }
            self.end_construct(parser, builder);
        } else if let Some(initiator) = initiator {
            let token = parser.take(builder, initiator)?;
            self.begin_construct(parser, builder, token);
        } else {
            parser.source.input.current.next = any_token.end();
        }
        Ok(())
    }

    /// The `%resume` on the stack becomes a token of all that was skipped.
    fn end_skipped_stretch(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
        resumer: Lookahead,
    ) {
        if let Some(stretch) = &mut self.active.stretch
            && stretch.closers_due > 0
        {
            stretch.closers_due -= 1;
            if stretch.closers_due == 0 {
                self.end_construct(parser, builder);
            }
            return;
        }
        let input = &mut parser.source.input;
        if !parser.stack.is_muted
            && let Some(opening) = self.active.opening
            && let Some(skipped) = input.end_recording(resumer.span.start(), opening.span)
            && let Some(resume) = parser.stack.entries.last_mut()
        {
            resume.span = skipped;
        }
        self.resume_with(parser, resumer);
    }

    /// Ends a construct that does not parse. If it has stretches, it must still be matched up.
    pub fn abandon_construct(&mut self, parser: &mut Parser<'_, '_>, builder: &mut dyn Builder) {
        match (parser.tables.anywhere, self.active.opening) {
            (Some(anywhere), Some(opening))
                if anywhere.openers.contains(&opening.terminal) && !self.active.is_closed =>
            {
                let mut rest = Stretch::new(&parser.tables.lexicon, anywhere.closers.to_vec(), 1);
                // The constructs inside it that are still open are dropped too.
                while self.borrowed_stretch().is_some() {
                    self.waiting.pop();
                    rest.closers_due += 1;
                }
                self.begin_skipping(parser, builder, rest);
            }
            _ => _ = self.end_construct(parser, builder),
        }
    }

    /// Stops for an input that has ended in a stretch.
    pub fn unclosed_construct(&self, parser: &mut Parser<'_, '_>) -> Stopped {
        let owner = match self.waiting.last() {
            Some((owner, _)) if !self.is_skipping() => owner,
            _ => &self.active,
        };
        let resumers = (owner.stretch.as_ref()).map_or(&[][..], |stretch| &stretch.resumers);
        let opening = (owner.opening).unwrap_or(Lookahead::without_text(Terminal::END));
        let (scan, _) = parser.source.position();
        let mut rejection = scan.describe(0, resumers, scan.text.len());
        let name = scan.lexicon.terminals[opening.terminal as usize].name;
        rejection.found = format!("{}: this {name} is never closed", rejection.found);
        let error = (parser.source.input).place(rejection.into_error(), opening.span);
        parser.source.stop(Stop::Syntax(error))
    }

    /// Forgets the construct that the last error was about, if it was about one.
    pub fn drop_unclosed_construct(
        &mut self,
        parser: &mut Parser<'_, '_>,
        builder: &mut dyn Builder,
    ) -> bool {
        if self.is_skipping() {
            self.end_construct(parser, builder)
        } else {
            self.is_stretch_cut_off(parser) && self.waiting.pop().is_some()
        }
    }
}

/// The token among `terminals` that stands next, with no whitespace before it. Their hooks are asked.
fn scan_among(
    parser: &mut Parser<'_, '_>,
    builder: &mut dyn Builder,
    terminals: &[u32],
) -> Result<Option<Scanned>, Stopped> {
    let source = &mut parser.source;
    let context = source.lexicon.context_of(0, terminals);
    if let Some(token) = source.ask_functions(source.lexicon, builder, &context, |_| true)? {
        return Ok(Some(token));
    }
    let ((scan, at), base) = (source.position(), source.input.current.base);
    let found = scan.best_match(terminals, at, builder, &mut |_| true);
    Ok(found.map(|found| found.from(at).offset_by(base)))
}

/// Whether `one` would be scanned rather than `other`, if they were in one context.
fn beats(lexicon: &Lexicon<'_>, one: Scanned, other: Scanned) -> bool {
    let weakness = |token: Scanned| {
        let terminal = lexicon.terminals.get(token.terminal as usize);
        let is_function =
            terminal.is_some_and(|terminal| matches!(terminal.matcher, Matcher::Function(_)));
        let rank = lexicon.ranked.iter().position(|&own| own == token.terminal);
        (
            (!is_function).then_some(Reverse(token.end())),
            rank.unwrap_or(usize::MAX),
        )
    };
    weakness(one) < weakness(other)
}
