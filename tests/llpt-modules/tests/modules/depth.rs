//! Nothing recurses with the input.

use std::fmt::{self, Write};
use std::thread;

use llpt_runtime::{Arena, Child, Step, sexp, walk};
use llpt_tests_llpt_modules::shapes::visit::{self, Visitor};
use llpt_tests_llpt_modules::shapes::{self, Value};

const LEVELS: usize = 1_000_000;

#[derive(Default)]
struct Counter(usize);

impl<'a> Visitor<'a> for Counter {
    fn leave_value(&mut self, _: &'a Value<'a>) {
        self.0 += 1;
    }
}

impl Write for Counter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.matches("Neg").count();
        Ok(())
    }
}

/// Runs `test` on a 2 MiB stack, with a text that nests through nodes, lists and tuples.
fn on_a_small_stack(test: fn(&str)) {
    let text = format!(
        "{}a{}",
        "-[-<k=".repeat(LEVELS / 4),
        ">]".repeat(LEVELS / 4)
    );
    let thread = thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(move || test(&text));
    thread.unwrap().join().unwrap();
}

#[test]
fn parsing_printing_and_dropping() {
    on_a_small_stack(|text| {
        let tree = shapes::owned::parse(text).unwrap();
        let mut negations = Counter::default();
        write!(negations, "{} {:?}", sexp(tree.root()), tree.root()).unwrap();
        assert_eq!(negations.0, LEVELS);
    });
}

#[test]
fn walking() {
    on_a_small_stack(|text| {
        let arena = Arena::new();
        let root = shapes::parse(&arena, text).unwrap();
        let mut values = Counter::default();
        visit::walk(root, &mut values);
        assert_eq!(values.0, LEVELS + 1);
        let innermost = walk(&root).find_map(|step| match step {
            Step::Leave(Child::Node(node)) => Some(node),
            _ => None,
        });
        assert_eq!(
            visit::parents(root).ancestors(innermost.unwrap()).count(),
            LEVELS
        );
    });
}

#[test]
fn failing() {
    on_a_small_stack(|text| {
        let error = shapes::parse(&Arena::new(), &text[..text.len() - 1]).unwrap_err();
        assert_eq!((error.column(), error.is_incomplete()), (text.len(), true));
    });
}
