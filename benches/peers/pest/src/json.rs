use bench_common::json::{Member, Value};
use bumpalo::Bump;
use pest::Parser;
use pest::error::Error;
use pest::iterators::Pair;

use crate::{next, span};

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

pub fn parse<'a>(arena: &'a Bump, text: &'a str) -> Result<&'a Value<'a>, Error<Rule>> {
    Ok(value(arena, next(&mut Json::parse(Rule::text, text)?)))
}

fn value<'a>(arena: &'a Bump, pair: Pair<'a, Rule>) -> &'a Value<'a> {
    let span = span(&pair);
    arena.alloc(match pair.as_rule() {
        Rule::object => Value::Object(
            arena.alloc_slice_fill_iter(pair.into_inner().map(|each| member(arena, each))),
            span,
        ),
        Rule::array => Value::Array(
            arena.alloc_slice_fill_iter(pair.into_inner().map(|each| value(arena, each))),
            span,
        ),
        Rule::string => Value::String(pair.as_str(), span),
        Rule::number => Value::Number(pair.as_str(), span),
        Rule::yes => Value::True(span),
        Rule::no => Value::False(span),
        Rule::null => Value::Null(span),
        rule => unreachable!("{rule:?} is no value"),
    })
}

fn member<'a>(arena: &'a Bump, pair: Pair<'a, Rule>) -> &'a Member<'a> {
    let (span, mut parts) = (span(&pair), pair.into_inner());
    let key = next(&mut parts).as_str();
    arena.alloc(Member {
        key,
        value: value(arena, next(&mut parts)),
        span,
    })
}
