//! Parses by the S/SL program that a grammar has been translated to.
//!
//! The walker's return stack is the parser's stack. The host scans the input tokens, hands the
//! output tokens to a [`Builder`] as reductions, and keeps the symbols' spans.

mod lookahead_check;

use alloc::format;
use alloc::vec::Vec;

use self::lookahead_check::LookaheadCheck;
use super::Options;
use super::host::{Halt, Host, Point, Signals};
use super::machine::Machine;
use super::table::Table;
use crate::lr::DepthLimit;
use crate::parser::{Builder, Lookahead, Reduction, Stack};
use crate::scanner::{Lexicon, Scanned, Terminal};
use crate::source::{TokenSource, check_length};
use crate::stop::Stopped;
use crate::{ParseError, Span};

/// Everything that this backend knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t, Word> {
    /// The program's table. Input tokens are terminals, output tokens are productions, and the
    /// parameter of its one operation is a lexical context.
    pub words: &'t [Word],
    /// By start rule, the address to walk from.
    pub starts: &'t [u32],
    /// By production, the number of symbols on its right.
    pub lengths: &'t [u32],
    /// The terminals and how to scan them.
    pub lexicon: Lexicon<'t>,
    /// The grammar's `%max_depth`.
    pub depth_limit: Option<DepthLimit<'t>>,
}

/// Counts of instructions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Steps {
    /// Those that the walker ran.
    pub walked: u64,
    /// Those that were run to learn whether a terminal can come next.
    pub tried: u64,
}

/// Nothing implements this, so a function that requires it cannot be used.
#[diagnostic::on_unimplemented(
    message = "`detailed` and `statements` are not available under `Backend::Ssl`",
    label = "this needs the LALR tables",
    note = "build this grammar with `Backend::Lalr`, which is the default"
)]
pub trait NeedsLalrBackend {}

/// Parses `text` by the start rule numbered `start`. The result is left in `builder`.
pub fn parse<Word: Copy + Into<i32>>(
    tables: &Tables<'_, Word>,
    builder: &mut dyn Builder,
    text: &str,
    start: u32,
    steps: &mut Steps,
) -> Result<(), ParseError> {
    check_length(text.len())?;
    let source = TokenSource::new(&tables.lexicon, text.into());
    let mut host = Parser {
        tables,
        builder,
        stack: Stack::new(0, source.last_end),
        source,
        check: LookaheadCheck::default(),
        context: 0,
    };
    let options = Options::new()
        .repair(false)
        .whole_input(false)
        .stack_limit(usize::MAX)
        .idle_limit(u64::MAX);
    let mut machine = Machine::new(&options, Signals::default());
    let outcome = machine.walk(tables.words, tables.starts[start as usize], &mut host);
    steps.walked += machine.steps();
    steps.tried += host.check.steps;
    outcome.or_else(|halt| match halt {
        Halt::Stopped(stopped) => host.source.reason(stopped).into_result(),
        // Every token has been checked, so only a lack of memory comes here.
        Halt::Fault(fault) => {
            let message = format!("the S/SL walker cannot go on: {:?}", fault.kind);
            let at = host.source.input.current.next;
            Err(ParseError::with_message(text, Span::new(at, at), message))
        }
    })
}

struct Parser<'p, Word> {
    tables: &'p Tables<'p, Word>,
    builder: &'p mut dyn Builder,
    source: TokenSource<'p, 'p>,
    /// Its states are all 0, since the walker has the real ones.
    stack: Stack,
    check: LookaheadCheck,
    /// The lexical context that the program has last chosen.
    context: u32,
}

impl<Word: Copy + Into<i32>> Parser<'_, Word> {
    /// Reads the next token, among the terminals that the walk would read from `point`.
    fn scan(&mut self, point: Point<'_>) -> Result<Scanned, Stopped> {
        let (source, table) = (&mut self.source, Table(self.tables.words));
        let context = &self.tables.lexicon.contexts[self.context as usize];
        let mut allowed = |terminal: u32| self.check.allows(table, point, terminal as i32);
        let guess = source.guess(
            &self.tables.lexicon,
            self.builder,
            self.context,
            &mut allowed,
        )?;
        let found = source.confirm(self.builder, context, guess, &mut allowed)?;
        found.ok_or_else(|| {
            let mut expected: Vec<u32> = context.terminals.to_vec();
            expected.retain(|&terminal| allowed(terminal));
            source.stop(source.syntax_error(context.environment, &expected, true))
        })
    }
}

impl<Word: Copy + Into<i32>> Host for Parser<'_, Word> {
    type Stop = Stopped;

    fn peek(&mut self) -> Result<Option<i32>, Stopped> {
        Ok(self.stack.lookahead.map(|token| token.terminal as i32))
    }

    #[inline]
    fn peek_from(&mut self, point: Point<'_>) -> Result<Option<i32>, Stopped> {
        self.check.forget_from(point.unchanged);
        if self.stack.lookahead.is_none() {
            let token = self.scan(point)?;
            self.source.take(token, self.stack.entries.len())?;
            self.stack.lookahead = Some(Lookahead::new(token));
            self.builder.scanned(0, token);
        }
        self.peek()
    }

    fn accept(&mut self) -> Result<(), Stopped> {
        if let Some(token) = self.stack.lookahead.take()
            && token.terminal != Terminal::END
        {
            self.stack.shift(token, 0);
            self.builder.entered(0);
        }
        Ok(())
    }

    fn emit(&mut self, production: i32) -> Result<(), Stopped> {
        let base = self.stack.entries.len() - self.tables.lengths[production as usize] as usize;
        let reduction = Reduction {
            production: production as u32,
            base,
            state: 0,
        };
        let limit = self.tables.depth_limit.as_ref();
        (self.stack).reduce(reduction, self.builder, &mut self.source, limit)
    }

    fn error(&mut self, _: i32) -> Result<(), Stopped> {
        Ok(())
    }

    fn operate(&mut self, _: i32, context: i32) -> Result<Option<i32>, Stopped> {
        self.context = context as u32;
        Ok(Some(0))
    }
}
