//! A table with the names and lines that its errors are explained by.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::host::{Fault, Halt, Host, Signals};
use super::machine::Machine;
use super::{Error, ErrorKind, Options};
use crate::error::one_of;

/// What a walk that reached its end did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    steps: u64,
    errors: u64,
}

impl Summary {
    /// How many instructions ran.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How many errors were signalled: by `#`, and for syntax errors that were repaired.
    pub fn errors(&self) -> u64 {
        self.errors
    }
}

/// A host's reason to end the walk, as the error will give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fatal(pub String);

impl Fatal {
    /// The error signal called `name` is fatal.
    pub fn signal(name: &str) -> Self {
        Self(format!("the error `{name}` is fatal"))
    }
}

/// A compiled S/SL program.
#[derive(Clone, Copy, Debug)]
pub struct Program<'p> {
    /// The name of its source file.
    pub file: &'p str,
    /// Its table.
    pub words: &'p [i32],
    /// The signals for errors in the input.
    pub signals: Signals,
    /// Each input token's value, and how messages write it.
    pub inputs: &'p [(i32, &'p str)],
    /// Each rule's address and name, in order.
    pub rules: &'p [(u32, &'p str)],
    /// The first address that each line gave rise to, and that line, in order.
    pub lines: &'p [(u32, u32)],
}

impl Program<'_> {
    /// Runs the first rule.
    ///
    /// # Errors
    ///
    /// If the walk ends early.
    pub fn run(
        &self,
        host: &mut impl Host<Stop = Fatal>,
        options: &Options,
    ) -> Result<Summary, Error> {
        let mut machine = Machine::new(options, self.signals);
        let (kind, message) = match machine.walk(self.words, 1, host) {
            Ok(()) => {
                return Ok(Summary {
                    steps: machine.steps(),
                    errors: machine.errors(),
                });
            }
            Err(Halt::Stopped(Fatal(message))) => (ErrorKind::Fatal, message),
            Err(Halt::Fault(fault)) => (fault.kind, self.explain(fault, options)),
        };
        let address = machine.address();
        Err(Error {
            kind,
            message,
            file: self.file.to_string(),
            rule: covering(self.rules, address).to_string(),
            line: covering(self.lines, address),
            address,
        })
    }

    fn explain(&self, fault: Fault, options: &Options) -> String {
        let (expected, found) = (self.expected(fault), self.token(fault.found));
        match (fault.kind, fault.found) {
            (ErrorKind::Syntax, _) => format!("expected {expected}, found {found}"),
            (ErrorKind::PrematureEnd, _) => format!("expected {expected}, but the input ended"),
            (ErrorKind::ExtraInput, _) => format!("expected the end of the input, found {found}"),
            (ErrorKind::FailedChoice, Some(value)) => {
                format!("the choice has no alternative for the value {value}")
            }
            (ErrorKind::FailedChoice, None) => "the rule ended without returning a value".into(),
            (ErrorKind::StackOverflow, _) => format!(
                "the return stack is full (its limit is {} calls)",
                options.stack_limit
            ),
            (ErrorKind::NoProgress, _) => "the program goes round without reading a token".into(),
            (ErrorKind::MalformedTable | ErrorKind::Fatal, _) => "the table is malformed".into(),
        }
    }

    /// The tokens that the failed instruction, or its choice, would have taken.
    fn expected(&self, fault: Fault) -> String {
        let pairs = fault.choice.and_then(|table| {
            let (&count, rest) = self.words.get(table as usize - 1..)?.split_first()?;
            rest.get(..2 * count as usize)
        });
        let mut names: Vec<String> = Vec::new();
        for pair in pairs.unwrap_or_default().chunks_exact(2) {
            names.push(self.token(Some(pair[0])));
        }
        let required = self.token(fault.expected);
        if !names.contains(&required) {
            names.push(required);
        }
        one_of(&names)
    }

    fn token(&self, value: Option<i32>) -> String {
        let Some(value) = value else {
            return "a token".into();
        };
        match self.inputs.iter().find(|(known, _)| *known == value) {
            Some((_, name)) => name.to_string(),
            None => format!("token {value}"),
        }
    }
}

/// The entry of the last run that starts at or before `address`.
fn covering<T: Copy + Default>(runs: &[(u32, T)], address: u32) -> T {
    let before = &runs[..runs.partition_point(|&(start, _)| start <= address)];
    before.last().map(|&(_, entry)| entry).unwrap_or_default()
}
