//! Scanning by the rules themselves: hooks are asked, and only terminals that can come next count.

use alloc::format;
use alloc::string::String;

use super::builder::Builder;
use super::dfa::{Match, Memo, Scanned};
use super::lexicon::{Context, Environment, Lexicon, Matcher};

/// A scanning function has returned an offset that is none. This says so, and where it was asked.
pub struct BadAnswer(pub String, pub usize);

impl BadAnswer {
    #[cold]
    fn new(name: &str, at: usize, end: usize) -> Self {
        let message = format!(
            "the scanning function for {name} was asked at byte {at} and returned {end}, which is no place from there on"
        );
        Self(message, at)
    }
}

/// One text, to be scanned.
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
    /// The offset after the whitespace of `environment` at `at`. `piece` is told of each match.
    /// `by_code` lets generated scanners help, which do not tell the memo if they reach the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(
        &self,
        environment: u32,
        mut at: usize,
        hooks: &mut (impl Builder + ?Sized),
        by_code: bool,
        mut piece: impl FnMut(usize, usize),
    ) -> Result<usize, BadAnswer> {
        let Environment { start, functions } = self.lexicon.environments[environment as usize];
        let bytes = self.text.as_bytes();
        loop {
            let mut end = at;
            for &function in functions {
                if end == at {
                    end = self.ask(hooks, function, "whitespace", at)?.unwrap_or(at);
                }
            }
            if end == at {
                let coded = (by_code && !self.memo.covers(at))
                    .then(|| hooks.whitespace(environment, bytes, at));
                end = match coded {
                    Some(found) if found.outcome != Match::UNDECIDED => found.end,
                    _ => self
                        .lexicon
                        .dfa
                        .longest(start, bytes, at, self.memo)
                        .unwrap_or(at),
                };
            }
            if end == at {
                return Ok(at);
            }
            piece(at, end);
            at = end;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask(
        &self,
        hooks: &mut (impl Builder + ?Sized),
        function: u32,
        name: &str,
        at: usize,
    ) -> Result<Option<usize>, BadAnswer> {
        match hooks.ask(function, self.text, at) {
            Some(end) if end < at || !self.text.is_char_boundary(end) => {
                Err(BadAnswer::new(name, at, end))
            }
            end => Ok(end),
        }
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
    /// `guess` is what the context's DFA will find there.
    pub fn token(
        &self,
        context: &Context<'_>,
        at: usize,
        guess: impl FnOnce(&mut dyn Builder) -> Match,
        hooks: &mut dyn Builder,
        allowed: &mut impl FnMut(u32) -> bool,
    ) -> Result<Option<Match>, BadAnswer> {
        let found = self.by_function(context, at, hooks, allowed)?;
        Ok(found.or_else(|| self.by_pattern(context, at, guess(hooks), hooks, allowed)))
    }

    /// What the first scanning function of `context` that is `allowed` and matches at `at` says.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_function(
        &self,
        context: &Context<'_>,
        at: usize,
        hooks: &mut (impl Builder + ?Sized),
        allowed: &mut impl FnMut(u32) -> bool,
    ) -> Result<Option<Match>, BadAnswer> {
        for &number in context.terminals {
            let terminal = &self.lexicon.terminals[number as usize];
            let Matcher::Function(function) = terminal.matcher else {
                break;
            };
            if allowed(number)
                && let Some(end) = self.ask(hooks, function, terminal.name, at)?
            {
                return Ok(Some(Match::new(number, end)));
            }
        }
        Ok(None)
    }

    /// The same for its patterns and literals. `guess` is what its DFA has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_pattern(
        &self,
        context: &Context<'_>,
        at: usize,
        guess: Match,
        hooks: &mut (impl Builder + ?Sized),
        allowed: &mut impl FnMut(u32) -> bool,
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

    /// Where the token of a generated scanner begins, even if that has given up inside the whitespace.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start_of(&self, token: Scanned, context: &Context<'_>) -> usize {
        if token.is_terminal() {
            return token.start;
        }
        self.lexicon.skip_patterns(
            context.environment,
            self.text.as_bytes(),
            token.start,
            self.memo,
        )
    }

    /// The longest match at `at` among those of `terminals` that are `allowed`; the first at a tie.
    pub fn best_match(
        &self,
        terminals: &[u32],
        at: usize,
        hooks: &mut (impl Builder + ?Sized),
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
            .filter_map(|&terminal| {
                self.best_match(
                    &[terminal],
                    at,
                    &mut super::builder::Recogniser,
                    &mut |_| true,
                )
            });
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
