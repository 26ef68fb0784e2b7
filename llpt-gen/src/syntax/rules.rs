//! The part after the first `%%`.

use super::ast::{Alternative, Item, ItemKind, Member, Method, Name, Rule, Symbol};
use super::cursor::{Cursor, Parsed, Reported};
use super::habits::{CHILD_HELP, RULE_HELP};
use super::items::{item, items, outline, precedence_clause};
use super::lexer::TokenKind;
use super::members::{self, Block};
use crate::diagnostic::{Code, did_you_mean};

/// Reads rules up to the second `%%` or the end.
pub fn parse(cursor: &mut Cursor<'_>) -> Vec<Rule> {
    let mut rules: Vec<Rule> = Vec::new();
    // Since the last `;`, the rules that a `;` would show to be meant as children.
    let mut suspects: Vec<Name> = Vec::new();
    while !cursor.is_at_end() {
        if cursor.eat(";") {
            for name in suspects.drain(..) {
                report_run_on(cursor, &name);
            }
            continue;
        }
        let runs_on = rules.last().is_some_and(|last| !last.is_damaged)
            && cursor.source.at(cursor.previous_place()) != ";";
        let indentation = cursor.indentation();
        let docs = cursor.peek().docs.clone();
        let name = if cursor.is_at_name() {
            cursor.name("a rule's name", RULE_HELP)
        } else {
            Err(misplaced(cursor, "a rule"))
        };
        let Ok(name) = name else {
            cursor.advance();
            skip_to(cursor, &[";"]);
            continue;
        };
        if runs_on && cursor.text() == ":" {
            let is_tight = cursor.ahead(1).place.start == name.place.end + 1;
            match indentation {
                _ if is_tight && indentation != Some("") => report_run_on(cursor, &name),
                None => suspects.push(name.clone()),
                Some(_) => suspects.clear(),
            }
        }
        let mut rule = Rule {
            name,
            parameters: Vec::new(),
            tag: None,
            docs,
            shared: Vec::new(),
            alternatives: Vec::new(),
            is_damaged: false,
            length: 0,
        };
        if head(cursor, &mut rule).is_ok() {
            alternatives(cursor, &mut rule);
        } else {
            rule.is_damaged = true;
            skip_to(cursor, &[";"]);
        }
        rule.length = cursor.previous_place().end - rule.name.place.start;
        rules.push(rule);
    }
    rules
}

/// With no `;` needed after a rule, `left:expr` is the start of another.
fn report_run_on(cursor: &mut Cursor<'_>, name: &Name) {
    let message = format!(
        "`{}:` ends the rule before it, and begins a new one",
        name.text
    );
    let help = format!("{CHILD_HELP}; if a rule is meant, put a `;` before it");
    cursor
        .diagnostics
        .report(Code::RunOnRule, name.place, message, help);
}

fn skip_to(cursor: &mut Cursor<'_>, stops: &[&str]) {
    let mut depth = 0_usize;
    while !(cursor.is_at_end()
        || cursor.is_at_line_with_rule()
        || cursor.text() == ";"
        || depth == 0 && stops.contains(&cursor.text()))
    {
        match cursor.text() {
            "(" | "[" => depth += 1,
            ")" | "]" => depth = depth.saturating_sub(1),
            _ => {}
        }
        cursor.advance();
    }
}

fn head(cursor: &mut Cursor<'_>, rule: &mut Rule) -> Parsed<()> {
    if cursor.text() == "(" && cursor.place().start == rule.name.place.end {
        let open = cursor.advance();
        while rule.parameters.is_empty() || cursor.eat(",") && cursor.text() != ")" {
            rule.parameters
                .push(cursor.name("a parameter's name", "for example: `pair(K, V): K ':' V ;`")?);
        }
        cursor.close(open, ")")?;
    }
    rule.tag = cursor.tag();
    if cursor.eat("~") {
        let code = cursor.block("for example: `expr ~ { fn eval(&self) -> f64; }`")?;
        rule.is_damaged |=
            members::parse(&code, Block::Shared, &mut rule.shared, cursor.diagnostics).is_err();
        return Ok(());
    }
    if cursor.text() != ":" {
        let help = match cursor.peek().kind {
            TokenKind::Block(_) => {
                "what the alternatives share comes after a `~`, as in `expr ~ { fn eval(&self) -> f64; }`"
            }
            _ => RULE_HELP,
        };
        return Err(cursor.expected(&format!("`:` after `{}`", rule.name.text), help));
    }
    Ok(())
}

fn alternatives(cursor: &mut Cursor<'_>, rule: &mut Rule) {
    let mut docs = if cursor.text() == ":" {
        cursor.peek().docs.clone()
    } else {
        Vec::new()
    };
    cursor.eat(":");
    loop {
        let first = cursor.index();
        if let Ok(alternative) = alternative(cursor, docs) {
            rule.alternatives.push(alternative);
        } else {
            rule.is_damaged = true;
            // A `|` inside brackets that are still open begins no alternative.
            let count = |bracket: [&str; 2]| {
                cursor
                    .since(first)
                    .iter()
                    .filter(|token| bracket.contains(&cursor.source.at(token.place)))
                    .count()
            };
            let is_in_brackets = count(["(", "["]) > count([")", "]"]);
            skip_to(cursor, if is_in_brackets { &[] } else { &["|"] });
        }
        docs = cursor.peek().docs.clone();
        if !cursor.eat("|") {
            return;
        }
    }
}

fn is_at_end_of_alternative(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.text(), "|" | ";") || cursor.is_at_end() || cursor.is_at_rule()
}

fn alternative(cursor: &mut Cursor<'_>, mut docs: Vec<String>) -> Parsed<Alternative> {
    if !is_at_end_of_alternative(cursor) {
        docs.extend(cursor.peek().docs.iter().cloned());
    }
    let (first, before) = (cursor.index(), cursor.previous_place());
    let mut precedence: Option<Symbol> = None;
    let is_chain = cursor.eat("<");
    let open = cursor.previous_place();
    let mut items = items(cursor, &mut precedence)?;
    if is_chain {
        cursor.close(open, ">")?;
    }
    let (text, place) = outline(cursor, first).unwrap_or(("%empty".to_string(), before));

    let mut label: Option<Name> = None;
    loop {
        if matches!(cursor.peek().kind, TokenKind::Label) {
            let mut name = cursor.take_name();
            name.text.remove(0);
            if let Some(earlier) = label.replace(name) {
                return Err(cursor.error(
                    earlier.place,
                    "this alternative has two labels",
                    "remove one, or put a `|` between two alternatives",
                ));
            }
        } else if cursor.text() == "%prec" {
            precedence_clause(cursor, &mut precedence)?;
        } else if matches!(cursor.peek().kind, TokenKind::Block(_)) {
            items.push(item(cursor)?);
        } else {
            break;
        }
    }
    let action = match items.pop_if(|last| matches!(last.kind, ItemKind::Action(_))) {
        Some(Item {
            kind: ItemKind::Action(code),
            ..
        }) => Some(code),
        _ => None,
    };
    let members = attached_members(cursor)?;
    if !is_at_end_of_alternative(cursor) {
        return Err(misplaced(cursor, "`|` or `;`"));
    }
    Ok(Alternative {
        items,
        is_chain,
        label,
        precedence,
        action,
        members,
        docs,
        text,
        place,
    })
}

/// Reports a token that cannot stand where it does, with what was probably meant.
fn misplaced(cursor: &mut Cursor<'_>, wanted: &str) -> Reported {
    let text = cursor.text();
    let is_declaration = super::declarations::is_declaration(text);
    let help: String = match (&cursor.peek().kind, text) {
        (TokenKind::Prologue(_) | TokenKind::Parameter(_), _) => "move it above the first `%%`".into(),
        _ if is_declaration => "move it above the first `%%`".into(),
        (_, "%sep" | "%sep?") => "a separator belongs in a list, as in `[ expr %sep ',' ]*`".into(),
        (TokenKind::Directive, _) => did_you_mean(text, ["%prec", "%empty", "%sep", "%resume"]).unwrap_or(RULE_HELP.into()),
        (_, "<" | ">") => "a tag touches its terminal, as in `'\"'<STR>`; a chain rule's `< >` go around the whole alternative".into(),
        (TokenKind::Tag, _) => "a tag goes directly after a terminal or a rule's name".into(),
        (_, ",") => "symbols are separated by spaces; to match a comma, write `','`".into(),
        (_, "|") => "the `;` before it has ended the rule: remove that".into(),
        (_, "*" | "+" | "?") => "one suffix goes after a symbol or a `]`; to match this text, put it in single quotes".into(),
        (TokenKind::Name | TokenKind::Spelled(_), _) => "a label and methods end an alternative: is a `|` or a `;` missing?".into(),
        (TokenKind::Block(_) | TokenKind::Label, _) => "the label and the action come before the methods".into(),
        (TokenKind::Punctuation | TokenKind::Number, _) => format!("{RULE_HELP}; to match this text, put it in single quotes"),
        _ => RULE_HELP.into(),
    };
    cursor.expected(wanted, help)
}

/// Each `. { … }` and `. name { … }`.
fn attached_members(cursor: &mut Cursor<'_>) -> Parsed<Vec<Member>> {
    let help = "a `.` is followed by `{ fn … }`, or by a method's name and its `{ body }`";
    let mut members: Vec<Member> = Vec::new();
    while cursor.eat(".") {
        if cursor.is_at_name() {
            let name = cursor.take_name();
            let body = Some(cursor.block(help)?);
            members.push(Member::Method(Method {
                name,
                signature: None,
                body,
            }));
        } else {
            let code = cursor.block(help)?;
            members::parse(
                &code,
                Block::OfAlternative,
                &mut members,
                cursor.diagnostics,
            )?;
        }
    }
    Ok(members)
}
