//! What generated code calls.

use alloc::vec::Vec;

use super::Input;
pub use super::completion::Outline;
pub use super::detailed::{parse_detailed, parse_stepwise, with_values};
pub use super::statements::Statements;
use crate::engine::{Entry, Terminal};
use crate::token::{inserted_token, token, token_at};
use crate::tree::typed::Nodes;
use crate::{Arena, Span, Token};

/// The token of a terminal's entry. `text` is the input, if that lives as long as the tree, and
/// `samples` has a text for each terminal, in case recovery has inserted it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn leaf<'a>(
    arena: &'a Arena,
    text: &'a str,
    input: &Option<&mut Input<'_>>,
    samples: &[&str],
    entry: Entry,
) -> Token<'a> {
    match input {
        None => token(text, entry.span),
        Some(input) => stepwise_leaf(arena, text, input, samples, entry),
    }
}

fn stepwise_leaf<'a>(
    arena: &'a Arena,
    text: &'a str,
    input: &Input<'_>,
    samples: &[&str],
    entry: Entry,
) -> Token<'a> {
    match entry.detail {
        Terminal::END => read_token(arena, text, input, entry.span),
        terminal => inserted_token(
            arena.alloc_str(samples[terminal as usize]),
            entry.span.start(),
        ),
    }
}

/// Text that may not last is copied into the arena.
pub(super) fn read_token<'a>(
    arena: &'a Arena,
    text: &'a str,
    input: &Input<'_>,
    span: Span,
) -> Token<'a> {
    token_at(
        text.get(span.range())
            .unwrap_or_else(|| arena.alloc_str(input.text(span))),
        span.start(),
    )
}

/// Whether to run an action whose text begins with the symbol at `first`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn runs_action(input: &Option<&mut Input<'_>>, first: usize) -> bool {
    input.as_ref().is_none_or(|input| {
        input
            .reduction
            .repaired
            .is_none_or(|repaired| repaired < first)
    })
}

/// Whether to evaluate the condition of a `%resume`. Until it is, it counts as false.
pub fn runs_condition(input: &mut Option<&mut Input<'_>>) -> bool {
    set_condition(input, false);
    runs_action(input, 0)
        && input
            .as_ref()
            .is_some_and(|input| input.reduction.wants_condition)
}

/// Records what the condition of a `%resume` has said.
pub fn set_condition(input: &mut Option<&mut Input<'_>>, holds: bool) {
    if let Some(input) = input {
        input.reduction.condition = Some(holds);
    }
}

/// What an action calls `$input`.
pub fn pushable<'r, 'i>(input: &'r mut Option<&mut Input<'i>>) -> &'r mut Input<'i> {
    input
        .as_deref_mut()
        .expect("a grammar that pushes text is parsed step by step")
}

/// Keeps the nodes of a construct, with the number of its coroutine.
pub fn set_aside<Any>(asides: &mut Vec<(u32, Any)>, coroutine: u32, value: impl Nodes<Any>) {
    let mut nodes: Vec<Any> = Vec::new();
    value.push_nodes(&mut nodes);
    asides.extend(nodes.into_iter().map(|node| (coroutine, node)));
}
