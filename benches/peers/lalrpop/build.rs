//! Each grammar is a head, which chooses the lexer and the kind of parser, and shared rules.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for language in ["json", "calc"] {
        let rules = fs::read_to_string(format!("src/{language}.rules"))?;
        for lexer in ["own", "logos"] {
            let head = fs::read_to_string(format!("src/{language}_{lexer}.head"))?;
            fs::write(
                out.join(format!("{language}_{lexer}.lalrpop")),
                head + &rules,
            )?;
        }
    }
    println!("cargo::rerun-if-changed=src");
    lalrpop::Configuration::new()
        .set_out_dir(&out)
        .process_dir(&out)
}
