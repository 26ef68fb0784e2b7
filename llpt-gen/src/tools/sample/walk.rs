//! One try at a sentence: a random walk of the parser that backs out of dead ends.

use std::ops::Range;

use llpt_runtime::__private::{Memo, Tables};

use super::random::Random;
use super::spelling::Speller;
use super::stack::{Stack, Stacks};
use crate::ids::TerminalId;
use crate::pipeline::Analysis;
use crate::scanner::Context;

/// How many texts of a terminal are tried in one place.
const SPELLINGS: usize = 24;
/// How many tokens before a new one are scanned again, in case it has made one of them longer.
const RESCANNED: usize = 3;
/// A bound on how often a sentence that ends at less than half of its size is taken back, for each
/// two doublings of that size.
const EARLY_ENDS: usize = 8;

struct Token {
    terminal: TerminalId,
    /// Where the whitespace before it begins.
    gap: usize,
    text: Range<usize>,
    before: Stack,
    after: Stack,
}

pub struct Walk<'w, 'a> {
    analysis: &'a Analysis,
    tables: &'w Tables<'w>,
    stacks: &'w mut Stacks<'a>,
    speller: &'w Speller<'a>,
    random: &'w mut Random,
    text: String,
    tokens: Vec<Token>,
}

impl<'w, 'a> Walk<'w, 'a> {
    pub fn new(
        analysis: &'a Analysis,
        tables: &'w Tables<'w>,
        stacks: &'w mut Stacks<'a>,
        speller: &'w Speller<'a>,
        random: &'w mut Random,
    ) -> Self {
        Self {
            analysis,
            tables,
            stacks,
            speller,
            random,
            text: String::new(),
            tokens: Vec::new(),
        }
    }

    /// A sentence of at most `limit` tokens, and of nearly as many if it can.
    pub fn run(mut self, root: Stack, limit: usize) -> Option<String> {
        // It may be 0, so that a language with long sentences still shows its short ones.
        let mut early_ends = self.random.below(EARLY_ENDS) * limit.max(1).ilog2() as usize / 2;
        let (mut furthest, mut dead_ends): (usize, usize) = (0, 0);
        for _ in 0..8 * limit + 100 {
            let stack = self.tokens.last().map_or(root, |token| token.after);
            self.stacks.forget_after(stack);
            let is_early = early_ends > 0 && 2 * self.tokens.len() < limit;
            if self.add_token(stack, limit - self.tokens.len(), is_early) {
                if self.tokens.len() > furthest {
                    (furthest, dead_ends) = (self.tokens.len(), 0);
                }
                continue;
            }
            if self.stacks.allows(self.tables, stack, TerminalId::END) {
                if !is_early {
                    return Some(self.text);
                }
                early_ends -= 1;
            } else if dead_ends > 50 {
                break;
            }
            // The longer it makes no headway, the further back the cause may be.
            dead_ends += 1;
            let undone = 1 + self.random.below(dead_ends);
            self.tokens
                .truncate(self.tokens.len().saturating_sub(undone));
            self.text
                .truncate(self.tokens.last().map_or(0, |token| token.text.end));
        }
        None
    }

    /// Adds any token after which the sentence can still be finished within `room` tokens.
    fn add_token(&mut self, stack: Stack, room: usize, is_early: bool) -> bool {
        let owed = self.stacks.tokens_to_finish(stack);
        let mut untried: Vec<TerminalId> = self
            .context(stack)
            .map_or(Vec::new(), |context| context.terminals.clone());
        untried.retain(|&terminal| terminal != TerminalId::END && !self.is_guarded(terminal));
        // Most terminals open something, so those that close get more likely as more is open.
        let wants_to_close = self.random.below(owed + 12) < owed;
        let mut put_off: Vec<(TerminalId, Stack)> = Vec::new();
        while let Some(terminal) = self.random.take(&mut untried) {
            let Some(after) = self.stacks.shift(self.tables, stack, terminal) else {
                continue;
            };
            let owed_after = self.stacks.tokens_to_finish(after);
            if owed_after >= room {
                continue;
            }
            if wants_to_close && owed_after >= owed || is_early && self.is_last(after) {
                put_off.push((terminal, after));
            } else if self.write(terminal, stack, after) {
                return true;
            }
        }
        put_off.sort_by_key(|&(_, after)| self.is_last(after));
        put_off
            .into_iter()
            .any(|(terminal, after)| self.write(terminal, stack, after))
    }

    /// Writes `terminal`, if a text can be found that scans as it and spoils no earlier token.
    fn write(&mut self, terminal: TerminalId, before: Stack, after: Stack) -> bool {
        let environment = self.analysis.grammar.vocabulary.terminals[terminal].environment;
        let gap = self.text.len();
        for failures in 0..SPELLINGS {
            let Some(spelling) = self.speller.token(terminal, failures, self.random) else {
                continue;
            };
            if !self.tokens.is_empty() {
                self.text += &self.speller.gap(environment, failures, self.random);
            }
            let text = self.text.len()..self.text.len() + spelling.len();
            self.text += &spelling;
            self.tokens.push(Token {
                terminal,
                gap,
                text,
                before,
                after,
            });
            let mut latest = (0..self.tokens.len()).rev().take(1 + RESCANNED);
            if latest.all(|index| self.scans_back(index)) {
                return true;
            }
            self.tokens.pop();
            self.text.truncate(gap);
        }
        false
    }

    fn scans_back(&mut self, index: usize) -> bool {
        let (token, bytes) = (&self.tokens[index], self.text.as_bytes());
        let Some(context) = self.context(token.before) else {
            return false;
        };
        let (lexicon, memo) = (&self.tables.lexicon, Memo::default());
        let start = lexicon.skip_patterns(context.environment.0, bytes, token.gap, &memo);
        let end_of = |terminal: TerminalId| lexicon.match_terminal(terminal.0, bytes, start, &memo);
        let end = Some(token.text.end);
        if start != token.text.start || end_of(token.terminal) != end {
            return false;
        }
        let mut wins_ties = true;
        !context.terminals.iter().any(|&rival| {
            wins_ties &= rival != token.terminal;
            let rival_end = end_of(rival);
            (rival_end > end || wins_ties && rival_end == end)
                && lexicon.terminals[rival.index()].guard.is_none()
                && (!self.tables.lexicon.exact_contexts
                    || self.stacks.allows(self.tables, token.before, rival))
        })
    }

    /// The interpreter takes every guard as false.
    fn is_guarded(&self, terminal: TerminalId) -> bool {
        self.tables.lexicon.terminals[terminal.index()]
            .guard
            .is_some()
    }

    /// Whether only the end of the input can come next.
    fn is_last(&self, stack: Stack) -> bool {
        self.context(stack)
            .is_some_and(|next| next.terminals == [TerminalId::END])
    }

    fn context(&self, stack: Stack) -> Option<&'a Context> {
        let scanner = &self.analysis.scanner;
        scanner.state_contexts[self.stacks.state(stack)].map(|context| &scanner.contexts[context])
    }
}
