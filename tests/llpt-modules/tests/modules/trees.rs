//! The generated types, and what works on all of them.

use std::thread;

use llpt_runtime::{Arena, Flow, Node, Span, Token, children, sexp};
use llpt_tests_llpt_modules::calc;
use llpt_tests_llpt_modules::shapes::symbols::{Nonterminal, Production, Terminal};
use llpt_tests_llpt_modules::shapes::visit::{self, AnyNode, Visitor};
use llpt_tests_llpt_modules::shapes::{self, IfStmt, PairNameValue, Value};

#[test]
fn patterns_reach_through_references() {
    let (arena, mut env) = (Arena::new(), calc::Env::default());
    let expr = calc::parse_expr(&arena, "1 + 2", &mut env).unwrap();
    let calc::Expr::Add {
        expr: calc::Expr::Number { token, .. },
        expr_2,
        span,
        ..
    } = expr
    else {
        panic!("{expr:?}");
    };
    assert_eq!(
        (token.text(), expr_2.span().range(), span.range()),
        ("1", 4..5, 0..5)
    );
}

#[test]
fn fields_have_their_names_and_types() {
    let arena = Arena::new();
    let fields = shapes::parse_fields(&arena, "1 2 3 ## % - if a 4 b;").unwrap();
    let tokens: [Token<'_>; 6] = [
        fields.num_lit,
        fields.num_lit_2,
        fields.num_lit_3,
        fields.token,
        fields.token_2,
        fields.op,
    ];
    assert_eq!(
        tokens.map(|token| token.to_string()),
        ["1", "2", "3", "##", "%", "-"]
    );
    let (_, items, flag): (&IfStmt<'_>, &[(Token<'_>, Option<Token<'_>>)], _) =
        (fields.if_stmt, fields.items, fields.flag);
    assert_eq!(
        (
            items[0].1.as_deref(),
            items[1].1.as_deref(),
            flag.as_deref()
        ),
        (Some("4"), None, None)
    );
    let names: Vec<&str> = children(fields).map(|(name, _)| name).collect();
    assert_eq!(
        names.join(" "),
        "num_lit num_lit_2 num_lit_3 token token_2 op if_stmt items flag"
    );

    let words: &[Token<'_>] = shapes::parse_words(&arena, "a, bc").unwrap();
    assert_eq!(
        (words[1].len(), words[1].span().range(), size_of::<Span>()),
        (2, 3..5, 8)
    );
}

#[test]
fn a_span_has_dropped_literals_but_no_whitespace_or_empty_children() {
    let arena = Arena::new();
    let padded = |text| shapes::parse_padded(&arena, text).unwrap();
    assert_eq!(padded("  (  )  ").span.range(), 2..6);
    assert!(padded("  (  )  ").inside.span.is_empty());
    assert_eq!(padded(" a ( b c ) d ").span.range(), 1..12);
    assert_eq!(padded(" a ( b c ) d ").inside.span.range(), 5..8);
    assert_eq!(padded("\u{feff}()").span.range(), 3..5);

    let Value::Neg { value, span, .. } = shapes::parse(&arena, "-( a ) ").unwrap() else {
        panic!("no negation");
    };
    assert_eq!((span.range(), value.span().range()), (0..6, 3..4));
}

/// Skips negations, and stops at the name `stop`.
#[derive(Default)]
struct Recorder(Vec<String>);

impl<'a> Visitor<'a> for Recorder {
    fn enter_value(&mut self, node: &'a Value<'a>) -> Flow {
        self.0.push(node.kind().variant().unwrap().into());
        match node {
            Value::Neg { .. } => Flow::Skip,
            Value::Name { name, .. } if name.text() == "stop" => Flow::Stop,
            _ => Flow::Continue,
        }
    }

    fn leave_pair_name_value(&mut self, node: &'a PairNameValue<'a>) {
        self.0.push(format!("/{}", node.span.len()));
    }
}

#[test]
fn the_visitor_goes_through_lists_options_and_tuples() {
    let visited = |text| {
        let mut recorder = Recorder::default();
        let is_whole = visit::walk(shapes::parse(&Arena::new(), text).unwrap(), &mut recorder);
        (recorder.0.join(" "), is_whole)
    };
    assert_eq!(
        visited("[{k: a}, -b, <x = {} y = c>]"),
        ("List Map Name /4 Neg Tuples Map Name".into(), true)
    );
    assert_eq!(visited("[{k: stop}, a]"), ("List Map Name".into(), false));
}

#[test]
fn parents_are_mapped_from_the_root() {
    let arena = Arena::new();
    let root = shapes::parse(&arena, "[a, {k: b}]").unwrap();
    let Value::List {
        value:
            [
                _,
                Value::Map {
                    pair: Some(pair), ..
                },
            ],
        ..
    } = root
    else {
        panic!("{root:?}");
    };
    let parents = visit::parents(root);
    let above: Vec<String> = parents
        .ancestors(*pair)
        .map(|node| node.as_node().kind().to_string())
        .collect();
    assert_eq!(above, ["Value::Map", "Value::List"]);
    assert!(matches!(
        parents.parent(*pair),
        Some(AnyNode::Value(Value::Map { .. }))
    ));
    assert!(parents.parent(root).is_none());
}

#[test]
fn debug_shows_variants_fields_and_text() {
    let text = format!("{:?}", shapes::parse(&Arena::new(), "-abc").unwrap());
    let places =
        ["Neg", "value", "Name", "name", "\"abc\""].map(|part| text.find(part).expect(&text));
    assert!(places.is_sorted(), "{text}");
}

#[test]
fn an_owned_tree_outlives_the_function_that_made_it() {
    let make = |name: &str| shapes::owned::parse(format!("[{name}]")).unwrap();
    let trees: Vec<shapes::owned::Value> = ["a", "b"].into_iter().map(make).collect();
    assert_eq!(
        sexp(trees[1].root()).to_string(),
        r#"(Value::List [(Value::Name "b")])"#
    );
    assert_eq!(trees[0].text(), "[a]");
    assert_eq!(shapes::owned::parse_words("a, b").unwrap().root().len(), 2);
    assert_eq!(shapes::owned::parse("[").unwrap_err().column(), 2);
}

#[test]
fn threads_parse_at_once_and_share_trees() {
    let arena = Arena::new();
    let shared = shapes::parse(&arena, "-a").unwrap();
    thread::scope(|scope| {
        for count in 1..5 {
            scope.spawn(move || {
                let text = vec!["word"; count * 1000].join(",");
                assert_eq!(
                    shapes::parse_words(&Arena::new(), &text).unwrap().len(),
                    count * 1000
                );
                assert_eq!(shared.span().len(), 2);
            });
        }
    });
}

#[test]
fn symbols_list_the_grammar() {
    assert_eq!(
        (Terminal::NumLit.name(), Nonterminal::IfStmt.name()),
        ("NUM_LIT", "ifStmt")
    );
    assert!(
        Terminal::ALL
            .iter()
            .any(|terminal| terminal.name() == "'if'")
    );
    let of_value = Production::ALL
        .iter()
        .filter(|each| each.nonterminal() == Nonterminal::Value);
    assert_eq!(of_value.count(), 6);
}
