//! Walks of compiled programs, and of tables that no processor made.

use llpt_gen::tools::ssl::{Compiled, Symbols};
use llpt_runtime::__private::ssl::{Fatal, Halt, Host, Machine, Signals};
use llpt_runtime::ssl::{Error, ErrorKind, Options, Summary};

use crate::{Random, compile};

/// Reads characters, and logs `.output`, `#error`, `+inserted` and `-dropped`.
struct Log<'l> {
    symbols: &'l Symbols,
    input: &'l [u8],
    events: Vec<String>,
    count: i32,
}

impl<'l> Log<'l> {
    fn new(symbols: &'l Symbols, input: &'l str) -> Self {
        Self {
            symbols,
            input: input.as_bytes(),
            events: Vec::new(),
            count: 0,
        }
    }

    fn note(&mut self, sign: char, token: i32) -> Result<(), Fatal> {
        self.events.push(format!("{sign}{}", token as u8 as char));
        Ok(())
    }
}

impl Host for Log<'_> {
    type Stop = Fatal;

    fn peek(&mut self) -> Result<Option<i32>, Fatal> {
        Ok(self.input.first().map(|&byte| byte.into()))
    }

    fn accept(&mut self) -> Result<(), Fatal> {
        self.input = &self.input[1..];
        Ok(())
    }

    fn emit(&mut self, token: i32) -> Result<(), Fatal> {
        self.note('.', token)
    }

    fn error(&mut self, signal: i32) -> Result<(), Fatal> {
        let signals = self.symbols.errors.by_value();
        let name = signals.get(&signal).map_or("", |known| &known.name);
        self.events.push(format!("#{name}"));
        match name {
            "fatal" => Err(Fatal::signal(name)),
            _ => Ok(()),
        }
    }

    fn operate(&mut self, operation: i32, parameter: i32) -> Result<Option<i32>, Fatal> {
        match operation {
            14 => self.count += parameter,
            15 => {}
            _ => return Ok(None),
        }
        Ok(Some(self.count))
    }

    fn insert(&mut self, token: i32) -> Result<(), Fatal> {
        self.note('+', token)
    }

    fn skip(&mut self) -> Result<(), Fatal> {
        self.note('-', self.input[0].into())?;
        self.accept()
    }
}

fn program(rules: &str) -> Compiled {
    compile(&format!(
        "input: open '(' = 40 close ')' a = 97 b c; output: x = 120 y; error: oops fatal;
         type N: zero one less = -1 many = 5000; mechanism Count: Add(N) Get >> N;
         rules {rules} end"
    ))
}

fn walk_with(rules: &str, input: &str, options: Options) -> (String, Result<Summary, Error>) {
    let compiled = program(rules);
    let mut log = Log::new(&compiled.symbols, input);
    let outcome = compiled.run(&mut log, &options);
    (log.events.join(" "), outcome)
}

#[track_caller]
fn events(rules: &str, input: &str) -> String {
    let (events, outcome) = walk_with(rules, input, Options::new());
    outcome.unwrap();
    events
}

#[track_caller]
fn failure(rules: &str, input: &str) -> (ErrorKind, String) {
    let error = walk_with(rules, input, Options::new()).1.unwrap_err();
    (error.kind(), error.to_string())
}

#[test]
fn actions_do_what_the_paper_says() {
    assert_eq!(events("R: a ? .x #oops >> .y;", "ac"), ".x #oops");
    assert_eq!(events("R: {[|a, b: .x |*: >]} c;", "abc"), ".x .x");
    assert_eq!(
        events("R: [*|a: .x |*: .y] a [*|a: .x |*: .y];", "a"),
        ".x .y"
    );
    let rules = "R: {[@Pick |one: .x |zero: >]}; Pick >> N: [|a: >> one |*: >> zero];";
    assert_eq!(events(rules, "aa"), ".x .x");
    let rules = "R: {[|a: Add(one) |*: >]} [Get |one: .x |*: .y];";
    assert_eq!([events(rules, "a"), events(rules, "aa")], [".x", ".y"]);
}

#[test]
fn the_summary_counts_steps_and_errors() {
    let summary = walk_with("R: a b #oops;", "a", Options::new()).1;
    assert_eq!(summary.unwrap_err().address(), 3);
    let summary = walk_with("R: a b #oops;", "b", Options::new()).1.unwrap();
    assert_eq!((summary.steps(), summary.errors()), (4, 2));
}

#[test]
fn a_repair_inserts_the_token_and_takes_the_first_alternative() {
    assert_eq!(events("R: a b c;", "c"), "#eSyntaxError +a +b");
    assert_eq!(events("R: [|a: .x |b: .y] c;", "c"), "#eSyntaxError +a .x");
    assert_eq!(
        events("R: a b a c;", "bc"),
        "#eSyntaxError +a #eSyntaxError +a"
    );
    let nested = "R: @E c; E: [|a: |'(': @E ')'];";
    assert_eq!(events(nested, "((ac"), "#eSyntaxError +) +)");
}

#[test]
fn a_repair_that_would_go_round_drops_tokens() {
    assert_eq!(
        events("R: {[|a: .x |b: >]};", "ccb"),
        "#eSyntaxError +a .x -c -c"
    );
    assert_eq!(events("R: {[*|a: ? |b: ? >]};", "b"), "");
    assert_eq!(
        events("R: {[*|a: a |b: b .y >]};", "cb"),
        "#eSyntaxError +a +a -c .y"
    );
    let recursive = "R: [|'(': @R ')' |a: .x];";
    assert_eq!(events(recursive, "ca)"), "#eSyntaxError +( -c .x");
}

#[test]
fn repair_can_be_turned_off() {
    let (events, outcome) = walk_with("R: a ')' .x;", "ab", Options::new().repair(false));
    assert_eq!(events, "#eSyntaxError");
    let error = outcome.unwrap_err();
    assert_eq!(
        (error.kind(), error.rule(), error.line()),
        (ErrorKind::Syntax, "R", 3)
    );
    assert_eq!(
        error.to_string(),
        "test.ssl:3: in rule `R`: expected ')', found b"
    );
}

#[test]
fn a_choice_that_fails_expects_all_of_its_labels() {
    let cases = [
        ("R: [|a, '(': |b:];", "", "a, '(' or b"),
        ("R: [*|a: |*: c];", "", "a or c"),
        ("R: [|a: |*: {c}];", "c", "c"),
        ("R: [|a: b |c:];", "a", "b"),
        ("R: ?;", "", "a token"),
    ];
    for (rules, input, expected) in cases {
        let (_, message) = failure(rules, input);
        let ending = format!("expected {expected}, but the input ended");
        assert!(message.ends_with(&ending), "{message}");
    }
}

#[test]
fn a_repair_does_not_go_back_to_a_choice_that_is_over() {
    let (events, _) = walk_with("R: [|a: .x |*: {c}];", "cba", Options::new());
    assert_eq!(events, "#eSyntaxError +c -b -a #ePrematureEndOfFile");
}

#[test]
fn the_input_must_end_with_the_program() {
    for rules in ["R: a a;", "R: {?};", "R: {[|a: |b: >]};", "R: a [*|a:];"] {
        let (events, outcome) = walk_with(rules, "a", Options::new());
        assert_eq!(events, "#ePrematureEndOfFile");
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::PrematureEnd);
    }
    let (events, outcome) = walk_with("R: a;", "ab", Options::new());
    assert_eq!(events, "#eExtraneousProgramText");
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::ExtraInput);
    let (events, outcome) = walk_with("R: a;", "ab", Options::new().whole_input(false));
    assert_eq!((events.as_str(), outcome.unwrap().errors()), ("", 0));
}

#[test]
fn failures_name_their_rule_and_line() {
    let failed = |message: &str| (ErrorKind::FailedChoice, message.to_string());
    assert_eq!(
        failure("R: Add(less)\n[Get\n|zero:];", ""),
        failed("test.ssl:4: in rule `R`: the choice has no alternative for the value -1")
    );
    assert_eq!(
        failure("R: [@Pick |zero:];\nPick >> N: .x\n;", ""),
        failed("test.ssl:5: in rule `Pick`: the rule ended without returning a value")
    );
    let (kind, message) = failure("R: #fatal a;", "");
    assert_eq!(kind, ErrorKind::Fatal);
    assert!(message.ends_with("the error `fatal` is fatal"));
}

#[test]
fn the_stack_is_on_the_heap_and_has_a_limit() {
    let (rules, input) = ("R: [|a: @R |*:];", "a".repeat(1_100_000));
    let depth = |limit: usize| walk_with(rules, &input, Options::new().stack_limit(limit)).1;
    assert_eq!(depth(1_100_000).unwrap().errors(), 0);
    assert_eq!(
        depth(1_099_999).unwrap_err().kind(),
        ErrorKind::StackOverflow
    );
    assert_eq!(failure("R: @R;", "").0, ErrorKind::StackOverflow);
}

#[test]
fn a_cycle_that_repeats_itself_is_caught_without_a_limit() {
    let nested = "R: a { @S @S }; S: { @T @T .x > }; T: { [|b: |*: >] };";
    for rules in [
        "R: {};",
        "R: {.x};",
        "R: {[|a: |*:]};",
        "R: {[*|a:]};",
        nested,
    ] {
        let (events, outcome) = walk_with(rules, "a", Options::new().idle_limit(u64::MAX));
        assert_eq!(
            outcome.unwrap_err().kind(),
            ErrorKind::NoProgress,
            "{rules}"
        );
        assert!(events.len() < 20_000, "{rules}");
    }
}

#[test]
fn long_work_without_reading_is_allowed_up_to_the_idle_limit() {
    let counted = "R: Add(many) {[Get |zero: > |*: Add(less)]};";
    // Every call is like many before it, but comes from another place.
    let calls = (0..14).map(|level| format!("R{level}: @R{0} @R{0};", level + 1));
    let doubling = calls.collect::<String>() + "R14:;";
    for rules in [counted, &doubling] {
        assert!(walk_with(rules, "", Options::new()).1.unwrap().steps() > 20_000);
        let outcome = walk_with(rules, "", Options::new().idle_limit(10_000)).1;
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::NoProgress);
    }
    let outcome = walk_with(
        "R: {[|a: |*: >]};",
        &"a".repeat(9000),
        Options::new().idle_limit(10),
    );
    assert!(outcome.1.unwrap().steps() > 20_000);
}

#[test]
fn a_malformed_table_is_an_error() {
    let symbols = Symbols::default();
    let mut machine = Machine::new(&Options::new(), Signals::default());
    let tables: [&[i8]; 9] = [
        &[],
        &[-1],
        &[3],
        &[99],
        &[1, -1],
        &[2, 5],
        &[8, 0],
        &[7, 1, 9],
        &[7, 1, 1, 97, 9],
    ];
    for words in tables {
        let halt = machine.walk(words, 1, &mut Log::new(&symbols, "a"));
        let is_malformed =
            matches!(halt, Err(Halt::Fault(it)) if it.kind == ErrorKind::MalformedTable);
        assert!(is_malformed, "{words:?}: {halt:?}");
    }
}

#[test]
fn every_walk_ends_whatever_the_table_and_the_input() {
    let rules =
        "R: {[|a: @E |b: Add(one) |c: >]} [Get |zero: |one: ?]; E: [*|'(': ? @E ')' |a: a .x];";
    let compiled = program(rules);
    let options = Options::new().stack_limit(50).idle_limit(2000);
    let mut machine = Machine::new(&options, compiled.symbols.signals);
    let mut random = Random(7);
    let mut kinds: Vec<ErrorKind> = Vec::new();
    for round in 0..4000 {
        let mut words = compiled.words.clone();
        for _ in 0..round % 4 {
            let at = random.below(words.len());
            words[at] = [random.below(20) as i32 - 2, i32::MAX, i32::MIN]
                [random.below(12) / 10 + round % 2];
        }
        let length = random.below(8);
        let input: String = (0..length)
            .map(|_| b"()abc"[random.below(5)] as char)
            .collect();
        let halt = machine.walk(&words, 1, &mut Log::new(&compiled.symbols, &input));
        assert!(machine.steps() < 2600 * (length as u64 + 1));
        if let Err(Halt::Fault(fault)) = halt {
            let is_stuck = matches!(fault.kind, ErrorKind::NoProgress | ErrorKind::StackOverflow);
            assert!(
                round % 4 != 0 || !is_stuck,
                "the repair of {input} went round"
            );
            kinds.extend((!kinds.contains(&fault.kind)).then_some(fault.kind));
        }
    }
    assert_eq!(kinds.len(), 6, "{kinds:?}");
}
