//! An expression checker in three S/SL passes: a scanner, an infix-to-postfix parser, and a type
//! checker. Each `.ssl` file holds a pass's algorithm, and the Rust file beside it holds its data.

mod check;
mod parse;
mod scan;

use std::ops::Range;

llpt_runtime::include_grammar!(mod scanner);
llpt_runtime::include_grammar!(mod parser);
llpt_runtime::include_grammar!(mod checker);

/// A token of any pass, with the bytes of the text that it comes from.
#[derive(Clone)]
struct Token<Kind> {
    kind: Kind,
    place: Range<usize>,
}

/// Something that is wrong with an expression.
#[derive(Debug, PartialEq, Eq)]
pub struct Problem {
    /// The byte offset where it was noticed.
    pub offset: usize,
    /// What is wrong.
    pub message: &'static str,
}

/// What the passes make of an expression.
#[derive(Debug)]
pub struct Analysis {
    /// The expression in postfix, after any repairs.
    pub postfix: String,
    /// `integer` or `boolean`, unless a problem hides it.
    pub type_name: Option<&'static str>,
    /// The problems of all the passes, in the order of the text.
    pub problems: Vec<Problem>,
}

/// Runs the three passes.
///
/// # Errors
///
/// If the text cannot be repaired: it ends too soon, goes on after the expression, or nests too deep.
pub fn analyse(text: &str) -> Result<Analysis, llpt_runtime::ssl::Error> {
    let mut problems: Vec<Problem> = Vec::new();
    let tokens = scan::scan(text, &mut problems)?;
    let postfix = parse::parse(&tokens, &mut problems)?;
    let type_name = check::check(text, &postfix, &mut problems)?;
    problems.sort_by_key(|problem| problem.offset);
    let words: Vec<&str> = postfix.iter().filter_map(|each| word(text, each)).collect();
    Ok(Analysis {
        postfix: words.join(" "),
        type_name,
        problems,
    })
}

fn word<'t>(text: &'t str, token: &Token<parser::Output>) -> Option<&'t str> {
    use parser::Output;
    match token.kind {
        Output::Argument => None,
        Output::Number if token.place.is_empty() => Some("?"),
        Output::Number | Output::Variable | Output::Function => Some(&text[token.place.clone()]),
        operator => Some(operator.name()),
    }
}
