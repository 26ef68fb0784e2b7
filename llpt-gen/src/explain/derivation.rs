//! A derivation of a whole sentence, made from the moves of a search.

use std::ops::Range;

use super::Subject;
use crate::bnf::{Role, Symbol};
use crate::ids::{ProductionId, TerminalId};
use crate::lists::CollectVec;
use crate::lr::Item;

/// How many tokens an example may have.
pub const MAX_TOKENS: usize = 200;

/// How a tree grows.
#[derive(Clone, Copy)]
pub enum Move {
    /// It becomes the symbol after the dot of this item.
    Climb(Item),
    /// The next unread symbol gets these children.
    Expand(ProductionId),
    /// The next unread symbol stays as it is.
    Read,
}

/// A step of a walk through the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Open(ProductionId),
    Close,
    /// A symbol that has its shortest text.
    Leaf(Symbol),
    /// The point of the conflict.
    Dot,
}

pub struct Derivation {
    pub events: Vec<Event>,
    /// The events of the least rule that holds all that matters to the conflict.
    pub focus: Range<usize>,
    /// The sentence, with the end of the input.
    pub tokens: Vec<TerminalId>,
    /// How many tokens come before the conflict.
    pub dot: usize,
}

impl Derivation {
    /// Starts at `item`. The `inner` moves make the focus, and the `outer` ones climb to a start
    /// rule. None if the sentence is too long to show.
    pub fn new(subject: &Subject<'_>, item: Item, inner: &[Move], outer: &[Move]) -> Option<Self> {
        let bnf = subject.bnf;
        // What is before the next unread symbol, and the rest backwards.
        let mut events: Vec<Event> = vec![Event::Dot];
        let mut rest: Vec<Event> = Vec::new();
        let mut focus: Range<usize> = 0..0;
        let mut is_focus_a_rule = false;
        let moves = std::iter::once(Move::Climb(item)).chain(inner.iter().chain(outer).copied());
        for (index, step) in moves.enumerate() {
            let (production, unread) = match step {
                Move::Climb(item) => {
                    events.extend(rest.drain(..).rev());
                    let production = &bnf.productions[item.production];
                    let (before, after) = production.right.split_at(item.dot as usize);
                    let mut opening: Vec<Event> = vec![Event::Open(item.production)];
                    for &symbol in before {
                        opening.push(Event::Leaf(symbol));
                    }
                    opening.append(&mut events);
                    events = opening;
                    if index <= inner.len() || !is_focus_a_rule {
                        is_focus_a_rule =
                            matches!(bnf.nonterminals[production.left].role, Role::Rule(_));
                        focus = 0..0;
                    } else {
                        let end = if focus.is_empty() {
                            events.len()
                        } else {
                            focus.end + 1 + before.len()
                        };
                        focus = focus.start + 1 + before.len()..end;
                    }
                    (None, &after[usize::from(index > 0)..])
                }
                Move::Expand(_) | Move::Read => {
                    while rest.last() == Some(&Event::Close) {
                        events.extend(rest.pop());
                    }
                    let leaf = rest.pop();
                    let Move::Expand(production) = step else {
                        events.extend(leaf);
                        continue;
                    };
                    (
                        Some(production),
                        bnf.productions[production].right.as_slice(),
                    )
                }
            };
            events.extend(production.map(Event::Open));
            rest.push(Event::Close);
            rest.extend(unread.iter().rev().map(|&symbol| Event::Leaf(symbol)));
        }
        events.extend(rest.into_iter().rev());
        if focus.is_empty() {
            focus = 0..events.len();
        }
        let symbols = leaves(&events);
        let before_dot = events.split(|&event| event == Event::Dot).next()?;
        (bnf.shortest.length(&symbols) <= MAX_TOKENS).then(|| Self {
            tokens: bnf.shortest.tokens(bnf, &symbols),
            dot: bnf.shortest.length(&leaves(before_dot)),
            focus,
            events: events.clone(),
        })
    }
}

pub fn leaves(events: &[Event]) -> Vec<Symbol> {
    let symbol = |event: &Event| match *event {
        Event::Leaf(symbol) => Some(symbol),
        _ => None,
    };
    events.iter().filter_map(symbol).collect_vec()
}
