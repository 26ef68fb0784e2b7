//! The elements of a start rule's list, each as soon as it is complete.

use core::error::Error;
use core::fmt;

use super::session::Session;
use crate::excerpt::{Position, boundary};
use crate::lr::{Overlay, Simulator, Tables};
use crate::parser::{Language, Lookahead, Parser, StatementList};
use crate::recovery::{Edit, Outline};
use crate::scanner::{Memo, Terminal};
use crate::source::check_length;
use crate::source::feed::{CHUNK, Feed, Pieces};
use crate::stop::Stop;
use crate::{ParseError, Span};

/// How much text before a statement is kept, for errors to draw their line.
const KEPT_BEFORE: usize = 512;
/// Recovery waits for no more text than this after an error.
const RECOVERY_LOOKAHEAD: usize = 16 << 10;

/// The error with which an action drops the rest of its statement, when statements are read one
/// at a time. No error is reported for the statement. In a whole parse, it is reported as an ordinary error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abandon;

impl fmt::Display for Abandon {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an action has abandoned this statement")
    }
}

impl Error for Abandon {}

/// A parse that is taken up again for each statement.
pub struct Statements<'t, 'i> {
    session: Session<'t, 'i>,
    outline: &'t Outline<'t>,
    reader: Option<Pieces<'i>>,
    /// The state after the elements so far.
    list_state: u32,
    /// The syntax error that the statement before it is being completed ahead of.
    held: Option<ParseError>,
    /// The same, once that statement has ended.
    due: Option<ParseError>,
    needs_recovery: bool,
    is_finished: bool,
}

impl<'t, 'i> Statements<'t, 'i> {
    /// For the start rule numbered `start`, which is the nonterminal `rule` and consists of `list`.
    pub fn new(
        tables: &'t Tables<'t>,
        outline: &'t Outline<'t>,
        start: u32,
        (rule, list): (u32, u32),
        feed: Feed<'i>,
    ) -> Self {
        let mut parser = Parser::new(tables, feed.text.into(), start);
        parser.statement_list = Some(StatementList { rule, list });
        parser.source.is_partial = feed.reader.is_some();
        Self {
            session: Session::new(parser),
            outline,
            reader: feed.reader,
            list_state: tables.gotos.get(list, start),
            held: None,
            due: None,
            needs_recovery: false,
            is_finished: false,
        }
    }

    /// Parses up to the end of the next good statement, which is left as the last element of its list in `builder`.
    pub fn next(&mut self, builder: &mut dyn Language) -> Option<Result<(), ParseError>> {
        if self.is_finished {
            return None;
        }
        self.advance(builder).unwrap_or_else(|error| {
            self.is_finished = true;
            Some(Err(error))
        })
    }

    /// The outer error is one that ends the input.
    fn advance(
        &mut self,
        builder: &mut dyn Language,
    ) -> Result<Option<Result<(), ParseError>>, ParseError> {
        check_length(self.session.parser.source.input.current.end())?;
        loop {
            if let Some(error) = self.due.take() {
                self.needs_recovery = true;
                return Ok(Some(Err(error)));
            } else if core::mem::take(&mut self.needs_recovery) && !self.recover(builder)? {
                break;
            }
            let was_muted = self.session.parser.stack.is_muted;
            match self.session.run(builder) {
                Stop::NeedsText => self.read_more()?,
                Stop::EndOfStatement => {
                    self.end_statement(builder);
                    if !was_muted {
                        return Ok(Some(Ok(())));
                    }
                }
                Stop::Syntax(error) if !was_muted && self.is_complete() => {
                    self.held = Some(error);
                    self.session.parser.stack.lookahead =
                        Some(Lookahead::without_text(Terminal::END));
                }
                Stop::Syntax(error) => {
                    self.needs_recovery = true;
                    if !was_muted {
                        return Ok(Some(Err(error)));
                    }
                }
                Stop::ActionFailed(error) | Stop::TooDeep(error) => {
                    self.session.parser.stack.is_muted = true;
                    if self.is_between_statements() {
                        self.end_statement(builder);
                    }
                    if !error.source().is_some_and(|cause| cause.is::<Abandon>()) {
                        return Ok(Some(Err(error)));
                    }
                }
                stop => {
                    stop.into_result()?;
                    break;
                }
            }
        }
        self.is_finished = true;
        Ok(None)
    }

    fn is_between_statements(&self) -> bool {
        let stack = &self.session.parser.stack.entries;
        stack.len() == 1 || stack.len() == 2 && stack[1].state == self.list_state
    }

    fn end_statement(&mut self, builder: &mut dyn Language) {
        let stack = &mut self.session.parser.stack;
        self.due = self.held.take();
        stack.lookahead = stack.lookahead.filter(|_| self.due.is_none());
        // No later span may reach back into text that is dropped.
        if let Some(list) = stack.entries.last_mut() {
            list.span = Span::new(list.span.end(), list.span.end());
        }
        self.begin_statement(builder);
    }

    /// Stray text before a statement does not spoil it, but a token that recovery makes up does.
    fn begin_statement(&mut self, builder: &mut dyn Language) {
        let is_spoilt = is_inserting(&self.session);
        let Session {
            parser, recovery, ..
        } = &mut self.session;
        parser.stack.is_muted = is_spoilt;
        while !is_spoilt && !recovery.plan.is_empty() {
            _ = recovery.follow_plan(parser, builder);
        }
        parser.stack.repairs = None;
    }

    /// Whether only the next token is missing to know that the statement has ended.
    fn is_complete(&mut self) -> bool {
        let parser = &mut self.session.parser;
        let is_allowed = parser.allows(Terminal::END);
        let (tables, stack) = (parser.tables, &parser.stack.entries);
        let mut overlay = Overlay::of(stack);
        while is_allowed && overlay.over(stack).step(tables, Terminal::END).is_reduce() {
            if overlay.height == 1 && overlay.pushed == [self.list_state] {
                return true;
            }
        }
        false
    }

    /// The rest of a bad statement is parsed with no values, as recovery repairs it.
    fn recover(&mut self, builder: &mut dyn Language) -> Result<bool, ParseError> {
        let last = self.session.recovery.last_error;
        loop {
            if self.session.recover(builder, self.outline).is_none() {
                return Ok(false);
            }
            // Later edits may be in another statement, which must get its own error.
            let plan = &mut self.session.recovery.plan;
            plan.truncate(plan.iter().take_while(|&&edit| edit != Edit::Keep).count());
            if !self.would_wait(builder) {
                break;
            }
            // Nothing could be handed over meanwhile, and more text may show a better repair.
            while self.would_wait(builder) {
                self.read_more()?;
            }
            self.session.recovery.last_error = last;
        }
        if self.session.parser.source.is_partial {
            // It does not record which of the search's scans were cut off.
            self.session.parser.source.input.current.memo = Memo::default();
        }
        self.session.parser.stack.is_muted = true;
        if self.is_between_statements() {
            self.begin_statement(builder);
        }
        Ok(true)
    }

    /// Whether, under the planned repair, the text so far ends before the next statement or error.
    fn would_wait(&self, builder: &mut dyn Language) -> bool {
        let parser = &self.session.parser;
        let text = &parser.source.input.current;
        if !parser.source.is_partial || text.end() - text.next > RECOVERY_LOOKAHEAD {
            return false;
        }
        let mut copy = Parser::new(parser.tables, (&*text.content).into(), 0);
        let view = &mut copy.source.input.current;
        (view.base, view.next) = (text.base, text.next);
        view.known.set(text.known.get());
        (copy.statement_list, copy.source.is_partial) = (parser.statement_list, true);
        (copy.stack.entries, copy.stack.is_muted) = (parser.stack.entries.clone(), true);
        let mut probe = Session::new(copy);
        probe.recovery.plan = self.session.recovery.plan.clone();
        let mut is_good = self.is_between_statements() && !is_inserting(&probe);
        loop {
            match probe.run(builder) {
                Stop::EndOfStatement if !is_good => is_good = !is_inserting(&probe),
                stop => return matches!(stop, Stop::NeedsText),
            }
        }
    }

    fn read_more(&mut self) -> Result<(), ParseError> {
        self.forget_statements_before();
        let source = &mut self.session.parser.source;
        let text = &mut source.input.current;
        // A long token is scanned from its start after each read, so read in ever longer steps.
        let unread = text.end() - text.next;
        // A function cannot say that it needs more text.
        let goal = if source.lexicon.has_functions {
            usize::MAX
        } else {
            text.end() + if unread > CHUNK { unread } else { 1 }
        };
        let was_empty = text.end() == 0;
        let mut outcome = Ok(self.reader.is_some());
        while let (Some(reader), Ok(true), true) = (
            &mut self.reader,
            &outcome,
            text.end() < goal.min(u32::MAX as usize),
        ) {
            outcome = reader.read_into(text.content.to_mut());
        }
        text.memo = Memo::default();
        if was_empty {
            text.known.set(Position::start_of(&text.content));
            text.next = text.known.get().offset;
        }
        let end = text.end();
        check_length(end)?;
        source.is_partial =
            outcome.map_err(|cause| source.input.failure(Span::new(end, end), cause))?;
        self.reader = self.reader.take().filter(|_| source.is_partial);
        Ok(())
    }

    fn forget_statements_before(&mut self) {
        let Parser { stack, source, .. } = &mut self.session.parser;
        let own = stack
            .entries
            .iter()
            .skip(1)
            .skip_while(|entry| entry.state == self.list_state);
        let first = own
            .map(|entry| entry.span)
            .chain(stack.lookahead.map(|token| token.span))
            .find(|span| !span.is_empty());
        let needed = first.map_or(source.last_end, |span| span.start().min(source.last_end));
        let text = &mut source.input.current;
        let count = boundary(
            &text.content,
            needed.saturating_sub(text.base + KEPT_BEFORE),
        );
        // A byte-order mark in the middle must not come to stand at the start.
        if count >= CHUNK && !text.content[count..].starts_with('\u{feff}') {
            let known = text.known.get().moved_to(&text.content, needed - text.base);
            text.content.to_mut().drain(..count);
            text.base += count;
            text.known.set(Position {
                offset: known.offset - count,
                ..known
            });
        }
    }
}

/// Whether a token that recovery makes up is still to be shifted.
fn is_inserting(session: &Session<'_, '_>) -> bool {
    let mut edits = session.recovery.plan.iter();
    (session.parser.stack.lookahead).is_some_and(|token| token.is_inserted)
        || edits.any(|edit| !matches!(edit, Edit::Delete(..)))
}
