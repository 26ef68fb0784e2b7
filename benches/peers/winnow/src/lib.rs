//! winnow, as its page on performance advises: bytes, `dispatch!`, `simd` and small results.

mod calc;
mod json;

use std::fmt;

use bench_common::{Builder, Peer, finish};
use bumpalo::Bump;
use winnow::error::EmptyError;
use winnow::{Parser, Stateful};

pub const PEER: Peer = Peer {
    name: "winnow",
    json: |text, census| finish(parse(json::text, &Bump::new(), text.as_str()), census),
    calc: |text, census| finish(parse(calc::program, &Bump::new(), text.as_str()), census),
};

type Input<'a> = Stateful<&'a [u8], State<'a>>;
type Parsed<T> = Result<T, EmptyError>;

struct State<'a> {
    text: &'a str,
    builder: Builder<'a>,
}

impl fmt::Debug for State<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("State").finish_non_exhaustive()
    }
}

/// The error is the offset of the fault.
fn parse<'a, T>(
    mut start: fn(&mut Input<'a>) -> Parsed<T>,
    arena: &'a Bump,
    text: &'a str,
) -> Result<T, usize> {
    let state = State {
        text,
        builder: Builder::new(arena),
    };
    start
        .parse(Input {
            input: text.as_bytes(),
            state,
        })
        .map_err(|error| error.offset())
}

#[inline(always)]
fn offset(input: &Input<'_>) -> usize {
    input.state.text.len() - input.input.len()
}

/// The text from `start` to here.
#[inline(always)]
fn since<'a>(input: &Input<'a>, start: usize) -> &'a str {
    &input.state.text[start..offset(input)]
}

#[inline(always)]
fn whitespace(input: &mut Input<'_>) -> Parsed<()> {
    winnow::token::take_while(0.., |byte: u8| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
        .void()
        .parse_next(input)
}
