//! How the machine gets its next token, or finds that none can come.

use alloc::vec::Vec;

use super::recovery::Edit;
use super::{Lookahead, Machine, Stop};
use crate::Span;
use crate::engine::{BadAnswer, Builder, Context, Match, Scan, Terminal};

/// How far a token is followed to see where it goes wrong, for each error after the first.
const LATER_ERRORS_REACH: usize = 500;

impl Machine<'_, '_> {
    /// Gets the active coroutine a lookahead, or passes control to another.
    pub(super) fn fetch(&mut self, builder: &mut dyn Builder) -> Result<(), Stop> {
        if self.feed_construct() {
            return Ok(());
        } else if self.plan.front().is_some_and(|edit| *edit != Edit::Keep) {
            return self.follow_plan(builder);
        }
        let (context, number) = self.active.context(self.tables);
        let at = self.skip_whitespace(builder, context.environment)?;
        let found = self.scan_token(builder, &context, number, at)?;
        let resumer = self.scan_resumer(builder, context.environment, at, found)?;
        let text = self.input.current();
        if self.is_partial && text.memo.reached_end.get() {
            return Err(Stop::NeedsInput);
        }
        let Some(found) = resumer
            .or(found)
            .filter(|found| found.outcome != Terminal::END || self.may_end())
        else {
            return self.reject(builder, &context, at);
        };
        let token = self.take(builder, found, at)?;
        self.plan.pop_front();
        if resumer.is_some() {
            self.take_back(builder, token);
        } else if self.tables.lexicon.terminals[token.terminal as usize].is_initiator
            && !self.active.allows(self.tables, token.terminal)
        {
            self.begin_construct(builder, token);
        } else {
            self.active.lookahead = Some(token);
        }
        Ok(())
    }

    pub(super) fn scan(&self) -> Scan<'_> {
        self.input.current().scan(&self.tables.lexicon)
    }

    /// Moves past whitespace and the ends of pushed texts, and returns the offset within the current text.
    pub(super) fn skip_whitespace(
        &mut self,
        builder: &mut dyn Builder,
        environment: u32,
    ) -> Result<usize, Stop> {
        self.input.open_pushed();
        loop {
            let text = self.input.current();
            let scan = text.scan(&self.tables.lexicon);
            text.memo.reached_end.set(false);
            let keep = |start: usize, end: usize| {
                self.skipped.extend(
                    self.options
                        .keeps_skipped
                        .then(|| Span::new(text.base + start, text.base + end)),
                );
            };
            let at = scan
                .skip(
                    environment,
                    text.next - text.base,
                    builder,
                    !self.is_partial,
                    keep,
                )
                .map_err(|bad| self.bad_answer(bad))?;
            let is_at_end = at == text.content.len();
            if self.is_partial && (is_at_end || text.memo.reached_end.get()) {
                return Err(Stop::NeedsInput);
            }
            self.input.current_mut().next = text.base + at;
            if !is_at_end || !self.input.is_in_pushed_text() {
                return Ok(at);
            }
            self.input.close_current();
        }
    }

    fn scan_token(
        &mut self,
        builder: &mut dyn Builder,
        context: &Context<'_>,
        number: Option<u32>,
        at: usize,
    ) -> Result<Option<Match>, Stop> {
        let (text, lexicon) = (self.input.current(), &self.tables.lexicon);
        let scan = text.scan(lexicon);
        let number = number.filter(|_| !self.is_partial && !text.memo.covers(at));
        let guess = |builder: &mut dyn Builder| match number {
            Some(number) => {
                let token = builder.scan(lexicon, number, scan.text.as_bytes(), at);
                Match::new(token.terminal, token.end)
            }
            None => scan.guess(context, at),
        };
        let mut allowed = |number: u32| {
            let terminal = &lexicon.terminals[number as usize];
            terminal.is_initiator && terminal.environment == context.environment
                || self.active.allows(self.tables, number)
        };

        scan.token(context, at, guess, builder, &mut allowed)
            .map_err(|bad| self.bad_answer(bad))
    }

    /// Moves past a token of the current text.
    pub(super) fn take(
        &mut self,
        builder: &mut dyn Builder,
        found: Match,
        at: usize,
    ) -> Result<Lookahead, Stop> {
        let text = self.input.current_mut();
        let token = Match::new(found.outcome, text.base + found.end).from(text.base + at);
        text.next = token.end;
        if token.end > token.start {
            self.last_end = token.end;
        }
        if let Err(message) =
            self.empty_tokens
                .count(&self.tables.lexicon, token, self.active.stack.len())
        {
            return Err(Stop::Fatal(self.input.error(token.span(), message)));
        }
        builder.scanned(self.active.top().state, token);
        Ok(Lookahead {
            terminal: token.terminal,
            span: token.span(),
            is_inserted: false,
        })
    }

    /// No token can stand at `at`.
    fn reject(
        &mut self,
        builder: &mut dyn Builder,
        context: &Context<'_>,
        at: usize,
    ) -> Result<(), Stop> {
        self.plan.clear();
        if self.give_up_muted_construct(builder) {
            return Ok(());
        } else if at == self.input.current().content.len() && self.applicable_stretch().is_some() {
            return Err(self.unclosed_construct());
        }
        let terminals = context.terminals.iter().copied();
        let mut expected: Vec<u32> = terminals
            .filter(|&terminal| self.active.allows(self.tables, terminal))
            .collect();
        self.expect_resumers(&mut expected, context.environment);
        let mut mistake = self.scan().describe(context.environment, &expected, at);
        if self.is_partial && self.input.current().memo.reached_end.get() {
            return Err(Stop::NeedsInput);
        }
        // Asking may read all the rest, which is too much for each of many errors.
        mistake.is_incomplete |= self.recovery.is_first_error()
            && self.scan().is_cut_short(context.environment, &expected, at);
        let reach = if self.recovery.is_first_error() {
            usize::MAX
        } else {
            LATER_ERRORS_REACH
        };
        self.scan()
            .find_broken_token(context.environment, &expected, reach, &mut mistake);
        let base = self.input.current().base;
        let broken_at = mistake
            .broken_at
            .take()
            .map(|at| Span::new(base + at, base + at));
        let (start, end) = mistake
            .place
            .map_or((self.last_end, self.last_end), |(start, end)| {
                (base + start, base + end)
            });
        Err(Stop::Syntax(
            self.input
                .place(mistake.in_text("", 0), Span::new(start, end))
                .broken_at(broken_at.map(|span| self.input.locate(span).excerpt)),
        ))
    }

    pub(super) fn bad_answer(&self, BadAnswer(message, at): BadAnswer) -> Stop {
        let at = self.input.current().base + at;
        Stop::Fatal(self.input.error(Span::new(at, at), message))
    }
}
