//! pest. Its pairs are untyped, so a second pass makes the tree of them, as its book does.

mod calc;
mod json;

use bench_common::{Peer, Span, finish};
use bumpalo::Bump;
use pest::RuleType;
use pest::iterators::{Pair, Pairs};

pub const PEER: Peer = Peer {
    name: "pest",
    json: |text, census| finish(json::parse(&Bump::new(), text.as_str()), census),
    calc: |text, census| finish(calc::parse(&Bump::new(), text.as_str()), census),
};

fn span<R: RuleType>(pair: &Pair<'_, R>) -> Span {
    let span = pair.as_span();
    Span::new(span.start(), span.end())
}

fn next<'t, R: RuleType>(pairs: &mut Pairs<'t, R>) -> Pair<'t, R> {
    pairs.next().expect("the grammar has a child here")
}
