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
/// Recovery waits for no more text than this after an error.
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
        let mut machine = Machine::new(tables, feed.text.into(), start, Options::new());
        (machine.watched, machine.is_partial) = (Some((rule, list)), feed.reader.is_some());
        Self {
            machine,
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
            if let Some(error) = self.due.take() {
                self.needs_recovery = true;
                return Ok(Some(Err(error)));
            } else if core::mem::take(&mut self.needs_recovery) && !self.recover(builder)? {
                break;
            }
            let was_muted = self.machine.active.is_muted;
            match self.machine.run(builder) {
                Stop::Accepted => break,
                Stop::NeedsInput => self.read_more()?,
                Stop::Fatal(error) => return Err(error),
                Stop::Element => {
                    self.end_statement(builder);
                    if !was_muted {
                        return Ok(Some(Ok(())));
                    }
                }
                Stop::Syntax(error) if !was_muted && self.is_complete() => {
                    self.held = Some(error);
                    self.machine.active.lookahead = Some(Lookahead::without_text(Terminal::END));
                }
                Stop::Syntax(error) => {
                    self.needs_recovery = true;
                    if !was_muted {
                        return Ok(Some(Err(error)));
                    }
                }
                Stop::ActionFailed(error) | Stop::TooDeep(error) => {
                    self.machine.active.is_muted = true;
                    if self.is_between_statements() {
                        self.end_statement(builder);
                    }
                    if !error.source().is_some_and(|cause| cause.is::<Abandon>()) {
                        return Ok(Some(Err(error)));
                    }
                }
            }
        }
        self.is_finished = true;
        Ok(None)
    }

    fn is_between_statements(&self) -> bool {
        let stack = &self.machine.active.stack;
        stack.len() == 1 || stack.len() == 2 && stack[1].state == self.list_state
    }

    fn end_statement(&mut self, builder: &mut dyn Builder) {
        let active = &mut self.machine.active;
        self.due = self.held.take();
        active.lookahead = active.lookahead.filter(|_| self.due.is_none());
        // No later span may reach back into text that is dropped.
        if let Some(list) = active.stack.last_mut() {
            list.span = Span::new(list.span.end(), list.span.end());
        }
        self.begin_statement(builder);
    }

    /// Stray text before a statement does not spoil it, but a token that recovery makes up does.
    fn begin_statement(&mut self, builder: &mut dyn Builder) {
        let machine = &mut self.machine;
        machine.active.is_muted = is_inserting(machine);
        while !machine.active.is_muted && !machine.plan.is_empty() {
            _ = machine.follow_plan(builder);
        }
        (machine.active.repaired, machine.recovery.has_deleted) = (None, false);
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
        let last = self.machine.recovery.last;
        loop {
            if self.machine.recover(builder, self.outline).is_none() {
                return Ok(false);
            }
            // Later edits may be in another statement, which must get its own error.
            let plan = &mut self.machine.plan;
            plan.truncate(plan.iter().take_while(|&&edit| edit != Edit::Keep).count());
            if !self.would_wait(builder) {
                break;
            }
            // Nothing could be handed over meanwhile, and more text may show a better repair.
            while self.would_wait(builder) {
                self.read_more()?;
            }
            self.machine.recovery.last = last;
        }
        if self.machine.is_partial {
            // It does not record which of the search's scans were cut off.
            self.machine.input.current_mut().memo = Memo::default();
        }
        self.machine.active.is_muted = true;
        if self.is_between_statements() {
            self.begin_statement(builder);
        }
        Ok(true)
    }

    /// Whether, under the planned repair, the text so far ends before the next statement or error.
    fn would_wait(&self, builder: &mut dyn Builder) -> bool {
        let (machine, text) = (&self.machine, self.machine.input.current());
        if !machine.is_partial || text.end() - text.next > RECOVERY_LOOKAHEAD {
            return false;
        }
        let mut probe = Machine::new(machine.tables, (&*text.content).into(), 0, Options::new());
        let view = probe.input.current_mut();
        (view.base, view.next) = (text.base, text.next);
        view.known.set(text.known.get());
        (probe.watched, probe.is_partial, probe.active.is_muted) = (machine.watched, true, true);
        (probe.active.stack, probe.plan) = (machine.active.stack.clone(), machine.plan.clone());
        let mut is_good = self.is_between_statements() && !is_inserting(&probe);
        loop {
            match probe.run(builder) {
                Stop::Element if !is_good => is_good = !is_inserting(&probe),
                stop => return matches!(stop, Stop::NeedsInput),
            }
        }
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
        machine.is_partial =
            outcome.map_err(|cause| machine.input.failure(Span::new(end, end), cause))?;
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

/// Whether a token that recovery makes up is still to be shifted.
fn is_inserting(machine: &Machine<'_, '_>) -> bool {
    let mut edits = machine.plan.iter();
    machine
        .active
        .lookahead
        .is_some_and(|token| token.is_inserted)
        || edits.any(|edit| !matches!(edit, Edit::Delete(..)))
}
