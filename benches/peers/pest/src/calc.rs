use std::sync::LazyLock;

use bench_common::Span;
use bench_common::calc::{Block, Expr, Operator, Program, Statement};
use bumpalo::Bump;
use pest::Parser;
use pest::error::Error;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use crate::{next, span};

#[derive(pest_derive::Parser)]
#[grammar = "calc.pest"]
struct Calc;

static PRATT: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule: Rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(left(Rule::equal) | left(Rule::unequal))
        .op(left(Rule::less) | left(Rule::at_most) | left(Rule::greater) | left(Rule::at_least))
        .op(left(Rule::add) | left(Rule::subtract))
        .op(left(Rule::multiply) | left(Rule::divide) | left(Rule::remainder))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(Op::prefix(Rule::negate) | Op::prefix(Rule::not))
        .op(Op::postfix(Rule::arguments))
});

pub fn parse<'a>(arena: &'a Bump, text: &'a str) -> Result<&'a Program<'a>, Error<Rule>> {
    let program = next(&mut Calc::parse(Rule::text, text)?);
    let start = span(&program).start;
    let statements = statements(arena, program);
    let end = statements.last().map_or(start, |last| last.span().end);
    Ok(arena.alloc(Program(statements, Span { start, end })))
}

fn statements<'a>(arena: &'a Bump, pair: Pair<'a, Rule>) -> &'a [&'a Statement<'a>] {
    arena.alloc_slice_fill_iter(pair.into_inner().map(|each| statement(arena, each)))
}

fn block<'a>(arena: &'a Bump, pair: Pair<'a, Rule>) -> &'a Block<'a> {
    let span = span(&pair);
    arena.alloc(Block(statements(arena, pair), span))
}

fn statement<'a>(arena: &'a Bump, pair: Pair<'a, Rule>) -> &'a Statement<'a> {
    let (rule, span, mut parts) = (pair.as_rule(), span(&pair), pair.into_inner());
    let mut part = || next(&mut parts);
    arena.alloc(match rule {
        Rule::assign => Statement::Assign(part().as_str(), expr(arena, part()), span),
        Rule::evaluate => Statement::Evaluate(expr(arena, part()), span),
        Rule::print => Statement::Print(expr(arena, part()), span),
        Rule::give => Statement::Return(expr(arena, part()), span),
        Rule::branch => {
            let (condition, then) = (expr(arena, part()), block(arena, part()));
            let otherwise = parts.next().map(|pair| block(arena, pair));
            // The pair also covers the whitespace before an `else` that is not there.
            let end = otherwise.unwrap_or(then).1.end;
            Statement::If(condition, then, otherwise, Span { end, ..span })
        }
        Rule::repeat => Statement::While(expr(arena, part()), block(arena, part()), span),
        Rule::count => Statement::For(
            part().as_str(),
            expr(arena, part()),
            expr(arena, part()),
            block(arena, part()),
            span,
        ),
        Rule::func => {
            let name = part().as_str();
            let parameters =
                arena.alloc_slice_fill_iter(part().into_inner().map(|each| each.as_str()));
            Statement::Func(name, parameters, block(arena, part()), span)
        }
        rule => unreachable!("{rule:?} is no statement"),
    })
}

/// A name is no node until it is known not to be called.
enum Operand<'a> {
    Name(&'a str),
    Node(&'a Expr<'a>),
}

fn expr<'a>(arena: &'a Bump, pair: Pair<'a, Rule>) -> &'a Expr<'a> {
    let made = |node: Expr<'a>, span: Span| (Operand::Node(arena.alloc(node)), span);
    let node = |(operand, span): (Operand<'a>, Span)| match operand {
        Operand::Name(name) => arena.alloc(Expr::Variable(name, span)),
        Operand::Node(node) => node,
    };
    let join = |first: Span, last: Span| Span {
        end: last.end,
        ..first
    };
    let whole = PRATT
        .map_primary(|pair| {
            let span = span(&pair);
            match pair.as_rule() {
                Rule::name => (Operand::Name(pair.as_str()), span),
                Rule::number => made(Expr::Number(pair.as_str(), span), span),
                _ => (
                    Operand::Node(expr(arena, next(&mut pair.into_inner()))),
                    span,
                ),
            }
        })
        .map_prefix(|sign, operand| {
            let span = join(span(&sign), operand.1);
            let variant = if sign.as_rule() == Rule::negate {
                Expr::Negate
            } else {
                Expr::Not
            };
            made(variant(node(operand), span), span)
        })
        .map_postfix(|(callee, first), list| {
            let Operand::Name(name) = callee else {
                unreachable!("only a name has arguments")
            };
            let span = join(first, span(&list));
            let arguments =
                arena.alloc_slice_fill_iter(list.into_inner().map(|each| expr(arena, each)));
            made(Expr::Call(name, arguments, span), span)
        })
        .map_infix(|left, sign, right| {
            let span = join(left.1, right.1);
            made(
                Expr::Binary(operator(sign.as_rule()), node(left), node(right), span),
                span,
            )
        })
        .parse(pair.into_inner());
    node(whole)
}

fn operator(rule: Rule) -> Operator {
    match rule {
        Rule::or => Operator::Or,
        Rule::and => Operator::And,
        Rule::equal => Operator::Equal,
        Rule::unequal => Operator::Unequal,
        Rule::less => Operator::Less,
        Rule::at_most => Operator::AtMost,
        Rule::greater => Operator::Greater,
        Rule::at_least => Operator::AtLeast,
        Rule::add => Operator::Add,
        Rule::subtract => Operator::Subtract,
        Rule::multiply => Operator::Multiply,
        Rule::divide => Operator::Divide,
        Rule::remainder => Operator::Remainder,
        Rule::power => Operator::Power,
        rule => unreachable!("{rule:?} is no operator"),
    }
}
