//! Shows that two parsers built the same tree.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::Span;

/// Counts a tree that is walked in the order of the text, parents first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Census {
    pub nodes: usize,
    pub tokens: usize,
    /// Of every node's kind and span and every token's place, in order.
    digest: u64,
    text_address: usize,
}

impl Census {
    pub fn new(text: &str) -> Self {
        Self {
            nodes: 0,
            tokens: 0,
            digest: 0,
            text_address: text.as_ptr().addr(),
        }
    }

    /// `kind` is the name of the variant, or of the struct, in the `.llpt` grammar.
    pub fn node(&mut self, kind: &str, span: Span) {
        self.nodes += 1;
        self.mix((kind, span.start, span.end));
    }

    /// `token` is a slice of the text.
    pub fn token(&mut self, token: &str) {
        self.token_at(token.as_ptr().addr(), token.len());
    }

    pub fn token_at(&mut self, address: usize, length: usize) {
        self.tokens += 1;
        self.mix((address.wrapping_sub(self.text_address), length));
    }

    fn mix(&mut self, part: impl Hash) {
        let mut hasher = DefaultHasher::new();
        (self.digest, part).hash(&mut hasher);
        self.digest = hasher.finish();
    }
}
