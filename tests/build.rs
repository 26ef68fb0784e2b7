//! Compiles every case that has inputs, and two batches of random grammars, in every configuration.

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

/// One of the grammars with hooks and actions, in one configuration.
struct RealModule {
    configuration: &'static str,
    grammar: String,
    name: String,
    has_statements: bool,
}

#[derive(Template)]
#[template(path = "real_parsers.rs.jinja", escape = "none")]
struct RealParsers {
    modules: Vec<RealModule>,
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

    let save = |name: &str, text: &str| {
        let path = out.join(format!("{name}.llpt"));
        fs::write(&path, format!("%allow {}; {text}", allowed.join(" "))).unwrap();
        path
    };

    let real_grammars: Vec<random::RealGrammar> = random::real_grammars().collect();
    let mut modules: Vec<Module> = Vec::new();
    let mut real_modules: Vec<RealModule> = Vec::new();
    for &(configuration, new_config) in CONFIGURATIONS {
        let mut config = new_config();
        for (grammar, text, start) in &grammars {
            if !carries(configuration, text) {
                continue;
            }
            let name = format!("{configuration}_{}", grammar.replace('-', "_"));
            config = config.file(save(&name, text));
            modules.push(Module {
                configuration,
                grammar: grammar.clone(),
                name,
                function: start
                    .as_ref()
                    .map_or("parse".into(), |rule| format!("parse_{rule}")),
            });
        }
        // The S/SL backend has neither recovery nor statements.
        for grammar in real_grammars.iter().filter(|_| configuration != "ssl") {
            let name = format!("{configuration}_{}", grammar.name);
            config = config.file(save(&name, &grammar.text));
            real_modules.push(RealModule {
                configuration,
                grammar: grammar.name.clone(),
                name,
                has_statements: grammar.has_statements,
            });
        }
        config.build();
    }
    let real_parsers = RealParsers {
        modules: real_modules,
    };
    fs::write(out.join("real_parsers.rs"), real_parsers.render().unwrap()).unwrap();
    fs::write(
        out.join("parsers.rs"),
        Parsers { modules }.render().unwrap(),
    )
    .unwrap();
}
