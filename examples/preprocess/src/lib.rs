//! A compiler's first pass over the language of `declarations.llpt`, which lists what is declared.

mod files;
mod macros;

use std::collections::HashMap;
use std::path::Path;

use crate::files::Files;
use crate::macros::Macros;

llpt_runtime::include_grammar!(pub mod declarations);

/// What a name is declared as.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    /// With its type.
    Variable(&'static str),
    Constant(i64),
}

/// All that the parser's actions have learnt so far.
pub struct Compiler {
    files: Files,
    macros: Macros,
    /// The names of the open blocks, innermost last.
    blocks: Vec<HashMap<String, Meaning>>,
    listing: String,
}

impl Compiler {
    /// For the program at `path`.
    pub fn new(path: &Path) -> Self {
        Self {
            files: Files::new(path),
            macros: Macros::default(),
            blocks: vec![HashMap::new()],
            listing: String::new(),
        }
    }

    /// The program as it was understood, with one name on a line.
    pub fn listing(&self) -> &str {
        &self.listing
    }

    fn list(&mut self, line: &str) {
        self.listing += &format!("{line}\n");
    }

    fn open_block(&mut self) {
        self.list("begin");
        self.blocks.push(HashMap::new());
    }

    fn close_block(&mut self) {
        self.blocks.pop();
        self.list("end");
    }

    fn declare(&mut self, name: &str, meaning: Meaning) -> Result<(), String> {
        let innermost = self.blocks.len() - 1;
        if self.blocks[innermost]
            .insert(name.into(), meaning)
            .is_some()
        {
            return Err(format!("`{name}` is already declared in this block"));
        }
        self.list(&match meaning {
            Meaning::Variable(type_name) => format!("{type_name} {name};"),
            Meaning::Constant(value) => format!("const {name} = {value};"),
        });
        Ok(())
    }

    fn meaning(&self, name: &str) -> Option<Meaning> {
        let mut blocks = self.blocks.iter().rev();
        blocks.find_map(|block| block.get(name).copied())
    }

    fn value(&self, name: &str) -> Result<i64, String> {
        match self.meaning(name) {
            Some(Meaning::Constant(value)) => Ok(value),
            Some(Meaning::Variable(_)) => Err(format!("`{name}` is not a constant")),
            None => Err(format!("`{name}` is not declared")),
        }
    }
}
