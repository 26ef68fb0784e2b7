//! Attribute fields.

use std::rc::Rc;

use llpt_runtime::Arena;
use llpt_tests_llpt_modules::actions;
use llpt_tests_llpt_modules::attributes::{self, Item};

#[test]
fn they_are_set_when_the_node_is_built() {
    let arena = Arena::new();
    let list = attributes::parse(&arena, "ab 7").unwrap();
    assert_eq!((list.count, list.twice), (2, 4));
    assert_eq!((list.items[0].weight(), list.items[1].weight()), (1, 7));
    assert!(matches!(list.items[0], Item::Name { upper, .. } if upper == "AB"));
}

#[test]
fn cells_make_them_writable() {
    let arena = Arena::new();
    let list = attributes::parse(&arena, "ab 7").unwrap();
    assert_eq!(
        [0, 0, 1].map(|index| list.items[index].visit()),
        [1, 2, 101]
    );
    list.link();
    assert!(list.items[0].previous().is_none());
    assert!(std::ptr::eq(
        list.items[1].previous().unwrap(),
        list.items[0]
    ));
}

#[test]
fn they_are_dropped_with_the_arena() {
    let (mut arena, counter) = (Arena::new(), Rc::new(()));
    let parse = |arena: &Arena, text| {
        actions::parse_holders(arena, text, &mut Vec::new(), &counter, 0).is_ok()
    };
    assert!(parse(&arena, "kept dropped, kept"));
    assert_eq!(Rc::strong_count(&counter), 1 + 3);
    arena.reset();
    assert_eq!(Rc::strong_count(&counter), 1);
    assert!(!parse(&arena, "in, a failed, ?"));
    assert_eq!(Rc::strong_count(&counter), 1 + 3);
    drop(arena);
    assert_eq!(Rc::strong_count(&counter), 1);
}

#[test]
fn they_are_dropped_with_an_owned_tree() {
    let counter = Rc::new(());
    let tree = attributes::owned::parse("a b").unwrap();
    tree.with_root(|list| {
        list.link();
        for item in list.items {
            if let Item::Name { held, .. } = item {
                held.replace(Some(Rc::clone(&counter)));
            }
        }
    });
    assert_eq!(Rc::strong_count(&counter), 1 + 2);
    drop(tree);
    assert!(actions::owned::parse_holders("a, ?", &mut Vec::new(), &counter, 0).is_err());
    assert_eq!(Rc::strong_count(&counter), 1);
}
