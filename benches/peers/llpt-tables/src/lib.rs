//! LLPT with `Engine::Tables`.

use bench_common::{Peer, finish};
use llpt_runtime::Arena;
use peer_llpt::Root;

llpt_runtime::include_grammar!(mod calc);
llpt_runtime::include_grammar!(mod json);

pub const PEER: Peer = Peer {
    name: "llpt-tables",
    json: |text, census| finish(json::parse(&Arena::new(), text.as_str()).map(Root), census),
    calc: |text, census| finish(calc::parse(&Arena::new(), text.as_str()).map(Root), census),
};
