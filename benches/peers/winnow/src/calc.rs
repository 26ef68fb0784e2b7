//! Every token takes the whitespace and comments that follow it.

use bench_common::Span;
use bench_common::calc::{Block, Expr, Operator, Program, Statement};
use winnow::Parser;
use winnow::ascii::digit1;
use winnow::combinator::{
    Infix, delimited, dispatch, expression, fail, not, opt, peek, preceded, repeat, separated,
    terminated,
};
use winnow::error::EmptyError;
use winnow::stream::Stream;
use winnow::token::{any, one_of, take_till, take_while};

use crate::{Input, Parsed, offset, since, whitespace};

/// An expression, and its span with any parentheses around it.
type Operand<'a> = (&'a Expr<'a>, Span);

pub fn program<'a>(input: &mut Input<'a>) -> Parsed<&'a Program<'a>> {
    gap(input)?;
    let start = offset(input);
    let statements = statements(input)?;
    let end = statements.last().ok_or(EmptyError)?.span().end;
    Ok(input
        .state
        .builder
        .node(Program(statements, Span::new(start, end as usize))))
}

#[inline]
fn gap(input: &mut Input<'_>) -> Parsed<()> {
    whitespace(input)?;
    repeat(0.., ("//", take_till(0.., b'\n'), whitespace)).parse_next(input)
}

/// Gives the offset of its end.
fn sign<'a>(mut byte: u8) -> impl Parser<Input<'a>, usize, EmptyError> {
    move |input: &mut Input<'a>| {
        byte.parse_next(input)?;
        let end = offset(input);
        gap(input).map(|()| end)
    }
}

fn word<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let start = offset(input);
    one_of(|byte: u8| byte.is_ascii_alphabetic() || byte == b'_').parse_next(input)?;
    take_while(0.., |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_').parse_next(input)?;
    let word = since(input, start);
    gap(input).map(|()| word)
}

fn name<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    word.verify(|word: &str| {
        !matches!(
            word,
            "else" | "for" | "func" | "if" | "print" | "return" | "to" | "while"
        )
    })
    .parse_next(input)
}

fn keyword<'a>(wanted: &'static str) -> impl Parser<Input<'a>, &'a str, EmptyError> {
    word.verify(move |word: &str| word == wanted)
}

fn statements<'a>(input: &mut Input<'a>) -> Parsed<&'a [&'a Statement<'a>]> {
    let mark = input.state.builder.statements.mark();
    let () = repeat(0.., statement).parse_next(input)?;
    let builder = &mut input.state.builder;
    Ok(builder.statements.take(mark, builder.arena))
}

fn block<'a>(input: &mut Input<'a>) -> Parsed<&'a Block<'a>> {
    let start = offset(input);
    let (statements, end) = preceded(sign(b'{'), (statements, sign(b'}'))).parse_next(input)?;
    Ok(input
        .state
        .builder
        .node(Block(statements, Span::new(start, end))))
}

fn statement<'a>(input: &mut Input<'a>) -> Parsed<()> {
    let (start, checkpoint) = (offset(input), input.checkpoint());
    let through = |block: &Block<'_>| Span::new(start, block.1.end as usize);
    let ended = |input: &mut Input<'a>| {
        (expr, sign(b';'))
            .map(|(value, end)| (value, Span::new(start, end)))
            .parse_next(input)
    };
    let mut condition = delimited(sign(b'('), expr, sign(b')'));
    let node = match opt(word).parse_next(input)? {
        Some("print") => ended(input).map(|(value, span)| Statement::Print(value, span))?,
        Some("return") => ended(input).map(|(value, span)| Statement::Return(value, span))?,
        Some("if") => {
            let (test, then) = (condition.parse_next(input)?, block(input)?);
            let otherwise = opt(preceded(keyword("else"), block)).parse_next(input)?;
            Statement::If(test, then, otherwise, through(otherwise.unwrap_or(then)))
        }
        Some("while") => {
            let (test, body) = (condition.parse_next(input)?, block(input)?);
            Statement::While(test, body, through(body))
        }
        Some("for") => {
            let (name, _, first, _, last, body) =
                (name, sign(b'='), expr, keyword("to"), expr, block).parse_next(input)?;
            Statement::For(name, first, last, body, through(body))
        }
        Some("func") => {
            let (name, parameters, body) = (name, parameters, block).parse_next(input)?;
            Statement::Func(name, parameters, body, through(body))
        }
        Some("else" | "to") => return Err(EmptyError),
        Some(name) if opt((b'=', not(b'='), gap)).parse_next(input)?.is_some() => {
            ended(input).map(|(value, span)| Statement::Assign(name, value, span))?
        }
        _ => {
            input.reset(&checkpoint);
            ended(input).map(|(value, span)| Statement::Evaluate(value, span))?
        }
    };
    let builder = &mut input.state.builder;
    builder.statements.push(builder.node(node));
    Ok(())
}

fn parameters<'a>(input: &mut Input<'a>) -> Parsed<&'a [&'a str]> {
    let parameter =
        |input: &mut Input<'a>| name(input).map(|name| input.state.builder.parameters.push(name));
    let () = delimited(
        sign(b'('),
        separated(0.., parameter, sign(b',')),
        sign(b')'),
    )
    .parse_next(input)?;
    let builder = &mut input.state.builder;
    Ok(builder.parameters.take(0, builder.arena))
}

fn expr<'a>(input: &mut Input<'a>) -> Parsed<&'a Expr<'a>> {
    macro_rules! infix {
        ($side:ident $power:literal $operator:ident) => {
            Infix::$side(
                $power,
                |input: &mut Input<'a>, left: Operand<'a>, right: Operand<'a>| {
                    let span = Span {
                        end: right.1.end,
                        ..left.1
                    };
                    Ok((
                        input.state.builder.node(Expr::Binary(
                            Operator::$operator,
                            left.0,
                            right.0,
                            span,
                        )),
                        span,
                    ))
                },
            )
        };
    }
    let operator = dispatch! {any;
        b'|' => preceded(b'|', infix!(Left 2 Or)),
        b'&' => preceded(b'&', infix!(Left 4 And)),
        b'=' => preceded(b'=', infix!(Left 6 Equal)),
        b'!' => preceded(b'=', infix!(Left 6 Unequal)),
        b'<' => opt(b'=').map(|long| if long.is_some() { infix!(Left 8 AtMost) } else { infix!(Left 8 Less) }),
        b'>' => opt(b'=').map(|long| if long.is_some() { infix!(Left 8 AtLeast) } else { infix!(Left 8 Greater) }),
        b'+' => infix!(Left 10 Add),
        b'-' => infix!(Left 10 Subtract),
        b'*' => infix!(Left 12 Multiply),
        b'/' => infix!(Left 12 Divide),
        b'%' => infix!(Left 12 Remainder),
        b'^' => infix!(Right 14 Power),
        _ => fail,
    };
    expression(operand)
        .infix(terminated(operator, gap))
        .map(|(node, _)| node)
        .parse_next(input)
}

fn operand<'a>(input: &mut Input<'a>) -> Parsed<Operand<'a>> {
    let start = offset(input);
    let (node, span) = match peek(any).parse_next(input)? {
        b'(' => {
            let (inner, end) = preceded(sign(b'('), (expr, sign(b')'))).parse_next(input)?;
            return Ok((inner, Span::new(start, end)));
        }
        b'0'..=b'9' => {
            (digit1, opt((b'.', digit1))).parse_next(input)?;
            let (token, span) = (since(input, start), Span::new(start, offset(input)));
            gap(input)?;
            (Expr::Number(token, span), span)
        }
        first @ (b'-' | b'!') => {
            let (inner, last) = preceded(sign(first), operand).parse_next(input)?;
            let (variant, span) = (
                if first == b'-' {
                    Expr::Negate
                } else {
                    Expr::Not
                },
                Span::new(start, last.end as usize),
            );
            (variant(inner, span), span)
        }
        _ => match (name, opt(arguments)).parse_next(input)? {
            (name, Some((arguments, end))) => {
                let span = Span::new(start, end);
                (Expr::Call(name, arguments, span), span)
            }
            (name, None) => {
                let span = Span::new(start, start + name.len());
                (Expr::Variable(name, span), span)
            }
        },
    };
    Ok((input.state.builder.node(node), span))
}

/// Also gives the offset of their end.
fn arguments<'a>(input: &mut Input<'a>) -> Parsed<(&'a [&'a Expr<'a>], usize)> {
    let mark = input.state.builder.arguments.mark();
    let argument =
        |input: &mut Input<'a>| expr(input).map(|value| input.state.builder.arguments.push(value));
    let ((), end) = preceded(
        sign(b'('),
        (separated(0.., argument, sign(b',')), sign(b')')),
    )
    .parse_next(input)?;
    let builder = &mut input.state.builder;
    Ok((builder.arguments.take(mark, builder.arena), end))
}
