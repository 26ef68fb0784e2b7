//! What the end-to-end tests share with their build script.

pub mod cases;
pub mod engines;
pub mod random;

use llpt_runtime::{ParseError, Tree};

/// What came of parsing a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The tree text.
    Tree(String),
    /// `line:column`, and the expected set in order.
    Error(String, Vec<String>),
}

impl Outcome {
    /// The outcome of any parse function.
    pub fn of(result: Result<impl Tree, ParseError>) -> Self {
        match result {
            Ok(tree) => Self::Tree(llpt_runtime::sexp(tree)),
            Err(error) => Self::error(
                format!("{}:{}", error.line(), error.column()),
                error.expected().to_vec(),
            ),
        }
    }

    fn error(place: String, mut expected: Vec<String>) -> Self {
        expected.sort();
        Self::Error(place, expected)
    }
}
