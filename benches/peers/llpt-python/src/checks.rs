//! What the grammar covers too widely, and CPython's parser refuses.

use crate::python::{Argument, Entry, Expr, Field, Param};
use llpt_runtime::Token;

type Check = Result<(), &'static str>;

fn require(holds: bool, message: &'static str) -> Check {
    if holds { Ok(()) } else { Err(message) }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Store,
    Del,
    Single,
}

pub fn target(expr: &Expr<'_>, usage: Use) -> Check {
    let all = |items: &[&Expr<'_>]| items.iter().try_for_each(|item| target(item, usage));
    match *expr {
        Expr::Name { .. } | Expr::Attribute { .. } | Expr::Subscript { .. } => Ok(()),
        _ if usage == Use::Single => Err("only a name, an attribute or a subscript can stand here"),
        Expr::Starred { value, .. } | Expr::StarTarget { value, .. } if usage == Use::Store => {
            target(value, usage)
        }
        Expr::EmptyTuple { .. } => Ok(()),
        Expr::List { items, .. } => all(items),
        Expr::Tuple { lead, last, .. } => all(lead).and(all(last.as_slice())),
        Expr::BareTuple { first, rest, .. } | Expr::Targets { first, rest, .. } => {
            target(first, usage).and(all(rest))
        }
        _ => Err("this expression cannot be a target"),
    }
}

pub fn plain(items: &[&Expr<'_>]) -> Check {
    require(
        !items
            .iter()
            .any(|item| matches!(item, Expr::Starred { .. })),
        "a with-item cannot be starred",
    )
}

pub fn params(params: &[&Param<'_>]) -> Check {
    let (mut slash, mut star, mut bare, mut defaults, mut done) =
        (false, false, false, false, false);
    for (index, param) in params.iter().enumerate() {
        require(!done, "a parameter follows **")?;
        match param {
            Param::Plain { default, .. } | Param::LambdaPlain { default, .. } => {
                require(
                    star || default.is_some() || !defaults,
                    "a parameter without a default follows one with",
                )?;
                (defaults, bare) = (default.is_some(), false);
            }
            Param::Slash { .. } => {
                require(index > 0 && !slash && !star, "misplaced /")?;
                slash = true;
            }
            Param::Star { .. } | Param::Rest { .. } | Param::LambdaRest { .. } => {
                require(!star, "a second *")?;
                (star, bare) = (true, matches!(param, Param::Star { .. }));
            }
            Param::Keywords { .. } | Param::LambdaKeywords { .. } => done = true,
        }
    }
    require(!bare, "named parameters must follow a bare *")
}

pub fn arguments(arguments: &[&Argument<'_>]) -> Check {
    let (mut keyword, mut spread) = (false, false);
    for argument in arguments {
        match argument {
            Argument::Positional { .. } => require(
                !keyword && !spread,
                "a positional argument follows a keyword",
            )?,
            Argument::Star { .. } => require(!spread, "* follows **")?,
            Argument::Keyword { .. } => keyword = true,
            Argument::Keywords { .. } => spread = true,
        }
    }
    Ok(())
}

pub fn strings(parts: &[Token<'_>]) -> Check {
    let is_bytes = |part: &Token<'_>| {
        part.bytes()
            .take_while(u8::is_ascii_alphabetic)
            .any(|byte| byte | 32 == b'b')
    };
    let bytes = is_bytes(&parts[0]);
    parts.iter().try_for_each(|part| {
        // The pattern also matches three quotes alone, lest they be read as an empty string and the start of another.
        let body = part.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        require(!matches!(body, "'''" | "\"\"\""), "unterminated string")?;
        require(is_bytes(part) == bytes, "bytes and text are mixed")?;
        require(!bytes || part.is_ascii(), "bytes must be ASCII")
    })
}

pub fn binding(name: Token<'_>) -> Check {
    require(name != "_", "_ cannot be bound")
}

pub fn complex(real: Token<'_>, imaginary: Token<'_>) -> Check {
    require(
        !real.ends_with(['j', 'J']) && imaginary.ends_with(['j', 'J']),
        "not a complex literal",
    )
}

pub fn entries(entries: &[&Entry<'_>]) -> Check {
    require(
        entries
            .iter()
            .rev()
            .skip(1)
            .all(|entry| matches!(entry, Entry::Pair { .. })),
        "** must come last",
    )
}

pub fn fields(fields: &[&Field<'_>]) -> Check {
    require(
        fields.is_sorted_by_key(|field| matches!(field, Field::Keyword { .. })),
        "a positional pattern follows a keyword",
    )
}
