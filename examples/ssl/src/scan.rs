//! The streams and the mechanism of `scanner.ssl`.

use llpt_runtime::ssl::Error;

use crate::scanner::{self, ErrorSignal, Input, Output, Streams, Text, Word};
use crate::{Problem, Token};

pub fn scan(text: &str, problems: &mut Vec<Problem>) -> Result<Vec<Token<Output>>, Error> {
    let mut pass = Scanner {
        text,
        start: 0,
        offset: 0,
        tokens: Vec::new(),
        problems,
    };
    scanner::run(&mut pass)?;
    Ok(pass.tokens)
}

struct Scanner<'p> {
    text: &'p str,
    start: usize,
    offset: usize,
    tokens: Vec<Token<Output>>,
    problems: &'p mut Vec<Problem>,
}

impl Scanner<'_> {
    fn next_character(&self) -> Option<char> {
        self.text[self.offset..].chars().next()
    }
}

impl Streams for Scanner<'_> {
    fn peek(&mut self) -> Option<Input> {
        Some(match self.next_character()? {
            'a'..='z' | 'A'..='Z' | '_' => Input::Letter,
            '0'..='9' => Input::Digit,
            other if other.is_whitespace() => Input::Blank,
            sign => Input::from_name(&format!("'{sign}'")).unwrap_or(Input::OtherChar),
        })
    }

    fn accept(&mut self) {
        self.offset += self.next_character().map_or(0, char::len_utf8);
    }

    fn emit(&mut self, kind: Output) {
        let place = self.start..self.offset;
        self.tokens.push(Token { kind, place });
    }

    fn error(&mut self, signal: ErrorSignal) {
        let message = match signal {
            ErrorSignal::ELetterInNumber => "a number cannot hold a letter",
            _ => "this character has no meaning",
        };
        let offset = self.start;
        self.problems.push(Problem { offset, message });
    }
}

impl Text for Scanner<'_> {
    fn text_start(&mut self) {
        self.start = self.offset;
    }

    fn text_choose_word(&mut self) -> Word {
        match &self.text[self.start..self.offset] {
            "true" => Word::W_TRUE,
            "false" => Word::W_FALSE,
            "and" => Word::W_AND,
            "or" => Word::W_OR,
            "not" => Word::W_NOT,
            _ => Word::W_NAME,
        }
    }
}
