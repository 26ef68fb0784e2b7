use bench_common::Span;
use bench_common::json::{Member, Value};
use winnow::Parser;
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{delimited, dispatch, empty, fail, opt, peek, separated};
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

use crate::{Input, Parsed, offset, since, whitespace};

pub fn text<'a>(input: &mut Input<'a>) -> Parsed<&'a Value<'a>> {
    delimited(whitespace, value, whitespace).parse_next(input)
}

fn value<'a>(input: &mut Input<'a>) -> Parsed<&'a Value<'a>> {
    let start = offset(input);
    let span = |input: &Input<'a>| Span::new(start, offset(input));
    let node = match peek(any).parse_next(input)? {
        b'"' => Value::String(string(input)?, span(input)),
        b'-' | b'0'..=b'9' => Value::Number(number(input)?, span(input)),
        b'{' => Value::Object(members(input)?, span(input)),
        b'[' => Value::Array(items(input)?, span(input)),
        b't' => "true".parse_next(input).map(|_| Value::True(span(input)))?,
        b'f' => "false"
            .parse_next(input)
            .map(|_| Value::False(span(input)))?,
        _ => "null".parse_next(input).map(|_| Value::Null(span(input)))?,
    };
    Ok(input.state.builder.node(node))
}

fn items<'a>(input: &mut Input<'a>) -> Parsed<&'a [&'a Value<'a>]> {
    let mark = input.state.builder.items.mark();
    let item = |input: &mut Input<'a>| {
        let item = value(input)?;
        input.state.builder.items.push(item);
        whitespace(input)
    };
    let () = delimited(
        (b'[', whitespace),
        separated(0.., item, (b',', whitespace)),
        b']',
    )
    .parse_next(input)?;
    let builder = &mut input.state.builder;
    Ok(builder.items.take(mark, builder.arena))
}

fn members<'a>(input: &mut Input<'a>) -> Parsed<&'a [&'a Member<'a>]> {
    let mark = input.state.builder.members.mark();
    let () = delimited(
        (b'{', whitespace),
        separated(0.., member, (b',', whitespace)),
        b'}',
    )
    .parse_next(input)?;
    let builder = &mut input.state.builder;
    Ok(builder.members.take(mark, builder.arena))
}

fn member(input: &mut Input<'_>) -> Parsed<()> {
    let start = offset(input);
    let key = string(input)?;
    (whitespace, b':', whitespace).parse_next(input)?;
    let value = value(input)?;
    let span = Span::new(start, offset(input));
    let builder = &mut input.state.builder;
    builder
        .members
        .push(builder.node(Member { key, value, span }));
    whitespace(input)
}

fn string<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let start = offset(input);
    b'"'.parse_next(input)?;
    loop {
        take_while(0.., |byte: u8| {
            byte >= 0x20 && byte != b'"' && byte != b'\\'
        })
        .parse_next(input)?;
        if one_of([b'"', b'\\']).parse_next(input)? == b'"' {
            return Ok(since(input, start));
        }
        dispatch! {any;
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
            b'u' => take_while(4, AsChar::is_hex_digit).void(),
            _ => fail,
        }
        .parse_next(input)?;
    }
}

fn number<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let start = offset(input);
    opt(b'-').parse_next(input)?;
    dispatch! {any;
        b'0' => empty,
        b'1'..=b'9' => digit0.void(),
        _ => fail,
    }
    .parse_next(input)?;
    opt((b'.', digit1)).parse_next(input)?;
    opt((one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1)).parse_next(input)?;
    Ok(since(input, start))
}
