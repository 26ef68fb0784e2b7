//! Generates the grammars of `peer-llpt` as tables.

use llpt_gen::{Config, Engine};

fn main() {
    Config::new()
        .engine(Engine::Tables)
        .deny_warnings(true)
        .file("../llpt/src/calc.llpt")
        .file("../llpt/src/json.llpt")
        .build();
}
