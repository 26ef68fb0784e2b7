use std::io::{BufRead, BufReader};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use serde_json::json;

use crate::folder::{Folder, assert_has};

#[test]
fn the_default_format_names_every_part() {
    let run = Folder::new()
        .run("parse sums.llpt --start list", "[a=1]")
        .exits(0);
    let tree =
        "List\n  items: list of 1\n    0: tuple\n      0: \"a\"\n      1: \"1\"\n  last: none\n";
    assert_eq!((&*run.out, &*run.err), (tree, ""));
}

#[test]
fn json_has_the_tree_with_its_spans() {
    let line = "parse sums.llpt --start list --format json";
    let result = Folder::new().run(line, "[a=1,b=2] 3").exits(0).json();
    let token = |text: &str, at: usize| json!({"text": text, "span": [at, at + 1]});
    let fields = json!({
        "items": [[token("a", 1), token("1", 3)], [token("b", 5), token("2", 7)]],
        "last": {"type": "Sum", "variant": "Number", "span": [10, 11], "fields": {"number": token("3", 10)}},
    });
    let tree = json!({"type": "List", "variant": null, "span": [0, 11], "fields": fields});
    assert_eq!(
        result,
        json!({"tree": tree, "errors": [], "diagnostics": []})
    );
}

#[test]
fn a_rejected_input_is_exit_1_with_its_place() {
    let folder = Folder::new();
    let run = folder.run("parse sums.llpt", "1 +\n )").exits(1);
    assert_eq!(run.out, "");
    assert_has(&run.err, &["expected '(' or NUMBER", "<stdin>:2:2"]);
    let result = folder
        .run("parse sums.llpt --format json", "1 +\n )")
        .exits(1)
        .json();
    let facts = ["line", "column", "expected"].map(|key| &result["errors"][0][key]);
    assert_eq!(
        json!([&result["tree"], facts]),
        json!([null, [2, 2, ["'('", "NUMBER"]]])
    );
}

#[test]
fn what_keeps_a_parse_from_starting_is_exit_2() {
    let folder = Folder::new();
    for (line, cause) in [
        ("parse broken.llpt", "undefined-symbol"),
        ("parse absent.llpt", "cannot read absent.llpt"),
        ("parse sums.llpt absent.txt", "cannot read absent.txt"),
        ("parse sums.llpt --start term", "choose from: sum, list"),
        ("parse sum.ssl", "S/SL program"),
        ("parse - -", "only one of the files"),
    ] {
        let run = folder.run(line, "1").exits(2);
        assert_eq!(run.out, "");
        assert_has(&run.err, &[cause]);
        let result = folder
            .run(&format!("{line} --format json"), "1")
            .exits(2)
            .json();
        assert!(result["tree"].is_null());
        assert_has(&result.to_string(), &[cause]);
    }
}

#[test]
fn no_format_recurses_or_is_quadratic_in_the_depth() {
    let (folder, depth) = (Folder::new(), 30_000);
    folder.write("deep.llpt", "%%\nnest: '(' nest? ')' ;");
    folder.write("deep.txt", "(".repeat(depth) + &")".repeat(depth));
    for format in ["tree", "sexp", "json", "dot"] {
        let run = folder
            .run(&format!("parse deep.llpt deep.txt --format {format}"), "")
            .exits(0);
        assert_eq!(run.out.matches("Nest").count(), depth);
        assert!(run.out.len() < 120 * depth, "{format}");
    }
}

#[test]
fn a_token_stays_text_in_dot() {
    let folder = Folder::new();
    folder.write("any.llpt", "%%\nall: \"(?s).+\" ;");
    let run = folder
        .run("parse any.llpt --format dot", "\"];\\N&lt;\n")
        .exits(0);
    assert_has(
        &run.out,
        &[
            r#"n1 [label="\"\\\"];\\\\N&amp;lt;\\n\"", shape=box];"#,
            "n0 -> n1 [label=\"token\"];",
        ],
    );
}

#[test]
fn a_trace_has_each_state_context_token_and_reduction() {
    let folder = Folder::new();
    let run = folder
        .run("parse else.llpt --trace --format sexp", "? .")
        .exits(0);
    assert_eq!(run.out, "(S::If (S::Stop))\n");
    let steps: Vec<&str> = run
        .err
        .lines()
        .filter(|line| line.starts_with("state "))
        .collect();
    assert_eq!(
        steps,
        [
            "state 0: scan '?' \"?\" at 1:1 in context 0 ('?', '.')",
            "state 0: shift '?', go to state 1",
            "state 1: scan '.' \".\" at 1:3 in context 0 ('?', '.')",
            "state 1: shift '.', go to state 2",
            "state 2: reduce by 3 (s: '.'), go to state 4",
            "state 4: scan end of input at 1:4 in context 2 (':', end of input)",
            "state 4: reduce by 1 (s: '?' s), go to state 3",
            "state 3: accept",
        ]
    );
    let result = folder
        .run("parse else.llpt --trace --format json", "?!")
        .exits(1)
        .json();
    assert_eq!(
        result["trace"][2],
        "state 1: reject in context 0 ('?', '.')"
    );
}

/// Figure 4 and table I of Samet's *A Coroutine Approach to Parsing* (1980). Here a construct parses
/// its own condition, so `#1` is the paper's X and K, and `#2` its Y and L. No condition means true.
#[test]
fn a_trace_shows_who_is_active_and_who_is_suspended() {
    let folder = Folder::new();
    folder.write(
        "ifc.llpt",
        "%whitespace \" +\"\n%token NAME \"[a-z]\"\n%anywhere choice\n%%\nblock: '{' NAME '}' ;\n\
         choice: 'IFC' NAME '>' NAME 'THENC' %resume 'ELSEC' %resume 'ENDC' ;",
    );
    let text = "{ IFC a > IFC b > c THENC d ELSEC e ENDC THENC x ELSEC y ENDC }";
    let run = folder
        .run("parse ifc.llpt --trace --format sexp", text)
        .exits(0);
    assert_eq!(run.out, "(Block \"x\")\n");
    let mut steps: Vec<String> = Vec::new();
    let mut token = "";
    // The state that each coroutine was last seen in.
    let (mut states, mut active) = (std::collections::BTreeMap::<&str, &str>::new(), "main");
    for line in run.err.lines() {
        let (state, step) = line.split_once(": ").unwrap();
        assert_eq!(*states.entry(active).or_insert(state), state, "{line}");
        if let Some(start) = step.find(", go to ") {
            states.insert(active, &step[start + 8..]);
        } else if step.starts_with("scan") {
            token = step.split(' ').nth(1).unwrap();
        } else if let Some((_, snapshot)) = step.split_once("(active: ") {
            active = snapshot.split(';').next().unwrap();
            steps.push(format!("{token} {step}"));
        }
    }
    assert_eq!(
        steps,
        [
            "'IFC' begin #1 (active: #1; suspended: main)",
            "'IFC' begin #2 (active: #2; suspended: #1, main)",
            "'THENC' hand a stretch of #2 over (active: #1; suspended: #2, main)",
            "'ELSEC' return to #2 (active: #2; suspended: #1, main)",
            "'ELSEC' skip a stretch of #2 (active: #2; suspended: #1, main)",
            "'ENDC' end #2 (active: #1; suspended: main)",
            "'THENC' hand a stretch of #1 over (active: main; suspended: #1)",
            "'ELSEC' return to #1 (active: #1; suspended: main)",
            "'ELSEC' skip a stretch of #1 (active: #1; suspended: main)",
            "'ENDC' end #1 (active: main; suspended: none)",
        ]
    );
    assert_eq!(run.err.matches("shift %resume").count(), 4);
}

#[test]
fn one_note_says_what_becomes_of_the_rust() {
    let folder = Folder::new();
    folder.write(
        "hooks.llpt",
        "%token A \"a\" %if { true }\n%token B = b\n%anywhere choice\n%%\ns: A | B | 'c' { run(); } ;\n\
         choice: '<' %resume { true } '>' ;",
    );
    let run = folder.run("parse hooks.llpt", "<?>c").exits(0);
    assert_eq!(
        run.err,
        "note: the interpreter runs no Rust, so the grammar's actions are left out, conditions are \
         false, guards are false and scanning functions never match\n"
    );
}

#[test]
fn watch_parses_again_when_either_file_is_saved() {
    let folder = Folder::new();
    folder.write("word.llpt", "%%\nfirst: \"[a-z]+\" ;");
    folder.write("input.txt", "a");
    let mut child = folder
        .command("parse word.llpt input.txt --watch --format sexp")
        .spawn()
        .unwrap();
    let (sender, receiver) = mpsc::channel::<String>();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    thread::spawn(move || {
        lines
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line))
    });
    let next = || {
        receiver
            .recv_timeout(Duration::from_secs(30))
            .unwrap_or_default()
    };

    let mut trees: Vec<String> = vec![next()];
    folder.write("input.txt", "bc");
    trees.push(next());
    folder.write("saved.tmp", "%%\nsecond: \"[a-z]+\" ;");
    std::fs::rename(folder.path("saved.tmp"), folder.path("word.llpt")).unwrap();
    trees.push(next());
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(
        trees,
        ["(First \"a\")", "(First \"bc\")", "(Second \"bc\")"]
    );
}

#[test]
fn recovery_gives_every_error_and_marks_inserted_tokens() {
    let folder = Folder::new();
    let run = |format: &str| {
        let line = format!("parse sums.llpt --start list --recover --format {format}");
        folder.run(&line, "[a=,b=2,c=3,d 4]").exits(1)
    };
    let sexp = run("sexp");
    assert_eq!(
        sexp.out,
        "(List [{\"a\" +\"1\"} {\"b\" \"2\"} {\"c\" \"3\"} {\"d\" \"4\"}] _)\n"
    );
    assert_has(
        &sexp.err,
        &["(inserted NUMBER)", ":1:4", "(inserted '=')", ":1:15"],
    );
    assert_has(&run("tree").out, &["1: \"1\" (inserted)\n", "1: \"2\"\n"]);
    assert_has(&run("dot").out, &[r#"label="\"1\" (inserted)""#]);
    assert_has(&run("sexp --trace").err, &["shift an inserted token"]);
    let result = run("json").json();
    assert_eq!(
        result["tree"]["fields"]["items"][0][1],
        json!({"text": "1", "span": [3, 3], "inserted": true})
    );
    assert_eq!(result["errors"].as_array().unwrap().len(), 2);
    folder.run("parse sums.llpt --recover", "1 + 2").exits(0);
}
