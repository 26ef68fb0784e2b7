//! lalrpop, as it comes and at its fastest. Both build the tree in an arena.

mod tokens;

use std::sync::LazyLock;

use bench_common::{Builder, Peer, finish};
use bumpalo::Bump;
use lalrpop_util::lalrpop_mod;

lalrpop_mod!(
    #[allow(clippy::all)]
    calc_logos
);
lalrpop_mod!(
    #[allow(clippy::all)]
    calc_own
);
lalrpop_mod!(
    #[allow(clippy::all)]
    json_logos
);
lalrpop_mod!(
    #[allow(clippy::all)]
    json_own
);

// Making a parser compiles its patterns, so it is done once in a process.
static JSON: LazyLock<json_own::TextParser> = LazyLock::new(json_own::TextParser::new);
static CALC: LazyLock<calc_own::TextParser> = LazyLock::new(calc_own::TextParser::new);

pub const WITH_OWN_LEXER: Peer = Peer {
    name: "lalrpop",
    json: |text, census| {
        finish(
            JSON.parse(&mut Builder::new(&Bump::new()), text.as_str()),
            census,
        )
    },
    calc: |text, census| {
        finish(
            CALC.parse(&mut Builder::new(&Bump::new()), text.as_str()),
            census,
        )
    },
};

/// With `#[recursive_ascent]` too.
pub const WITH_LOGOS: Peer = Peer {
    name: "lalrpop+logos",
    json: |text, census| {
        let (arena, tokens) = (Bump::new(), tokens::spanned(text.as_str()));
        finish(
            json_logos::TextParser::new().parse(&mut Builder::new(&arena), tokens),
            census,
        )
    },
    calc: |text, census| {
        let (arena, tokens) = (Bump::new(), tokens::spanned(text.as_str()));
        finish(
            calc_logos::TextParser::new().parse(&mut Builder::new(&arena), tokens),
            census,
        )
    },
};
