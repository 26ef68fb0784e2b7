//! The variables that a template can see.

use llpt_runtime::{Span, Token};

/// What is wrong with a template that parses, and where.
pub struct Mistake {
    pub span: Span,
    pub message: String,
}

/// Names and their values. A later one hides an earlier one of the same name.
#[derive(Default)]
pub struct Scope {
    variables: Vec<(String, String)>,
}

impl Scope {
    /// Adds a variable.
    pub fn push(&mut self, name: &str, value: &str) {
        self.variables.push((name.into(), value.into()));
    }

    /// Removes the variable that was added last.
    pub fn pop(&mut self) {
        self.variables.pop();
    }

    /// The value of `name`.
    pub fn get(&self, name: Token<'_>) -> Result<&str, Mistake> {
        let found = self
            .variables
            .iter()
            .rfind(|(known, _)| known == name.text());
        found
            .map(|(_, value)| value.as_str())
            .ok_or_else(|| Mistake {
                span: name.span(),
                message: format!(
                    "`{name}` has no value: give it one with the argument {name}=VALUE"
                ),
            })
    }
}
