use serde_json::json;

use crate::folder::{Folder, assert_has};

#[test]
fn every_file_is_checked_and_the_worst_sets_the_exit_code() {
    let folder = Folder::new();
    let run = folder
        .run("check broken.llpt else.llpt sum.ssl", "")
        .exits(1);
    assert_eq!(
        run.out,
        "broken.llpt: 1 error\n\
         else.llpt: ok, 1 warning, 8 states, 3 lexical contexts, 1 shift/reduce conflict\n\
         sum.ssl: ok\n"
    );
    assert_has(
        &run.err,
        &[
            "error[undefined-symbol]",
            "broken.llpt:2:12",
            "warning[shift-reduce]",
        ],
    );
    let run = folder.run("check absent.llpt broken.llpt", "").exits(2);
    assert_has(&run.err, &["cannot read absent.llpt", "undefined-symbol"]);
}

#[test]
fn json_has_the_counts_and_the_diagnostics() {
    let folder = Folder::new();
    let report = folder
        .run("check else.llpt --format json", "")
        .exits(0)
        .json();
    let counts = [
        "lalr_states",
        "states",
        "contexts",
        "shift_reduce",
        "reduce_reduce",
    ];
    assert_eq!(
        json!(counts.map(|key| &report[key])),
        json!([8, 8, 3, 1, 0])
    );

    let report = folder
        .run("check - --format json", crate::BROKEN)
        .exits(1)
        .json();
    let facts =
        ["code", "severity", "line", "column", "file"].map(|key| &report["diagnostics"][0][key]);
    assert_eq!(
        json!(facts),
        json!(["undefined-symbol", "error", 2, 12, "<stdin>"])
    );
    assert!(report["states"].is_null());
}

#[test]
fn json_is_one_object_for_any_files() {
    let line = "check else.llpt absent.llpt else.llpt --format json";
    let report = Folder::new().run(line, "").exits(2).json();
    assert_eq!(report["states"], 16);
    assert_eq!(report["grammars"][2]["states"], 8);
    assert_eq!(report["diagnostics"][1]["code"], "unreadable");
}
