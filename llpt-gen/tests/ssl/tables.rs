//! Values and table words.

use llpt_gen::tools::source::Source;
use llpt_gen::tools::ssl::{Class, NESTING_LIMIT};

use crate::compile;

const SKIP_NOISE: &str = "\
input: letter digit blank illegalChar;
error: badChar;
rules
SkipNoise:
  {[
    | blank:
    | illegalChar:
      #badChar
    | *:
      >
  ]}
end
";
const SKIP_NOISE_WORDS: [i32; 18] = [7, 7, 1, 12, 6, 10, 1, 8, 2, 2, 8, 3, 8, 1, 3, 2, 16, 9];

fn values(class: &Class) -> String {
    let constants = class.constants.iter();
    let pairs = constants.map(|each| format!("{}={}", each.name, each.value));
    pairs.collect::<Vec<String>>().join(" ")
}

#[test]
fn skip_noise_is_as_in_the_paper() {
    assert_eq!(compile(SKIP_NOISE).words, SKIP_NOISE_WORDS);
}

#[test]
fn other_spellings_give_the_same_table() {
    let text = "\u{feff}INPUT: letter '\\' digit '%' blank 'Été' illegalChar; % “ü”\r\n\u{c}\
                Error: badChar; RULES S: Do IF ! 'éTÉ': ! ILLEGALCHAR: #badchar ! *: > fi oD; End";
    assert_eq!(compile(text).words, SKIP_NOISE_WORDS);
}

#[test]
fn every_action_has_its_encoding() {
    let head = "input: a b 'b'; output: x y; type T: no yes = 5;
                mechanism M: Do1 Put(T) Get >> T Ask(T) >> T; rules ";
    let cases: [(&str, &[i32]); 11] = [
        (
            "R: a 'b' ? .y #eSyntaxError;",
            &[3, 0, 3, 1, 4, 5, 1, 6, 1, 9],
        ),
        ("R: Do1 Put(yes) >>;", &[14, 13, 5, 15, 9, 9]),
        ("R: @S; S: @R;", &[8, 4, 9, 8, 1, 9]),
        ("R: {};", &[2, 1, 9]),
        ("R: { > { > } > };", &[1, 9, 1, 3, 2, 3, 1, 3, 2, 9, 9]),
        (
            "R: [|b, a: ?];",
            &[7, 4, 4, 1, 10, 2, 1, 5, 0, 7, 3, 1, 2, 11, 9],
        ),
        ("R: [*|b:];", &[0, 11, 3, 1, 8, 1, 1, 4, 3, 1, 2, 8, 9]),
        ("R: [Get|yes:];", &[16, 11, 3, 1, 5, 1, 5, 4, 12, 9]),
        (
            "R: [Ask(no)|yes:|*:?];",
            &[13, 0, 17, 11, 3, 1, 5, 1, 5, 4, 4, 9],
        ),
        (
            "R: [@C|no:]; C >> T: >> yes;",
            &[8, 12, 11, 3, 1, 5, 1, 0, 4, 12, 9, 10, 5, 9, 12],
        ),
        ("R:; Unused:", &[9, 9]),
    ];
    for (rules, words) in cases {
        assert_eq!(
            compile(&format!("{head}{rules} end")).words,
            words,
            "{rules}"
        );
    }
}

#[test]
fn each_class_has_a_counter() {
    let symbols = compile(
        "input: a b '+' = 7 c; output: x y = -3 z; input output: both; error: e f = 40 g;
         type T: s u = '+' v; mechanism M: One Two; type Integer: k = Two l = eSyntaxError;
         mechanism N: Three Four = 30 Five; rules R:; end",
    )
    .symbols;
    assert_eq!(values(&symbols.inputs), "a=0 b=7 c=8 both=9");
    assert_eq!(values(&symbols.outputs), "x=0 y=-3 z=-2 both=9");
    assert_eq!(
        values(&symbols.errors),
        "eNoError=0 eSyntaxError=1 ePrematureEndOfFile=2 eExtraneousProgramText=3 e=10 f=40 g=41"
    );
    assert_eq!(values(&symbols.types[0].values), "s=0 u=7 v=8");
    assert_eq!(values(&symbols.types[1].values), "k=15 l=1");
    let opcodes: Vec<i32> = symbols.operations().map(|each| each.value).collect();
    assert_eq!(opcodes, [14, 15, 16, 30, 31]);
    assert_eq!(symbols.inputs.by_name()["'+'"], 7);
}

#[test]
fn a_string_is_not_the_name_that_it_spells() {
    let text =
        "input: tInteger 'integer' tIf 'if'; type Integer: zero; rules R: 'INTEGER' 'if' end";
    assert_eq!(compile(text).words, [3, 0, 3, 1, 9]);
}

#[test]
fn a_program_can_take_the_predefined_names() {
    let symbols = compile("output: eNoError; error: ESYNTAXERROR; rules R:; end").symbols;
    assert_eq!(
        values(&symbols.errors),
        "ePrematureEndOfFile=2 eExtraneousProgramText=3 ESYNTAXERROR=10"
    );
    assert_eq!(symbols.signals.syntax_error, Some(10));
}

#[test]
fn a_value_is_known_by_the_name_that_the_rules_use() {
    let text = "output: first x = first y last = y; rules R: .x; end";
    let outputs = compile(text).symbols.outputs;
    let known = outputs.by_value().into_values();
    assert_eq!(known.map(|each| &each.name).collect::<Vec<_>>(), ["x", "y"]);
}

#[test]
fn words_know_their_lines() {
    let compiled = compile(SKIP_NOISE);
    let lines: Vec<u32> = (1..=18).map(|address| compiled.line(address)).collect();
    assert_eq!(
        lines,
        [5, 5, 6, 6, 8, 8, 8, 8, 9, 9, 9, 9, 9, 10, 10, 11, 11, 11]
    );
    assert_eq!((compiled.rules[0].address, compiled.rules[0].line), (1, 4));
    let listing = compiled.listing(&Source::new("test.ssl", SKIP_NOISE));
    let row = format!("{:<40}     8        #badChar\n", "     5: 6 10 1 8");
    assert!(listing.contains(&row), "{listing}");
}

#[test]
fn labels_and_values_are_not_limited_to_16_bits() {
    let text = format!(
        "input: a = 2147483647; rules R: {{ {} }}; end",
        "a ".repeat(40_000)
    );
    assert_eq!(compile(&text).words[79_998..], [3, i32::MAX, 2, 80_001, 9]);
}

#[test]
fn nesting_up_to_the_limit_is_compiled() {
    let (open, close) = ("[|a: ".repeat(NESTING_LIMIT), "]".repeat(NESTING_LIMIT));
    let compiled = compile(&format!("input: a; rules R: {open}{close}; end"));
    assert_eq!(compiled.words.len(), 11 * NESTING_LIMIT + 1);
}
