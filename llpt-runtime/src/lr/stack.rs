//! The symbols on a parser's stack.

use crate::Span;

/// A symbol on the stack. A terminal has no other value than this.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The symbol's text. An empty one stands at the end of the token before it.
    pub span: Span,
    /// The state that the symbol led to.
    pub state: u32,
    /// For a nonterminal, the depth of its tree under `%max_depth`. For a terminal, its number if
    /// recovery has inserted it, and else 0.
    pub detail: u32,
}

impl Entry {
    /// A symbol with no depth, or one that was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(span: Span, state: u32) -> Self {
        Self {
            span,
            state,
            detail: 0,
        }
    }

    /// The span from this symbol, which is not empty, up to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn up_to(self, end: usize) -> Span {
        Span::from_offsets(self.span.start() as u32, end as u32)
    }
}

/// The span from the first token of `symbols` to the last; `otherwise` is where an empty one stands.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_of(symbols: &[Entry], otherwise: usize) -> Span {
    let end = symbols.last().map_or(otherwise, |last| last.span.end());
    let first = symbols.iter().find(|symbol| !symbol.span.is_empty());
    let start = first.map_or(end, |first| first.span.start());
    Span::from_offsets(start as u32, end as u32)
}
