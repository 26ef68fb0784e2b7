//! The methods and attributes in a `.` or `~` block.

use super::ast::{Attribute, Member, Method, Name, Signature};
use super::cursor::{Parsed, Reported};
use super::rust::{
    RustCode, RustKind, RustToken, closing_bracket, doc_lines, find_outside_brackets,
};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::names::unraw;

/// The two places where members stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Block {
    Shared,
    OfAlternative,
}

/// A member, and the tokens after it.
type Taken<'t> = Result<(Member, &'t [RustToken]), Box<Diagnostic>>;

/// Adds the members of `code` to `members`.
pub fn parse(
    code: &RustCode,
    block: Block,
    members: &mut Vec<Member>,
    diagnostics: &mut Diagnostics,
) -> Parsed<()> {
    let mut rest = code.tokens.as_slice();
    while let [first, after @ ..] = rest {
        if first.is(";") {
            rest = after;
            continue;
        }
        let (member, after) = member(rest, block).map_err(|diagnostic| {
            diagnostics.push(*diagnostic);
            Reported
        })?;
        members.push(member);
        rest = after;
    }
    Ok(())
}

fn error(
    token: &RustToken,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::Syntax, token.place, message, help))
}

fn member(tokens: &[RustToken], block: Block) -> Taken<'_> {
    let mut docs = doc_lines(&tokens[0].leading);
    let mut annotations: Vec<RustCode> = Vec::new();
    let mut rest = tokens;
    while rest.len() > 1 && rest[0].is("#") && rest[1].is("[") {
        let (annotation, after) = rest.split_at(closing_bracket(rest, 1) + 1);
        annotations.push(RustCode::from_tokens(annotation));
        docs.extend(
            after
                .first()
                .map(|next| doc_lines(&next.leading))
                .unwrap_or_default(),
        );
        rest = after;
    }
    if let [visibility, after @ ..] = rest
        && visibility.is("pub")
    {
        let is_restricted = after.first().is_some_and(|next| next.is("("));
        rest = if is_restricted {
            &after[closing_bracket(after, 0) + 1..]
        } else {
            after
        };
    }
    let is_qualifier =
        |token: &&RustToken| ["const", "async", "unsafe"].contains(&token.text.as_str());
    let keyword = rest.iter().take_while(is_qualifier).count();
    match rest.get(keyword) {
        Some(first) if first.is("let") && keyword == 0 => match annotations.first() {
            Some(annotation) => Err(error(
                &annotation.tokens[0],
                "an attribute takes no `#[…]`",
                "remove it",
            )),
            None => attribute(rest, docs),
        },
        Some(first) if first.is("fn") => method(rest, keyword, docs, annotations, block),
        _ => Err(error(
            rest.first().unwrap_or(&tokens[0]),
            "expected `fn` or `let`",
            "this block holds methods and attributes; an action has no `.`, a method's body alone is written `. name { … }`, and other items go after the second `%%`",
        )),
    }
}

fn name_after(tokens: &[RustToken], keyword: usize, help: &str) -> Result<Name, Box<Diagnostic>> {
    match tokens.get(keyword + 1) {
        Some(name) if name.kind == RustKind::Identifier && !name.is("mut") && !name.is("_") => {
            Ok(Name {
                text: unraw(&name.text).to_string(),
                place: name.place,
            })
        }
        other => {
            let message = format!("expected a name after `{}`", tokens[keyword].text);
            Err(error(other.unwrap_or(&tokens[keyword]), message, help))
        }
    }
}

fn attribute(tokens: &[RustToken], docs: Vec<String>) -> Taken<'_> {
    let help = "an attribute is `let name: Type;` or `let name: Type = value;`, and a `Cell` makes it writable";
    let name = name_after(tokens, 0, help)?;
    // A value may compare with `<`, so only true brackets count here.
    let mut end = 0;
    while !tokens
        .get(end)
        .ok_or_else(|| error(&tokens[1], "this attribute has no `;`", help))?
        .is(";")
    {
        end = 1 + if tokens[end].kind == RustKind::Open {
            closing_bracket(tokens, end)
        } else {
            end
        };
    }
    let typed = tokens[2..end]
        .split_first()
        .filter(|(colon, _)| colon.is(":"));
    let typed = typed.map_or(&[][..], |(_, typed)| typed);
    let (rust_type, value) = match find_outside_brackets(typed, "=") {
        Some(equals) => (&typed[..equals], Some(&typed[equals + 1..])),
        None => (typed, None),
    };
    if rust_type.is_empty() || value.is_some_and(<[RustToken]>::is_empty) {
        let missing = if rust_type.is_empty() {
            "type"
        } else {
            "value after its `=`"
        };
        return Err(error(
            &tokens[1],
            format!("this attribute has no {missing}"),
            help,
        ));
    }
    let attribute = Attribute {
        name,
        docs,
        rust_type: RustCode::from_tokens(rust_type),
        value: value.map(RustCode::from_tokens),
    };
    Ok((Member::Attribute(attribute), &tokens[end + 1..]))
}

fn method(
    tokens: &[RustToken],
    keyword: usize,
    docs: Vec<String>,
    annotations: Vec<RustCode>,
    block: Block,
) -> Taken<'_> {
    let help = "for example: `fn eval(&self) -> f64 { 0.0 }`";
    let name = name_after(tokens, keyword, help)?;
    let name_token = &tokens[keyword + 1];
    let open = find_outside_brackets(tokens, "(")
        .ok_or_else(|| error(name_token, "this method has no parameters in `( )`", help))?;
    // Lifetimes are declared first, and a bound comes after a `:` or a `+`.
    let generics = tokens[..open].windows(2).skip(keyword + 2);
    let mut lifetimes = generics.take_while(|pair| pair[1].kind != RustKind::Identifier);
    if let Some(pair) =
        lifetimes.find(|pair| pair[1].is("'a") && (pair[0].is("<") || pair[0].is(",")))
    {
        let help = "remove it from the `< >` to use that one, or give yours another name";
        return Err(error(&pair[1], "`'a` is the tree's lifetime already", help));
    }
    let close = closing_bracket(tokens, open);
    let (receiver, parameters) = parameters(&tokens[open + 1..close])?;

    let rest = &tokens[close + 1..];
    let brace = find_outside_brackets(rest, "{");
    let end = find_outside_brackets(&rest[..brace.unwrap_or(rest.len())], ";")
        .or(brace)
        .ok_or_else(|| error(name_token, "this method has neither a body nor a `;`", help))?;
    let last = if brace == Some(end) {
        closing_bracket(rest, end)
    } else {
        end
    };
    let body = (last > end).then(|| RustCode {
        tokens: rest[end + 1..last].to_vec(),
        trailing: rest[last].leading.clone(),
        place: rest[end].place.to(rest[last].place),
    });
    if body.is_none() && block == Block::OfAlternative {
        let help = "give it a body, which may call a function after the second `%%`; a signature belongs in the rule's `~ { }`";
        return Err(error(
            name_token,
            format!("the method `{}` has no body", name.text),
            help,
        ));
    }
    let signature = Some(Signature {
        docs,
        annotations,
        head: RustCode::from_tokens(&tokens[..open]),
        receiver,
        parameters,
        tail: RustCode::from_tokens(&rest[..end]),
    });
    Ok((
        Member::Method(Method {
            name,
            signature,
            body,
        }),
        &rest[last + 1..],
    ))
}

type Parameters = (Option<RustCode>, Vec<(RustCode, RustCode)>);

fn parameters(mut tokens: &[RustToken]) -> Result<Parameters, Box<Diagnostic>> {
    let mut receiver: Option<RustCode> = None;
    let mut others: Vec<(RustCode, RustCode)> = Vec::new();
    while let Some(first) = tokens.first() {
        let end = find_outside_brackets(tokens, ",").unwrap_or(tokens.len());
        let parameter = &tokens[..end];
        let colon = find_outside_brackets(parameter, ":");
        let is_receiver = parameter[..colon.unwrap_or(end)]
            .last()
            .is_some_and(|last| last.is("self"));
        match colon {
            _ if is_receiver => {
                let code = RustCode::from_tokens(parameter);
                if !code.mentions("&") || code.mentions("mut") {
                    let help = "take `&self` or `&'a self`; a `Cell` attribute can be written through them";
                    return Err(error(
                        first,
                        "nodes are shared, so a method cannot own or change `self`",
                        help,
                    ));
                }
                receiver = Some(code);
            }
            Some(colon) => others.push((
                RustCode::from_tokens(&parameter[..colon]),
                RustCode::from_tokens(&parameter[colon + 1..]),
            )),
            None => {
                return Err(error(
                    first,
                    "this parameter has no type",
                    "write it as `name: Type`",
                ));
            }
        }
        tokens = tokens.get(end + 1..).unwrap_or(&[]);
    }
    Ok((receiver, others))
}
