//! Macros. A body is kept as its span, so that an error in it names the place where it is written.

use std::collections::HashMap;
use std::error::Error;
use std::ops::Range;

use llpt_runtime::{Input, Span};

type Outcome = Result<(), Box<dyn Error + Send + Sync>>;

pub struct Macro {
    pub parameters: Vec<String>,
    pub body: Span,
}

#[derive(Default)]
pub struct Macros(HashMap<String, Macro>);

impl Macros {
    pub fn define(&mut self, name: &str, definition: Macro) {
        self.0.insert(name.into(), definition);
    }

    /// How many parameters `name` has, if it is a macro.
    pub fn arity(&self, name: &str) -> Option<usize> {
        self.0.get(name).map(|own| own.parameters.len())
    }

    /// The guard of the name's token has seen to it that there is such a macro.
    pub fn call(&self, input: &mut Input<'_>, name: &str, arguments: &[String]) -> Outcome {
        let Macro { parameters, body } = &self.0[name];
        if arguments.len() != parameters.len() {
            let (parameters, count) = (parameters.join(", "), arguments.len());
            return Err(
                format!("`{name}({parameters})` is called with {count} argument(s)").into(),
            );
        }
        expand(input, *body, parameters, arguments)
    }
}

/// Has `body` read next, with its argument in place of each `$parameter`.
pub fn expand(
    input: &mut Input<'_>,
    body: Span,
    parameters: &[String],
    arguments: &[String],
) -> Outcome {
    let text = input.text(body);
    let replacement = |(start, _): (usize, &str)| {
        let is_end = |next: char| !next.is_ascii_alphanumeric() && next != '_';
        let name = text[start + 1..].split(is_end).next()?;
        let index = parameters.iter().position(|own| own == name)?;
        Some((start..start + 1 + name.len(), arguments[index].trim()))
    };
    let replacements: Vec<(Range<usize>, &str)> =
        text.match_indices('$').filter_map(replacement).collect();
    input.replay_with(body, replacements)
}
