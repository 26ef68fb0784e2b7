//! Parses by the S/SL program that a grammar has been translated to.
//!
//! The walker's return stack is the parser's stack. The host scans the input tokens, hands the
//! output tokens to a [`Builder`] as reductions, and keeps the symbols' spans.

mod trial;

use alloc::format;
use alloc::vec::Vec;

use self::trial::Trials;
use super::Options;
use super::host::{Halt, Host, Point, Signals};
use super::machine::Machine;
use super::table::Table;
use crate::engine::syntax_error::check_length;
use crate::engine::{Builder, DepthLimit, Entry, Failure, Lexicon, Reader, Scanned, span_of};
use crate::excerpt::Position;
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
    let at = Position::start_of(text).offset;
    let mut host = Parser {
        tables,
        builder,
        text,
        reader: Reader::new(text, at),
        trials: Trials::default(),
        symbols: alloc::vec![Entry::new(Span::new(at, at), 0)],
        context: 0,
        lookahead: None,
    };
    let options = Options::new()
        .repair(false)
        .whole_input(false)
        .stack_limit(usize::MAX)
        .idle_limit(u64::MAX);
    let mut machine = Machine::new(&options, Signals::default());
    let outcome = machine.walk(tables.words, tables.starts[start as usize], &mut host);
    steps.walked += machine.steps();
    steps.tried += host.trials.steps;
    outcome.map_err(|halt| match halt {
        Halt::Stopped(error) => error,
        // Every token has been tried, so only a lack of memory comes here.
        Halt::Fault(fault) => {
            let message = format!("the S/SL walker cannot go on: {:?}", fault.kind);
            ParseError::with_message(text, Span::new(host.reader.next, host.reader.next), message)
        }
    })
}

struct Parser<'p, Word> {
    tables: &'p Tables<'p, Word>,
    builder: &'p mut dyn Builder,
    text: &'p str,
    reader: Reader<'p>,
    trials: Trials,
    /// Never empty. Their states are all 0, since the walker has the real ones.
    symbols: Vec<Entry>,
    /// The lexical context that the program has last chosen.
    context: u32,
    lookahead: Option<Scanned>,
}

impl<Word: Copy + Into<i32>> Parser<'_, Word> {
    /// The end of the last token that was read and is not empty.
    fn last_end(&self) -> usize {
        self.symbols[self.symbols.len() - 1].span.end()
    }

    /// Reads the next token, among the terminals that the walk would read from `point`.
    fn scan(&mut self, point: Point<'_>) -> Result<(), ParseError> {
        let (lexicon, table) = (&self.tables.lexicon, Table(self.tables.words));
        let allowed = |terminal: u32| self.trials.allows(table, point, terminal as i32);
        let token =
            self.reader
                .read(lexicon, self.context, self.builder, &self.symbols, allowed)?;
        self.lookahead = Some(token);
        self.builder.scanned(0, token);
        Ok(())
    }

    fn push(&mut self, span: Span, detail: u32) {
        self.symbols.push(Entry {
            span,
            state: 0,
            detail,
        });
        self.builder.entered(0);
    }
}

impl<Word: Copy + Into<i32>> Host for Parser<'_, Word> {
    type Stop = ParseError;

    fn peek(&mut self) -> Result<Option<i32>, ParseError> {
        Ok(self.lookahead.map(|token| token.terminal as i32))
    }

    #[inline]
    fn peek_from(&mut self, point: Point<'_>) -> Result<Option<i32>, ParseError> {
        self.trials.forget_from(point.unchanged);
        if self.lookahead.is_none() {
            self.scan(point)?;
        }
        self.peek()
    }

    fn accept(&mut self) -> Result<(), ParseError> {
        let end = self.last_end();
        match self.lookahead.take() {
            Some(token) if token.terminal == crate::engine::Terminal::END => {}
            Some(token) if token.end > token.start => self.push(token.span(), 0),
            _ => self.push(Span::new(end, end), 0),
        }
        Ok(())
    }

    fn emit(&mut self, production: i32) -> Result<(), ParseError> {
        let (text, end, production) = (self.text, self.last_end(), production as u32);
        let base = self.symbols.len() - self.tables.lengths[production as usize] as usize;
        let symbols = &self.symbols[base..];
        let span = span_of(symbols, end);
        let depth = match &self.tables.depth_limit {
            Some(limit) => limit
                .depth(production, symbols)
                .ok_or_else(|| ParseError::with_message(text, span, limit.message()))?,
            None => 0,
        };
        if let Err(Failure(first, cause)) = self.builder.reduce(production, symbols, span, None) {
            return Err(ParseError::new(
                text,
                span_of(&symbols[first..], end),
                cause,
            ));
        }
        self.symbols.truncate(base);
        self.push(span, depth);
        Ok(())
    }

    fn error(&mut self, _: i32) -> Result<(), ParseError> {
        Ok(())
    }

    fn operate(&mut self, _: i32, context: i32) -> Result<Option<i32>, ParseError> {
        self.context = context as u32;
        Ok(Some(0))
    }
}
