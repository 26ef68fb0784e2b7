//! The S/SL processor and the table walker.

mod diagnostics;
mod tables;
mod walker;

use llpt_gen::tools::diagnostic::{Diagnostic, Diagnostics};
use llpt_gen::tools::source::Source;
use llpt_gen::tools::ssl::{self, Compiled};

fn try_compile(source: &Source) -> Result<Compiled, Vec<Diagnostic>> {
    let mut diagnostics = Diagnostics::default();
    ssl::compile(source, &mut diagnostics).ok_or_else(|| diagnostics.into_sorted())
}

#[track_caller]
fn compile(text: &str) -> Compiled {
    let source = Source::new("test.ssl", text);
    match try_compile(&source) {
        Ok(compiled) => compiled,
        Err(errors) => panic!("{}", errors[0].render(&source)),
    }
}

/// A seeded xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }
}
