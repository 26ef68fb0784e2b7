//! The tables of a grammar, as the parser reads them.

use super::stack::Entry;
use crate::scanner::Lexicon;

/// Everything that the parser knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    /// The first states are those of the start rules, in order.
    pub states: &'t [State],
    /// The cells of the states' rows: a terminal and its [`Action`].
    pub actions: &'t [(u32, u32)],
    /// By nonterminal and state, the state that follows.
    pub gotos: SparseTable<'t>,
    /// The productions, by number.
    pub productions: &'t [Production],
    /// What makes lookahead checks and runs of chain rules quick.
    pub previews: Previews<'t>,
    /// Whether every reduction that a wrong token can cause is marked as needing a check. If not,
    /// only those are marked that would do harm, which is enough to tell whether a text is valid.
    pub marks_every_check: bool,
    /// The terminals and how to scan them.
    pub lexicon: Lexicon<'t>,
    /// The grammar's `%max_depth`.
    pub depth_limit: Option<DepthLimit<'t>>,
    /// The grammar's `%anywhere` rules.
    pub anywhere: Option<Anywhere<'t>>,
}

/// A state of the parser: where its row starts among the actions, the [`Action`] for terminals
/// that the row lacks, and its lexical context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State(pub u32, pub u32, pub u32);

impl State {
    /// The context of a state that reduces whatever comes next.
    pub const NO_LOOKAHEAD: u32 = u32::MAX;
    /// The context of a state that is entered only with a token in hand.
    pub const NEVER_SCANS: u32 = u32::MAX - 1;

    /// The lexical context, or one of the two constants.
    #[inline(always)]
    pub fn context(self) -> u32 {
        self.2
    }

    /// Its action for `terminal` among the cells of all states.
    #[inline(always)]
    pub fn action(self, cells: &[(u32, u32)], terminal: u32) -> Action {
        Action(cell(cells, self.0, terminal, self.1))
    }

    /// The action for terminals that the state's row lacks.
    #[inline(always)]
    pub fn default_action(self) -> Action {
        Action(self.1)
    }
}

/// What a state does with a terminal: a number above three bits of kind and flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action(pub u32);

impl Action {
    /// The terminal cannot stand here.
    pub const ERROR: Self = Self(0);
    /// The input is complete.
    pub const ACCEPT: Self = Self(1 << Self::FLAG_BITS);

    const SHIFT: u32 = 1;
    const REDUCE: u32 = 2;
    const CHAIN: u32 = 3;
    const KIND: u32 = 3;
    const NEEDS_CHECK: u32 = 4;
    const FLAG_BITS: u32 = 3;

    /// Reads the terminal and goes to `state`.
    pub const fn shift(state: u32) -> Self {
        Self(state << Self::FLAG_BITS | Self::SHIFT)
    }

    /// Reduces by `production`.
    pub const fn reduce(production: u32) -> Self {
        Self(production << Self::FLAG_BITS | Self::REDUCE)
    }

    /// Reduces by a `production` that only renames one nonterminal, whose values stay as they are.
    pub const fn chain(production: u32) -> Self {
        Self(production << Self::FLAG_BITS | Self::CHAIN)
    }

    /// The action for `terminal` in a row that has every terminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn in_row(row: &[u32], terminal: u32) -> Self {
        row.get(terminal as usize)
            .map_or(Self::ERROR, |&cell| Self(cell))
    }

    /// Marks a reduction whose terminal may come from a merged state, and so may never be shifted.
    #[must_use]
    pub const fn with_check(self) -> Self {
        Self(self.0 | Self::NEEDS_CHECK)
    }

    /// Whether it is a shift.
    #[inline(always)]
    pub const fn is_shift(self) -> bool {
        self.0 & Self::KIND == Self::SHIFT
    }

    /// Whether it is a reduction.
    #[inline(always)]
    pub const fn is_reduce(self) -> bool {
        self.0 & Self::REDUCE != 0
    }

    /// Whether it is a reduction that only renames.
    #[inline(always)]
    pub const fn is_chain(self) -> bool {
        self.0 & Self::KIND == Self::CHAIN
    }

    /// Whether the terminal must be checked against the stack when it has just been scanned.
    #[inline(always)]
    pub const fn needs_check(self) -> bool {
        self.0 & Self::NEEDS_CHECK != 0
    }

    /// The state of a shift, or the production of a reduction.
    #[inline(always)]
    pub const fn operand(self) -> u32 {
        self.0 >> Self::FLAG_BITS
    }
}

/// What the parser must know to reduce by a production.
#[derive(Clone, Copy, Debug)]
pub struct Production {
    /// Its left side.
    pub nonterminal: u32,
    /// The number of symbols on its right.
    pub length: u32,
}

/// What a terminal leads to once a nonterminal has been reduced on top of some state. One lookup
/// stands for all the reductions that leave that state on the stack.
#[derive(Clone, Copy, Debug)]
pub struct Previews<'t> {
    /// By nonterminal and state, where its row starts in the two tables of bytes.
    pub rows: SparseTable<'t>,
    /// For lookahead checks: by terminal, one of the constants or a byte beyond the last.
    /// Empty if the grammar is too large.
    pub verdicts: &'t [u8],
    /// For [`Self::FIRST_LETTER`] and the verdicts after it, the reduction that takes the state off
    /// the stack: its nonterminal, and how many entries it takes from that state down.
    pub reductions: &'t [(u32, u32)],
    /// By terminal, a letter for the nonterminal that chain rules lead to, or any lesser byte if
    /// none does. Empty if no chain rule follows another.
    pub chains: &'t [u8],
    /// The nonterminals for those letters.
    pub chain_ends: &'t [u32],
}

impl Previews<'_> {
    /// The terminal is shifted or accepted.
    pub const SHIFTED: u8 = b'+';
    /// It is an error.
    pub const REJECTED: u8 = b'.';
    /// Only running the tables can tell.
    pub const UNKNOWN: u8 = b'?';
    /// The byte that stands for the first of `reductions`, or of `chain_ends`.
    pub const FIRST_LETTER: u8 = b'A';

    #[inline(always)]
    fn byte(&self, table: &[u8], nonterminal: u32, state: u32, terminal: u32) -> u8 {
        if table.is_empty() {
            return Self::UNKNOWN;
        }
        table[self.rows.get(nonterminal, state) as usize + terminal as usize]
    }

    #[inline(always)]
    pub(super) fn verdict(&self, nonterminal: u32, state: u32, terminal: u32) -> u8 {
        self.byte(self.verdicts, nonterminal, state, terminal)
    }

    /// What `nonterminal` is renamed to by the chain rules that `terminal` causes in a row.
    #[inline(always)]
    fn after_chains(&self, nonterminal: u32, state: u32, terminal: u32) -> u32 {
        let letter = self.byte(self.chains, nonterminal, state, terminal);
        let index = usize::from(letter.wrapping_sub(Self::FIRST_LETTER));
        self.chain_ends.get(index).copied().unwrap_or(nonterminal)
    }
}

/// Rows that overlap in one array (Tarjan and Yao, *Storing a Sparse Table*, 1979).
#[derive(Clone, Copy, Debug)]
pub struct SparseTable<'t> {
    /// Where each row starts among the cells, and its value for the columns that it lacks.
    pub rows: &'t [(u32, u32)],
    /// A column and its value. Different rows start at different cells, so the column is check enough.
    pub cells: &'t [(u32, u32)],
}

impl SparseTable<'_> {
    /// The value at `row` and `column`.
    #[inline(always)]
    pub fn get(&self, row: u32, column: u32) -> u32 {
        let (start, default) = self.rows[row as usize];
        cell(self.cells, start, column, default)
    }
}

#[inline(always)]
fn cell(cells: &[(u32, u32)], start: u32, column: u32, default: u32) -> u32 {
    match cells.get(start as usize + column as usize) {
        Some(&(owner, value)) if owner == column => value,
        _ => default,
    }
}

impl Tables<'_> {
    /// The state after `nonterminal` on top of `state`, and after the chain rules that `terminal` causes there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto_past_chains(&self, nonterminal: u32, state: u32, terminal: u32) -> u32 {
        self.gotos.get(
            self.previews.after_chains(nonterminal, state, terminal),
            state,
        )
    }

    /// What `state` does with `terminal`. A reduction does not prove that it can stand there.
    #[inline(always)]
    pub fn action(&self, state: State, terminal: u32) -> Action {
        state.action(self.actions, terminal)
    }
}

/// What is needed to run the syntaxes that may stand anywhere.
#[derive(Clone, Copy, Debug)]
pub struct Anywhere<'t> {
    /// The state in which all of them start.
    pub start: u32,
    /// The terminal that stands for `%resume`, if any rule has one.
    pub resume: Option<u32>,
    /// The terminals that can follow a `%resume`.
    pub resumers: &'t [u32],
    /// The initiators of the rules that have a `%resume`.
    pub openers: &'t [u32],
    /// The resumers that can end the last stretch of a construct.
    pub closers: &'t [u32],
}

/// What is needed to enforce `%max_depth`.
#[derive(Clone, Copy, Debug)]
pub struct DepthLimit<'t> {
    /// The most nodes on a path from the root.
    pub max: u32,
    /// One for each production.
    pub rules: &'t [DepthRule<'t>],
}

/// Whether a production builds a node, and the positions of the nonterminals that it keeps.
#[derive(Clone, Copy, Debug)]
pub struct DepthRule<'t>(pub bool, pub &'t [u32]);

impl DepthLimit<'_> {
    /// The depth of what `production` builds from `symbols`, unless that is too deep.
    #[inline(always)]
    pub fn depth(&self, production: u32, symbols: &[Entry]) -> Option<u32> {
        let DepthRule(builds_node, kept) = self.rules[production as usize];
        let below = kept
            .iter()
            .map(|&index| symbols[index as usize].detail)
            .max();
        Some(below.unwrap_or(0) + u32::from(builds_node)).filter(|&depth| depth <= self.max)
    }

    /// What to say of a tree that is too deep.
    #[cold]
    pub fn message(&self) -> alloc::string::String {
        alloc::format!("nested too deeply: the limit is {} levels", self.max)
    }
}
