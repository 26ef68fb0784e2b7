use llpt_runtime::{Arena, Options, ParseError, Span, sexp};
use llpt_tests_llpt_modules::script::{self, Expr, Statement};

/// The tree, the errors, and what the actions have logged.
fn recover_with(text: &str, options: Options) -> (String, Vec<String>, String) {
    let (arena, mut log) = (Arena::new(), Vec::<String>::new());
    let parsed = script::detailed::parse(&arena, text, options.recover(true), &mut log);
    let errors = parsed.errors().iter().map(ParseError::to_string).collect();
    (sexp(parsed.tree().unwrap()), errors, log.join(" "))
}

fn recover(text: &str) -> (String, Vec<String>, String) {
    recover_with(text, Options::new())
}

#[track_caller]
fn assert_repaired(text: &str, meant: &str, errors: &[&str]) {
    let (tree, found, _) = recover(text);
    assert_eq!(found, errors);
    assert_eq!(
        tree,
        sexp(script::parse(&Arena::new(), meant, &mut Vec::new()).unwrap())
    );
}

#[test]
fn each_mistake_gives_one_error_that_says_what_was_assumed() {
    assert_repaired(
        "a = (1 + 2;\nb = 3 @;\nc ? 4;\n{ d = 5;",
        "a = (1 + 2); b = 3; c = 4; { d = 5; }",
        &[
            "1:11: expected ')' or '+', found ';' (inserted ')')",
            "2:7: expected '+' or ';', found '@' (deleted '@')",
            "3:3: expected '=', found '?' (inserted '=', deleted '?')",
            "4:9: expected 'byte', 'skip', '{', '}' or NAME, found end of input (inserted '}')",
        ],
    );
}

#[test]
fn a_repair_scans_in_the_environment_that_it_leads_to() {
    assert_repaired(
        r#"a = "x {1 + 2"; b = " y ";"#,
        r#"a = "x {1 + 2}"; b = " y ";"#,
        &[r#"1:14: expected '+' or '}', found '"' (inserted '}')"#],
    );
}

#[test]
fn an_inserted_token_is_marked() {
    let arena = Arena::new();
    let parsed = script::detailed::parse(
        &arena,
        "a = ;",
        Options::new().recover(true),
        &mut Vec::new(),
    );
    let Statement::Assign {
        name,
        expr: Expr::N { n, .. },
        ..
    } = parsed.tree().unwrap().statement[0]
    else {
        panic!("{parsed:?}");
    };
    assert_eq!((name.is_inserted(), n.is_inserted()), (false, true));
    assert_eq!((n.text(), n.span()), ("1", Span::new(3, 3)));
    assert_eq!(parsed.into_result().unwrap_err().len(), 1);
}

#[test]
fn actions_run_on_repaired_text_only_if_asked() {
    let text = "a = 1; b = (2; { c = 3; d = 4 @; e = 5; } f = 6;";
    assert_eq!(recover(text).2, "a c e f");
    let options = Options::new().run_actions_on_repairs(true);
    assert_eq!(recover_with(text, options).2, "a b c d e f");
}

#[test]
fn an_action_s_error_is_one_among_the_others() {
    let (tree, errors, log) = recover("byte 300; a = ; byte 400; b = 1;");
    let places: Vec<&str> = errors
        .iter()
        .map(|error| error.split(' ').next().unwrap())
        .collect();
    assert_eq!(places, ["1:1:", "1:15:", "1:17:"]);
    assert_eq!(errors[0], "1:1: number too large to fit in target type");
    assert_eq!(
        (tree.matches("Statement::").count(), &*log),
        (4, "byte byte b")
    );
}

#[test]
fn with_no_repair_it_skips_to_the_next_element() {
    let text = format!("{{ a = (1 {} b = 2; }} c = 3;", "@ ".repeat(5_000));
    let wanted = "1:10: expected ')' or '+', found '@' (inserted ')' ';', deleted '@ @ @ @ @ @ @ @ @ @ @ @ @ @ @ …')";
    assert_repaired(&text, "{ a = (1); b = 2; } c = 3;", &[wanted]);
}

#[test]
fn deep_unclosed_nesting_is_one_error() {
    let depth: usize = 20_000;
    assert_repaired(
        &format!("a = {}1", "(".repeat(depth)),
        "a = 1;",
        &[
            "1:20006: expected ')' or '+', found end of input (inserted ')' ')' ')' ')' ')' ')' and 19995 more edits)",
        ],
    );
    let (tree, errors, _) = recover(&"{".repeat(depth));
    assert_eq!((tree.matches("Block").count(), errors.len()), (depth, 1));
}

#[test]
fn without_recovery_the_first_error_ends_the_parse() {
    let arena = Arena::new();
    let parsed = script::detailed::parse(&arena, "a = ; b = ;", Options::new(), &mut Vec::new());
    assert_eq!((parsed.tree().is_some(), parsed.errors().len()), (false, 1));
}
