//! The text of a `.llpt` file becomes a syntax tree. Names are not looked up yet.

pub mod ast;
mod cursor;
mod declarations;
pub mod habits;
mod items;
mod lexer;
mod literal;
mod members;
mod rules;
pub mod rust;

pub use lexer::describe_stray;

use self::cursor::Cursor;
use self::lexer::TokenKind;
use crate::diagnostic::{Code, Diagnostics};
use crate::source::{Place, Source};

/// How deep brackets and arguments may nest. Later stages recurse on them.
pub const MAX_NESTING: usize = 64;

/// Reads the file. A part with a syntax error is reported and left out.
pub fn parse(source: &Source, diagnostics: &mut Diagnostics) -> ast::File {
    let errors_before = diagnostics.error_count();
    let tokens = lexer::tokens(source, diagnostics);
    let mut cursor = Cursor::new(source, tokens, diagnostics);
    let (declarations, unread) = declarations::parse(&mut cursor);
    let rules = rules::parse(&mut cursor);
    let end: Place = cursor.place();
    let epilogue = match &cursor.peek().kind {
        TokenKind::Epilogue(code) => Some(code.clone()),
        _ => None,
    };
    if rules.is_empty() && diagnostics.error_count() == errors_before {
        let help = "write a rule after `%%`, such as `greeting: 'hello' \"[a-z]+\" ;`";
        diagnostics.report(Code::Syntax, end, "the grammar has no rules", help);
    }
    ast::File {
        declarations,
        unread,
        rules,
        epilogue,
    }
}
