//! Embedded Rust, as tokens.

mod reading;

pub use self::reading::{Until, identifier_length, quoted_length, read, read_path};
use crate::lists::CollectVec;
use crate::source::Place;

/// The kinds of token that the generator must tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RustKind {
    Identifier,
    Lifetime,
    Literal,
    /// One character; `::` is two tokens.
    Punctuation,
    Open,
    Close,
    /// `$name`, `$name#2`, `$"pattern"` or `$$`.
    Reference,
}

/// A token, with the blanks and comments before it.
#[derive(Clone)]
pub struct RustToken {
    pub kind: RustKind,
    pub text: String,
    pub leading: String,
    pub place: Place,
}

impl RustToken {
    /// Whether this is the keyword, identifier or punctuation `text`.
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }
}

/// A piece of Rust whose brackets match.
#[derive(Clone, Default)]
pub struct RustCode {
    pub tokens: Vec<RustToken>,
    /// The blanks and comments after the last token.
    pub trailing: String,
    pub place: Place,
}

impl RustCode {
    /// A part of a longer piece.
    pub fn from_tokens(tokens: &[RustToken]) -> Self {
        let ends = tokens.first().zip(tokens.last());
        Self {
            tokens: tokens.to_vec(),
            trailing: String::new(),
            place: ends.map_or_else(Place::default, |(first, last)| first.place.to(last.place)),
        }
    }

    /// One identifier, said to stand where `origin` does.
    pub fn identifier(name: &str, origin: &RustToken) -> Self {
        let token = RustToken {
            kind: RustKind::Identifier,
            text: name.to_string(),
            ..origin.clone()
        };
        Self::from_tokens(&[token])
    }

    /// Each `#![…]` that it begins with, and the rest.
    pub fn split_inner_attributes(&self) -> (Vec<Self>, Self) {
        let (mut attributes, mut rest) = (Vec::new(), self.tokens.as_slice());
        while matches!(rest, [hash, bang, open, ..] if hash.is("#") && bang.is("!") && open.is("["))
        {
            let (attribute, after) = rest.split_at(closing_bracket(rest, 2) + 1);
            attributes.push(Self::from_tokens(attribute));
            rest = after;
        }
        let rest = Self {
            tokens: rest.to_vec(),
            trailing: self.trailing.clone(),
            place: self.place,
        };
        (attributes, rest)
    }

    /// Whether `text` is one of the tokens.
    pub fn mentions(&self, text: &str) -> bool {
        self.tokens.iter().any(|token| token.is(text))
    }

    /// Whether both have the same tokens.
    pub fn reads_as(&self, other: &Self) -> bool {
        let others = other.tokens.iter().map(|token| &token.text);
        self.tokens.iter().map(|token| &token.text).eq(others)
    }

    /// The tokens on one line, with a space wherever anything stood between two.
    pub fn one_line(&self) -> String {
        let mut text = String::new();
        for token in &self.tokens {
            if !text.is_empty() && !token.leading.is_empty() {
                text.push(' ');
            }
            text.push_str(&token.text);
        }
        text
    }
}

/// The index of the bracket that closes the one at `open`.
pub fn closing_bracket(tokens: &[RustToken], open: usize) -> usize {
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate().skip(open) {
        match token.kind {
            RustKind::Open => depth += 1,
            RustKind::Close if depth <= 1 => return index,
            RustKind::Close => depth -= 1,
            _ => {}
        }
    }
    tokens.len() - 1
}

/// The index of the first `wanted` that is in no brackets, the angle brackets of types included.
pub fn find_outside_brackets(tokens: &[RustToken], wanted: &str) -> Option<usize> {
    let mut angles = 0_usize;
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let follows =
            |text: &str| index > 0 && tokens[index - 1].is(text) && token.leading.is_empty();
        let leads_colon = tokens
            .get(index + 1)
            .is_some_and(|next| next.is(":") && next.leading.is_empty());
        let is_in_path = token.is(":") && (follows(":") || leads_colon);
        if angles == 0 && token.is(wanted) && !is_in_path {
            return Some(index);
        } else if token.kind == RustKind::Open {
            index = closing_bracket(tokens, index);
        } else if token.is("<") {
            angles += 1;
        } else if token.is(">") && !follows("-") {
            angles = angles.saturating_sub(1);
        }
        index += 1;
    }
    None
}

/// For each token, the index of the bracket that it pairs with, or else its own.
pub fn bracket_pairs(tokens: &[RustToken]) -> Vec<usize> {
    let mut pairs: Vec<usize> = (0..tokens.len()).collect_vec();
    let mut open: Vec<usize> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == RustKind::Open {
            open.push(index);
        } else if let Some(partner) = open.pop_if(|_| token.kind == RustKind::Close) {
            pairs.swap(index, partner);
        }
    }
    pairs
}

/// The text of the `///` lines among blanks and comments.
pub fn doc_lines(trivia: &str) -> Vec<String> {
    let docs = trivia
        .lines()
        .filter_map(|line| line.trim_start().strip_prefix("///"));
    let docs = docs.filter(|line| !line.starts_with('/'));
    docs.map(|line| {
        line.strip_prefix(' ')
            .unwrap_or(line)
            .trim_end()
            .to_string()
    })
    .collect_vec()
}
