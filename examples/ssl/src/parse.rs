//! The streams of `parser.ssl`.

use std::ops::Range;

use llpt_runtime::ssl::Error;

use crate::parser::{self, ErrorSignal, Input, Output, Streams};
use crate::{Problem, Token, scanner};

pub fn parse(
    input: &[Token<scanner::Output>],
    problems: &mut Vec<Problem>,
) -> Result<Vec<Token<Output>>, Error> {
    let mut pass = Parser {
        input,
        last: 0..0,
        postfix: Vec::new(),
        problems,
    };
    parser::run(&mut pass)?;
    Ok(pass.postfix)
}

struct Parser<'p> {
    input: &'p [Token<scanner::Output>],
    /// The place of the last token read. An output token takes it, and so an operand keeps its text.
    last: Range<usize>,
    postfix: Vec<Token<Output>>,
    problems: &'p mut Vec<Problem>,
}

impl Parser<'_> {
    fn next_offset(&self) -> usize {
        let next = self.input.first();
        next.map_or(self.last.end, |token| token.place.start)
    }
}

impl Streams for Parser<'_> {
    fn peek(&mut self) -> Option<Input> {
        let name = self.input.first()?.kind.name();
        Some(Input::from_name(name).expect("the parser knows all of the scanner's tokens"))
    }

    fn accept(&mut self) {
        self.last = self.input[0].place.clone();
        self.input = &self.input[1..];
    }

    fn emit(&mut self, kind: Output) {
        let place = self.last.clone();
        self.postfix.push(Token { kind, place });
    }

    fn error(&mut self, signal: ErrorSignal) {
        let message = match signal {
            ErrorSignal::EChainedComparison => "comparisons do not chain",
            _ => "this token is out of place",
        };
        let offset = self.next_offset();
        self.problems.push(Problem { offset, message });
    }

    fn insert(&mut self, _token: Input) {
        self.last = self.next_offset()..self.next_offset();
    }
}
