use std::path::Path;

use serde_json::Value;

use crate::folder::{Folder, Run, assert_has};

const MISTAKES: &str = r#"%token NUMBER "[0-9]+"
%%
sum ~ { fn value(&self) -> u32; }
    : NUMBER '+' sum #Add . value { /* größe */ $sum.valu() }
    | NUMBER . value { $NUMBER }
    | '?' #Ask . value { println!("{absent}"); assert_eq!(1, ""); 0 }
    | '!' #Empty . value { }
    | '%' #Map . value { HashMap::<u8, u8>::new(); 0 }
    | '-' NUMBER { let _: u8 = $NUMBER; } . value { 0 }
    ;
"#;

fn package() -> Folder {
    let folder = Folder::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "package = {{ name = 'built-by-llpt', version = '0.0.0', edition = '2024' }}
        dependencies.llpt-runtime.path = {:?}
        build-dependencies.llpt-gen.path = {:?}
        profile.dev.debug = false
        [workspace]",
        root.join("llpt-runtime"),
        root.join("llpt-gen")
    );
    folder.write("Cargo.toml", manifest);
    // With the workspace's lock file, it builds offline.
    folder.write(
        "Cargo.lock",
        std::fs::read(root.join("Cargo.lock")).unwrap(),
    );
    folder.write("build.rs", "fn main() { llpt_gen::build(); }");
    folder
}

fn build(folder: &Folder, options: &str) -> Run {
    let mut command = folder.command(&format!("build --offline {options}"));
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch");
    Run::of(command.env("CARGO_TARGET_DIR", target), b"")
}

#[test]
fn mistakes_in_embedded_rust_are_shown_in_the_grammar() {
    let folder = package();
    folder.write(
        "src/lib.rs",
        "llpt_runtime::include_grammar!(pub mod sums);\nconst _: u8 = \"\";",
    );
    let grammar = MISTAKES.replace('\n', "\r\n");
    folder.write("src/sums.llpt", &grammar);
    let run = build(&folder, "").exits(101);
    let messages = run.err.replace('\\', "/");
    for place in ["4:54", "5:24", "6:37", "6:48", "7:26", "8:26", "9:32"] {
        assert_has(&messages, &[&format!("--> src/sums.llpt:{place}\n")]);
    }
    assert_has(
        &messages,
        &[
            "5 |     | NUMBER . value { $NUMBER }",
            "$sum.value()",
            "use std::collections::HashMap",
            "--> src/lib.rs:2:15",
            "could not compile",
        ],
    );
    assert!(
        !messages.contains("sums.llpt.rs") && !messages.contains('\x1b'),
        "{messages}"
    );
    assert_eq!(run.out, "");

    assert_has(
        &build(&folder, "--message-format short").exits(101).err,
        &["sums.llpt:5:24: error[E0308]"],
    );

    let lines = build(&folder, "--message-format=json").exits(101).out;
    let json: Vec<Value> = lines
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let unknown_method = json
        .iter()
        .find(|line| line["message"]["code"]["code"] == "E0599")
        .unwrap();
    let span = &unknown_method["message"]["spans"][0];
    let offset = |key: &str| span[key].as_u64().unwrap() as usize;
    assert_eq!(&grammar[offset("byte_start")..offset("byte_end")], "valu");
    assert_eq!(json.last().unwrap()["reason"], "build-finished");

    folder.write("src/sums.llpt", crate::BROKEN);
    assert_has(
        &build(&folder, "").exits(101).err,
        &["error[undefined-symbol]"],
    );

    folder.write(
        "src/lib.rs",
        "llpt_runtime::include_grammar!(pub mod sums);",
    );
    folder.write(
        "src/sums.llpt",
        "%%\na: 'a' . { fn f(&self) { let mut x = 1; drop([x]); } } ;",
    );
    assert_has(
        &build(&folder, "").exits(0).err,
        &[
            "warning: variable does not need",
            "sums.llpt:2:30",
            "Finished",
        ],
    );
}

#[test]
fn cargo_has_the_last_word_on_its_arguments() {
    assert_has(
        &build(&package(), "--no-such-option").exits(1).err,
        &["--no-such-option"],
    );
}
