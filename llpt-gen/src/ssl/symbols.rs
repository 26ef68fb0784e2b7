//! The names that a program defines, with their values.

use llpt_runtime::__private::ssl::Signals;

use crate::lists::{self, CollectVec};

/// An index into [`Symbols::types`].
pub type TypeId = usize;

/// Everything that is defined before `rules`, in the order of the text.
#[derive(Clone, Default)]
pub struct Symbols {
    /// The input tokens, with those of `input output`.
    pub inputs: Class,
    /// The output tokens, with those of `input output`.
    pub outputs: Class,
    /// The error signals: first the predefined ones whose names the program leaves free.
    pub errors: Class,
    /// The types.
    pub types: Vec<Type>,
    /// The semantic mechanisms.
    pub mechanisms: Vec<Mechanism>,
    /// The values of the error signals that the walker emits.
    pub signals: Signals,
}

/// A set of named values. Several names may have one value.
#[derive(Clone, Default)]
pub struct Class {
    /// The names, in the order of the text.
    pub constants: Vec<Constant>,
}

/// A token, an error signal, or a value of a type.
#[derive(Clone)]
pub struct Constant {
    /// Its name, as its definition spells it.
    pub name: String,
    /// A token's other name, with its quotes.
    pub string: Option<String>,
    /// Its value.
    pub value: i32,
    /// The comment that ends its line, or nothing.
    pub comment: String,
    /// Whether a rule names it.
    pub is_used: bool,
    /// The numbers that the syntax has for its name and its string.
    pub(super) ids: [Option<usize>; 2],
}

/// A `type` section.
#[derive(Clone)]
pub struct Type {
    /// Its name.
    pub name: String,
    /// Its values.
    pub values: Class,
}

/// A `mechanism` section.
#[derive(Clone)]
pub struct Mechanism {
    /// Its name.
    pub name: String,
    /// Its operations.
    pub operations: Vec<Operation>,
}

/// A semantic operation.
#[derive(Clone)]
pub struct Operation {
    /// Its name.
    pub name: String,
    /// Its opcode, which no other operation has.
    pub value: i32,
    /// The type of its parameter, if it has one.
    pub parameter: Option<TypeId>,
    /// The type of its result, if it is a choice operation.
    pub result: Option<TypeId>,
    /// The comment that ends its line, or nothing.
    pub comment: String,
}

impl Class {
    /// In the order of the values, the index of the constant that each is known by: the first that a rule
    /// names, or else the first.
    ///
    /// So a marker such as `firstKeyword` does not hide the token that shares its value.
    pub fn leaders(&self) -> Vec<usize> {
        let mut indices: Vec<usize> = (0..self.constants.len()).collect_vec();
        lists::sort_by_key(&mut indices, |&index| {
            (self.constants[index].value, !self.constants[index].is_used)
        });
        indices.dedup_by_key(|index| self.constants[*index].value);
        indices
    }
}
