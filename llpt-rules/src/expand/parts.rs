//! Single parts. Each breaks to the label `fail` if it does not match.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;

use super::Expander;
use super::choice::bind;
use crate::grammar::{Alternative, Code, Count, Kind, Otherwise, Part, Pattern, Repeat};

impl Expander<'_> {
    /// Statements that match `part`. What its Rust declares stays in scope for the parts after it.
    pub(super) fn statement(
        &self,
        part: &Part,
        target: Option<TokenStream>,
        fail: &Lifetime,
    ) -> TokenStream {
        // With a message the else-path never comes back, so a pattern's names can outlive it.
        if let Kind::Else(operand, Otherwise::Message(message)) = &part.kind
            && let Kind::Pattern(pattern) = &operand.kind
        {
            return self.pattern_or(pattern, target, &self.reject(message));
        }
        match &part.kind {
            Kind::Code(code) if part.binding.is_none() => {
                let (statements, end) = (&code.statements, code.has_tail().then(|| quote!(;)));
                quote!(#(#statements)* #end)
            }
            Kind::Pattern(pattern) => self.pattern(pattern, target, fail),
            _ => {
                let value = self.value(part, target.is_some(), fail);
                bind(target, &value)
            }
        }
    }

    /// An expression that matches `part`. Unless `wants_value`, it collects nothing.
    fn value(&self, part: &Part, wants_value: bool, fail: &Lifetime) -> TokenStream {
        let (parser, support) = (&self.parser, &self.support);
        let place = Span::mixed_site().located_at(part.span);
        match &part.kind {
            Kind::Literal(bytes) => {
                let bytes = Literal::byte_string(bytes);
                self.terminal(&quote!(#support::literal(#parser, #bytes)), fail)
            }
            Kind::ComputedLiteral(literal) => {
                let bytes = quote_spanned!(place=> (#literal).literal_bytes(&mut [0; 4]));
                let taken =
                    self.terminal(&quote!(#support::computed_literal(#parser, #bytes)), fail);
                quote!({ use #support::Literal as _; #taken })
            }
            Kind::EqualItem(item) => {
                let item = quote_spanned!(place=> &(#item));
                self.terminal(&quote!(#support::equal_item(#parser, #item)), fail)
            }
            Kind::Pattern(pattern) => {
                let item = self.variable("item");
                let statements = self.pattern(pattern, Some(quote!(#item)), fail);
                quote!({ #statements #item })
            }
            Kind::Rule(index, arguments) => {
                // Hygiene hides the user's variables from this name, so `value=value` may recur.
                let mut name = self.grammar.rules[*index].name.clone();
                name.set_span(place);
                let shared = self.grammar.shared.iter().map(|shared| &shared.name);
                let call = quote_spanned!(place=> #name(#parser, #(#arguments,)* #(#shared),*));
                self.call(&call, fail)
            }
            Kind::Function(path, arguments) => self.call(
                &quote_spanned!(place=> #path(#parser, #(#arguments),*)),
                fail,
            ),
            Kind::Group(body) => self.choice(body, wants_value, fail),
            Kind::Try(body) => self.or_else(
                |inner| self.choice(body, wants_value, inner),
                |start| quote!(#support::rewind(#parser, #start); break #fail;),
            ),
            Kind::Slice(body) => {
                let (start, body) = (self.variable("start"), self.choice(body, false, fail));
                quote!({ let #start = #parser.next_position(); #body; #parser.slice_from(#start) })
            }
            Kind::Option(body) => self.option(body, wants_value, fail),
            Kind::Repeat(repeat) => self.repeat(repeat, wants_value, fail),
            Kind::Lookahead(operand) => self.lookahead(operand, wants_value, fail),
            Kind::Not(operand) => self.negation(operand, fail),
            Kind::Else(operand, otherwise) => self.else_path(operand, otherwise, wants_value, fail),
            Kind::Predicate(code) => {
                let (holds, condition) = (self.variable("holds"), self.block(code));
                quote!({
                    let #holds: ::core::primitive::bool = #condition;
                    if !#holds { #support::refuse(#parser); break #fail; }
                })
            }
            Kind::Code(code) => self.block(code),
            Kind::Position => quote!(#parser.next_position()),
        }
    }

    /// The user's block. Its braces are the macro's own, so that no lint calls them needless.
    pub(super) fn block(&self, code: &Code) -> TokenStream {
        let statements = &code.statements;
        quote_spanned!(Span::mixed_site().located_at(code.span)=> { #(#statements)* })
    }

    fn terminal(&self, attempt: &TokenStream, fail: &Lifetime) -> TokenStream {
        let taken = self.variable("taken");
        quote!(match #attempt {
            ::core::option::Option::Some(#taken) => #taken,
            ::core::option::Option::None => break #fail,
        })
    }

    fn pattern(
        &self,
        pattern: &Pattern,
        target: Option<TokenStream>,
        fail: &Lifetime,
    ) -> TokenStream {
        let expect = self.expect(pattern);
        self.pattern_or(pattern, target, &quote!(#expect break #fail;))
    }

    fn pattern_or(
        &self,
        Pattern { pattern, guard, .. }: &Pattern,
        target: Option<TokenStream>,
        leave: &TokenStream,
    ) -> TokenStream {
        let (parser, support, next) = (&self.parser, &self.support, self.variable("next"));
        let guard = guard
            .as_ref()
            .map(|guard| quote!(if #guard {} else { #leave }));
        let take = bind(target, &quote!(#support::take(#parser, #next)));
        quote! {
            let ::core::option::Option::Some(#next @ (#pattern, _)) = #parser.peek() else { #leave };
            #guard
            #take
        }
    }

    pub(super) fn expect(&self, Pattern { labels, .. }: &Pattern) -> TokenStream {
        let (parser, support) = (&self.parser, &self.support);
        quote!(#(#support::expect(#parser, ::core::format_args!(#labels));)*)
    }

    fn call(&self, call: &TokenStream, fail: &Lifetime) -> TokenStream {
        let (value, stop) = (self.variable("value"), self.variable("stop"));
        quote!(match #call {
            ::core::result::Result::Ok(#value) => #value,
            ::core::result::Result::Err(#stop) => {
                if ::llpt_runtime::rules::Stop::is_mismatch(&#stop) { break #fail; }
                return ::core::result::Result::Err(#stop);
            }
        })
    }

    /// The value of `attempt`, or if that fails, of `otherwise`, which is told where it began.
    fn or_else(
        &self,
        attempt: impl FnOnce(&Lifetime) -> TokenStream,
        otherwise: impl FnOnce(&syn::Ident) -> TokenStream,
    ) -> TokenStream {
        let (done, failed) = (self.label("done"), self.label("attempt"));
        let (parser, start) = (&self.parser, self.variable("start"));
        let (attempt, otherwise) = (attempt(&failed), otherwise(&start));
        quote!(#done: {
            let #start = #parser.position();
            #failed: { break #done (#attempt); }
            #otherwise
        })
    }

    /// Fails if input was taken since `start`.
    pub(super) fn commit(&self, start: &syn::Ident, fail: &Lifetime) -> TokenStream {
        let parser = &self.parser;
        quote!(if #parser.position() != #start { break #fail; })
    }

    fn option(&self, body: &[Alternative], wants_value: bool, fail: &Lifetime) -> TokenStream {
        self.or_else(
            |inner| {
                let value = self.choice(body, wants_value, inner);
                quote!(::core::option::Option::Some(#value))
            },
            |start| {
                let commit = self.commit(start, fail);
                quote!(#commit ::core::option::Option::None)
            },
        )
    }

    fn else_path(
        &self,
        operand: &Part,
        otherwise: &Otherwise,
        wants_value: bool,
        fail: &Lifetime,
    ) -> TokenStream {
        let discard = |value: TokenStream| match wants_value {
            true => value,
            false => quote!({ let _ = #value; }),
        };
        let otherwise = match otherwise {
            Otherwise::Code(code) => discard(self.block(code)),
            Otherwise::Message(message) => self.reject(message),
        };
        self.or_else(
            |inner| discard(self.value(operand, wants_value, inner)),
            |start| [self.commit(start, fail), otherwise].into_iter().collect(),
        )
    }

    fn reject(&self, message: &syn::LitStr) -> TokenStream {
        let (parser, support) = (&self.parser, &self.support);
        let stop = quote!(#support::reject(#parser, ::core::format_args!(#message)));
        quote!(return ::core::result::Result::Err(#stop);)
    }

    fn lookahead(&self, operand: &Part, wants_value: bool, fail: &Lifetime) -> TokenStream {
        let (parser, support) = (&self.parser, &self.support);
        let (saved, value) = (self.variable("saved"), self.variable("value"));
        let attempt = self.or_else(
            |inner| self.value(operand, wants_value, inner),
            |_| quote!(#support::end_lookahead(#parser, #saved, false); break #fail;),
        );
        quote!({
            let #saved = #support::begin_lookahead(#parser, false);
            let #value = #attempt;
            #support::end_lookahead(#parser, #saved, true);
            #value
        })
    }

    fn negation(&self, operand: &Part, fail: &Lifetime) -> TokenStream {
        let (parser, support) = (&self.parser, &self.support);
        let (saved, absent) = (self.variable("saved"), self.label("absent"));
        let attempt = self.value(operand, false, &absent);
        quote!({
            let #saved = #support::begin_lookahead(#parser, true);
            #absent: {
                let _ = #attempt;
                #support::end_lookahead(#parser, #saved, true);
                #support::refuse(#parser);
                break #fail;
            }
            #support::end_lookahead(#parser, #saved, false);
        })
    }

    fn repeat(&self, repeat: &Repeat, wants_value: bool, fail: &Lifetime) -> TokenStream {
        let (parser, support) = (&self.parser, &self.support);
        let (state, items) = (self.variable("repeat"), self.variable("items"));
        let (start, value) = (self.variable("start"), self.variable("value"));
        let list = self.label("list");
        let count = match &repeat.count {
            Count::AtLeast(min) => quote!(#min..),
            Count::Given(count) => count.to_token_stream(),
        };
        let has_separator = repeat.separator.is_some();
        // An absent separator ends the list, and so does an absent element that nothing promised.
        let or_end = |choice: &[Alternative], wants_value: bool, since: Option<&syn::Ident>| {
            self.or_else(
                |inner| self.choice(choice, wants_value, inner),
                |own_start| {
                    let commit = self.commit(since.unwrap_or(own_start), fail);
                    quote!(#commit break #list;)
                },
            )
        };
        let separator = repeat.separator.as_ref().map(|separator| {
            let separator = or_end(separator, false, None);
            quote!(if #state.has_begun() { #separator; })
        });
        let stop_if_full = quote!(if #state.is_full() { break #list; });
        let (head, element) = if repeat.allows_trailing {
            (
                quote!(#separator #stop_if_full),
                or_end(&repeat.body, wants_value, None),
            )
        } else {
            (
                quote!(#stop_if_full #separator),
                or_end(&repeat.body, wants_value, Some(&start)),
            )
        };
        // No room is reserved: a count may come from the input, and promise more than it holds.
        let new =
            wants_value.then(|| quote!(let mut #items = ::llpt_runtime::__private::Vec::new();));
        let push = wants_value.then(|| quote!(#items.push(#value);));
        let result = wants_value.then_some(&items);
        quote!({
            let mut #state = #support::Repeat::new(#count, #has_separator);
            #new
            #list: loop {
                let #start = #parser.position();
                #head
                let #value = #element;
                if !#state.accept(#parser, #start)? { break #list; }
                #push
            }
            if !#state.is_satisfied() { break #fail; }
            #result
        })
    }
}
