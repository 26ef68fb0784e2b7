//! Alternatives: their order, their dispatch and their values.

use std::collections::BTreeMap;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Ident, Lifetime};

use super::Expander;
use crate::grammar::{Alternative, Binding, Kind, Pattern};

/// What the alternatives of one choice share.
struct Choice<'c> {
    wants_value: bool,
    /// Where the choice began. Once the parser has left it, no other alternative is tried.
    start: Ident,
    done: Lifetime,
    fail: &'c Lifetime,
}

fn first_literal(alternative: &Alternative) -> Option<&[u8]> {
    match &alternative.parts.first()?.kind {
        Kind::Literal(bytes) => Some(bytes),
        _ => None,
    }
}

fn first_pattern(alternative: &Alternative) -> Option<&Pattern> {
    match &alternative.parts.first()?.kind {
        Kind::Pattern(pattern) => Some(pattern),
        _ => None,
    }
}

/// Whether two neighbours can be arms of one `match`.
fn dispatch_together(one: &Alternative, other: &Alternative) -> bool {
    first_literal(one).and(first_literal(other)).is_some()
        || first_pattern(one).and(first_pattern(other)).is_some()
}

impl Expander<'_> {
    /// An expression for the first of `alternatives` that matches. It breaks to `fail` if none does.
    pub(super) fn choice(
        &self,
        alternatives: &[Alternative],
        wants_value: bool,
        fail: &Lifetime,
    ) -> TokenStream {
        if let [only] = alternatives {
            return self.sequence(only, None, wants_value, fail);
        }
        let choice = Choice {
            wants_value,
            start: self.variable("start"),
            done: self.label("choice"),
            fail,
        };
        let runs = alternatives
            .chunk_by(dispatch_together)
            .map(|run| match run {
                [only] => self.attempt(only, &choice),
                _ if first_literal(&run[0]).is_some() => self.dispatch_on_byte(run, &choice),
                _ => self.dispatch_on_item(run, &choice),
            });
        let (parser, Choice { start, done, .. }) = (&self.parser, &choice);
        quote!(#done: {
            let #start = #parser.position();
            #(#runs)*
            break #fail;
        })
    }

    /// Statements that end the choice, unless `alternative` fails where it began.
    fn attempt(&self, alternative: &Alternative, choice: &Choice<'_>) -> TokenStream {
        let (done, commit) = (&choice.done, self.commit(&choice.start, choice.fail));
        let next = self.label("alternative");
        let value = self.sequence(alternative, None, choice.wants_value, &next);
        quote! {
            #next: { break #done (#value); }
            #commit
        }
    }

    /// One `match` on the first byte. Literals that share it are tried in order in its arm.
    fn dispatch_on_byte(&self, run: &[Alternative], choice: &Choice<'_>) -> TokenStream {
        let (parser, support) = (&self.parser, &self.support);
        let mut arms: BTreeMap<u8, TokenStream> = BTreeMap::new();
        let mut literals: Vec<Literal> = Vec::new();
        for (alternative, bytes) in run.iter().zip(run.iter().filter_map(first_literal)) {
            arms.entry(bytes[0])
                .or_default()
                .extend(self.attempt(alternative, choice));
            literals.push(Literal::byte_string(bytes));
        }
        let (bytes, attempts) = (arms.keys(), arms.values());
        quote! {
            match #support::first_byte(#parser) {
                #(::core::option::Option::Some(#bytes) => { #attempts })*
                _ => {}
            }
            #support::expect_literals(#parser, &[#(#literals),*]);
        }
    }

    /// One `match` on the next item. The arm that matches takes it, so there is no way back.
    fn dispatch_on_item(&self, run: &[Alternative], choice: &Choice<'_>) -> TokenStream {
        let (parser, support, done) = (&self.parser, &self.support, &choice.done);
        let next = self.variable("next");
        let patterns = || run.iter().filter_map(first_pattern);
        let arms = run.iter().zip(patterns()).map(|(alternative, first)| {
            let pattern = &first.pattern;
            let guard = first.guard.as_ref().map(|guard| quote!(if #guard));
            let taken = quote!(#support::take(#parser, #next));
            let value = self.sequence(alternative, Some(taken), choice.wants_value, choice.fail);
            quote! {
                ::core::option::Option::Some(#next @ (#pattern, _)) #guard => break #done (#value),
            }
        });
        let expectations = patterns().map(|pattern| self.expect(pattern));
        quote! {
            match #parser.peek() {
                #(#arms)*
                _ => { #(#expectations)* }
            }
        }
    }

    /// A block that matches the parts in turn. `taken` stands for a first part already matched.
    fn sequence(
        &self,
        alternative: &Alternative,
        mut taken: Option<TokenStream>,
        wants_value: bool,
        fail: &Lifetime,
    ) -> TokenStream {
        let mut parts = alternative.parts.as_slice();
        let mut kept: Vec<usize> = Vec::new();
        let final_code = alternative.final_code().filter(|_| wants_value);
        if final_code.is_some() {
            parts = &parts[..parts.len() - 1];
        } else if wants_value {
            kept = self.grammar.kept_parts(alternative);
        }

        let mut statements = TokenStream::new();
        let mut values: Vec<Ident> = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let is_kept = kept.contains(&index);
            let target = match &part.binding {
                Some(Binding::Name { is_mutable, name }) => {
                    values.extend(is_kept.then(|| name.clone()));
                    let mutable = is_mutable.then(|| quote_spanned!(name.span()=> mut));
                    Some(quote!(#mutable #name))
                }
                Some(Binding::Pattern(pattern)) if !matches!(**pattern, syn::Pat::Wild(_)) => {
                    Some(quote!(#pattern))
                }
                _ => is_kept.then(|| {
                    let mut value = self.variable("kept");
                    value.set_span(value.span().located_at(part.span));
                    values.push(value.clone());
                    quote!(#value)
                }),
            };
            statements.extend(match taken.take() {
                Some(item) => bind(target, &item),
                None => self.statement(part, target, fail),
            });
        }
        let place = Span::mixed_site().located_at(alternative.span);
        let value = match (final_code, values.as_slice()) {
            (Some(code), _) => self.block(code),
            (None, []) => quote!(),
            (None, [only]) => quote!(#only),
            (None, several) => quote_spanned!(place=> (#(#several),*)),
        };
        quote_spanned!(place=> { #statements #value })
    }
}

/// The statement that evaluates `value`, and gives it to `target` if there is one.
pub(super) fn bind(target: Option<TokenStream>, value: &TokenStream) -> TokenStream {
    let target = target.unwrap_or_else(|| quote!(_));
    quote!(let #target = #value;)
}
