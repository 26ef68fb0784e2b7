//! The traits of the runtime's public types. A private field could take one away unnoticed, and
//! break users' code.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use llpt_runtime::indentation::Layout;
use llpt_runtime::{
    Abandon, Arena, Child, Cycle, Feed, Flow, Input, Items, Kind, Options, Parents, ParseError,
    Parsed, Scopes, Span, Step, Token, Tree, Walk, rules, ssl,
};
use llpt_tests_llpt_modules::shapes;

/// Compiles only if each type has the traits.
macro_rules! require {
    ($traits:tt: $($type:ty),+) => {
        $(require!(@one $traits $type);)+
    };
    (@one [$($traits:tt)+] $type:ty) => {
        const _: fn() = || {
            fn has<T: $($traits)+>() {}
            has::<$type>();
        };
    };
}

require!([Error + Send + Sync + 'static]: ParseError, Abandon, Cycle, ssl::Error);
require!([Copy + Eq + Hash + Debug + Send + Sync]: Span, Token, Kind, ssl::ErrorKind);
require!([Copy + Eq + Debug + Send + Sync]: Flow, ssl::Summary);
require!([Clone + Default + Debug + Send + Sync]: Options, ssl::Options, Layout, Scopes<String, u8>);
require!([Copy + Debug]: Options, Child, Items, Step);
require!([Display]: Token, Kind);
require!([Debug]: Arena, Feed, Input, Walk, Parsed<u8, u8>, Parents<shapes::visit::AnyNode>);
require!([Debug + Send + Sync]: rules::Parser<rules::Text>, rules::Bytes, rules::Tokens<u8>, rules::Stop);

#[test]
fn items_show_the_parts_that_are_left() {
    let list: &[Option<Token>] = &[None, None, None];
    let Child::List(mut items) = list.as_child() else {
        panic!("a slice is a list");
    };
    items.next();
    assert_eq!(format!("{items:?}"), "[None, None]");
}
