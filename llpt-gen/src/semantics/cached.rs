//! A `#[cached]` method keeps its result in two hidden attributes of every variant.

use super::{Attribute, Family};
use crate::diagnostic::{Code, Diagnostics};
use crate::lists::CollectVec;
use crate::names::first_free;
use crate::source::Place;
use crate::syntax::ast::Signature;
use crate::syntax::rust::{RustCode, RustKind, RustToken, find_outside_brackets};
use crate::tree::NodeType;

/// The fields of one method.
pub struct Cache {
    pub value: String,
    pub progress: String,
}

/// Where a method cannot be cached, why, and what to do.
type Refusal = (Place, &'static str, &'static str);

/// It must run after all `$` references are bound, which keeps the fields out of their reach.
pub fn add_fields(node_type: &NodeType, family: &mut Family, diagnostics: &mut Diagnostics) {
    for method in &mut family.methods {
        let is_mark = |code: &RustCode| matches!(&code.tokens[2..], [name, next, ..] if name.is("cached") && !next.is(":"));
        let annotations = std::mem::take(&mut method.signature.annotations);
        let (marks, others): (Vec<RustCode>, Vec<RustCode>) =
            annotations.into_iter().partition(is_mark);
        method.signature.annotations = others;
        let Some(mark) = marks.iter().max_by_key(|mark| mark.tokens.len()) else {
            continue;
        };
        let result = match result_type(mark, &method.signature) {
            Ok(result) => result,
            Err((place, cause, help)) => {
                let message = format!("`{}` cannot be cached: {cause}", method.name);
                diagnostics.report(Code::BadMethod, place, message, help);
                continue;
            }
        };
        let mut add = |role: &str, rust_type: RustCode| {
            let is_taken = |name: &str| {
                let mut children = node_type.variants.iter().flat_map(|own| &own.fields);
                children.any(|child| child.name == name)
                    || family.attributes.iter().any(|own| {
                        let mut list = own.list.iter();
                        own.child_variables.iter().any(|variable| variable == name)
                            || list.any(|other| other.field == name || other.variable == name)
                    })
            };
            let field = first_free(&format!("llpt_{role}_{}", method.name), is_taken);
            for attributes in &mut family.attributes {
                attributes.list.push(Attribute {
                    field: field.clone(),
                    variable: field.clone(),
                    docs: Vec::new(),
                    rust_type: rust_type.clone(),
                    value: None,
                    cache_of: Some(method.name.clone()),
                });
            }
            field
        };
        let [value, error] = parts(result);
        method.cache = Some(Cache {
            value: add("value", wrapped("::core::cell::OnceCell<", &value, ">")),
            progress: add(
                "progress",
                wrapped("llpt_runtime::__private::Progress<", &error, ">"),
            ),
        });
    }
}

/// The type after `->`, if a field can have it.
fn result_type<'s>(mark: &RustCode, signature: &'s Signature) -> Result<&'s [RustToken], Refusal> {
    let (head, tail) = (&signature.head.tokens, &signature.tail.tokens);
    let end = find_outside_brackets(tail, "where").unwrap_or(tail.len());
    let result = tail.get(2..end).unwrap_or_default();
    let is_result = "a cycle is an error, so return `Result<T, llpt_runtime::Cycle>`, or an error of your own that has `From<Cycle>`";
    if !mark.tokens[3].is("]") {
        let help = "write `#[cached]`";
        return Err((mark.place, "`#[cached]` takes no arguments", help));
    } else if signature.receiver.is_none() {
        let cause = "it has no node to keep its result in";
        return Err((signature.head.place, cause, "add `&self`"));
    } else if head[0].is("const") || head[0].is("async") {
        let cause = "it is `const` or `async`";
        return Err((head[0].place, cause, "remove that word, or `#[cached]`"));
    } else if result.is_empty() {
        return Err((signature.head.place, "it returns nothing", is_result));
    }
    // Any other name may be an alias of a `Result`, which only rustc knows.
    let plain = "Option Vec String Box bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize & [ (";
    if plain.split(' ').any(|name| result[0].is(name)) {
        let place = RustCode::from_tokens(result).place;
        return Err((place, "it does not return a `Result`", is_result));
    }

    let generics = head
        .windows(2)
        .filter(|pair| ["<", ",", "const"].contains(&pair[0].text.as_str()) && !pair[1].is("'a"));
    let generics: Vec<&str> = generics.map(|pair| pair[1].text.as_str()).collect_vec();
    let lends_freely = |token: &RustToken| ["fn", "Fn", "for"].contains(&token.text.as_str());
    let may_elide = result.iter().any(lends_freely);
    for pair in result.windows(2) {
        let (token, next) = (&pair[0], &pair[1]);
        if !may_elide && (token.is("'_") || token.is("&") && next.kind != RustKind::Lifetime) {
            let cause = "its result has a lifetime with no name";
            return Err((token.place, cause, "write `'a` or `'static`"));
        } else if token.is("impl") || generics.contains(&token.text.as_str()) {
            let cause = "a field of the node cannot have this type";
            let help = "name one type, which may mention `'a`";
            return Err((token.place, cause, help));
        }
    }
    Ok(result)
}

/// The types of the value and of the error.
fn parts(result: &[RustToken]) -> [Vec<RustToken>; 2] {
    if let [name, open, arguments @ .., close] = result
        && (name.is("Result") && open.is("<") && close.is(">"))
        && let Some(comma) = find_outside_brackets(arguments, ",")
        && let (value, [_, error @ ..]) = arguments.split_at(comma)
        && !(value.is_empty() || error.is_empty())
    {
        return [value.to_vec(), error.to_vec()];
    }
    ["Value", "Error"].map(|part| {
        let projection = format!(" as llpt_runtime::__private::Fallible>::{part}");
        wrapped("<", result, &projection).tokens
    })
}

fn wrapped(before: &str, inner: &[RustToken], after: &str) -> RustCode {
    let text = |text: &str| RustToken {
        kind: RustKind::Punctuation,
        text: text.into(),
        leading: String::new(),
        ..inner[0].clone()
    };
    RustCode::from_tokens(&[&[text(before)], inner, &[text(after)]].concat())
}
