//! The [`rules!`] macro: syntactic rules among Rust's own items, expanded to recursive descent.
//!
//! It follows J. von Peschke, *Syntactic Rules Embedded in PL/I*. It suits input whose syntax
//! depends on run-time values: counted fields, here-documents, declared operators.
//! The expansion needs the crate `llpt-runtime`, and no build script.

mod check;
mod expand;
mod grammar;
mod read;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;

/// Turns each rule into a function from a `llpt_runtime::rules::Parser` to an `Outcome`.
///
/// ```
/// use llpt_rules::rules;
/// use llpt_runtime::rules::{Parser, Text};
///
/// rules! {
///     %input Text<'a>;
///
///     fields -> Vec<&'a str>: [ field %sep ',' ]* ;
///     field -> &'a str: length=number ':' text=%slice(_^(length)) { text } ;
///     %token number -> usize: digits=%slice('0'..='9'+) { digits.parse()? } ;
/// }
///
/// let parse = |text| Parser::new(Text::new(text)).parse(fields);
/// assert_eq!(parse("3:a,b,1:c").unwrap(), ["a,b", "c"]);
/// assert_eq!(
///     parse("1:ab").unwrap_err().to_string(),
///     "1:4: expected ',' or end of input, found 'b'"
/// );
/// ```
///
/// `docs/rules.md` in LLPT's repository is the reference of the notation.
#[proc_macro]
pub fn rules(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let (version, functions) = (env!("CARGO_PKG_VERSION"), translate(input.into()));
    quote::quote!(::llpt_runtime::__require_version!(#version); #functions).into()
}

fn translate(input: TokenStream) -> TokenStream {
    let (grammar, mut errors) = read::grammar(input);
    if errors.is_empty() {
        errors = check::mistakes(&grammar);
    }
    if errors.is_empty() {
        return expand::functions(&grammar);
    }
    // The functions are still declared, so that their callers add no errors of their own.
    let mut output = expand::declarations(&grammar);
    output.extend(errors.iter().map(syn::Error::to_compile_error));
    output
}

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Reference;
