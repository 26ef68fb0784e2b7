//! Literals, ranges and patterns.

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Error, Lit, LitStr, Pat, PatIdent, Path, Result, Token};

use crate::grammar::{Kind, Pattern};

/// Reads a literal, or a range of characters or bytes.
pub fn literal_or_range(input: ParseStream<'_>) -> Result<Kind> {
    let literal: Lit = input.parse()?;
    let fail = |message: &str| Err(Error::new(literal.span(), message));
    if !literal.suffix().is_empty() {
        return fail("a literal takes no suffix; to ignore case, implement `Input::literal`");
    }
    if input.peek(Token![..]) {
        return range(input, &literal);
    }
    let bytes = match &literal {
        Lit::Str(text) => text.value().into_bytes(),
        Lit::Char(character) => character.value().to_string().into_bytes(),
        Lit::ByteStr(bytes) => bytes.value(),
        Lit::Byte(byte) => vec![byte.value()],
        _ => {
            return fail("a literal is a character, a string or bytes; write `%is(…)` for an item");
        }
    };
    if bytes.is_empty() {
        return fail("a literal cannot be empty; write `%empty` to match nothing");
    }
    Ok(Kind::Literal(bytes))
}

fn range(input: ParseStream<'_>, low: &Lit) -> Result<Kind> {
    if !input.peek(Token![..=]) {
        return Err(input.error("a range includes its end: write `..=`"));
    }
    input.parse::<Token![..=]>()?;
    let high: Lit = input.parse()?;
    let (is_empty, name) = match (low, &high) {
        (Lit::Char(low), Lit::Char(high)) => {
            let (low, high) = (low.value(), high.value());
            (low > high, format!("{low:?}..={high:?}"))
        }
        (Lit::Byte(low), Lit::Byte(high)) => {
            let (low, high) = (low.value(), high.value());
            let name = format!("'{}'..='{}'", low.escape_ascii(), high.escape_ascii());
            (low > high, name)
        }
        _ => {
            let message = "a range runs between two characters or two bytes";
            return Err(Error::new(high.span(), message));
        }
    };
    if is_empty {
        return Err(Error::new(low.span(), "this range is empty"));
    }
    Ok(Kind::Pattern(Pattern {
        pattern: quote!(#low..=#high),
        guard: None,
        is_constant: false,
        labels: labels(input, &[name], low.span())?,
    }))
}

/// Reads `_`.
pub fn any_item(input: ParseStream<'_>) -> Result<Kind> {
    let underscore: Token![_] = input.parse()?;
    Ok(Kind::Pattern(Pattern {
        pattern: underscore.to_token_stream(),
        guard: None,
        is_constant: false,
        labels: labels(input, &["more input".into()], underscore.span)?,
    }))
}

/// The terminal for a path such as `Tok::Comma`, which has been read.
pub fn constant(input: ParseStream<'_>, path: &Path, span: Span) -> Result<Kind> {
    Ok(Kind::Pattern(Pattern {
        pattern: path.to_token_stream(),
        guard: None,
        is_constant: true,
        labels: labels(input, &[last_segment(path)], span)?,
    }))
}

/// Reads the `inside` of `%is( … )`, and any label after it from `input`.
pub fn pattern(inside: ParseStream<'_>, input: ParseStream<'_>) -> Result<Kind> {
    let span = inside.span();
    let pattern = Pat::parse_multi(inside)?;
    let guard = match inside.parse::<Option<Token![if]>>()? {
        Some(_) => Some(inside.parse()?),
        None => None,
    };
    let names = match (&pattern, &guard) {
        (Pat::Ident(PatIdent { subpat: None, .. }) | Pat::Wild(_), Some(guard)) => {
            vec![format!("an item where `{}`", spelling(guard))]
        }
        _ => names_of(&pattern),
    };
    Ok(Kind::Pattern(Pattern {
        pattern: pattern.to_token_stream(),
        guard,
        is_constant: false,
        labels: labels(input, &names, span)?,
    }))
}

/// A name for each case of `pattern`: its variant if it has one, without the fields.
fn names_of(pattern: &Pat) -> Vec<String> {
    let name = match pattern {
        Pat::Or(pattern) => return pattern.cases.iter().flat_map(names_of).collect(),
        Pat::Paren(pattern) => return names_of(&pattern.pat),
        Pat::Reference(pattern) => return names_of(&pattern.pat),
        Pat::Ident(PatIdent {
            subpat: Some((_, inner)),
            ..
        }) => return names_of(inner),
        Pat::Path(pattern) => last_segment(&pattern.path),
        Pat::TupleStruct(pattern) => last_segment(&pattern.path),
        Pat::Struct(pattern) if pattern.path.segments.len() > 1 => last_segment(&pattern.path),
        _ => spelling(pattern),
    };
    vec![name]
}

/// Rust as text, without the gaps that printing its tokens leaves in paths and calls.
fn spelling(rust: &impl ToTokens) -> String {
    let gaps = [
        (" :: ", "::"),
        (" . ", "."),
        (" ()", "()"),
        (" ..= ", "..="),
    ];
    let close = |text: String, (wide, tight)| text.replace(wide, tight);
    gaps.into_iter()
        .fold(rust.to_token_stream().to_string(), close)
}

pub fn last_segment(path: &Path) -> String {
    let last = path.segments.last();
    last.map(|last| last.ident.to_string()).unwrap_or_default()
}

/// The label written after a pattern, or else `names` as format strings.
fn labels(input: ParseStream<'_>, names: &[String], span: Span) -> Result<Vec<LitStr>> {
    let escaped = |name: &String| LitStr::new(&name.replace('{', "{{").replace('}', "}}"), span);
    Ok(match super::label(input)? {
        Some(label) => vec![label],
        None => names.iter().map(escaped).collect(),
    })
}
