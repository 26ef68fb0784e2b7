//! Methods, `$` references and loops.

use llpt_runtime::{Arena, Node};
use llpt_tests_llpt_modules::{Outer, calc, lexical, loops, methods, names, quiet};

#[test]
fn a_little_language_runs() {
    let (arena, mut env) = (Arena::new(), calc::Env::default());
    calc::parse(&arena, "x = 2; -x * (3 + 4) + 1; // done", &mut env).unwrap();
    assert_eq!(env.printed, [2.0, -13.0]);
}

#[test]
fn a_method_stores_its_node_for_later_lines() {
    let (arena, mut env) = (Arena::new(), calc::Env::default());
    for line in ["f = { x * x };", "x = 5;", "f();"].map(String::from) {
        calc::parse_program(&arena, arena.alloc_str(&line), &mut env).unwrap();
    }
    assert_eq!(env.printed, [0.0, 5.0, 25.0]);
}

#[test]
fn a_default_serves_the_alternatives_with_no_body() {
    let arena = Arena::new();
    let parse = |text| methods::parse(&arena, text).unwrap();
    assert_eq!(
        ["1 + 2", "1", "a"].map(|text| parse(text).label()),
        ["add", "other", "other"]
    );
    assert_eq!(parse(" 1 + 2 ").width(), 5);
    assert_eq!(parse("1 + 2").describe("sum"), "sum");
    assert_eq!(methods::Sum::language(), "sums");
}

#[test]
fn short_forms_take_a_generic_signature() {
    let mut text = String::new();
    methods::parse(&Arena::new(), "1 + a + (b c ?)")
        .unwrap()
        .write(&mut text)
        .unwrap();
    assert_eq!(text, "1+<a>+b c ?");
}

#[test]
fn each_body_names_the_parameters_its_own_way() {
    let arena = Arena::new();
    let scaled = |text| methods::parse(&arena, text).unwrap().scaled(10, 1);
    assert_eq!(
        ["3", "a", "ab", "(a b!)", "3 + 4"].map(scaled),
        [31, 0, -1, 9, 72]
    );
}

#[test]
fn an_impl_parameter_may_have_a_name_in_each_body() {
    let arena = Arena::new();
    let results = ["(a b x)", "[ab,]", "!"].map(|text| {
        let list = quiet::parse(&arena, text).unwrap();
        (list.apply(|index| index + 10), list.bump(3), list.first())
    });
    assert_eq!(
        results,
        [(12, 3, Some("a")), (17, 6, Some("ab")), (10, 4, None)]
    );
}

#[test]
fn a_function_does_not_hide_the_module_of_its_name() {
    assert_eq!(quiet::symbols(), 1);
    assert_eq!(quiet::symbols::Nonterminal::List.name(), "list");
}

#[test]
fn children_and_the_authors_variables_never_capture_each_other() {
    let arena = Arena::new();
    let describe = |text| methods::parse(&arena, text).unwrap().describe("argument");
    assert_eq!(
        ["7", "child"].map(describe),
        ["local second 7", "argument=child"]
    );
}

#[test]
fn the_author_may_use_every_method_name() {
    let arena = Arena::new();
    let methods::Sum::Pair { pair, .. } = *methods::parse(&arena, "(a b !)").unwrap() else {
        panic!("no pair");
    };
    assert_eq!(
        (
            pair.span(),
            pair.children(),
            pair.walk((5, 3)),
            pair.first()
        ),
        (5, ["a", "!"], 2, "a")
    );
    assert_eq!(Node::span(pair).range(), 1..6);
    assert_eq!(Node::kind(pair).to_string(), "Pair");
}

#[test]
fn a_loop_runs_for_each_element() {
    let arena = Arena::new();
    let numbers = loops::parse(&arena, "1, 20, 300").unwrap();
    assert_eq!(
        (numbers.total(), numbers.count(), numbers.first_long()),
        (321, 3, Some("20"))
    );
    assert_eq!(numbers.arrays(), (vec![3, 3], [3, 3]));
    assert_eq!(loops::parse(&arena, "").unwrap().total(), 0);
}

#[test]
fn loops_nest() {
    let arena = Arena::new();
    let table = loops::parse_table(&arena, "t: a = 1 (2 3) b ()").unwrap();
    assert_eq!(table.lines(), ["t/a of 2 =1 2 3", "t/b of 2"]);
    assert_eq!(
        loops::parse_two_lists(&arena, "a b; 1 2").unwrap().joined(),
        "12ab a1 a2a b1 b2b"
    );
}

#[test]
fn embedded_rust_is_read_by_rusts_rules() {
    let arena = Arena::new();
    let text = lexical::parse(&arena, "abc").unwrap();
    let literals = [
        "}\"$missing",
        "}\" $missing \\",
        "}'{\"$",
        "}$",
        "}$missing",
        "one\n  two",
        "%}",
        "abcabc",
    ];
    assert_eq!(text.literals(), literals);
    assert_eq!(
        (text.labelled("long"), text.local_macro(), text.range()),
        ("long", 113, 3)
    );
    assert_eq!(lexical::AFTER, "\n%%\n$word");
}

#[test]
fn rusts_names_and_the_authors_keep_their_meaning() {
    let arena = Arena::new();
    let root: &names::tree::Result<'_> =
        names::parse(&arena, "b c d e 12345 7 g hh iii j k l m n", Outer(1)).unwrap();
    assert!(matches!(root.option, names::Option::None { .. }));
    assert_eq!(root.prelude(), Ok(vec!["d".to_string()]));
    assert_eq!(root.generated().0.text(), "d");
    let (names::Token(declared), outer) = root.declared();
    assert_eq!((declared, outer, root.outer), (2, Outer(3), Outer(0)));
    assert_eq!(
        (root.keywords(), root.lengths()),
        (["1", "2", "3", "4", "5"], 6)
    );

    let fields = root.r#type;
    let escaped = [
        fields.r#fn,
        fields.self_,
        fields.super_,
        fields.crate_,
        fields.span_,
    ];
    assert_eq!(escaped.map(|token| token.text()), ["1", "2", "3", "4", "5"]);
    assert_eq!(
        (fields.r#gen.is_some(), fields.r#async.is_some()),
        (false, true)
    );
    let _: &names::Self_<'_> = root.self_;
}

#[test]
fn the_authors_constants_traits_and_glob_imports_keep_their_meaning() {
    use llpt_tests_llpt_modules::neighbours::{self, values};

    let (arena, mut sum) = (Arena::new(), values::Env(0));
    let weigh = |digits: &str| 100 * digits.len() as u32;
    let root: &neighbours::Env<'_> = neighbours::parse(&arena, "12 ()", &mut sum, &weigh).unwrap();
    assert_eq!(sum.0, 215);
    assert_eq!(root.value[0].eval(3), values::Value::Number(6));
    assert_eq!(root.value[1].eval(3), values::Value::Nothing);
    assert_eq!(root.value[0].describe(), (15, "the author's"));
}
