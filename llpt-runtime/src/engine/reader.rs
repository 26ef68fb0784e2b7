//! Reads one text a token at a time, asking hooks, for a parser that says which terminals it allows.

use super::builder::Builder;
use super::dfa::{Match, Memo, Scanned};
use super::empty_tokens::EmptyTokens;
use super::lexicon::{Lexicon, Matcher};
use super::scan::{BadAnswer, Scan};
use super::stack::Entry;
use crate::{ParseError, Span};

pub struct Reader<'r> {
    text: &'r str,
    memo: Memo,
    /// The offset after the last token that was read, even an empty one.
    pub next: usize,
    empty_tokens: EmptyTokens,
}

impl<'r> Reader<'r> {
    pub fn new(text: &'r str, at: usize) -> Self {
        Self {
            text,
            memo: Memo::default(),
            next: at,
            empty_tokens: EmptyTokens::default(),
        }
    }

    /// Moves past the next token of the context of that number. `stack` is not empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(
        &mut self,
        lexicon: &Lexicon<'_>,
        number: u32,
        builder: &mut (impl Builder + ?Sized),
        stack: &[Entry],
        mut allowed: impl FnMut(u32) -> bool,
    ) -> Result<Scanned, ParseError> {
        let (text, memo) = (self.text, &self.memo);
        let context = &lexicon.contexts[number as usize];
        let scan = Scan {
            lexicon,
            text,
            memo,
        };
        let refuse = |BadAnswer(message, at): BadAnswer| {
            ParseError::with_message(text, Span::new(at, at), message)
        };
        let asks_first = !lexicon.environments[context.environment as usize]
            .functions
            .is_empty()
            || context.terminals.first().is_some_and(|&first| {
                matches!(
                    lexicon.terminals[first as usize].matcher,
                    Matcher::Function(_)
                )
            });
        let (mut start, mut found): (usize, Option<Match>) = (self.next, None);
        if asks_first {
            start = scan
                .skip(context.environment, start, builder, true, |_, _| {})
                .map_err(refuse)?;
            found = scan
                .by_function(context, start, builder, &mut allowed)
                .map_err(refuse)?;
        }
        if found.is_none() {
            let token = if memo.covers(start) {
                lexicon.scan(number, text.as_bytes(), start, memo)
            } else {
                builder.scan(lexicon, number, text.as_bytes(), start)
            };
            start = scan.start_of(token, context);
            let guess = Match::new(token.terminal, token.end);
            found = scan.by_pattern(context, start, guess, builder, &mut allowed);
        }
        let Some(found) = found else {
            let mistake = scan.mistake(context, start, &mut allowed);
            return Err(mistake.in_text(text, stack[stack.len() - 1].span.end()));
        };
        let token = found.from(start);
        self.empty_tokens
            .count(lexicon, token, stack.len())
            .map_err(|message| ParseError::with_message(text, token.span(), message))?;
        self.next = token.end;
        Ok(token)
    }
}
