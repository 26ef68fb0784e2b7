//! The ways that LLPT parses where its states cannot be code.

use bench_common::{Peer, finish};
use llpt_runtime::{Arena, Options};
use peer_llpt::Root;

llpt_runtime::include_grammar!(mod calc);
llpt_runtime::include_grammar!(mod json);
llpt_runtime::include_grammar!(mod hooked_calc);
llpt_runtime::include_grammar!(mod hooked_json);

/// As for a large grammar.
pub const TABLES: Peer = Peer {
    name: "llpt-tables",
    json: |text, census| finish(json::parse(&Arena::new(), text.as_str()).map(Root), census),
    calc: |text, census| finish(calc::parse(&Arena::new(), text.as_str()).map(Root), census),
};

/// With the dearest kind of hook: one for whitespace, which is asked before every token.
pub const HOOKED: Peer = Peer {
    name: "llpt-hooked",
    json: |text, census| {
        finish(
            hooked_json::parse(&Arena::new(), text.as_str()).map(Root),
            census,
        )
    },
    calc: |text, census| {
        finish(
            hooked_calc::parse(&Arena::new(), text.as_str()).map(Root),
            census,
        )
    },
};

/// As for recovery, statements, `%anywhere` and pushed text.
pub const STEPWISE: Peer = Peer {
    name: "llpt-stepwise",
    json: |text, census| {
        let arena = Arena::new();
        let parsed = json::detailed::parse(&arena, text.as_str(), Options::new());
        finish(parsed.into_result().map(Root), census)
    },
    calc: |text, census| {
        let arena = Arena::new();
        let parsed = calc::detailed::parse(&arena, text.as_str(), Options::new());
        finish(parsed.into_result().map(Root), census)
    },
};

/// `#…#`, which no input has.
fn comment(text: &str, at: usize) -> Option<usize> {
    let length = text[at..].strip_prefix('#')?.find('#')?;
    Some(at + length + 2)
}
