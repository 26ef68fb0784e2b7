//! One parser with its coroutines and its recovery.
//!
//! While neither has anything to say, the parser runs by itself. Inside a construct, and while a
//! plan of edits is followed, it is led one token at a time.

use alloc::string::String;
use alloc::vec::Vec;

use super::coroutines::Coroutines;
use crate::parser::{Language, Parser};
use crate::recovery::{Edit, Outline, Recovery, Surroundings};
use crate::scanner::{Scanned, Terminal};
use crate::stop::{Stop, Stopped};

pub struct Session<'t, 'i> {
    pub parser: Parser<'t, 'i>,
    pub recovery: Recovery,
    coroutines: Coroutines,
}

impl<'t, 'i> Session<'t, 'i> {
    pub fn new(parser: Parser<'t, 'i>) -> Self {
        Self {
            parser,
            recovery: Recovery::default(),
            coroutines: Coroutines::default(),
        }
    }

    /// Parses until a stop that concerns the caller.
    pub fn run(&mut self, builder: &mut dyn Language) -> Stop {
        loop {
            let turns = self.coroutines.turn_count;
            let outcome = if self.recovery.plan.is_empty() && self.coroutines.is_main_alone() {
                Err(builder.run(&mut self.parser))
            } else {
                self.step(builder)
            };
            let outcome = outcome.or_else(|stopped| self.handle(builder, stopped));
            // A plan is made for one coroutine's stack.
            if self.coroutines.turn_count != turns {
                self.recovery.plan.clear();
            }
            if let Err(stopped) = outcome {
                return self.parser.source.reason(stopped);
            }
        }
    }

    /// Deals with the stops that concern only the coroutines, and passes the others on.
    fn handle(&mut self, builder: &mut dyn Language, stopped: Stopped) -> Result<(), Stopped> {
        match self.parser.source.reason(stopped) {
            Stop::Unexpected(found) => self.hand_out(builder, found),
            Stop::Accepted if self.coroutines.end_construct(&mut self.parser, builder) => Ok(()),
            stop => Err(self.parser.source.stop(stop)),
        }
    }

    /// Plans how to go on after a syntax error, and says what that assumes. None if there is no way.
    pub fn recover(&mut self, builder: &mut dyn Language, outline: &Outline<'_>) -> Option<String> {
        let (parser, coroutines) = (&mut self.parser, &mut self.coroutines);
        if coroutines.drop_unclosed_construct(parser, builder) {
            return Some("took it to end with the input".into());
        }
        let surroundings = Surroundings {
            coroutine: coroutines.running(),
            is_construct: coroutines.is_in_construct(),
            resumers: coroutines.resumers(),
        };
        let repair = (self.recovery).make_plan(parser, builder, outline, &surroundings);
        if repair.is_none() && coroutines.is_in_construct() {
            coroutines.abandon_construct(parser, builder);
            return Some("dropped the construct".into());
        }
        repair
    }

    /// Reads or shifts one token, or makes one edit or one turn.
    fn step(&mut self, builder: &mut dyn Language) -> Result<(), Stopped> {
        let (parser, coroutines) = (&mut self.parser, &mut self.coroutines);
        let edit = self.recovery.plan.front().copied();
        if edit.is_some_and(|edit| edit.is_forced()) {
            return self.recovery.follow_plan(parser, builder);
        } else if coroutines.is_skipping() {
            return coroutines.skip_in_stretch(parser, builder);
        }
        let (tables, state) = (parser.tables, parser.stack.top().state);
        if let Some(token) = parser.stack.lookahead {
            parser.consume_lookahead(tables, builder, state)?;
            coroutines.begin_any_stretch(parser, builder, token.terminal);
            return Ok(());
        }
        let state = parser.run_default_reductions(tables, builder, state)?;
        if coroutines.feed_construct(parser) {
            Ok(())
        } else if edit.is_some_and(|edit| edit != Edit::Keep) {
            self.recovery.follow_plan(parser, builder)
        } else {
            let guess = parser.guess(tables, builder, state)?;
            let found = parser.find_token(builder, guess)?;
            self.hand_out(builder, found)
        }
    }

    /// Gives the next token to the coroutine that it belongs to. The running one has `found` it, or nothing.
    fn hand_out(
        &mut self,
        builder: &mut dyn Language,
        found: Option<Scanned>,
    ) -> Result<(), Stopped> {
        let (parser, coroutines) = (&mut self.parser, &mut self.coroutines);
        // The scanner that found it may have skipped the whitespace by itself.
        if let Some(token) = found {
            parser.source.input.current.next = token.start();
        }
        let resumer = coroutines.scan_resumer(parser, builder, found)?;
        let may_stand = |token: &Scanned| token.terminal != Terminal::END || coroutines.may_end();
        let Some(token) = resumer.or(found).filter(may_stand) else {
            return self.reject(builder);
        };
        let token = parser.take(builder, token)?;
        self.recovery.plan.pop_front();
        if resumer.is_some() {
            coroutines.take_back(parser, builder, token);
        } else if parser.begins_construct(token.terminal) {
            coroutines.begin_construct(parser, builder, token);
        } else {
            parser.stack.lookahead = Some(token);
        }
        Ok(())
    }

    /// No token can stand next.
    fn reject(&mut self, builder: &mut dyn Language) -> Result<(), Stopped> {
        let (parser, coroutines) = (&mut self.parser, &mut self.coroutines);
        self.recovery.plan.clear();
        // A construct in skipped text need not parse.
        if parser.stack.is_muted && coroutines.is_in_construct() {
            coroutines.abandon_construct(parser, builder);
            return Ok(());
        } else if coroutines.is_stretch_cut_off(parser) {
            return Err(coroutines.unclosed_construct(parser));
        }
        let context = parser.context();
        let mut expected: Vec<u32> = context.terminals.to_vec();
        expected.retain(|&terminal| parser.allows(terminal));
        coroutines.expect_resumers(parser, &mut expected, context.environment);
        let is_first = self.recovery.last_error.is_none();
        let stop = (parser.source).syntax_error(context.environment, &expected, is_first);
        Err(parser.source.stop(stop))
    }
}
