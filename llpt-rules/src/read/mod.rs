//! From the macro's tokens to a [`Grammar`]: declarations and the heads of rules.

mod parts;
mod terminals;

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Error, Ident, LitStr, Result, Token, parenthesized, token};

use crate::grammar::{Grammar, Parameter, Rule};

/// Reads what it can. A mistake costs only the declaration or rule that holds it.
pub fn grammar(input: TokenStream) -> (Grammar, Vec<Error>) {
    let mut grammar = Grammar::default();
    let mut errors: Vec<Error> = Vec::new();
    // All heads come first: whether `name ( … )` is a call depends on the rule's parameters.
    let mut bodies: Vec<TokenStream> = Vec::new();
    for item in items(input) {
        let read = |input: ParseStream<'_>| head(input, &mut grammar);
        match read.parse2(item) {
            Ok(body) => bodies.extend(body),
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        return (grammar, errors);
    }
    if let (None, Some(first)) = (&grammar.input, grammar.rules.first()) {
        let message = "the rules need an input: begin with a line such as `%input Text<'a>;`";
        errors.push(Error::new(first.name.span(), message));
    }
    for (index, body) in bodies.into_iter().enumerate() {
        let read = |input: ParseStream<'_>| parts::Reader(&grammar).body(input);
        match read.parse2(body) {
            Ok(body) => grammar.rules[index].body = body,
            Err(error) => errors.push(error),
        }
    }
    (grammar, errors)
}

/// Cuts the input after each `;`, so that every item ends in one to point at.
fn items(input: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let is_end = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ';');
    let item = |tokens: &[TokenTree]| {
        let mut item: TokenStream = tokens.iter().cloned().collect();
        if let Some(last) = tokens.last().filter(|last| !is_end(last)) {
            item.extend(quote::quote_spanned!(last.span()=> ;));
        }
        item
    };
    tokens.split_inclusive(is_end).map(item).collect()
}

/// Adds a declaration or a rule's head to `grammar`, and returns the rule's unread body.
fn head(input: ParseStream<'_>, grammar: &mut Grammar) -> Result<Option<TokenStream>> {
    let attributes = input.call(Attribute::parse_outer)?;
    let mut visibility: syn::Visibility = input.parse()?;
    let is_token = input.peek(Token![%]);
    if is_token {
        let (word, span) = directive(input)?;
        if word != "token" {
            if !attributes.is_empty() || !matches!(visibility, syn::Visibility::Inherited) {
                return Err(Error::new(span, "only a rule takes attributes or `pub`"));
            }
            return declaration(input, &word, span, grammar).map(|()| None);
        }
        if input.peek(Token![pub]) {
            visibility = input.parse()?;
        }
    }
    let name: Ident = input.parse()?;
    let generics = input.parse()?;
    let mut parameters: Vec<Parameter> = Vec::new();
    if input.peek(token::Paren) {
        let list;
        parenthesized!(list in input);
        parameters.extend(list.parse_terminated(Parameter::parse, Token![,])?);
    }
    let result = match input.parse::<Option<Token![->]>>()? {
        Some(_) => Some(input.parse()?).filter(|result| !is_unit(result)),
        None => None,
    };
    if !is_token && input.peek(Token![as]) {
        return Err(input.error("only a `%token` rule has a name of its own in expected sets"));
    }
    let own_name = || LitStr::new(&name.unraw().to_string(), name.span());
    let token_label = label(input)?.or_else(|| is_token.then(own_name));
    if !input.peek(Token![:]) {
        return Err(input.error(format!("expected `:` and the alternatives of `{name}`")));
    }
    input.parse::<Token![:]>()?;
    if grammar.rules.iter().any(|rule| rule.name == name) {
        let message = format!("`{name}` is defined twice; join its alternatives with `|`");
        return Err(Error::new(name.span(), message));
    }
    grammar.rules.push(Rule {
        attributes,
        visibility,
        token_label,
        name,
        generics,
        parameters,
        result,
        body: Vec::new(),
    });
    input.parse().map(Some)
}

fn declaration(
    input: ParseStream<'_>,
    word: &str,
    span: Span,
    grammar: &mut Grammar,
) -> Result<()> {
    match word {
        "input" if grammar.input.is_some() => {
            let message = "a block has one `%input`; put rules for another in a block of their own";
            return Err(Error::new(span, message));
        }
        "input" => {
            if input.peek(Ident) && input.peek2(Token![:]) && !input.peek2(Token![::]) {
                grammar.parser_name = Some(input.parse()?);
                input.parse::<Token![:]>()?;
            }
            grammar.input = Some(input.parse()?);
        }
        "param" => grammar.shared.push(input.parse()?),
        "whitespace" => {
            let message = "whitespace belongs to the input: use `Text::new(text).skipping(…)`";
            return Err(Error::new(span, message));
        }
        _ => {
            let message = format!("expected `%input`, `%param` or `%token`, found `%{word}`");
            return Err(Error::new(span, message));
        }
    }
    input.parse::<Token![;]>().map(drop)
}

fn is_unit(result: &syn::Type) -> bool {
    matches!(result, syn::Type::Tuple(tuple) if tuple.elems.is_empty())
}

/// Reads `%word`, and gives the word and its place.
fn directive(input: ParseStream<'_>) -> Result<(String, Span)> {
    input.parse::<Token![%]>()?;
    let word = Ident::parse_any(input)?;
    Ok((word.to_string(), word.span()))
}

fn peek_directive(input: ParseStream<'_>, word: &str) -> bool {
    input.peek(Token![%]) && directive(&input.fork()).is_ok_and(|(found, _)| found == word)
}

/// Reads `as "name"`, if it is there.
fn label(input: ParseStream<'_>) -> Result<Option<LitStr>> {
    match input.parse::<Option<Token![as]>>()? {
        Some(_) => input.parse().map(Some),
        None => Ok(None),
    }
}

impl Parse for Parameter {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let is_mutable = input.parse::<Option<Token![mut]>>()?.is_some();
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        Ok(Self {
            is_mutable,
            name,
            of_type: input.parse()?,
        })
    }
}
