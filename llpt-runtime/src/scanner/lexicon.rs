//! The terminals of a grammar, its lexical contexts and its whitespace.

use super::dfa::Dfa;
use super::matches::{self, Match, Scanned};
use super::memo::Memo;

/// All that is needed to scan, whatever drives the parser.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon<'t> {
    /// The terminals, by number. The first is the end of the input.
    pub terminals: &'t [Terminal<'t>],
    /// All terminals, with the winner of a tie first.
    pub ranked: &'t [u32],
    /// The distinct lexical contexts.
    pub contexts: &'t [Context<'t>],
    /// The whitespace environments. The first is the default one.
    pub environments: &'t [Environment<'t>],
    /// The one automaton that all contexts, terminals and environments start in.
    pub dfa: Dfa<'t>,
    /// The DFA state that matches the `%word` token.
    pub word: u32,
    /// The DFA state that matches the reserved words.
    pub reserved: u32,
    /// Whether any function scans a token or whitespace.
    pub has_functions: bool,
    /// False under `%lr lalr`, where merged contexts are taken as they are.
    pub exact_contexts: bool,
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
    /// The hook that must agree to a match.
    pub guard: Option<u32>,
    /// Whether it begins a syntax that may stand anywhere.
    pub is_initiator: bool,
}

impl<'t> Terminal<'t> {
    /// The number of the end of the input.
    pub const END: u32 = matches::END;

    /// A terminal that is no keyword and no initiator, and has no guard.
    pub const fn new(name: &'t str, environment: u32, matcher: Matcher<'t>) -> Self {
        Self {
            name,
            environment,
            matcher,
            word_offset: None,
            guard: None,
            is_initiator: false,
        }
    }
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
    /// What this hook says.
    Function(u32),
    /// No text: it is `%resume`.
    Never,
}

/// The terminals that some states scan for.
#[derive(Clone, Copy, Debug)]
pub struct Context<'t> {
    /// Their whitespace environment.
    pub environment: u32,
    /// The DFA state that matches them all at once.
    pub start: u32,
    /// The terminals, with those of functions first, and then the winner of a tie.
    pub terminals: &'t [u32],
    /// How many of them are those of functions.
    pub function_count: u32,
}

/// What is skipped before the terminals of one tag.
#[derive(Clone, Copy, Debug)]
pub struct Environment<'t> {
    /// The DFA state that matches one piece of it.
    pub start: u32,
    /// The hooks that are asked before that.
    pub functions: &'t [u32],
}

impl<'t> Lexicon<'t> {
    /// The offset after what the patterns of `environment` skip from `at`.
    pub fn skip_patterns(
        &self,
        environment: u32,
        text: &[u8],
        mut at: usize,
        memo: &Memo,
    ) -> usize {
        let start = self.environments[environment as usize].start;
        while let Some(end) = self.dfa.longest(start, text, at, memo) {
            at = end;
        }
        at
    }

    /// The next token of `context` at or after `at`, by patterns and literals alone.
    pub fn scan(&self, context: u32, text: &[u8], at: usize, memo: &Memo) -> Scanned {
        let context = &self.contexts[context as usize];
        let start = self.skip_patterns(context.environment, text, at, memo);
        self.dfa
            .run(context.start, text, start, Match::before(text, start), memo)
            .from(start)
    }

    /// Where `terminal` ends if its pattern or literal matches at `at`.
    pub fn match_terminal(
        &self,
        terminal: u32,
        text: &[u8],
        at: usize,
        memo: &Memo,
    ) -> Option<usize> {
        let terminal = &self.terminals[terminal as usize];
        let end = match terminal.matcher {
            Matcher::End => (at == text.len()).then_some(at),
            Matcher::Literal(literal) => {
                let (literal, rest) = (literal.as_bytes(), &text[at..]);
                let is_cut_short = rest.len() < literal.len() && literal.starts_with(rest);
                memo.reached_end.set(memo.reached_end.get() | is_cut_short);
                rest.starts_with(literal).then_some(at + literal.len())
            }
            Matcher::Pattern(start) => self.dfa.longest(start, text, at, memo),
            Matcher::Word => self
                .dfa
                .longest(self.word, text, at, memo)
                .filter(|&end| !self.is_reserved(&text[at..end])),
            Matcher::Function(_) | Matcher::Never => None,
        }?;
        let word_end = terminal.word_offset.and_then(|offset| {
            self.dfa
                .longest(self.word, text, at + offset as usize, memo)
        });
        match word_end {
            Some(word_end) if word_end > end => {
                memo.overran(word_end, Match::nothing(at));
                None
            }
            _ => Some(end),
        }
    }

    pub(super) fn is_reserved(&self, word: &[u8]) -> bool {
        self.dfa.longest(self.reserved, word, 0, &Memo::default()) == Some(word.len())
    }

    /// The context of that number. A state that never scans in a valid text has none, and gets [`Self::open_context`].
    #[inline(always)]
    pub(crate) fn context(&self, number: u32, allowed: &mut dyn FnMut(u32) -> bool) -> Context<'t> {
        match self.contexts.get(number as usize) {
            Some(&context) => context,
            None => self.open_context(allowed),
        }
    }

    /// A context of every terminal. Its environment is that of those `allowed`.
    #[cold]
    fn open_context(&self, allowed: &mut dyn FnMut(u32) -> bool) -> Context<'t> {
        let is_scanned =
            |terminal: &Terminal<'_>| !matches!(terminal.matcher, Matcher::End | Matcher::Never);
        let first = (0..)
            .zip(self.terminals)
            .find(|&(number, terminal)| is_scanned(terminal) && allowed(number));
        let environment = first.map_or(0, |(_, terminal)| terminal.environment);
        self.context_of(environment, self.ranked)
    }

    /// A context with no DFA, whose `terminals` are tried one by one. They are in the order of `ranked`.
    pub(crate) fn context_of<'c>(&self, environment: u32, terminals: &'c [u32]) -> Context<'c> {
        let is_function = |&&number: &&u32| {
            matches!(
                self.terminals[number as usize].matcher,
                Matcher::Function(_)
            )
        };
        Context {
            environment,
            start: Dfa::DEAD,
            terminals,
            function_count: terminals.iter().take_while(is_function).count() as u32,
        }
    }
}
