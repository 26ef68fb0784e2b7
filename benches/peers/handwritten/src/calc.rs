//! The calculator, by precedence climbing. The parser looks at bytes, and makes no tokens.

use bench_common::calc::{Block, Expr, Operator, Program, Statement};
use bench_common::{Scratch, Span};
use bumpalo::Bump;

use crate::MAX_DEPTH;
use crate::bytes::{byte, digits, name_characters, rest_of_line, whitespace};

/// The error is the offset of the fault.
pub fn parse<'a>(arena: &'a Bump, text: &'a str) -> Result<&'a Program<'a>, usize> {
    let mut parser = Parser {
        arena,
        text,
        at: 0,
        next: 0,
        last_end: 0,
        depth: 0,
        statements: Scratch::default(),
        arguments: Scratch::default(),
        parameters: Scratch::default(),
    };
    parser.program().ok_or(parser.at)
}

struct Parser<'a> {
    arena: &'a Bump,
    text: &'a str,
    /// Where the next token starts.
    at: usize,
    /// The byte there.
    next: u8,
    /// Where the token before it ends.
    last_end: usize,
    depth: u32,
    statements: Scratch<&'a Statement<'a>>,
    arguments: Scratch<&'a Expr<'a>>,
    parameters: Scratch<&'a str>,
}

#[inline(always)]
fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "if" | "to" | "for" | "else" | "func" | "print" | "while" | "return"
    )
}

#[inline(always)]
fn starts_word(first: u8) -> bool {
    first.is_ascii_alphabetic() || first == b'_'
}

impl<'a> Parser<'a> {
    /// Takes the token that ends at `end`, and skips what follows it.
    #[inline(always)]
    fn advance(&mut self, end: usize) {
        let bytes = self.text.as_bytes();
        self.last_end = end;
        let (mut at, mut next) = whitespace(bytes, end);
        while next == b'/' && byte(bytes, at + 1) == b'/' {
            (at, next) = whitespace(bytes, rest_of_line(bytes, at + 2));
        }
        (self.at, self.next) = (at, next);
    }

    #[inline(always)]
    fn eat(&mut self, wanted: u8) -> bool {
        let found = self.next == wanted;
        if found {
            self.advance(self.at + 1);
        }
        found
    }

    #[inline(always)]
    fn expect(&mut self, wanted: u8) -> Option<()> {
        self.eat(wanted).then_some(())
    }

    #[inline(always)]
    fn eat_keyword(&mut self, keyword: &str) -> bool {
        let (bytes, end) = (self.text.as_bytes(), self.at + keyword.len());
        let found = bytes.get(self.at..end) == Some(keyword.as_bytes())
            && name_characters(bytes, end) == end;
        if found {
            self.advance(end);
        }
        found
    }

    /// Takes the word that is known to be next.
    #[inline(always)]
    fn word(&mut self) -> &'a str {
        let end = name_characters(self.text.as_bytes(), self.at + 1);
        let word = &self.text[self.at..end];
        self.advance(end);
        word
    }

    fn name(&mut self) -> Option<&'a str> {
        starts_word(self.next)
            .then(|| self.word())
            .filter(|word| !is_keyword(word))
    }

    #[inline(always)]
    fn span(&self, start: usize) -> Span {
        Span::new(start, self.last_end)
    }

    #[inline(always)]
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    fn program(&mut self) -> Option<&'a Program<'a>> {
        self.advance(0);
        let start = self.at;
        loop {
            let statement = self.statement()?;
            self.statements.push(statement);
            if self.at == self.text.len() {
                let statements = self.statements.take(0, self.arena);
                return Some(self.arena.alloc(Program(statements, self.span(start))));
            }
        }
    }

    fn block(&mut self) -> Option<&'a Block<'a>> {
        let (start, mark) = (self.at, self.statements.mark());
        self.expect(b'{')?;
        while !self.eat(b'}') {
            let statement = self.nested(Self::statement)?;
            self.statements.push(statement);
        }
        let statements = self.statements.take(mark, self.arena);
        Some(self.arena.alloc(Block(statements, self.span(start))))
    }

    fn statement(&mut self) -> Option<&'a Statement<'a>> {
        let (start, arena) = (self.at, self.arena);
        if !starts_word(self.next) {
            return Some(arena.alloc(Statement::Evaluate(
                self.expr_before(b';')?,
                self.span(start),
            )));
        }
        Some(match self.word() {
            "print" => arena.alloc(Statement::Print(self.expr_before(b';')?, self.span(start))),
            "return" => arena.alloc(Statement::Return(self.expr_before(b';')?, self.span(start))),
            "if" => {
                self.expect(b'(')?;
                let (condition, then) = (self.expr_before(b')')?, self.block()?);
                let otherwise = if self.eat_keyword("else") {
                    Some(self.block()?)
                } else {
                    None
                };
                arena.alloc(Statement::If(condition, then, otherwise, self.span(start)))
            }
            "while" => {
                self.expect(b'(')?;
                let (condition, body) = (self.expr_before(b')')?, self.block()?);
                arena.alloc(Statement::While(condition, body, self.span(start)))
            }
            "for" => {
                let name = self.name()?;
                self.expect(b'=')?;
                let first = self.expr(0)?;
                self.eat_keyword("to").then_some(())?;
                let (last, body) = (self.expr(0)?, self.block()?);
                arena.alloc(Statement::For(name, first, last, body, self.span(start)))
            }
            "func" => {
                let name = self.name()?;
                let parameters = self.list(Self::name, |parser| &mut parser.parameters)?;
                arena.alloc(Statement::Func(
                    name,
                    parameters,
                    self.block()?,
                    self.span(start),
                ))
            }
            "else" | "to" => return None,
            name if self.next == b'=' && byte(self.text.as_bytes(), self.at + 1) != b'=' => {
                self.advance(self.at + 1);
                arena.alloc(Statement::Assign(
                    name,
                    self.expr_before(b';')?,
                    self.span(start),
                ))
            }
            name => {
                let left = self.after_name(name, start)?;
                let value = self.operators(left, start, 0)?;
                self.expect(b';')?;
                arena.alloc(Statement::Evaluate(value, self.span(start)))
            }
        })
    }

    /// Items between parentheses, with commas between them.
    #[inline(always)]
    fn list<T: Copy>(
        &mut self,
        item: impl Fn(&mut Self) -> Option<T>,
        scratch: impl Fn(&mut Self) -> &mut Scratch<T>,
    ) -> Option<&'a [T]> {
        let (mark, arena) = (scratch(self).mark(), self.arena);
        self.expect(b'(')?;
        let mut more = self.next != b')';
        while more {
            let parsed = item(self)?;
            scratch(self).push(parsed);
            more = self.eat(b',');
        }
        self.expect(b')')?;
        Some(scratch(self).take(mark, arena))
    }

    #[inline(always)]
    fn expr_before(&mut self, closer: u8) -> Option<&'a Expr<'a>> {
        let value = self.expr(0)?;
        self.expect(closer)?;
        Some(value)
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn expr(&mut self, floor: u8) -> Option<&'a Expr<'a>> {
        self.nested(
            #[inline(always)]
            |parser| {
                let start = parser.at;
                let left = parser.operand()?;
                parser.operators(left, start, floor)
            },
        )
    }

    #[inline(always)]
    fn operators(
        &mut self,
        mut left: &'a Expr<'a>,
        start: usize,
        floor: u8,
    ) -> Option<&'a Expr<'a>> {
        loop {
            let first = OPERATORS[usize::from(self.next)];
            if first.level <= floor {
                return Some(left);
            }
            let is_long =
                byte(self.text.as_bytes(), self.at + 1) == first.second && first.long.is_some();
            let operator = if is_long { first.long } else { first.short }?;
            self.advance(self.at + 1 + usize::from(is_long));
            let right = self.expr(first.level.min(POWER - 1))?;
            left = self
                .arena
                .alloc(Expr::Binary(operator, left, right, self.span(start)));
        }
    }

    #[inline(always)]
    fn operand(&mut self) -> Option<&'a Expr<'a>> {
        let (start, bytes) = (self.at, self.text.as_bytes());
        if starts_word(self.next) {
            let name = self.word();
            return if is_keyword(name) {
                None
            } else {
                self.after_name(name, start)
            };
        }
        Some(match self.next {
            b'0'..=b'9' => {
                let mut end = digits(bytes, start + 1);
                if byte(bytes, end) == b'.' && byte(bytes, end + 1).is_ascii_digit() {
                    end = digits(bytes, end + 2);
                }
                self.advance(end);
                self.arena
                    .alloc(Expr::Number(&self.text[start..end], Span::new(start, end)))
            }
            b'(' => {
                self.advance(start + 1);
                self.expr_before(b')')?
            }
            sign @ (b'-' | b'!') => {
                self.advance(start + 1);
                let node = if sign == b'-' {
                    Expr::Negate
                } else {
                    Expr::Not
                };
                self.arena.alloc(node(self.expr(POWER)?, self.span(start)))
            }
            _ => return None,
        })
    }

    #[inline(always)]
    fn after_name(&mut self, name: &'a str, start: usize) -> Option<&'a Expr<'a>> {
        if self.next != b'(' {
            return Some(self.arena.alloc(Expr::Variable(name, self.span(start))));
        }
        let arguments = self.list(|parser| parser.expr(0), |parser| &mut parser.arguments)?;
        Some(
            self.arena
                .alloc(Expr::Call(name, arguments, self.span(start))),
        )
    }
}

/// The level of `^`: the highest, and the only one that groups to the right.
const POWER: u8 = 7;

/// The operators that start with one byte. Level 0 is for a byte that starts none.
#[derive(Clone, Copy)]
struct Operators {
    level: u8,
    short: Option<Operator>,
    second: u8,
    long: Option<Operator>,
}

static OPERATORS: [Operators; 256] = {
    use Operator::*;
    const fn row(
        level: u8,
        short: Option<Operator>,
        second: u8,
        long: Option<Operator>,
    ) -> Operators {
        Operators {
            level,
            short,
            second,
            long,
        }
    }
    let mut table = [row(0, None, 0, None); 256];
    table[b'|' as usize] = row(1, None, b'|', Some(Or));
    table[b'&' as usize] = row(2, None, b'&', Some(And));
    table[b'=' as usize] = row(3, None, b'=', Some(Equal));
    table[b'!' as usize] = row(3, None, b'=', Some(Unequal));
    table[b'<' as usize] = row(4, Some(Less), b'=', Some(AtMost));
    table[b'>' as usize] = row(4, Some(Greater), b'=', Some(AtLeast));
    table[b'+' as usize] = row(5, Some(Add), 0, None);
    table[b'-' as usize] = row(5, Some(Subtract), 0, None);
    table[b'*' as usize] = row(6, Some(Multiply), 0, None);
    table[b'/' as usize] = row(6, Some(Divide), 0, None);
    table[b'%' as usize] = row(6, Some(Remainder), 0, None);
    table[b'^' as usize] = row(POWER, Some(Power), 0, None);
    table
};
