//! Any text is refused with messages, or becomes Rust and a sound table whose walk ends.

#![no_main]

use llpt_gen::tools::diagnostic::Diagnostics;
use llpt_gen::tools::source::Source;
use llpt_gen::tools::ssl;
use llpt_runtime::__private::ssl::{Fatal, Host};
use llpt_runtime::ssl::{ErrorKind, Options};

/// Reads bytes as tokens, and answers operations with small numbers in turn.
struct Bytes<'i> {
    input: &'i [u8],
    answer: i32,
}

impl Host for Bytes<'_> {
    type Stop = Fatal;

    fn peek(&mut self) -> Result<Option<i32>, Fatal> {
        Ok(self.input.first().map(|&byte| i32::from(byte % 32)))
    }

    fn accept(&mut self) -> Result<(), Fatal> {
        self.input = &self.input[1..];
        Ok(())
    }

    fn emit(&mut self, _token: i32) -> Result<(), Fatal> {
        Ok(())
    }

    fn error(&mut self, _signal: i32) -> Result<(), Fatal> {
        Ok(())
    }

    fn operate(&mut self, _operation: i32, _parameter: i32) -> Result<Option<i32>, Fatal> {
        self.answer = (self.answer + 1) % 3;
        Ok(Some(self.answer))
    }
}

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (program, input) = llpt_fuzz::with_input(data);
    let source = Source::new("p.ssl", program);
    let mut diagnostics = Diagnostics::default();
    let Some(compiled) = ssl::compile(&source, &mut diagnostics) else {
        assert!(diagnostics.error_count() > 0);
        for diagnostic in diagnostics.into_sorted() {
            diagnostic.render(&source);
        }
        return;
    };
    compiled.listing(&source);
    llpt_fuzz::identifiers(&ssl::rust(&compiled));
    let mut host = Bytes {
        input: input.as_bytes(),
        answer: 0,
    };
    let options = Options::new().stack_limit(200).idle_limit(2000);
    if let Err(error) = compiled.run(&mut host, &options) {
        assert_ne!(error.kind(), ErrorKind::MalformedTable, "{error}");
    }
});
