//! Matching one terminal.

use alloc::format;
use core::fmt::{Arguments, Debug};

use super::calls::wanted;
use crate::rules::expected::Wanted;
use crate::rules::report::quote_bytes;
use crate::rules::{Input, Parser};

/// Takes a literal of the grammar.
#[inline]
pub fn literal<I: Input>(parser: &mut Parser<I>, literal: &'static [u8]) -> Option<I::Slice> {
    take_literal(parser, literal, || Wanted::Literal(literal))
}

/// Takes the value of `%literal(…)`.
pub fn computed_literal<I: Input>(parser: &mut Parser<I>, literal: &[u8]) -> Option<I::Slice> {
    if literal.is_empty() {
        return Some(parser.slice_from(parser.position));
    }
    take_literal(parser, literal, || Wanted::Text(quote_bytes(literal)))
}

#[inline]
fn take_literal<I: Input>(
    parser: &mut Parser<I>,
    literal: &[u8],
    wanted: impl FnOnce() -> Wanted,
) -> Option<I::Slice> {
    let at = parser.next_position();
    if let Some(end) = parser.input.literal(at, literal) {
        parser.position = end;
        return Some(parser.slice_from(at));
    }
    if !parser.is_quiet
        && literal.len() > 1
        && let Some((_, end)) = parser.input.item(at)
        && let Some(rest) = parser
            .input
            .source()
            .get(parser.input.span(at..end).start()..)
    {
        parser.is_cut_short |= rest.len() < literal.len() && literal.starts_with(rest);
    }
    parser.mismatch(wanted);
    None
}

/// Takes the item that equals the value of `%item(…)`.
pub fn equal_item<I: Input, V: Debug>(parser: &mut Parser<I>, value: &V) -> Option<I::Item>
where
    I::Item: PartialEq<V>,
{
    let next = parser.peek().filter(|(item, _)| item == value);
    if next.is_none() {
        parser.mismatch(|| Wanted::Text(format!("{value:?}")));
    }
    next.map(|next| take(parser, next))
}

/// Takes the item that `Parser::peek` gave.
#[inline]
pub fn take<I: Input>(parser: &mut Parser<I>, (item, end): (I::Item, usize)) -> I::Item {
    parser.position = end;
    item
}

/// What alternatives that begin with literals dispatch on.
#[inline]
pub fn first_byte<I: Input>(parser: &mut Parser<I>) -> Option<u8> {
    let at = parser.next_position();
    parser.input.first_byte(at)
}

/// Adds the literals that a dispatch passed over to the expected set.
#[inline]
pub fn expect_literals<I: Input>(parser: &mut Parser<I>, literals: &[&'static [u8]]) {
    for literal in literals {
        parser.mismatch(|| Wanted::Literal(literal));
    }
}

/// Adds a pattern's name to the expected set.
#[inline]
pub fn expect<I: Input>(parser: &mut Parser<I>, name: Arguments<'_>) {
    parser.mismatch(|| wanted(name));
}

/// What `%literal(…)` takes, directly or through `Deref`.
pub trait Literal {
    /// Its bytes. A value that holds none writes them to `buffer`.
    fn literal_bytes<'a>(&'a self, buffer: &'a mut [u8; 4]) -> &'a [u8];
}

impl Literal for str {
    fn literal_bytes<'a>(&'a self, _: &'a mut [u8; 4]) -> &'a [u8] {
        self.as_bytes()
    }
}

impl Literal for [u8] {
    fn literal_bytes<'a>(&'a self, _: &'a mut [u8; 4]) -> &'a [u8] {
        self
    }
}

impl Literal for char {
    fn literal_bytes<'a>(&'a self, buffer: &'a mut [u8; 4]) -> &'a [u8] {
        self.encode_utf8(buffer).as_bytes()
    }
}

impl Literal for u8 {
    fn literal_bytes<'a>(&'a self, _: &'a mut [u8; 4]) -> &'a [u8] {
        core::slice::from_ref(self)
    }
}
