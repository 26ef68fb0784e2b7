//! The state of a running program: its variables, its functions and its calls.

use std::collections::HashMap;
use std::io::{self, Write};

use llpt_runtime::{Arena, ParseError, Token};

use crate::calc::{self, Statement};

/// The stack that a program needs, even unoptimised: [`CALL_BYTES`], and beyond them room for a
/// function's body as deep as the grammar's `%max_depth`. Only the part that is used takes memory.
pub const STACK_BYTES: usize = 384 << 20;

/// No call begins once this much of the stack is used. A count of calls would not do, as each
/// may stand at the bottom of a deep expression.
const CALL_BYTES: usize = 128 << 20;

/// The most calls under way at once, so that ordinary recursion ends at the same depth in every build.
const MAX_CALLS: usize = 20_000;

/// Why a program stopped early.
pub enum Stop {
    /// A mistake in the program.
    Error(ParseError),
    /// Standard output took no more.
    Output(io::Error),
}

/// The result of running any part of a program.
pub type Outcome<T> = Result<T, Stop>;

#[derive(Clone, Copy)]
struct Function<'a> {
    parameters: &'a [Token<'a>],
    body: &'a Statement<'a>,
    /// The text that the body's spans refer to. In the REPL, each entry is a text of its own.
    text: &'a str,
}

/// All that lasts from one statement to the next.
pub struct Env<'a> {
    variables: HashMap<&'a str, f64>,
    functions: HashMap<&'a str, Function<'a>>,
    /// The text of the code that is running.
    text: &'a str,
    calls: usize,
    stack_start: usize,
}

impl<'a> Env<'a> {
    /// An empty state, for a thread that has [`STACK_BYTES`] of stack.
    pub fn new() -> Self {
        Self {
            variables: HashMap::new(),
            functions: HashMap::new(),
            text: "",
            calls: 0,
            stack_start: stack_position(),
        }
    }

    /// Parses `text` and runs it. Nothing runs if it has a syntax error.
    pub fn run(&mut self, arena: &'a Arena, text: &'a str) -> Outcome<()> {
        self.text = text;
        calc::parse(arena, text).map_err(Stop::Error)?.run(self)
    }

    /// A variable's value, which is 0 until it is set.
    pub fn get(&self, name: Token<'a>) -> f64 {
        self.variables.get(name.text()).copied().unwrap_or(0.0)
    }

    /// Sets a variable, and returns the value that it had.
    pub fn set(&mut self, name: Token<'a>, value: f64) -> f64 {
        self.variables.insert(name.text(), value).unwrap_or(0.0)
    }

    /// Writes a value on a line of its own.
    pub fn print(&mut self, value: f64) -> Outcome<()> {
        writeln!(io::stdout(), "{value}").map_err(Stop::Output)
    }

    /// Defines a function, or replaces the one of that name.
    pub fn define(
        &mut self,
        name: Token<'a>,
        parameters: &'a [Token<'a>],
        body: &'a Statement<'a>,
    ) {
        let function = Function {
            parameters,
            body,
            text: self.text,
        };
        self.functions.insert(name.text(), function);
    }

    /// Calls a function. Its parameters are variables, whose old values come back afterwards.
    pub fn call(&mut self, name: Token<'a>, arguments: &[f64]) -> Outcome<f64> {
        let function = self.callee(name, arguments.len())?;
        let bindings = function.parameters.iter().zip(arguments);
        let old_values: Vec<f64> = bindings
            .map(|(&parameter, &value)| self.set(parameter, value))
            .collect();
        let caller_text = std::mem::replace(&mut self.text, function.text);
        self.calls += 1;

        let outcome = function.body.eval(self);

        self.calls -= 1;
        self.text = caller_text;
        // Backwards, in case two parameters have one name.
        for (&parameter, value) in function.parameters.iter().zip(old_values).rev() {
            self.set(parameter, value);
        }
        outcome
    }

    /// The function called `name`, if it can be called here with that many arguments.
    fn callee(&self, name: Token<'a>, given: usize) -> Outcome<Function<'a>> {
        let is_stack_full = self.stack_start.abs_diff(stack_position()) > CALL_BYTES;
        let message = match self.functions.get(name.text()) {
            None => format!("unknown function `{name}`"),
            Some(function) if function.parameters.len() != given => {
                let wanted = function.parameters.len();
                let plural = if wanted == 1 { "" } else { "s" };
                format!("`{name}` takes {wanted} argument{plural}, but is given {given}")
            }
            Some(_) if self.calls == MAX_CALLS || is_stack_full => {
                format!(
                    "recursion too deep: `{name}` is called inside {} other calls",
                    self.calls
                )
            }
            Some(&function) => return Ok(function),
        };
        Err(Stop::Error(ParseError::new(
            self.text,
            name.span(),
            message,
        )))
    }
}

/// An address near the top of the stack.
fn stack_position() -> usize {
    let marker: u8 = 0;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}
