//! LLPT, with its default options.

use bench_common::{Census, Counted, Peer, Span, finish};
use llpt_runtime::{Arena, Child, Step, Tree, walk};

llpt_runtime::include_grammar!(mod calc);
llpt_runtime::include_grammar!(mod json);

pub const PEER: Peer = Peer {
    name: "llpt",
    json: |text, census| finish(json::parse(&Arena::new(), text.as_str()).map(Root), census),
    calc: |text, census| finish(calc::parse(&Arena::new(), text.as_str()).map(Root), census),
};

/// A tree that LLPT has built.
pub struct Root<T>(pub T);

impl<T: Tree> Counted for Root<T> {
    fn count(&self, census: &mut Census) {
        for step in walk(&self.0) {
            match step {
                Step::Enter(Child::Node(node), _) => {
                    let (kind, span) = (node.kind(), node.span());
                    let name = kind.variant().unwrap_or(kind.type_name());
                    census.node(name, Span::new(span.start(), span.end()));
                }
                Step::Enter(Child::Token(token), _) => census.token(token.text()),
                _ => {}
            }
        }
    }
}
