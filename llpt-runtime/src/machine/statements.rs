//! The elements of a start rule's list, each as soon as it is complete.

use core::error::Error;
use core::fmt;

use super::completion::Outline;
use super::feed::{CHUNK, Feed, Pieces};
use super::recovery::Edit;
use super::{Lookahead, Machine, Options, Stop};
use crate::engine::stack::Trial;
use crate::engine::syntax_error::check_length;
use crate::engine::{Builder, Matcher, Memo, Tables, Terminal};
use crate::excerpt::{Position, boundary};
use crate::{ParseError, Span};

/// How much text before a statement is kept, for errors to draw their line.
const KEPT_BEFORE: usize = 512;
/// How much text recovery should have before it, where that needs no waiting.
const RECOVERY_LOOKAHEAD: usize = 16 << 10;

/// The error with which an action drops the rest of its statement, when statements are read one
/// at a time. No error is reported for the statement. In any other parse it is an error like all.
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
    machine: Machine<'t, 'i>,
    outline: &'t Outline<'t>,
    reader: Option<Pieces<'i>>,
    /// The state after the elements so far.
    list_state: u32,
    /// The syntax error that the statement before it is being completed ahead of.
    held: Option<ParseError>,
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
        let mut machine = Machine::new(tables, feed.text.into(), start, Options::new());
        (machine.watched, machine.is_partial) = (Some((rule, list)), feed.reader.is_some());
        Self {
            machine,
            outline,
            reader: feed.reader,
            list_state: tables.gotos.get(list, start),
            held: None,
            needs_recovery: false,
            is_finished: false,
        }
    }

    /// Parses up to the end of the next good statement, which is left as the last element of its list in `builder`.
    pub fn next(&mut self, builder: &mut dyn Builder) -> Option<Result<(), ParseError>> {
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
        builder: &mut dyn Builder,
    ) -> Result<Option<Result<(), ParseError>>, ParseError> {
        check_length(self.machine.input.current().end())?;
        loop {
            if core::mem::take(&mut self.needs_recovery) && !self.recover(builder)? {
                break;
            }
            let was_muted = self.machine.active.is_muted;
            match self.machine.run(builder) {
                Stop::Accepted => break,
                Stop::NeedsInput => self.read_more()?,
                Stop::Fatal(error) => return Err(error),
                Stop::Element => {
                    self.end_statement();
                    if !was_muted {
                        return Ok(Some(Ok(())));
                    }
                }
                Stop::Syntax(error) if !was_muted && self.held.is_none() && self.is_complete() => {
                    self.held = Some(error);
                    self.machine.active.lookahead = Some(Lookahead::without_text(Terminal::END));
                }
                Stop::Syntax(error) => {
                    self.needs_recovery = true;
                    if !was_muted {
                        return Ok(Some(Err(self.held.take().unwrap_or(error))));
                    }
                }
                Stop::ActionFailed(error) | Stop::TooDeep(error) => {
                    self.machine.active.is_muted = true;
                    if self.is_between_statements() {
                        self.end_statement();
                    }
                    if !error.source().is_some_and(|cause| cause.is::<Abandon>()) {
                        return Ok(Some(Err(error)));
                    }
                }
            }
        }
        self.is_finished = true;
        Ok(self.held.take().map(Err))
    }

    fn is_between_statements(&self) -> bool {
        let stack = &self.machine.active.stack;
        stack.len() == 1 || stack.len() == 2 && stack[1].state == self.list_state
    }

    fn end_statement(&mut self) {
        let active = &mut self.machine.active;
        (
            active.is_muted,
            active.repaired,
            self.machine.recovery.has_deleted,
        ) = (false, None, false);
        active.lookahead = active.lookahead.filter(|_| self.held.is_none());
        // The rest of a repair would go into the next statement.
        active.is_muted = self
            .machine
            .plan
            .iter()
            .any(|edit| !matches!(edit, Edit::Keep | Edit::Delete(..)))
            || active.lookahead.is_some_and(|token| token.is_inserted);
    }

    /// Whether only the next token is missing to know that the statement has ended.
    fn is_complete(&mut self) -> bool {
        let (tables, active) = (self.machine.tables, &mut self.machine.active);
        let mut trial = Trial::of(&active.stack);
        let is_allowed = active.allows(tables, Terminal::END);
        while is_allowed && trial.step(tables, &active.stack, Terminal::END).is_reduce() {
            if trial.height == 1 && trial.pushed == [self.list_state] {
                return true;
            }
        }
        false
    }

    /// The rest of a bad statement is parsed with no values, as recovery repairs it.
    fn recover(&mut self, builder: &mut dyn Builder) -> Result<bool, ParseError> {
        let is_short = |this: &Self| {
            this.machine.input.current().end() - this.machine.input.current().next
                < RECOVERY_LOOKAHEAD
        };
        while self.reader.as_ref().is_some_and(|reader| reader.was_full) && is_short(self) {
            self.read_more()?;
        }
        if self.machine.recover(builder, self.outline).is_none() {
            return Ok(false);
        }
        // Stray text between two statements spoils neither.
        let only_deletes = self
            .machine
            .plan
            .iter()
            .all(|edit| matches!(edit, Edit::Keep | Edit::Delete(..)));
        let is_stray = only_deletes && self.is_between_statements();
        while is_stray && matches!(self.machine.plan.front(), Some(Edit::Delete(..))) {
            _ = self.machine.follow_plan(builder);
        }
        self.machine.active.is_muted =
            !is_stray || self.machine.plan.iter().any(|&edit| edit != Edit::Keep);
        (
            self.machine.active.repaired,
            self.machine.recovery.has_deleted,
        ) = (None, false);
        Ok(true)
    }

    fn read_more(&mut self) -> Result<(), ParseError> {
        self.forget_statements_before();
        let machine = &mut self.machine;
        let lexicon = &machine.tables.lexicon;
        // A function cannot say that it needs more text.
        let has_functions = lexicon
            .terminals
            .iter()
            .any(|terminal| matches!(terminal.matcher, Matcher::Function(_)))
            || lexicon
                .environments
                .iter()
                .any(|environment| !environment.functions.is_empty());
        let text = machine.input.current_mut();
        // A long token is scanned from its start after each read, so read in ever longer steps.
        let unread = text.end() - text.next;
        let goal = if has_functions {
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
        machine.is_partial = outcome.map_err(|cause| {
            machine.input.place(
                ParseError::new("", Span::default(), cause),
                Span::new(end, end),
            )
        })?;
        self.reader = self.reader.take().filter(|_| machine.is_partial);
        Ok(())
    }

    fn forget_statements_before(&mut self) {
        let active = &self.machine.active;
        let own = active
            .stack
            .iter()
            .skip(1)
            .skip_while(|entry| entry.state == self.list_state);
        let first = own
            .map(|entry| entry.span)
            .chain(active.lookahead.map(|token| token.span))
            .find(|span| !span.is_empty());
        let needed = first.map_or(self.machine.last_end, |span| {
            span.start().min(self.machine.last_end)
        });
        let text = self.machine.input.current_mut();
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
