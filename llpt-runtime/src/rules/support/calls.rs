//! Entering and leaving rules, tokens and lookaheads.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Arguments;

use crate::rules::expected::{Scope, Wanted};
use crate::rules::{Input, Outcome, Parser, Stop};

/// Runs the body of a rule, within the limits on depth.
#[inline]
pub fn rule<I: Input, T>(
    parser: &mut Parser<I>,
    body: impl FnOnce(&mut Parser<I>) -> Outcome<T>,
) -> Outcome<T> {
    let call = enter(parser)?;
    let mut outcome = body(parser);
    leave(parser, call, outcome.as_mut().err());
    outcome
}

/// Runs the body of a `%token` rule: no whitespace inside, and one name in expected sets.
#[inline]
pub fn token<I: Input, T>(
    parser: &mut Parser<I>,
    name: Arguments<'_>,
    body: impl FnOnce(&mut Parser<I>) -> Outcome<T>,
) -> Outcome<T> {
    let (last_end, start) = (parser.position, parser.next_position());
    parser.position = start;
    let was_in_token = core::mem::replace(&mut parser.is_in_token, true);
    let outer = parser.expectations.open();
    let outcome = rule(parser, body);
    parser.is_in_token = was_in_token;

    let has_moved = parser.position != start;
    if !has_moved {
        parser.position = last_end;
    }
    match &outcome {
        Ok(_) if has_moved => parser.expectations.discard(outer),
        Err(_) if has_moved => parser.expectations.merge(outer),
        _ => name_token(parser, outer, name),
    }
    outcome
}

/// Puts a token's name in the place of what was tried inside it.
fn name_token<I: Input>(parser: &mut Parser<I>, outer: Scope, name: Arguments<'_>) {
    if let Some(entry) = parser.expectations.farthest().first() {
        parser.is_cut_short |= parser.input.item(entry.at).is_none();
    }
    parser.expectations.discard(outer);
    parser.mismatch(|| wanted(name));
}

pub(super) fn wanted(name: Arguments<'_>) -> Wanted {
    match name.as_str() {
        Some(name) => Wanted::Name(name),
        None => Wanted::Text(name.to_string()),
    }
}

/// What a call or a lookahead restores when it ends.
#[derive(Clone, Copy, Debug)]
pub struct Saved {
    position: usize,
    scope: Scope,
    is_quiet: bool,
    is_cut_short: bool,
}

#[inline]
fn save<I>(parser: &Parser<I>) -> Saved {
    Saved {
        position: parser.position,
        scope: parser.expectations.scope(),
        is_quiet: parser.is_quiet,
        is_cut_short: parser.is_cut_short,
    }
}

#[inline]
fn enter<I: Input>(parser: &mut Parser<I>) -> Outcome<Saved> {
    // A count alone cannot protect the stack: a frame is as large as the rule's Rust makes it.
    let marker = 0_u8;
    // Miri's addresses say nothing about a stack.
    let here = if cfg!(miri) {
        0
    } else {
        (&raw const marker).addr()
    };
    if parser.depth == 0 {
        parser.stack_base = here;
    }
    if parser.depth >= parser.max_depth || parser.stack_base.abs_diff(here) > parser.max_stack {
        return Err(too_deep(parser));
    }
    parser.depth += 1;
    Ok(save(parser))
}

#[cold]
fn too_deep<I: Input>(parser: &mut Parser<I>) -> Stop {
    let limit = if parser.depth >= parser.max_depth {
        format!("{} calls of rules", parser.max_depth)
    } else {
        format!("{} bytes of stack", parser.max_stack)
    };
    let message = format!("nested too deeply: the limit is {limit}");
    fault_at_next(parser, message, false)
}

#[inline]
fn leave<I: Input>(parser: &mut Parser<I>, call: Saved, stop: Option<&mut Stop>) {
    parser.depth -= 1;
    // `?` or `return` may have left the rule from inside a lookahead.
    parser.is_quiet = call.is_quiet;
    if parser.expectations.scope() != call.scope {
        parser.expectations.merge(call.scope);
    }
    if let Some(Stop(Some(fault))) = stop
        && fault.place.is_none()
    {
        let end = core::mem::replace(&mut parser.position, call.position);
        let start = parser.next_position();
        parser.position = end;
        fault.place = Some(start..end.max(start));
    }
}

/// An error at the next item. If there is none, more input could mend it when `wants_input`.
pub(super) fn fault_at_next<I: Input>(
    parser: &mut Parser<I>,
    message: String,
    wants_input: bool,
) -> Stop {
    let at = parser.next_position();
    let end = parser.input.found_end(at);
    let place = end.map_or(parser.range_from(at), |end| at..end);
    Stop::fault(Some(place), message.into(), wants_input && end.is_none())
}

/// The error of `%else "message"`.
#[cold]
pub fn reject<I: Input>(parser: &mut Parser<I>, message: Arguments<'_>) -> Stop {
    fault_at_next(parser, message.to_string(), true)
}

/// What a rule returns when it does not match.
pub const MISMATCH: Stop = Stop::MISMATCH;

/// Marks the place where a predicate or a negation failed.
#[inline]
pub fn refuse<I: Input>(parser: &mut Parser<I>) {
    parser.mismatch(|| Wanted::Nothing);
}

/// Backs up, for `%try`.
#[inline]
pub fn rewind<I>(parser: &mut Parser<I>, position: usize) {
    parser.position = position;
}

/// Begins `&part`, or `!part` if `is_negated`.
#[inline]
pub fn begin_lookahead<I>(parser: &mut Parser<I>, is_negated: bool) -> Saved {
    let saved = save(parser);
    parser.expectations.open();
    parser.is_quiet |= is_negated;
    saved
}

/// Ends a lookahead. What its part expected counts only if the part failed.
#[inline]
pub fn end_lookahead<I>(parser: &mut Parser<I>, saved: Saved, has_matched: bool) {
    parser.position = saved.position;
    parser.is_quiet = saved.is_quiet;
    if has_matched || parser.expectations.farthest().is_empty() {
        parser.is_cut_short = saved.is_cut_short;
        parser.expectations.discard(saved.scope);
    } else {
        parser.expectations.merge(saved.scope);
    }
}
