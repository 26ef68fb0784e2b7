//! All that a parse under way consists of, but for the values, which the builder keeps.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::repairs::Repairs;
use crate::Span;
use crate::lr::{Entry, LookaheadCheck, Tables};
use crate::scanner::{Context, Scanned};
use crate::source::TokenSource;

/// The stack has room for this many symbols from the start, so that a short parse does not grow it.
const USUAL_HEIGHT: usize = 32;

/// A parse under way.
pub struct Parser<'t, 'i> {
    pub(crate) tables: &'t Tables<'t>,
    /// Where its tokens come from.
    pub source: TokenSource<'t, 'i>,
    /// That of the coroutine that is running.
    pub(crate) stack: Stack,
    /// Whether to check a token before any reduction, and not only where the tables ask for it.
    pub checks_every_token: bool,
    pub(crate) statement_list: Option<StatementList>,
}

/// The nonterminals of a start rule that is read a statement at a time, and of its list.
#[derive(Clone, Copy)]
pub struct StatementList {
    pub rule: u32,
    pub list: u32,
}

/// A token that has been read and not yet shifted.
#[derive(Clone, Copy)]
pub struct Lookahead {
    pub terminal: u32,
    /// Empty for a token with no text, which stands after the symbol before it.
    pub span: Span,
    /// Whether recovery has made it up.
    pub is_inserted: bool,
}

impl Lookahead {
    #[inline(always)]
    pub fn new(token: Scanned) -> Self {
        Self {
            terminal: token.terminal,
            span: token.span(),
            is_inserted: false,
        }
    }

    pub fn without_text(terminal: u32) -> Self {
        Self {
            terminal,
            span: Span::default(),
            is_inserted: false,
        }
    }
}

/// The symbols of the main parser or of one coroutine, with the token that it has in hand.
#[derive(Default)]
pub struct Stack {
    /// Never empty, unless coded states hold the top.
    pub entries: Vec<Entry>,
    pub lookahead: Option<Lookahead>,
    pub check: LookaheadCheck,
    /// Whether it builds no values and runs no actions.
    pub is_muted: bool,
    /// None until recovery touches it.
    pub repairs: Option<Repairs>,
}

impl Stack {
    /// A stack in a start `state`, before the text at `at`.
    pub fn new(state: u32, at: usize) -> Self {
        Self {
            entries: alloc::vec![Entry::new(Span::new(at, at), state)],
            ..Self::default()
        }
    }

    #[inline(always)]
    pub fn top(&self) -> Entry {
        self.entries[self.entries.len() - 1]
    }

    /// Whether `terminal` would be shifted or accepted, after any reductions.
    #[inline(never)]
    pub fn allows(&mut self, tables: &Tables<'_>, terminal: u32) -> bool {
        let (top, below) = self.entries.split_last().expect("a stack has its start");
        self.check.allows(tables, below, top.state, terminal)
    }
}

impl<'t, 'i> Parser<'t, 'i> {
    /// A parse of `text` by the start rule numbered `start`. It stops before any move for a wrong token.
    pub(crate) fn new(tables: &'t Tables<'t>, text: Cow<'i, str>, start: u32) -> Self {
        let source = TokenSource::new(&tables.lexicon, text);
        let mut stack = Stack::new(start, source.last_end);
        stack.entries.reserve(USUAL_HEIGHT);
        Self {
            tables,
            stack,
            source,
            checks_every_token: !tables.marks_every_check,
            statement_list: None,
        }
    }

    pub(crate) fn allows(&mut self, terminal: u32) -> bool {
        self.stack.allows(self.tables, terminal)
    }

    /// The lexical context of the state on top.
    pub(crate) fn context(&mut self) -> Context<'t> {
        let (tables, stack) = (self.tables, &mut self.stack);
        let number = tables.states[stack.top().state as usize].context();
        (tables.lexicon).context(number, &mut |terminal| stack.allows(tables, terminal))
    }
}
