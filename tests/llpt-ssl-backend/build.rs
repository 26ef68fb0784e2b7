//! Generates the grammars of `llpt-modules` by the S/SL backend, and `hooks.llpt` by both.

use std::path::Path;
use std::{env, fs};

use llpt_gen::{Backend, Config};

fn main() {
    Config::new()
        .backend(Backend::Ssl)
        .folder("../llpt-modules/src/portable")
        .file("hooks.llpt")
        .build();
    let copy = Path::new(&env::var_os("OUT_DIR").unwrap()).join("lalr_hooks.llpt");
    let text = fs::read("hooks.llpt").unwrap();
    if fs::read(&copy).ok().as_ref() != Some(&text) {
        fs::write(&copy, text).unwrap();
    }
    Config::new().file(copy).build();
}
