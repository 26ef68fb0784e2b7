//! The alternatives of a rule.

use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseBuffer, ParseStream};
use syn::spanned::Spanned;
use syn::{Block, Error, Expr, Ident, Lit, LitInt, LitStr, Pat, Path, Result, Token};
use syn::{braced, bracketed, parenthesized, token};

use super::{directive, peek_directive, terminals};
use crate::grammar::{Alternative, Binding, Code, Count, Grammar, Kind, Otherwise, Part, Repeat};

/// Reads bodies, given the heads of all rules.
pub struct Reader<'g>(pub &'g Grammar);

impl Reader<'_> {
    pub fn body(&self, input: ParseStream<'_>) -> Result<Vec<Alternative>> {
        let body = self.whole_choice(input)?;
        input.parse::<Token![;]>()?;
        Ok(body)
    }

    /// Alternatives that no separator may follow.
    fn whole_choice(&self, input: ParseStream<'_>) -> Result<Vec<Alternative>> {
        let choice = self.choice(input)?;
        if peek_directive(input, "sep") {
            return Err(input.error("`%sep` stands once in a list: `[ item %sep ',' ]*`"));
        }
        Ok(choice)
    }

    fn choice(&self, input: ParseStream<'_>) -> Result<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative(input)?];
        while input.parse::<Option<Token![|]>>()?.is_some() {
            alternatives.push(self.alternative(input)?);
        }
        Ok(alternatives)
    }

    fn alternative(&self, input: ParseStream<'_>) -> Result<Alternative> {
        let span = input.span();
        let mut parts: Vec<Part> = Vec::new();
        while !(input.is_empty()
            || input.peek(Token![|])
            || input.peek(Token![;])
            || peek_directive(input, "sep"))
        {
            if peek_directive(input, "empty") {
                directive(input)?;
            } else {
                parts.push(self.bound_part(input)?);
            }
        }
        Ok(Alternative { span, parts })
    }

    fn bound_part(&self, input: ParseStream<'_>) -> Result<Part> {
        let binding = binding(input)?;
        let mut part = self.prefixed_part(input)?;
        if peek_directive(input, "else") {
            directive(input)?;
            let otherwise = if input.peek(LitStr) {
                Otherwise::Message(input.parse()?)
            } else if input.peek(token::Brace) {
                Otherwise::Code(input.parse()?)
            } else {
                return Err(input.error("expected a message or `{ … }` after `%else`"));
            };
            part = unbound(part.span, Kind::Else(Box::new(part), otherwise));
        }
        Ok(Part { binding, ..part })
    }

    fn prefixed_part(&self, input: ParseStream<'_>) -> Result<Part> {
        let span = input.span();
        let kind = if input.parse::<Option<Token![!]>>()?.is_some() {
            Kind::Not(Box::new(self.prefixed_part(input)?))
        } else if input.parse::<Option<Token![&]>>()?.is_some() {
            Kind::Lookahead(Box::new(self.prefixed_part(input)?))
        } else if input.peek(token::Bracket) {
            self.list(input)?
        } else {
            self.primary(input)?
        };
        let mut part = unbound(span, kind);
        while let Some(suffix) = suffix(input)? {
            let parts = vec![part];
            part = unbound(
                span,
                suffix.apply(vec![Alternative { span, parts }], None, false),
            );
        }
        Ok(part)
    }

    fn list(&self, input: ParseStream<'_>) -> Result<Kind> {
        let inside;
        let brackets = bracketed!(inside in input);
        let body = self.choice(&inside)?;
        let (mut separator, mut allows_trailing) = (None, false);
        if peek_directive(&inside, "sep") {
            let (_, span) = directive(&inside)?;
            allows_trailing = inside.parse::<Option<Token![?]>>()?.is_some();
            if inside.is_empty() {
                return Err(Error::new(span, "expected a separator after `%sep`"));
            }
            if input.peek(Token![?]) {
                return Err(Error::new(
                    span,
                    "an option has no separator; write `*` for a list",
                ));
            }
            separator = Some(self.whole_choice(&inside)?);
        }
        let message = "`[ … ]` needs `*`, `+`, `?` or `^count` after it; a plain group is `( … )`";
        let suffix = suffix(input)?.ok_or_else(|| Error::new(brackets.span.close(), message))?;
        Ok(suffix.apply(body, separator, allows_trailing))
    }

    fn primary(&self, input: ParseStream<'_>) -> Result<Kind> {
        if input.peek(Lit) {
            terminals::literal_or_range(input)
        } else if input.peek(Token![_]) {
            terminals::any_item(input)
        } else if input.peek(token::Paren) {
            self.group(input).map(Kind::Group)
        } else if input.peek(token::Brace) {
            input.parse().map(Kind::Code)
        } else if input.peek(Token![%]) {
            self.directive_part(input)
        } else if input.peek(syn::Lifetime) {
            Err(input.error("a literal of several characters goes in double quotes"))
        } else if input.peek(Token![=>]) {
            Err(input.error("an alternative's value is a block at its end: `{ … }`, with no `=>`"))
        } else if input.peek(Token![:]) && !input.peek(Token![::]) || input.peek(Token![->]) {
            Err(input.error("a new rule seems to begin here; end the one before it with `;`"))
        } else if let Ok(path) = input.fork().call(Path::parse_mod_style) {
            self.reference(input, path.span())
        } else {
            Err(input.error("expected a terminal, a rule, a group or `{ … }`"))
        }
    }

    fn group(&self, input: ParseStream<'_>) -> Result<Vec<Alternative>> {
        self.whole_choice(&in_parentheses(input)?)
    }

    fn directive_part(&self, input: ParseStream<'_>) -> Result<Kind> {
        let (word, span) = directive(input)?;
        match word.as_str() {
            "position" => Ok(Kind::Position),
            "if" => input.parse().map(Kind::Predicate),
            "try" => self.group(input).map(Kind::Try),
            "slice" => self.group(input).map(Kind::Slice),
            "is" => terminals::pattern(&in_parentheses(input)?, input),
            "literal" => in_parentheses(input)?.parse().map(Kind::ComputedLiteral),
            "item" => in_parentheses(input)?.parse().map(Kind::EqualItem),
            "else" => Err(Error::new(span, "`%else` follows the part that may fail")),
            "token" | "input" | "param" => Err(Error::new(
                span,
                format!("end the rule before this `%{word}` with `;`"),
            )),
            _ => {
                let known = "`%empty`, `%if`, `%is`, `%item`, `%literal`, `%position`, `%slice`";
                Err(Error::new(
                    span,
                    format!("expected {known} or `%try`, found `%{word}`"),
                ))
            }
        }
    }

    /// A rule of this block, a function with its arguments, or a constant.
    fn reference(&self, input: ParseStream<'_>, span: Span) -> Result<Kind> {
        let path = input.call(Path::parse_mod_style)?;
        let rules = &self.0.rules;
        if let Some(index) = rules.iter().position(|rule| path.is_ident(&rule.name)) {
            let wanted = rules[index].parameters.len();
            // After a rule with no parameters, parentheses with anything in them are a group.
            let has_arguments =
                in_parentheses(&input.fork()).is_ok_and(|inside| wanted > 0 || inside.is_empty());
            let arguments = if has_arguments {
                arguments(input)?
            } else {
                Vec::new()
            };
            if arguments.len() != wanted {
                let (name, given) = (&rules[index].name, arguments.len());
                let plural = if wanted == 1 { "" } else { "s" };
                let message = format!("`{name}` takes {wanted} argument{plural}, not {given}");
                return Err(Error::new(span, message));
            }
            return Ok(Kind::Rule(index, arguments));
        }
        let name = terminals::last_segment(&path);
        let is_capital = name.starts_with(char::is_uppercase);
        let is_wildcard = || {
            in_parentheses(&input.fork())?
                .parse::<TokenStream>()
                .and_then(syn::parse2::<Token![_]>)
        };
        let is_group = || is_wildcard().is_err() && self.group(&input.fork()).is_ok();
        let message = if !is_capital && input.peek(token::Paren) {
            return Ok(Kind::Function(path, arguments(input)?));
        } else if input.peek(Token![:]) || input.peek(Token![->]) {
            format!("a new rule seems to begin here; end the one before `{name}` with `;`")
        } else if !is_capital {
            format!("no rule `{name}` is in this block; to call a function, write `{name}()`")
        } else if path.get_ident().is_some() {
            format!("no rule `{name}` is in this block; to match an item, write `%is({name})`")
        } else if input.peek(token::Paren) && !is_group() {
            // Either the group has a mistake, or these are the fields of a variant.
            let mut error =
                Error::new(span, format!("to match fields of `{name}`, write `%is(…)`"));
            error.extend(self.group(input).err());
            return Err(error);
        } else {
            return terminals::constant(input, &path, span);
        };
        Err(Error::new(span, message))
    }
}

enum Suffix {
    Option,
    Repeat(Count),
}

impl Suffix {
    fn apply(
        self,
        body: Vec<Alternative>,
        separator: Option<Vec<Alternative>>,
        allows_trailing: bool,
    ) -> Kind {
        match self {
            Self::Option => Kind::Option(body),
            Self::Repeat(count) => Kind::Repeat(Box::new(Repeat {
                body,
                separator,
                allows_trailing,
                count,
            })),
        }
    }
}

fn suffix(input: ParseStream<'_>) -> Result<Option<Suffix>> {
    let count = if input.parse::<Option<Token![?]>>()?.is_some() {
        return Ok(Some(Suffix::Option));
    } else if input.parse::<Option<Token![*]>>()?.is_some() {
        Count::AtLeast(0)
    } else if input.parse::<Option<Token![+]>>()?.is_some() {
        Count::AtLeast(1)
    } else if input.parse::<Option<Token![^]>>()?.is_none() {
        return Ok(None);
    } else if input.peek(LitInt) {
        Count::Given(Box::new(Expr::Lit(input.parse()?)))
    } else if input.peek(token::Paren) {
        Count::Given(in_parentheses(input)?.parse()?)
    } else {
        return Err(input.error("expected a count after `^`: a number, or Rust in parentheses"));
    };
    Ok(Some(Suffix::Repeat(count)))
}

fn binding(input: ParseStream<'_>) -> Result<Option<Binding>> {
    let is_mutable = input.parse::<Option<Token![mut]>>()?.is_some();
    let is_bound = input.peek2(Token![=]) && !input.peek2(Token![=>]);
    let binding = if is_mutable || is_bound && input.peek(Ident) {
        let name = input.parse()?;
        Binding::Name { is_mutable, name }
    } else if is_bound && (input.peek(Token![_]) || input.peek(token::Paren)) {
        Binding::Pattern(Box::new(Pat::parse_single(input)?))
    } else {
        return Ok(None);
    };
    input.parse::<Token![=]>()?;
    Ok(Some(binding))
}

fn unbound(span: Span, kind: Kind) -> Part {
    Part {
        span,
        binding: None,
        kind,
    }
}

fn in_parentheses<'a>(input: &ParseBuffer<'a>) -> Result<ParseBuffer<'a>> {
    let inside;
    parenthesized!(inside in input);
    Ok(inside)
}

fn arguments(input: ParseStream<'_>) -> Result<Vec<Expr>> {
    let list = in_parentheses(input)?.parse_terminated(Expr::parse, Token![,])?;
    Ok(list.into_iter().collect())
}

impl Parse for Code {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let inside;
        let braces = braced!(inside in input);
        Ok(Self {
            span: braces.span.join(),
            statements: Block::parse_within(&inside)?,
        })
    }
}
