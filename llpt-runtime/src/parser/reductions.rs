//! What a builder calls while it makes a reduction.

use alloc::vec::Vec;

use crate::arena::alloc_short_str;
use crate::lr::Entry;
use crate::scanner::Terminal;
use crate::source::Input;
use crate::token::{inserted_token, token_or_else};
use crate::tree::typed::Nodes;
use crate::{Arena, Span, Token};

/// The token that was read at `span`. `text` is the input if that lives as long as the tree, and
/// else empty. Any text that may not last is copied into the arena.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_token<'a>(arena: &'a Arena, text: &'a str, input: &Input<'_>, span: Span) -> Token<'a> {
    token_or_else(text, span, || lasting_text(arena, text, input, span))
}

/// It is marked as cold for the sake of the plain parse, but a reader of statements calls it for every token.
#[cold]
#[inline(never)]
fn lasting_text<'a>(arena: &'a Arena, text: &'a str, input: &Input<'_>, span: Span) -> &'a str {
    let current = &input.current;
    let start = span.start().wrapping_sub(current.base);
    let copy = text
        .is_empty()
        .then(|| alloc_short_str(arena, &current.content, start, span.len()));
    copy.flatten()
        .unwrap_or_else(|| any_lasting_text(arena, text, input, span))
}

#[inline(never)]
fn any_lasting_text<'a>(arena: &'a Arena, text: &'a str, input: &Input<'_>, span: Span) -> &'a str {
    (text.get(span.range())).unwrap_or_else(|| arena.alloc_str(input.text(span)))
}

/// The token of a terminal's entry. `samples` has a text for each terminal, in case recovery has inserted it.
#[inline]
pub fn leaf<'a>(
    arena: &'a Arena,
    text: &'a str,
    input: &Input<'_>,
    samples: &[&str],
    entry: &Entry,
) -> Token<'a> {
    match entry.detail {
        Terminal::END => read_token(arena, text, input, entry.span),
        terminal => sample_token(arena, samples[terminal as usize], entry.span),
    }
}

#[cold]
fn sample_token<'a>(arena: &'a Arena, sample: &str, span: Span) -> Token<'a> {
    inserted_token(arena.alloc_str(sample), span.start())
}

/// The span of the symbols that are being reduced.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reduced_span(input: &Input<'_>) -> Span {
    input.reduction.span
}

/// Whether to run an action whose text begins with the symbol at `first`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn runs_action(input: &Input<'_>, first: usize) -> bool {
    first >= input.reduction.first_intact || input.reduction.runs_on_repairs
}

/// Whether to evaluate the condition of a `%resume`. Until it is, it counts as false.
pub fn runs_condition(input: &mut Input<'_>) -> bool {
    set_condition(input, false);
    runs_action(input, 0) && !input.reduction.skips_condition
}

/// Records what the condition of a `%resume` has said.
pub fn set_condition(input: &mut Input<'_>, holds: bool) {
    input.reduction.condition = Some(holds);
}

/// Keeps the nodes of a construct, with the number of its coroutine.
pub fn set_aside<Any>(asides: &mut Vec<(u32, Any)>, coroutine: u32, value: impl Nodes<Any>) {
    let mut nodes: Vec<Any> = Vec::new();
    value.push_nodes(&mut nodes);
    asides.extend(nodes.into_iter().map(|node| (coroutine, node)));
}
