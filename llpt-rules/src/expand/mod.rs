//! From checked rules to Rust functions.
//!
//! A rule's body is nested labelled blocks, and a part that fails breaks to the label it was
//! given. Closures would be simpler, but Rust between the parts could then not move a variable
//! and assign it again, as `left = Add(Box::new(left), right)` does.

mod choice;
mod parts;

use std::cell::Cell;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Ident, Lifetime};

use crate::grammar::{Grammar, Parameter, Rule};

pub fn functions(grammar: &Grammar) -> TokenStream {
    let expander = Expander::new(grammar);
    let function = |rule: &Rule| expander.function(rule, &expander.body(rule));
    grammar.rules.iter().map(function).collect()
}

/// The functions without their bodies, to stand beside compile errors.
pub fn declarations(grammar: &Grammar) -> TokenStream {
    let expander = Expander::new(grammar);
    let declaration = |rule: &Rule| {
        let function = expander.function(rule, &quote!(::core::unreachable!()));
        quote!(#[allow(unused)] #function)
    };
    let rules = grammar.rules.iter().filter(|_| grammar.input.is_some());
    rules.map(declaration).collect()
}

struct Expander<'g> {
    grammar: &'g Grammar,
    parser: Ident,
    /// The path of what the expansion calls.
    support: TokenStream,
    names_made: Cell<usize>,
}

impl<'g> Expander<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let hidden = || Ident::new("__parser", Span::mixed_site());
        Self {
            grammar,
            parser: grammar.parser_name.clone().unwrap_or_else(hidden),
            support: quote!(::llpt_runtime::__private::rules),
            names_made: Cell::new(0),
        }
    }

    /// A variable that the user's Rust cannot see. The underscores keep it apart from rules and
    /// constants, which hygiene does not.
    fn variable(&self, role: &str) -> Ident {
        let number = self.names_made.replace(self.names_made.get() + 1);
        Ident::new(&format!("__{role}_{number}"), Span::mixed_site())
    }

    fn label(&self, role: &str) -> Lifetime {
        Lifetime::new(&format!("'{}", self.variable(role)), Span::mixed_site())
    }

    fn function(&self, rule: &Rule, body: &TokenStream) -> TokenStream {
        let Rule {
            attributes,
            visibility,
            name,
            ..
        } = rule;
        let (parser, input) = (&self.parser, &self.grammar.input);
        let parameters = rule
            .parameters
            .iter()
            .chain(&self.grammar.shared)
            .map(parameter);
        let result = rule
            .result
            .as_ref()
            .map_or(quote!(()), ToTokens::to_token_stream);
        let signature = quote! {
            (#parser: &mut ::llpt_runtime::rules::Parser<#input>, #(#parameters),*)
                -> ::llpt_runtime::rules::Outcome<#result>
        };
        let mut lifetimes: Vec<Lifetime> = Vec::new();
        free_lifetimes(signature.clone(), &mut lifetimes);
        free_lifetimes(rule.generics.to_token_stream(), &mut lifetimes);
        lifetimes.retain(|free| rule.generics.lifetimes().all(|own| own.lifetime != *free));
        let generics = &rule.generics.params;
        let is_capital =
            rule.token_label.is_some() && name.to_string().contains(char::is_uppercase);
        let allow_capitals = is_capital.then(|| quote!(#[allow(non_snake_case)]));
        // The lints allowed here would blame the user for what the macro adds to the signature.
        quote! {
            #(#attributes)*
            #allow_capitals
            #[allow(single_use_lifetimes, clippy::too_many_arguments, clippy::type_complexity)]
            #visibility fn #name<#(#lifetimes,)* #generics> #signature { #body }
        }
    }

    fn body(&self, rule: &Rule) -> TokenStream {
        let (parser, support) = (&self.parser, &self.support);
        let (fail, value) = (self.label("rule"), self.variable("value"));
        let choice = self.choice(&rule.body, rule.result.is_some(), &fail);
        let result = rule.result.as_ref().map(|result| quote!(: #result));
        let result = result.filter(|result| !result.to_string().contains("impl "));
        let shared = self.grammar.shared.iter().map(|shared| &shared.name);
        let (function, name) = match &rule.token_label {
            Some(label) => (quote!(token), quote!(::core::format_args!(#label),)),
            None => (quote!(rule), quote!()),
        };
        // Rust in a rule may well end in `return`, which makes what follows it unreachable.
        quote! {
            #(let _ = &#shared;)*
            #[allow(unreachable_code, clippy::diverging_sub_expression)]
            #support::#function(#parser, #name |#parser| {
                let _ = &#parser;
                #fail: {
                    let #value #result = #choice;
                    return ::core::result::Result::Ok(#value);
                }
                ::core::result::Result::Err(#support::MISMATCH)
            })
        }
    }
}

fn parameter(parameter: &Parameter) -> TokenStream {
    let Parameter { name, of_type, .. } = parameter;
    let mutable = parameter.is_mutable.then(|| quote!(mut));
    quote!(#mutable #name: #of_type)
}

/// Adds the lifetimes that `tokens` name, other than `'static`, `'_` and those bound by `for<…>`.
fn free_lifetimes(tokens: TokenStream, found: &mut Vec<Lifetime>) {
    let mut bound: Vec<Ident> = Vec::new();
    let (mut is_in_binder, mut is_after_quote) = (false, false);
    for token in tokens {
        match &token {
            TokenTree::Ident(name) if is_after_quote && is_in_binder => bound.push(name.clone()),
            TokenTree::Ident(name) if is_after_quote => {
                let is_known = bound.contains(name) || found.iter().any(|it| it.ident == *name);
                if !is_known && name != "static" && name != "_" {
                    found.push(Lifetime::new(&format!("'{name}"), name.span()));
                }
            }
            TokenTree::Ident(word) if word == "for" => is_in_binder = true,
            TokenTree::Punct(mark) if mark.as_char() == '>' => is_in_binder = false,
            TokenTree::Group(group) => {
                free_lifetimes(group.stream(), found);
                found.retain(|lifetime| !bound.contains(&lifetime.ident));
            }
            _ => {}
        }
        is_after_quote = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\'');
    }
}
