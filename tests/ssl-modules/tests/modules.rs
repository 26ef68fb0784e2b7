//! The generated names lead to the right values and operations.

use llpt_runtime::ssl::{ErrorKind, Options};
use llpt_tests_ssl_modules::names::{self, ErrorSignal, Input, Output};

#[derive(Default)]
struct Pass {
    input: Vec<Input>,
    choice: i32,
    log: Vec<String>,
}

impl Pass {
    fn note(&mut self, event: &str) {
        self.log.push(event.to_string());
    }
}

impl names::Streams for Pass {
    fn peek(&mut self) -> Option<Input> {
        self.input.first().copied()
    }
    fn accept(&mut self) {
        self.input.remove(0);
    }
    fn emit(&mut self, token: Output) {
        self.note(token.name());
    }
    fn error(&mut self, signal: ErrorSignal) {
        self.note(signal.name());
    }
    fn is_fatal(&self, signal: ErrorSignal) -> bool {
        signal == ErrorSignal::Fatal
    }
    fn insert(&mut self, token: Input) {
        self.note(&format!("+{}", token.name()));
    }
}

impl names::Iterator for Pass {
    fn next(&mut self) {
        self.note("next");
    }
}

impl names::Input_ for Pass {
    fn r#fn(&mut self, value: names::Option) {
        self.note(&format!("fn({})", value.value()));
    }
    fn r#gen(&mut self) -> names::Option {
        names::Option::new(self.choice)
    }
    fn super_(&mut self, value: names::Result) -> names::Streams_ {
        assert_eq!(value, names::Result::FALSE);
        names::Streams_::VALUE
    }
    fn peek(&mut self) {
        self.note("peek");
    }
    fn is_it(&mut self) {
        self.note("is_it");
    }
    fn is_it_(&mut self) {
        self.note("isIt");
    }
    fn to_string(&mut self) {}
    fn len(&mut self) {}
}

impl names::Sized for Pass {
    fn peek(&mut self) {
        self.note("peek_");
    }
}

fn pass(input: &[Input], choice: i32) -> Pass {
    Pass {
        input: input.to_vec(),
        choice,
        log: Vec::new(),
    }
}

#[test]
fn each_operation_reaches_its_method() {
    let mut pass = pass(&[Input::Self_, Input::None], 77);
    assert_eq!(names::run(&mut pass).unwrap().errors(), 0);
    assert_eq!(pass.log.join(" "), "fn(-1) next some peek is_it isIt peek_");
}

#[test]
fn errors_reach_the_streams_and_the_caller() {
    let mut repaired = pass(&[Input::AB], 0);
    let error = names::run(&mut repaired).unwrap_err();
    assert_eq!(
        repaired.log.join(" "),
        "eSyntaxError +self fn(-1) next fatal"
    );
    assert_eq!((error.kind(), error.line()), (ErrorKind::Fatal, 39));

    let options = Options::new().repair(false);
    let error = names::run_with(&mut pass(&[Input::AB], 0), &options).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"src/names.ssl:37: in rule `Main`: expected '"\', found 'É`'"#
    );
}

#[test]
fn names_and_values_convert() {
    assert!(matches!(Input::Self_, Input::First));
    assert_eq!(Input::First.name(), "self");
    assert_eq!((Input::AB.name(), Input::AB_.name()), ("a_b", "aB"));
    assert_eq!(Input::from_name("LAST"), Some(Input::AB_));
    assert_eq!(Input::from_name("'é`'"), Some(Input::AB));
    assert_eq!(Input::from_name("crate"), None);
    assert_eq!(Input::from_value(i32::MIN), Some(Input::None));
    assert_eq!(Input::from_value(3), None);
    assert_eq!(Output::Some.value(), i32::MAX);
    assert_eq!((names::Ok::X_Y.value(), names::Ok::X_Y_.value()), (0, 1));
    assert_eq!(llpt_tests_ssl_modules::empty::TABLE, [9, 9, 9, 9]);
}
