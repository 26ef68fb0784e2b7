//! Compiles every case that has inputs, and a batch of random grammars, in every configuration.

use std::path::PathBuf;
use std::{env, fs};

use askama::Template;
use llpt_gen::tools::diagnostic::{Code, Severity};

use self::support::engines::{CONFIGURATIONS, carries};
use self::support::*;

// Cargo cannot package a crate whose build depends on an unpublished one.
#[allow(dead_code)]
#[path = "support/src/lib.rs"]
mod support;

/// One grammar in one configuration.
struct Module {
    configuration: &'static str,
    grammar: String,
    name: String,
    function: String,
}

#[derive(Template)]
#[template(path = "parsers.rs.jinja", escape = "none")]
struct Parsers {
    modules: Vec<Module>,
}

fn main() {
    println!("cargo::rerun-if-changed=cases");
    println!("cargo::rerun-if-env-changed=LLPT_TEST_SCALE");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let mut grammars: Vec<(String, String, Option<String>)> = Vec::new();
    let with_inputs = cases::all()
        .into_iter()
        .filter(|case| !case.inputs.is_empty());
    grammars.extend(with_inputs.map(|case| (case.name, case.grammar, case.start)));
    grammars.extend(random::compiled_batch().map(|(name, sample)| (name, sample.text, None)));

    // The interpreted tests look at the warnings. Here they would only fill Cargo's output.
    let warnings = Code::ALL
        .iter()
        .filter(|code| code.severity() == Severity::Warning);
    let allowed: Vec<&str> = warnings.map(|code| code.name()).collect();

    let mut modules: Vec<Module> = Vec::new();
    for &(configuration, new_config) in CONFIGURATIONS {
        let mut config = new_config();
        for (grammar, text, start) in &grammars {
            if !carries(configuration, text) {
                continue;
            }
            let name = format!("{configuration}_{}", grammar.replace('-', "_"));
            let path = out.join(format!("{name}.llpt"));
            fs::write(&path, format!("%allow {}; {text}", allowed.join(" "))).unwrap();
            config = config.file(path);
            modules.push(Module {
                configuration,
                grammar: grammar.clone(),
                name,
                function: start
                    .as_ref()
                    .map_or("parse".into(), |rule| format!("parse_{rule}")),
            });
        }
        config.build();
    }
    fs::write(
        out.join("parsers.rs"),
        Parsers { modules }.render().unwrap(),
    )
    .unwrap();
}
