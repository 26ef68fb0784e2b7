//! A scanner that tries every terminal of the context at every length.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use regex_lite::Regex;

use super::model::{Grammar, Lexeme, SPELLINGS, Terminal, is_literal};
use super::plain::{Plain, Symbol};

pub struct Scanner<'g> {
    grammar: &'g Grammar,
    source: &'g str,
    terminals: Vec<Symbol>,
}

/// The length of the match of `pattern` at the start of `text`, unless it is empty.
fn match_pattern(pattern: &'static str, text: &str) -> Option<usize> {
    thread_local! {
        static COMPILED: RefCell<BTreeMap<&'static str, Regex>> = RefCell::default();
    }
    COMPILED.with_borrow_mut(|compiled| {
        let is_lazy = pattern.contains("*?");
        let anchored =
            || Regex::new(&format!("^(?:{pattern}){}", if is_lazy { "" } else { "$" })).unwrap();
        let regex = compiled.entry(pattern).or_insert_with(anchored);
        if is_lazy {
            return regex.find(text).map(|found| found.end());
        }
        (1..=text.len())
            .rev()
            .find(|&end| text.get(..end).is_some_and(|part| regex.is_match(part)))
    })
}

fn match_lexeme(lexeme: Lexeme, text: &str) -> Option<usize> {
    let (spelling, examples) = SPELLINGS[lexeme];
    if !is_literal(lexeme) {
        return match_pattern(spelling.trim_matches('"'), text);
    }
    let part = text.get(..examples[0].len())?;
    (part == examples[0] || spelling.ends_with('i') && part.eq_ignore_ascii_case(examples[0]))
        .then_some(part.len())
}

impl<'g> Scanner<'g> {
    pub fn new(grammar: &'g Grammar, plain: &Plain, source: &'g str) -> Self {
        Self {
            grammar,
            source,
            terminals: plain.lookaheads(),
        }
    }

    pub fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => self.grammar.name(terminal.lexeme),
            _ => "end of input".into(),
        }
    }

    /// Where the whitespace from `at` ends.
    pub fn skip(&self, environment: usize, text: &str, mut at: usize) -> usize {
        let patterns = self.grammar.whitespace[environment];
        while let Some(length) = patterns
            .iter()
            .filter_map(|each| match_pattern(each, &text[at..]))
            .max()
        {
            at += length;
        }
        at
    }

    /// The winner at the start of `text`, and its length.
    pub fn token(&self, context: &[Symbol], text: &str) -> Option<(Symbol, usize)> {
        if text.is_empty() {
            return context.contains(&Symbol::End).then_some((Symbol::End, 0));
        }
        let matches = context.iter().filter_map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => Some((terminal, self.length(terminal, text)?)),
            _ => None,
        });
        let (terminal, length) = matches
            .min_by_key(|&(terminal, length)| (Reverse(length), self.rank(terminal.lexeme)))?;
        Some((Symbol::Terminal(terminal), length))
    }

    fn rank(&self, lexeme: Lexeme) -> (u8, usize) {
        match self.grammar.tokprec.iter().position(|&each| each == lexeme) {
            Some(position) => (1, position),
            None => (
                if is_literal(lexeme) { 0 } else { 2 },
                self.source.find(SPELLINGS[lexeme].0).unwrap(),
            ),
        }
    }

    fn length(&self, terminal: Terminal, text: &str) -> Option<usize> {
        let length = match_lexeme(terminal.lexeme, text)?;
        let Some(word) = self.grammar.word else {
            return Some(length);
        };
        let runs_on = |start: usize| {
            match_lexeme(word, &text[start..]).is_some_and(|more| start + more > length)
        };
        let is_barred = self.keyword_start(terminal).is_some_and(runs_on)
            || terminal.lexeme == word && self.is_reserved(&text[..length]);
        (!is_barred).then_some(length)
    }

    /// If `terminal` is a keyword, the length of its leading punctuation.
    fn keyword_start(&self, terminal: Terminal) -> Option<usize> {
        let word = self.grammar.word.filter(|_| is_literal(terminal.lexeme))?;
        let has_words = terminal.environment == 0
            || self.terminals.contains(&Symbol::Terminal(Terminal {
                lexeme: word,
                ..terminal
            }));
        let text = SPELLINGS[terminal.lexeme].1[0];
        let rest = text.trim_start_matches(|each: char| each.is_ascii_punctuation());
        (has_words && match_lexeme(word, rest) == Some(rest.len()))
            .then_some(text.len() - rest.len())
    }

    fn is_reserved(&self, word: &str) -> bool {
        let is_word = |lexeme: Lexeme| match_lexeme(lexeme, word) == Some(word.len());
        match self.grammar.reserved.as_deref() {
            None => false,
            Some([]) => {
                let declared = self.grammar.named.iter().map(|&lexeme| {
                    Symbol::Terminal(Terminal {
                        lexeme,
                        environment: 0,
                    })
                });
                declared.chain(self.terminals.iter().copied()).any(|symbol| {
                    matches!(symbol, Symbol::Terminal(each) if self.keyword_start(each).is_some() && is_word(each.lexeme))
                })
            }
            Some(listed) => listed.iter().copied().any(is_word),
        }
    }
}
