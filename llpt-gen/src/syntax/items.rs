//! The symbols, lists, options and actions of an alternative.

use super::ast::{Group, Item, ItemKind, Name, Repeat, Symbol};
use super::cursor::{Cursor, Parsed};
use super::lexer::{Token, TokenKind};
use super::rust::RustToken;
use crate::diagnostic::Code;
use crate::source::Place;

/// The symbols read since the token at `first`, on one line, and their place.
pub(super) fn outline(cursor: &Cursor<'_>, first: usize) -> Option<(String, Place)> {
    let is_shown = |token: &&Token| !matches!(token.kind, TokenKind::Block(_));
    let mut tokens = cursor.since(first).iter().filter(is_shown);
    let mut place = tokens.next()?.place;
    let mut text = cursor.source.at(place).to_string();
    for token in tokens {
        if token.place.start > place.end {
            text.push(' ');
        }
        text.push_str(cursor.source.at(token.place));
        place = place.to(token.place);
    }
    Some((text, place))
}

pub(super) fn precedence_clause(
    cursor: &mut Cursor<'_>,
    precedence: &mut Option<Symbol>,
) -> Parsed<()> {
    let place = cursor.advance();
    match precedence.replace(cursor.symbol("for example: `'-' expr %prec UMINUS`")?) {
        Some(_) => Err(cursor.error(place, "there is a `%prec` here already", "remove one")),
        None => Ok(()),
    }
}

pub(super) fn items(cursor: &mut Cursor<'_>, precedence: &mut Option<Symbol>) -> Parsed<Vec<Item>> {
    let mut items: Vec<Item> = Vec::new();
    let mut empty: Option<Place> = None;
    loop {
        if cursor.text() == "%prec" {
            precedence_clause(cursor, precedence)?;
        } else if cursor.text() == "%empty" {
            empty = Some(cursor.advance());
        } else if cursor.text() == "%resume"
            || cursor.is_at_name()
                && cursor.text_ahead(1) == "="
                && cursor.text_ahead(2) == "%resume"
        {
            resume(cursor, &mut items)?;
        } else if is_at_symbols(cursor)
            || cursor.text() == "["
            || matches!(cursor.peek().kind, TokenKind::Block(_))
        {
            items.push(item(cursor)?);
        } else {
            break;
        }
    }
    match empty.filter(|_| {
        items
            .iter()
            .any(|item| !matches!(item.kind, ItemKind::Action(_)))
    }) {
        Some(place) => Err(cursor.error(
            place,
            "`%empty` stands beside other symbols",
            "remove it, or put a `|` between them",
        )),
        None => Ok(items),
    }
}

/// A condition is evaluated before its stretch, like an action that stands there.
pub(super) fn resume(cursor: &mut Cursor<'_>, items: &mut Vec<Item>) -> Parsed<()> {
    let name = cursor.is_at_name().then(|| cursor.take_name());
    cursor.eat("=");
    let (text, place) = (cursor.text().to_string(), cursor.advance());
    if matches!(cursor.peek().kind, TokenKind::Block(_)) {
        let code = cursor.block("")?;
        items.push(Item {
            place: code.place,
            kind: ItemKind::Condition(code),
            name: None,
            text: String::new(),
        });
    }
    items.push(Item {
        kind: ItemKind::Resume,
        name,
        text,
        place,
    });
    Ok(())
}

pub(super) fn is_at_symbols(cursor: &Cursor<'_>) -> bool {
    cursor.text() == "(" || cursor.is_at_symbol() && !cursor.is_at_rule()
}

pub(super) fn item(cursor: &mut Cursor<'_>) -> Parsed<Item> {
    let (first, start) = (cursor.index(), cursor.place());
    let text = |cursor: &Cursor<'_>| {
        outline(cursor, first)
            .map(|(text, _)| text)
            .unwrap_or_default()
    };
    let mut name: Option<Name> = None;
    if cursor.is_at_name() && cursor.text_ahead(1) == "=" {
        name = Some(cursor.take_name());
        cursor.advance();
    }
    let kind = if name.is_none() && matches!(cursor.peek().kind, TokenKind::Block(_)) {
        let previous = cursor.previous_place();
        let touches =
            previous.end == start.start && ![":", "|"].contains(&cursor.source.at(previous));
        let code = cursor.block("")?;
        let is_count = |token: &RustToken| token.is(",") || token.text.parse::<u32>().is_ok();
        if touches && !code.tokens.is_empty() && code.tokens.iter().all(is_count) {
            let help = "write the symbol out that often, or use `*` or `+` and check the count in an action";
            return Err(cursor.error(start, "only a pattern can count its repeats", help));
        }
        ItemKind::Action(code)
    } else if cursor.eat("[") {
        ItemKind::Group(cursor.nested(group)?)
    } else {
        let kind = ItemKind::Symbols(symbols(cursor)?);
        let place = start.to(cursor.previous_place());
        match suffix(cursor) {
            None => kind,
            Some(repeat) => ItemKind::Group(Group {
                items: vec![Item {
                    kind,
                    name: None,
                    text: String::new(),
                    place,
                }],
                repeat,
                separator: Vec::new(),
                allows_trailing_separator: false,
                precedence: None,
                has_brackets: false,
            }),
        }
    };
    Ok(Item {
        kind,
        name,
        text: text(cursor),
        place: start.to(cursor.previous_place()),
    })
}

/// A symbol, or a choice in parentheses.
pub(super) fn symbols(cursor: &mut Cursor<'_>) -> Parsed<Vec<Symbol>> {
    if !cursor.eat("(") {
        return Ok(vec![cursor.symbol(
            "a name before `=` goes with a symbol, a choice or a list",
        )?]);
    }
    let open = cursor.previous_place();
    let help = "`( )` holds a choice of single terminals, as in `('+' | '-')`; a sequence goes in `[ ]?`, `[ ]*` or `[ ]+`";
    let mut choices = vec![cursor.symbol(help)?];
    while cursor.eat("|") {
        choices.push(cursor.symbol(help)?);
    }
    if cursor.is_at_symbol() || matches!(cursor.text(), "*" | "+" | "?") {
        return Err(cursor.expected("`|` or `)`", help));
    }
    cursor.close(open, ")")?;
    if let Some(tag) = cursor.tag() {
        for choice in &mut choices {
            choice.tag.get_or_insert_with(|| tag.clone());
        }
    }
    Ok(choices)
}

pub(super) fn suffix(cursor: &mut Cursor<'_>) -> Option<Repeat> {
    let repeat = match cursor.text() {
        "?" => Repeat::Optional,
        "*" => Repeat::ZeroOrMore,
        "+" => Repeat::OneOrMore,
        _ => return None,
    };
    cursor.advance();
    Some(repeat)
}

/// What follows a `[`.
pub(super) fn group(cursor: &mut Cursor<'_>) -> Parsed<Group> {
    let open = cursor.previous_place();
    let mut precedence: Option<Symbol> = None;
    let mut body = items(cursor, &mut precedence)?;
    let mut separator: Vec<Vec<Symbol>> = Vec::new();
    let (allows_trailing_separator, separator_place) = (cursor.text() == "%sep?", cursor.place());
    if cursor.eat("%sep") || cursor.eat("%sep?") {
        if !is_at_symbols(cursor) {
            return Err(cursor.expected("a separator", "for example: `[ expr %sep ',' ]*`"));
        }
        while is_at_symbols(cursor) {
            separator.push(symbols(cursor)?);
        }
        if cursor.text() != "[" {
            let rest = items(cursor, &mut precedence)?;
            if let Some(item) = rest
                .iter()
                .find(|item| !matches!(item.kind, ItemKind::Action(_)))
            {
                return Err(cursor.error(
                    item.place,
                    "only an action or `%prec` can follow the separator",
                    "move this before `%sep`",
                ));
            }
            body.extend(rest);
        }
    }
    cursor.close(open, "]")?;
    let repeat = suffix(cursor).unwrap_or_else(|| {
        let message = "a list with no suffix means one or more";
        let help = "write `]+` for one or more, `]*` for any number, or `]?` for an option";
        cursor.diagnostics.report(
            Code::BareList,
            open.to(cursor.previous_place()),
            message,
            help,
        );
        Repeat::OneOrMore
    });
    if repeat == Repeat::Optional && !separator.is_empty() {
        return Err(cursor.error(
            separator_place,
            "an option has nothing to separate",
            "write `]*` or `]+` for a list",
        ));
    }
    Ok(Group {
        items: body,
        repeat,
        separator,
        allows_trailing_separator,
        precedence,
        has_brackets: true,
    })
}
