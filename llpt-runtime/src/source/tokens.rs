//! The token source: the scanners, the hooks, the memo and the trivia, at one position of the input.
//!
//! Reading a token has three steps. [`TokenSource::guess`] skips whitespace, asks the scanning
//! functions and runs the context's scanner. If the parser does not allow that guess,
//! [`TokenSource::confirm`] looks for one that it does allow. [`TokenSource::take`] moves past it.

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;

use super::empty_tokens::EmptyTokens;
use super::input::Input;
use super::text::Text;
use crate::Span;
use crate::scanner::{BadAnswer, Context, Hooks, Lexicon, MAX_OVERRUN, Match, Memo, Scan, Scanned};
use crate::stop::{Stop, Stopped};

/// A generated scanner that is not undecided has read no further than this beyond its token: the
/// overrun, and then the rest of a literal, which it compares at once.
const SCANNER_REACH: usize = 2 * MAX_OVERRUN + 2;

/// How far a token is followed to see where it goes wrong, for each error after the first.
const LATER_ERRORS_REACH: usize = 500;

/// A grammar's scanners. Generated ones replace the defaults, which run the DFA's tables.
pub trait Scanner: Hooks {
    /// The next token of `context` at or after `at`, as [`Lexicon::scan`] finds it. It is undecided
    /// where much was read for nothing, which only the token source can remember.
    fn scan(&mut self, lexicon: &Lexicon<'_>, context: u32, text: &[u8], at: usize) -> Scanned {
        let memo = Memo::default();
        let token = lexicon.scan(context, text, at, &memo);
        if memo.covers(at) {
            Scanned::undecided(at)
        } else {
            token
        }
    }

    /// The offset in the source's current text after the whitespace of `environment` at `at`.
    fn skip(
        &mut self,
        source: &mut TokenSource<'_, '_>,
        environment: u32,
        at: usize,
    ) -> Result<usize, Stopped> {
        source.skip_by_tables(self, environment, at)
    }
}

/// Reads the tokens of one input. A token's offsets count from the start of the whole input.
pub struct TokenSource<'t, 'i> {
    pub(crate) lexicon: &'t Lexicon<'t>,
    /// The texts, each with how far it has been read.
    pub input: Input<'i>,
    /// Whether more of the input may still come.
    pub(crate) is_partial: bool,
    /// The end of the last token that held text.
    pub(crate) last_end: usize,
    /// The pieces of whitespace so far, if `keeps_trivia` is set.
    pub(crate) trivia: Vec<Span>,
    pub(crate) keeps_trivia: bool,
    /// The reason behind a [`Stopped`] that is on its way to whoever runs the parser.
    pending_stop: Option<Stop>,
    empty_tokens: EmptyTokens,
}

impl<'t, 'i> TokenSource<'t, 'i> {
    pub(crate) fn new(lexicon: &'t Lexicon<'t>, text: Cow<'i, str>) -> Self {
        let input = Input::new(text);
        Self {
            lexicon,
            last_end: input.current.next,
            input,
            is_partial: false,
            trivia: Vec::new(),
            keeps_trivia: false,
            pending_stop: None,
            empty_tokens: EmptyTokens::default(),
        }
    }

    /// Notes why the parser stops.
    pub(crate) fn stop(&mut self, reason: Stop) -> Stopped {
        self.pending_stop = Some(reason);
        Stopped
    }

    /// Why the parser has stopped. After this, it can be resumed.
    pub(crate) fn reason(&mut self, _: Stopped) -> Stop {
        self.pending_stop.take().expect("every stop is noted")
    }

    /// Stops if generated code has noted a reason to.
    #[inline(always)]
    pub(crate) fn check_for_stop(&self) -> Result<(), Stopped> {
        self.pending_stop.as_ref().map_or(Ok(()), |_| Err(Stopped))
    }

    /// The current text, and the offset in it of the next byte to read.
    pub(crate) fn position(&self) -> (Scan<'_>, usize) {
        let text = &self.input.current;
        (text.scan(self.lexicon), text.next - text.base)
    }

    /// The likely next token of the context of that `number`. Only the functions of terminals that
    /// are `allowed` are asked. The `lexicon` is passed in so that a generated parser's is a constant here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn guess(
        &mut self,
        lexicon: &Lexicon<'_>,
        scanner: &mut (impl Scanner + ?Sized),
        number: u32,
        allowed: impl FnMut(u32) -> bool,
    ) -> Result<Scanned, Stopped> {
        // Otherwise the context's scanner skips the whitespace by itself, which is quicker.
        if lexicon.has_functions || self.keeps_trivia || self.input.has_pushed_texts() {
            let context = &lexicon.contexts[number as usize];
            self.skip_whitespace(scanner, context.environment)?;
            if let Some(token) = self.ask_functions(lexicon, scanner, context, allowed)? {
                return Ok(token);
            }
        }
        let next = self.input.current.next;
        Ok(self.run_scanner(next, |text, at| scanner.scan(lexicon, number, text, at)))
    }

    /// The same for a context with no scanner of its own: undecided, unless a function matches.
    pub(crate) fn guess_by_hooks(
        &mut self,
        hooks: &mut dyn Hooks,
        context: &Context<'_>,
        allowed: impl FnMut(u32) -> bool,
    ) -> Result<Scanned, Stopped> {
        self.skip_across_texts(hooks, context.environment)?;
        let token = self.ask_functions(self.lexicon, hooks, context, allowed)?;
        Ok(token.unwrap_or(Scanned::undecided(self.input.current.next)))
    }

    /// The token that the first function of `context` that is `allowed` and matches finds next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ask_functions(
        &mut self,
        lexicon: &Lexicon<'_>,
        hooks: &mut (impl Hooks + ?Sized),
        context: &Context<'_>,
        allowed: impl FnMut(u32) -> bool,
    ) -> Result<Option<Scanned>, Stopped> {
        let text = &self.input.current;
        let at = text.next - text.base;
        match text.scan(lexicon).by_function(context, at, hooks, allowed) {
            Ok(found) => Ok(found.map(|found| found.from(at).offset_by(text.base))),
            Err(answer) => Err(self.bad_answer(answer)),
        }
    }

    /// What `scan` finds in the current text from the offset `from` of the input. It is undecided
    /// where the memo must be used, and where more text could change it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_scanner(&self, from: usize, scan: impl FnOnce(&[u8], usize) -> Scanned) -> Scanned {
        let text = &self.input.current;
        let (bytes, at) = (text.content.as_bytes(), from - text.base);
        if text.memo.covers(at) {
            return Scanned::undecided(from);
        }
        let token = scan(bytes, at);
        if self.is_partial && token.end() + SCANNER_REACH >= bytes.len() {
            return Scanned::undecided(from);
        }
        token.offset_by(text.base)
    }

    /// The `guess` if it is `allowed`, and else the token among the terminals that are. If there
    /// is none, the source is left where it should have begun.
    pub(crate) fn confirm(
        &mut self,
        hooks: &mut dyn Hooks,
        context: &Context<'_>,
        guess: Scanned,
        allowed: &mut dyn FnMut(u32) -> bool,
    ) -> Result<Option<Scanned>, Stopped> {
        let text = &self.input.current;
        let (scan, base) = (text.scan(self.lexicon), text.base);
        let mut at = guess.start() - base;
        let mut longest = Match::new(guess.terminal, guess.end() - base);
        scan.memo.reached_end.set(false);
        if !guess.is_terminal() {
            // A generated scanner may have given up inside the whitespace.
            let bytes = scan.text.as_bytes();
            at = (self.lexicon).skip_patterns(context.environment, bytes, at, scan.memo);
            if self.is_cut_off(at) {
                return Err(self.stop(Stop::NeedsText));
            }
            longest = scan.guess(context, at);
        }
        let found = scan.by_pattern(context, at, longest, hooks, allowed);
        self.input.current.next = base + at;
        if self.is_cut_off(at) {
            return Err(self.stop(Stop::NeedsText));
        }
        Ok(found.map(|found| found.from(at).offset_by(base)))
    }

    /// Moves past `token`, which has been read with `height` symbols on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(&mut self, token: Scanned, height: usize) -> Result<(), Stopped> {
        self.input.current.next = token.end();
        if !token.is_empty() {
            self.last_end = token.end();
        } else if !self.empty_tokens.admit(self.last_end, height) {
            return Err(self.too_many_empty_tokens(token));
        }
        Ok(())
    }

    /// Moves past whitespace, and the ends of pushed texts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn skip_whitespace(
        &mut self,
        mut scanner: &mut (impl Scanner + ?Sized),
        environment: u32,
    ) -> Result<(), Stopped> {
        if self.is_partial || self.input.has_pushed_texts() {
            return self.skip_across_texts(&mut scanner, environment);
        }
        let Text { base, next, .. } = self.input.current;
        self.input.current.next = base + scanner.skip(self, environment, next - base)?;
        Ok(())
    }

    /// The same by the DFA's tables, for where the end of a text need not be the end of the input.
    fn skip_across_texts(
        &mut self,
        hooks: &mut dyn Hooks,
        environment: u32,
    ) -> Result<(), Stopped> {
        self.input.open_pushed();
        loop {
            let Text { base, next, .. } = self.input.current;
            self.input.current.memo.reached_end.set(false);
            let end = self.skip_by_tables(hooks, environment, next - base)?;
            if self.is_cut_off(end) {
                return Err(self.stop(Stop::NeedsText));
            }
            self.input.current.next = base + end;
            if end < self.input.current.content.len() || !self.input.is_in_pushed_text() {
                return Ok(());
            }
            self.input.close_current();
        }
    }

    /// The current text, from whose start the offsets of the three methods below count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self) -> &str {
        &self.input.current.content
    }

    /// Keeps a piece of whitespace, if that is wanted, and returns its `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_piece(&mut self, start: usize, end: usize) -> usize {
        if self.keeps_trivia {
            self.trivia.push(self.input.current.span(start, end));
        }
        end
    }

    /// The same for the `end` that a function has said when it was asked at `at`.
    #[inline(never)]
    pub fn skip_answer(&mut self, at: usize, end: usize) -> Result<usize, Stopped> {
        let scan = self.input.current.scan(self.lexicon);
        match scan.whitespace_answer(at, end) {
            Ok(end) => Ok(self.skip_piece(at, end)),
            Err(answer) => Err(self.bad_answer(answer)),
        }
    }

    /// The same for what the patterns of `environment` match at `at`, if anything. `by_code` is their generated scanner.
    #[inline(never)]
    pub fn skip_pattern(
        &mut self,
        environment: u32,
        at: usize,
        by_code: impl FnOnce(&[u8], usize) -> Match,
    ) -> Option<usize> {
        let scan = self.input.current.scan(self.lexicon);
        let piece = (!scan.memo.covers(at)).then(|| by_code(scan.text.as_bytes(), at));
        let end = match piece {
            Some(piece) if piece.outcome != Match::UNDECIDED => piece.end,
            _ => scan.piece_by_tables(environment, at),
        };
        (end > at).then(|| self.skip_piece(at, end))
    }

    fn skip_by_tables(
        &mut self,
        hooks: &mut (impl Hooks + ?Sized),
        environment: u32,
        at: usize,
    ) -> Result<usize, Stopped> {
        let text = &self.input.current;
        let keep = |start: usize, end: usize| {
            self.trivia
                .extend(self.keeps_trivia.then(|| text.span(start, end)));
        };
        let end = (text.scan(self.lexicon)).skip(environment, at, hooks, keep);
        end.map_err(|answer| self.bad_answer(answer))
    }

    /// Whether more text could change what has been scanned at `at`.
    fn is_cut_off(&self, at: usize) -> bool {
        let text = &self.input.current;
        self.is_partial && (at == text.content.len() || text.memo.reached_end.get())
    }

    /// The stop for the text that comes next, where none of the `expected` terminals matches.
    pub(crate) fn syntax_error(&self, environment: u32, expected: &[u32], is_first: bool) -> Stop {
        let ((scan, at), text) = (self.position(), &self.input.current);
        let mut rejection = scan.describe(environment, expected, at);
        if self.is_cut_off(at) {
            return Stop::NeedsText;
        }
        // Both of these may read all the rest, which is too much for each of many errors.
        rejection.is_incomplete |= is_first && scan.is_cut_short(environment, expected, at);
        let reach = if is_first {
            usize::MAX
        } else {
            LATER_ERRORS_REACH
        };
        scan.find_broken_token(environment, expected, reach, &mut rejection);

        let span = match rejection.place {
            Some((start, end)) => text.span(start, end),
            None => Span::new(self.last_end, self.last_end),
        };
        let broken_at = rejection.broken_at.map(|at| text.span(at, at));
        let error = self.input.place(rejection.into_error(), span);
        Stop::Syntax(error.broken_at(broken_at.map(|span| self.input.locate(span).excerpt)))
    }

    #[cold]
    pub(crate) fn bad_answer(&mut self, BadAnswer { message, at }: BadAnswer) -> Stopped {
        let span = self.input.current.span(at, at);
        self.stop(Stop::Fatal(self.input.error(span, message)))
    }

    #[cold]
    fn too_many_empty_tokens(&mut self, token: Scanned) -> Stopped {
        let name = self.lexicon.terminals[token.terminal as usize].name;
        let message =
            format!("the scanning function for {name} keeps matching here without advancing");
        self.stop(Stop::Fatal(self.input.error(token.span(), message)))
    }
}
