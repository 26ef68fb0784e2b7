//! The S/SL processor: source text → syntax → checked program → table.
//!
//! The language is that of Holt, Cordy and Wortman, "An Introduction to S/SL: Syntax/Semantic
//! Language", TOPLAS 4(2), 1982. Every stage takes time in proportion to the text.

mod assemble;
mod check;
mod compiled;
mod rust;
mod symbols;
mod syntax;

pub use self::compiled::Compiled;
pub use self::rust::rust;
#[cfg(feature = "tools")]
pub use self::symbols::{Class, Constant, Operation, Symbols};
pub use self::syntax::KEYWORDS;
#[cfg(feature = "tools")]
pub use self::syntax::NESTING_LIMIT;
use crate::diagnostic::{Code, Diagnostics};
use crate::source::{Place, Source};

/// A text gives at most eight words a byte, so every address in a shorter one fits a word.
const SIZE_LIMIT: usize = 1 << 28;

/// Compiles a program, or reports all of its errors.
pub fn compile(source: &Source, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    if source.text().len() >= SIZE_LIMIT {
        let (message, help) = ("the program is 256 MiB or more", "split it into passes");
        diagnostics.report(Code::TooLarge, Place::default(), message, help);
        return None;
    }
    let errors_before = diagnostics.error_count();
    // What could not be parsed is left out, so the rest is still checked.
    let syntax = syntax::parse(source, diagnostics);
    // With no error, every name has become a value of the right class.
    let program = check::check(source, &syntax, diagnostics);
    (diagnostics.error_count() == errors_before).then(|| assemble::assemble(source, program))
}
