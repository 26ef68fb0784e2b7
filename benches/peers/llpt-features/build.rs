//! Generates the calculator of `peer-llpt` as it is, and with each addition to its grammar.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use llpt_gen::Config;

const PLAIN: &str = "../llpt/src/calc.llpt";
/// How many kinds of statement make it a grammar of about 1,300 states.
const MORE_STATEMENTS: usize = 150;

fn main() -> Result<(), Box<dyn Error>> {
    let plain: String = fs::read_to_string(PLAIN)?;
    let more: String = (0..MORE_STATEMENTS)
        .map(|number| format!("'k{number}' NAME '(' expr ',' expr ')' block #K{number}\n    | "))
        .collect();
    let variants: [(&str, &[(&str, &str)]); 4] = [
        (
            "with_functions",
            &[
                (
                    "%%",
                    "%whitespace = crate::comment\n%token TEXT = crate::string\n%%",
                ),
                ("| NUMBER", "| TEXT #Text\n    | NUMBER"),
            ],
        ),
        (
            "with_actions",
            &[
                ("%%", "%param count: &mut u64\n%%"),
                ("#Add", "#Add { *count += 1; }"),
                ("#Variable", "#Variable { *count += 1; }"),
            ],
        ),
        (
            "with_anywhere",
            &[
                ("%%", "%anywhere pragma\n%%"),
                ("\nblock:", "\npragma: '#pragma' NAME ';' ;\nblock:"),
            ],
        ),
        // They stand in the middle, so that nothing is gained from the order of the alternatives.
        ("grown", &[("'if' '('", &format!("{more}'if' '('"))]),
    ];
    let mut config = Config::new().deny_warnings(true).file(PLAIN);
    for (name, edits) in variants {
        let mut text: String = plain.clone();
        for (old, new) in edits {
            if !text.contains(old) {
                return Err(format!("{PLAIN} has no {old:?} for `{name}` to replace").into());
            }
            text = text.replacen(old, new, 1);
        }
        let path = PathBuf::from(env::var("OUT_DIR")?).join(format!("{name}.llpt"));
        // A file that is newer than the build would have it run again.
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text)?;
        }
        config = config.file(path);
    }
    config.build();
    Ok(())
}
