//! A compiled program.

use super::symbols::{Symbols, TypeId};
use crate::lists::CollectVec;

/// A program's table, with its names and lines.
#[derive(Clone)]
pub struct Compiled {
    /// The name of the source file.
    pub file: String,
    /// The names and values of every class.
    pub symbols: Symbols,
    /// The rules, in the order of the text and of the table.
    pub rules: Vec<Rule>,
    /// The table. `words[0]` has the address 1.
    pub words: Vec<i32>,
    /// The first address that each line gave rise to, and that line. Both rise.
    pub lines: Vec<(u32, u32)>,
}

/// A rule's place in the table and in the text.
#[derive(Clone)]
pub struct Rule {
    /// Its name.
    pub name: String,
    /// The address of its first instruction.
    pub address: u32,
    /// The line of its name.
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub line: u32,
    /// The type of its result, if it is a choice rule.
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub result: Option<TypeId>,
}

impl Compiled {
    /// Each input token's value, and how messages write it.
    pub fn input_names(&self) -> Vec<(i32, &str)> {
        let inputs = &self.symbols.inputs;
        let named = |&index: &usize| {
            let token = &inputs.constants[index];
            (
                token.value,
                token.string.as_ref().unwrap_or(&token.name).as_str(),
            )
        };
        inputs.leaders().iter().map(named).collect_vec()
    }
}
