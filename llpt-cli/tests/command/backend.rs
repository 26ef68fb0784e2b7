//! The S/SL backend: `parse --backend ssl`, `ssl emit` and `compare`.

use llpt_gen::tools::diagnostic::Diagnostics;
use llpt_gen::tools::source::Source;
use llpt_gen::tools::ssl::{self, Compiled};
use llpt_runtime::__private::ssl::{Fatal, Host};
use llpt_runtime::ssl::Options;
use serde_json::Value;

use crate::folder::{Folder, assert_has};

const PAGE: &str = include_str!("../../../docs/ssl-backend.md");

fn block(language: &str) -> &'static str {
    let (_, rest) = PAGE.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

fn folder(grammar: &str) -> Folder {
    let folder = Folder::new();
    folder.write("g.llpt", grammar);
    folder
}

fn compile(text: &str) -> Compiled {
    ssl::compile(&Source::new("g.ssl", text), &mut Diagnostics::default()).unwrap()
}

fn emit(grammar: &str) -> String {
    folder(grammar).run("ssl emit g.llpt", "").exits(0).out
}

fn compare(grammar: &str, input: &str) -> Value {
    let run = folder(grammar).run("compare g.llpt - --format json", input);
    run.exits(0).json()
}

/// Input tokens, the next one last. Its operations do nothing.
struct Tokens(Vec<i32>);

impl Host for Tokens {
    type Stop = Fatal;

    fn peek(&mut self) -> Result<Option<i32>, Fatal> {
        Ok(self.0.last().copied())
    }

    fn accept(&mut self) -> Result<(), Fatal> {
        self.0.pop();
        Ok(())
    }

    fn emit(&mut self, _: i32) -> Result<(), Fatal> {
        Ok(())
    }

    fn error(&mut self, _: i32) -> Result<(), Fatal> {
        Ok(())
    }

    fn operate(&mut self, _: i32, _: i32) -> Result<Option<i32>, Fatal> {
        Ok(Some(0))
    }
}

/// The steps of a walk over the tokens of these names or strings, with few calls under way.
fn shallow_walk(program: &Compiled, tokens: &str) -> u64 {
    let names = program.input_names();
    let value = |word: &str| {
        let found = names
            .iter()
            .find(|(_, name)| name.trim_matches('\'') == word);
        found.unwrap().0
    };
    let mut host = Tokens(tokens.split(' ').rev().map(value).collect());
    let options = Options::new().repair(false).stack_limit(12);
    program.run(&mut host, &options).unwrap().steps()
}

#[test]
fn parse_gives_the_same_trace_tree_and_errors() {
    let folder = folder(block("llpt"));
    for (input, flag, code) in [
        ("-a * (1 + b)", "--trace", 0),
        ("(a b", "", 1),
        ("a +", "", 1),
    ] {
        let line = format!("parse g.llpt --format json {flag} --backend");
        let run = |backend: &str| folder.run(&format!("{line} {backend}"), input).exits(code);
        assert_eq!(run("ssl").json(), run("lalr").json());
    }
}

#[test]
fn what_it_cannot_carry_is_refused_by_name() {
    let folder = folder("%anywhere note\n%%\ns: 'a';\nnote: '#' '!';");
    folder.run("parse g.llpt", "#!a").exits(0);
    for (line, code) in [
        ("parse g.llpt --backend ssl", 2),
        ("compare g.llpt", 2),
        ("ssl emit g.llpt", 1),
    ] {
        let run = folder.run(line, "a").exits(code);
        assert_has(
            &run.err,
            &["unsupported-feature", "S/SL backend", "`%anywhere`"],
        );
        assert_eq!(run.out, "");
    }
    let object = folder
        .run("compare g.llpt --format json", "")
        .exits(2)
        .json();
    assert_eq!(object["diagnostics"][0]["code"], "unsupported-feature");
}

#[test]
fn recovery_is_refused_by_name() {
    let run = Folder::new().run("parse sums.llpt --backend ssl --recover", "");
    assert_has(&run.exits(2).err, &["S/SL backend", "`--recover`"]);
}

#[test]
fn a_goto_that_precedence_has_cut_off_needs_no_rule() {
    let grammar = "%left 'b'\n%%\nt: s 'b'; s: 'a' %prec 'b' | 'a' 'b' {} 'c';";
    assert_has(&emit(grammar), &["#eSyntaxError"]);
    assert_eq!(compare(grammar, "ab")["rejected"], 0);
    assert_eq!(compare(grammar, "abcb")["rejected"], 1);
}

#[test]
fn names_and_literals_that_mean_something_to_ssl_stay_apart() {
    let grammar = "%token ype \"1\"\n%token YPE \"2\"\n%%\n\
        rules: end | eND | ype YPE | 'if' 'IF' '\\'' '%' '\\n' 'é' 'a b' ;\n\
        end: 'end' ; eND: 'End' \"[%']\" ;";
    let folder = folder(grammar);
    folder.write("g.ssl", emit(grammar));
    folder.run("ssl compile g.ssl", "").exits(0);
    for input in ["end", "End'", "12", "ifIF'%\néa b"] {
        folder.run("parse g.llpt --backend ssl", input).exits(0);
    }
}

#[test]
fn the_stack_does_not_grow_along_mutual_left_recursion() {
    let program = compile(&emit("%%\na: b 'x' | 'z'; b: c 'y' | b 'w'; c: a 'v';"));
    let tokens = format!("z {}tEndOfInput", "v y w x ".repeat(100));
    assert!(shallow_walk(&program, &tokens) > 400);
}

#[test]
fn trials_stay_linear_on_a_right_recursive_list() {
    // Every `ab` is tried, and fails only at the bottom of the stack.
    let grammar = "%%\ns: '(' l ')' | '[' l 'ab'; l: 'a' 'b' l | 'a' 'b';";
    let trial_steps = |length: usize| {
        let object = compare(grammar, &format!("({})", "ab".repeat(length)));
        assert_eq!(object["rejected"], 0);
        object["ssl"]["trial_steps"].as_u64().unwrap()
    };
    let (short, long) = (trial_steps(400), trial_steps(1600));
    assert!(short > 400 * 50 && long < 5 * short, "{short} and {long}");
}

#[test]
fn compare_takes_files_or_samples() {
    let folder = folder(block("llpt"));
    folder.write("good", "1 + 2");
    folder.write("bad", "1 +");
    let run = folder.run("compare g.llpt good bad", "").exits(0);
    assert_has(
        &run.out,
        &[
            "2 inputs, 8 bytes, 1 rejected",
            "table bytes",
            "generation",
            "steps",
            "speed",
            "the results agree",
        ],
    );
    let run = folder.run("compare g.llpt --seed 3", "").exits(0);
    assert_has(&run.out, &["100 sampled sentences", " 0 rejected"]);
    assert_has(
        &folder.run("compare g.llpt absent", "").exits(2).err,
        &["cannot read absent"],
    );
}

#[test]
fn the_manual_has_the_real_program_and_figures() {
    let text = emit(block("llpt"));
    assert!(text.contains(block("text")));
    let (generated, top_down) = (compile(&text), compile(block("ssl")));
    let object = compare(block("llpt"), "- a * ( b + 1 ) - c / 2");
    let (lalr, ssl) = (&object["lalr"], &object["ssl"]);
    let steps = shallow_walk(&top_down, "- name * ( name + number ) - name / number");
    let numbers = [
        lalr["table_bytes"].as_u64().unwrap() as usize / 4,
        // With a start address and nine lengths.
        generated.words.len() + 10,
        top_down.words.len(),
    ];
    assert_has(
        PAGE,
        &[
            &format!(
                "| Numbers | {} | {} | {} |",
                numbers[0], numbers[1], numbers[2]
            ),
            &format!(
                "| Bytes as generated | {} | {} |",
                lalr["table_bytes"], ssl["table_bytes"]
            ),
            &format!(
                "| Steps | {} | {}, and {} in trials | {steps} |",
                lalr["steps"], ssl["steps"], ssl["trial_steps"]
            ),
        ],
    );
}
