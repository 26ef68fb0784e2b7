//! The tree of `json.llpt`, for the parsers that are not given one.

use crate::{Census, Counted, Span};

pub enum Value<'a> {
    Object(&'a [&'a Member<'a>], Span),
    Array(&'a [&'a Value<'a>], Span),
    String(&'a str, Span),
    Number(&'a str, Span),
    True(Span),
    False(Span),
    Null(Span),
}

pub struct Member<'a> {
    pub key: &'a str,
    pub value: &'a Value<'a>,
    pub span: Span,
}

impl Counted for Value<'_> {
    fn count(&self, census: &mut Census) {
        match *self {
            Self::Object(members, span) => {
                census.node("Object", span);
                members.count(census);
            }
            Self::Array(items, span) => {
                census.node("Array", span);
                items.count(census);
            }
            Self::String(token, span) => {
                census.node("String", span);
                census.token(token);
            }
            Self::Number(token, span) => {
                census.node("Number", span);
                census.token(token);
            }
            Self::True(span) => census.node("True", span),
            Self::False(span) => census.node("False", span),
            Self::Null(span) => census.node("Null", span),
        }
    }
}

impl Counted for Member<'_> {
    fn count(&self, census: &mut Census) {
        census.node("Member", self.span);
        census.token(self.key);
        self.value.count(census);
    }
}
