//! Chooses a token by the manual's rules: hooks are asked, and only terminals that can come next count.

use alloc::format;
use alloc::string::String;

use super::lexicon::{Context, Lexicon, Matcher};
use super::matches::Match;
use super::memo::Memo;

/// A grammar's guards and scanning functions.
pub trait Hooks {
    /// Asks a scanning function for the end of its match at `at`, or a guard whether it holds for
    /// all of `text`, in which case any offset will do.
    fn ask(&mut self, _hook: u32, _text: &str, _at: usize) -> Option<usize> {
        None
    }
}

/// So that hooks whose type may be unsized can be lent as `dyn Hooks`.
impl<H: Hooks + ?Sized> Hooks for &mut H {
    fn ask(&mut self, hook: u32, text: &str, at: usize) -> Option<usize> {
        H::ask(self, hook, text, at)
    }
}

/// Every guard is false, and no function matches.
struct NoHooks;

impl Hooks for NoHooks {}

/// A scanning function has returned an offset that is not in the text after the one it was given.
pub struct BadAnswer {
    pub message: String,
    /// Where it was asked.
    pub at: usize,
}

impl BadAnswer {
    #[cold]
    fn new(name: &str, at: usize, end: usize) -> Self {
        let message = format!(
            "the scanning function for {name} was asked at byte {at} and returned {end}, which is no place from there on"
        );
        Self { message, at }
    }
}

/// One text, to be scanned. Offsets count from its start.
#[derive(Clone, Copy)]
pub struct Scan<'s> {
    /// The grammar's terminals.
    pub lexicon: &'s Lexicon<'s>,
    /// The text.
    pub text: &'s str,
    /// What is remembered of this text.
    pub memo: &'s Memo,
}

impl Scan<'_> {
    /// The offset after the whitespace of `environment` at `at`. `keep` is told of each piece.
    /// It runs the DFA's tables, so the memo learns if the end of the text is reached.
    pub fn skip(
        &self,
        environment: u32,
        mut at: usize,
        hooks: &mut (impl Hooks + ?Sized),
        mut keep: impl FnMut(usize, usize),
    ) -> Result<usize, BadAnswer> {
        let functions = self.lexicon.environments[environment as usize].functions;
        loop {
            let mut answers = functions.iter().map(|&hook| hooks.ask(hook, self.text, at));
            let end = match answers.find_map(|answer| answer.filter(|&end| end != at)) {
                Some(end) => self.whitespace_answer(at, end)?,
                None => self.piece_by_tables(environment, at),
            };
            if end == at {
                return Ok(at);
            }
            keep(at, end);
            at = end;
        }
    }

    /// The end of the piece of whitespace that the patterns of `environment` match at `at`, or else `at`.
    pub fn piece_by_tables(&self, environment: u32, at: usize) -> usize {
        let start = self.lexicon.environments[environment as usize].start;
        let end = (self.lexicon.dfa).longest(start, self.text.as_bytes(), at, self.memo);
        end.unwrap_or(at)
    }

    /// `end`, which a function for whitespace has said when it was asked at `at`.
    #[inline]
    pub fn whitespace_answer(&self, at: usize, end: usize) -> Result<usize, BadAnswer> {
        if self.is_answer(at, end) {
            Ok(end)
        } else {
            Err(BadAnswer::new("whitespace", at, end))
        }
    }

    /// Whether a function that was asked at `at` may say `end`.
    #[inline(always)]
    fn is_answer(&self, at: usize, end: usize) -> bool {
        end >= at && self.text.is_char_boundary(end)
    }

    /// The match of `terminal`, whose function has said `end` when it was asked at `at`.
    #[inline]
    pub fn answer(&self, terminal: u32, at: usize, end: usize) -> Result<Match, BadAnswer> {
        if self.is_answer(at, end) {
            return Ok(Match::new(terminal, end));
        }
        let name = self.lexicon.terminals[terminal as usize].name;
        Err(BadAnswer::new(name, at, end))
    }

    /// What the DFA of `context` finds at `at`.
    #[inline]
    pub fn guess(&self, context: &Context<'_>, at: usize) -> Match {
        let bytes = self.text.as_bytes();
        self.lexicon.dfa.run(
            context.start,
            bytes,
            at,
            Match::before(bytes, at),
            self.memo,
        )
    }

    /// The token of `context` at `at`, among the terminals that are `allowed`.
    pub fn token(
        &self,
        context: &Context<'_>,
        at: usize,
        hooks: &mut dyn Hooks,
        allowed: &mut dyn FnMut(u32) -> bool,
    ) -> Result<Option<Match>, BadAnswer> {
        let found = self.by_function(context, at, hooks, &mut *allowed)?;
        Ok(found.or_else(|| self.by_pattern(context, at, self.guess(context, at), hooks, allowed)))
    }

    /// What the first scanning function of `context` that is `allowed` and matches at `at` says.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_function(
        &self,
        context: &Context<'_>,
        at: usize,
        hooks: &mut (impl Hooks + ?Sized),
        mut allowed: impl FnMut(u32) -> bool,
    ) -> Result<Option<Match>, BadAnswer> {
        for &terminal in &context.terminals[..context.function_count as usize] {
            if let Matcher::Function(function) = self.lexicon.terminals[terminal as usize].matcher
                && allowed(terminal)
                && let Some(end) = hooks.ask(function, self.text, at)
            {
                return self.answer(terminal, at, end).map(Some);
            }
        }
        Ok(None)
    }

    /// The same for its patterns and literals. `guess` is what its DFA has found.
    pub fn by_pattern(
        &self,
        context: &Context<'_>,
        at: usize,
        guess: Match,
        hooks: &mut dyn Hooks,
        allowed: &mut dyn FnMut(u32) -> bool,
    ) -> Option<Match> {
        if guess.from(at).is_terminal() && allowed(guess.outcome) {
            return Some(guess);
        }
        self.memo.overran(guess.end, Match::nothing(at));
        if self.lexicon.exact_contexts {
            self.best_match(context.terminals, at, hooks, allowed)
        } else {
            self.best_match(context.terminals, at, hooks, &mut |_| true)
                .filter(|best| allowed(best.outcome))
        }
    }

    /// The longest match at `at` among those of `terminals` that are `allowed`; the first at a tie.
    pub fn best_match(
        &self,
        terminals: &[u32],
        at: usize,
        hooks: &mut dyn Hooks,
        allowed: &mut dyn FnMut(u32) -> bool,
    ) -> Option<Match> {
        let mut best: Option<Match> = None;
        for &terminal in terminals {
            let guard = self.lexicon.terminals[terminal as usize].guard;
            if let Some(end) =
                self.lexicon
                    .match_terminal(terminal, self.text.as_bytes(), at, self.memo)
                && best.is_none_or(|best| end > best.end)
            {
                if allowed(terminal)
                    && guard.is_none_or(|guard| hooks.ask(guard, &self.text[at..end], 0).is_some())
                {
                    best = Some(Match::new(terminal, end));
                } else {
                    self.memo.overran(end, Match::nothing(at));
                }
            }
        }
        best
    }

    /// What stands at `at` when nothing is expected: the longest match among all terminals of
    /// `environment` that need no hook, or else one character, as [`Match::TEXT`].
    pub fn any_token(&self, environment: u32, at: usize) -> Match {
        // Those of other environments are not even tried, as they may read far.
        let is_near = |terminal: &&u32| {
            self.lexicon.terminals[**terminal as usize].environment == environment
        };
        let matches = self
            .lexicon
            .ranked
            .iter()
            .filter(is_near)
            .filter_map(|&terminal| self.best_match(&[terminal], at, &mut NoHooks, &mut |_| true));
        let best = matches.min_by_key(|found| core::cmp::Reverse(found.end));
        let word = self
            .lexicon
            .dfa
            .longest(self.lexicon.word, self.text.as_bytes(), at, self.memo);
        let reserved = word.filter(|&end| self.lexicon.is_reserved(&self.text.as_bytes()[at..end]));
        let end = reserved.unwrap_or(at + self.text[at..].chars().next().map_or(0, char::len_utf8));
        best.filter(|best| best.end >= end)
            .unwrap_or(Match::new(Match::TEXT, end))
    }
}
