//! The tables of a grammar, as the engine reads them.

/// Everything that the engine knows of a grammar.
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
    /// The terminals, by number. The first is the end of the input.
    pub terminals: &'t [Terminal<'t>],
    /// The distinct lexical contexts.
    pub contexts: &'t [Context<'t>],
    /// By environment, the DFA state that matches one piece of its whitespace.
    pub whitespace: &'t [u32],
    /// The one automaton that all contexts, terminals and environments start in.
    pub dfa: Dfa<'t>,
    /// The DFA state that matches the `%word` token.
    pub word: u32,
    /// The DFA state that matches the reserved words.
    pub reserved: u32,
    /// False under `%lr lalr`, where merged contexts are taken as they are.
    pub exact_contexts: bool,
    /// The grammar's `%max_depth`.
    pub depth_limit: Option<DepthLimit<'t>>,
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

    /// The action for terminals that the state's row lacks.
    #[inline(always)]
    pub fn default_action(self) -> Action {
        Action(self.1)
    }
}

/// What a state does with a terminal: a number above four bits of kind and flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action(pub u32);

impl Action {
    /// The terminal cannot stand here.
    pub const ERROR: Self = Self(0);
    /// The input is complete.
    pub const ACCEPT: Self = Self(1 << Self::FLAG_BITS);

    const SHIFT: u32 = 1;
    const REDUCE: u32 = 2;
    const DOUBTFUL: u32 = 4;
    const HAS_EFFECT: u32 = 8;
    const FLAG_BITS: u32 = 4;

    /// Reads the terminal and goes to `state`.
    pub const fn shift(state: u32) -> Self {
        Self(state << Self::FLAG_BITS | Self::SHIFT)
    }

    /// Reduces by `production`. If that runs user code, the lookahead must be known to be right.
    pub const fn reduce(production: u32, has_effect: bool) -> Self {
        let flag = if has_effect { Self::HAS_EFFECT } else { 0 };
        Self(production << Self::FLAG_BITS | Self::REDUCE | flag)
    }

    /// Marks a reduction whose terminal may come from a merged state and hide the right one.
    #[must_use]
    pub const fn doubtful(self) -> Self {
        Self(self.0 | Self::DOUBTFUL)
    }

    /// Whether it is a shift.
    #[inline(always)]
    pub const fn is_shift(self) -> bool {
        self.0 & Self::SHIFT != 0
    }

    /// Whether it is a reduction.
    #[inline(always)]
    pub const fn is_reduce(self) -> bool {
        self.0 & Self::REDUCE != 0
    }

    /// Whether the terminal must be checked against the stack when it has just been scanned.
    #[inline(always)]
    pub const fn is_doubtful(self) -> bool {
        self.0 & Self::DOUBTFUL != 0
    }

    /// Whether the reduction runs user code.
    #[inline(always)]
    pub const fn has_effect(self) -> bool {
        self.0 & Self::HAS_EFFECT != 0
    }

    /// The state of a shift, or the production of a reduction.
    #[inline(always)]
    pub const fn operand(self) -> u32 {
        self.0 >> Self::FLAG_BITS
    }
}

/// A production: its nonterminal, and the number of symbols on its right.
#[derive(Clone, Copy, Debug)]
pub struct Production(pub u32, pub u32);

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
    /// What `state` does with `terminal`. A reduction does not prove that it can stand there.
    #[inline(always)]
    pub fn action(&self, state: State, terminal: u32) -> Action {
        Action(cell(self.actions, state.0, terminal, state.1))
    }
}

/// How to match one terminal by itself.
#[derive(Clone, Copy, Debug)]
pub struct Terminal<'t> {
    /// What errors call it.
    pub name: &'t str,
    /// Its whitespace environment.
    pub environment: u32,
    /// What it matches.
    pub matcher: Matcher<'t>,
    /// For a keyword, the bytes of punctuation before its word.
    pub word_offset: Option<u32>,
}

impl Terminal<'_> {
    /// The number of the end of the input.
    pub const END: u32 = 0;
}

/// What a terminal matches.
#[derive(Clone, Copy, Debug)]
pub enum Matcher<'t> {
    /// The end of the input.
    End,
    /// Exactly this text.
    Literal(&'t str),
    /// The longest match from this DFA state.
    Pattern(u32),
    /// The `%word` token, unless its match is reserved.
    Word,
}

/// The terminals that some states scan for.
#[derive(Clone, Copy, Debug)]
pub struct Context<'t> {
    /// Their whitespace environment.
    pub environment: u32,
    /// The DFA state that matches them all at once.
    pub start: u32,
    /// The terminals, with the winner of a tie first.
    pub terminals: &'t [u32],
}

/// A deterministic automaton over bytes. State 0 matches nothing.
#[derive(Clone, Copy, Debug)]
pub struct Dfa<'t> {
    /// The column of each byte.
    pub classes: &'t [u8; 256],
    /// By state and column, the next state.
    pub transitions: SparseTable<'t>,
    /// By state, the terminal that is matched there, or a constant of [`Match`](super::Match).
    pub outcomes: &'t [u32],
}

/// What is needed to enforce `%max_depth`.
#[derive(Clone, Copy, Debug)]
pub struct DepthLimit<'t> {
    /// The most nodes on a path from the root.
    pub max: u32,
    /// One for each production.
    pub rules: &'t [DepthRule<'t>],
}

/// Whether a production builds a node, and the positions of the symbols that it keeps.
#[derive(Clone, Copy, Debug)]
pub struct DepthRule<'t>(pub bool, pub &'t [u32]);
