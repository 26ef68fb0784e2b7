//! Parses the rules.

use super::cursor::Cursor;
use super::token::Kind;
use super::{Action, Alternative, Choice, Name, Rule, Selector, Use};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Place;

/// How deep cycles and choices can nest. The later stages recurse no deeper.
pub const NESTING_LIMIT: usize = 200;

const RULE_HELP: &str = "a rule is `Name: actions;` or `Name >> Type: actions;`";
const ALTERNATIVE_HELP: &str = "an alternative is `| label, label: actions` or `| *: actions`";

/// Parses from the first rule to the end of the file.
pub fn rules(cursor: &mut Cursor) -> Vec<Rule> {
    let mut rules: Vec<Rule> = Vec::new();
    while !at_end(cursor, 0) {
        let is_keyword = cursor.at_keyword() && cursor.ahead(1) == Kind::Colon;
        if cursor.at(Kind::Identifier) || is_keyword {
            rules.push(rule(cursor));
        } else {
            let help = match cursor.next.kind {
                Kind::Type | Kind::Mechanism => "move this section above `rules`",
                _ => RULE_HELP,
            };
            cursor.expected("a rule or `end`", help);
            cursor.discard();
            while !at_end(cursor, 0) && !cursor.eat(Kind::Semicolon) {
                if cursor.at_rule_head(0) && cursor.at_line_start() {
                    break;
                }
                cursor.discard();
            }
        }
    }
    if rules.is_empty() {
        cursor.error("the program has no rule", RULE_HELP);
    }
    if !cursor.eat(Kind::End) {
        cursor.expected("`end`", "write `end` after the last rule");
    } else if !cursor.at(Kind::EndOfFile) {
        let help = "remove it, or make it a comment with `%`";
        cursor.error("there is text after `end`", help);
    }
    rules
}

/// Whether the rules end `distance` tokens after the next. An `end` before a `:` is meant as a name.
fn at_end(cursor: &Cursor, distance: usize) -> bool {
    match cursor.ahead(distance) {
        Kind::End => cursor.ahead(distance + 1) != Kind::Colon,
        kind => kind == Kind::EndOfFile,
    }
}

fn rule(cursor: &mut Cursor) -> Rule {
    let name = if cursor.at(Kind::Identifier) {
        cursor.take_name()
    } else {
        cursor.keyword_as_name()
    };
    let has_result = cursor.eat(Kind::Return);
    let result = has_result.then(|| cursor.name_or_missing("a type", RULE_HELP));
    if !cursor.eat(Kind::Colon) {
        cursor.expected("`:`", RULE_HELP);
    }
    let body = actions(cursor, Open::default());
    if !cursor.eat(Kind::Semicolon) && !at_end(cursor, 0) {
        cursor.missing_semicolon("rule");
    }
    Rule {
        name,
        result,
        body,
        end: cursor.last,
    }
}

/// The cycles and choices around the actions being parsed.
#[derive(Clone, Copy, Default)]
struct Open {
    cycles: usize,
    choices: usize,
}

/// Parses up to a token that ends the rule, or belongs to something that is open.
fn actions(cursor: &mut Cursor, open: Open) -> Vec<Action> {
    let mut actions: Vec<Action> = Vec::new();
    let depth = open.cycles + open.choices;
    loop {
        let action = match cursor.next.kind {
            Kind::Identifier | Kind::String if at_head_or_label(cursor, open) => return actions,
            Kind::Identifier | Kind::String => Some(Action::Named(named(cursor))),
            Kind::Question => Some(Action::InputAny(cursor.advance())),
            Kind::Dot => Some(Action::Emit(operand(cursor, "an output token"))),
            Kind::Hash => Some(Action::Error(operand(cursor, "an error signal"))),
            Kind::At => Some(Action::Call(operand(cursor, "a rule"))),
            Kind::Exit => Some(Action::Exit(cursor.advance())),
            Kind::Return => {
                let place = cursor.advance();
                let has_value = matches!(cursor.next.kind, Kind::Identifier | Kind::String)
                    && !at_head_or_label(cursor, open);
                Some(Action::Return(place, has_value.then(|| cursor.take_name())))
            }
            Kind::OpenCycle | Kind::OpenChoice if depth == NESTING_LIMIT => skip_nested(cursor),
            Kind::OpenCycle => Some(cycle(cursor, open)),
            Kind::OpenChoice => Some(choice(cursor, open)),
            Kind::CloseCycle if open.cycles > 0 => return actions,
            Kind::CloseChoice | Kind::Bar if open.choices > 0 => return actions,
            Kind::Semicolon if depth == 0 || cursor.at_rule_head(1) || at_end(cursor, 1) => {
                return actions;
            }
            Kind::End if cursor.ahead(1) == Kind::EndOfFile || cursor.at_line_start() => {
                return actions;
            }
            Kind::EndOfFile => return actions,
            _ => stray(cursor),
        };
        if let Some(action) = action {
            actions.push(action);
        }
    }
}

/// Whether the next name starts a rule or an alternative, so that a `;` or a `|` is missing.
fn at_head_or_label(cursor: &Cursor, open: Open) -> bool {
    match cursor.ahead(1) {
        Kind::Colon if open.choices > 0 => true,
        Kind::Colon | Kind::Return => cursor.at_rule_head(0),
        _ => false,
    }
}

fn stray(cursor: &mut Cursor) -> Option<Action> {
    let help = match cursor.next.kind {
        Kind::CloseCycle => "no cycle is open: remove it, or add the `{` that it closes",
        Kind::CloseChoice | Kind::Bar => "no choice is open: remove it, or add a `[` before it",
        Kind::Semicolon => "remove it: a `;` ends a whole rule, and nothing separates actions",
        Kind::Integer => "a rule cannot hold a number: give it a name in a `type` section",
        _ if cursor.at_keyword() => return Some(Action::InputAny(cursor.keyword_as_name().place)),
        _ => {
            "an action is a token, an operation, `?`, `.token`, `#error`, `@Rule`, `>`, `>>`, \
              `{ … }` or `[ … ]`"
        }
    };
    cursor.expected("an action", help);
    cursor.discard();
    None
}

/// Reads a sign and the name after it.
fn operand(cursor: &mut Cursor, what: &str) -> Name {
    cursor.advance();
    cursor.name_or_missing(what, "write its name after the sign")
}

fn named(cursor: &mut Cursor) -> Use {
    let help = "an operation takes one value of a type, by name, as in `CountPush(zero)`";
    Use {
        name: cursor.take_name(),
        argument: cursor.parenthesised("the name of a value", help),
    }
}

fn cycle(cursor: &mut Cursor, mut open: Open) -> Action {
    let start = cursor.advance();
    open.cycles += 1;
    let body = actions(cursor, open);
    close(cursor, Kind::CloseCycle, start);
    Action::Cycle(body, cursor.last)
}

fn choice(cursor: &mut Cursor, mut open: Open) -> Action {
    let start = cursor.advance();
    open.choices += 1;
    let selector = match cursor.next.kind {
        _ if matches!(cursor.ahead(1), Kind::Colon | Kind::Comma) => Selector::Input,
        Kind::Identifier => Selector::Operation(named(cursor)),
        Kind::At => Selector::Rule(operand(cursor, "a choice rule")),
        Kind::Star => {
            cursor.advance();
            Selector::Peek
        }
        _ => Selector::Input,
    };
    if !cursor.at(Kind::Bar) {
        cursor.expected("`|`", ALTERNATIVE_HELP);
    }
    let mut alternatives: Vec<Alternative> = Vec::new();
    let mut otherwise: Option<(Place, Vec<Action>)> = None;
    let mut is_first = true;
    while starts_alternative(cursor, is_first) {
        if let Some((star, _)) = otherwise {
            let (message, help) = ("an alternative follows `| *:`", "put `| *:` last");
            let diagnostic = Diagnostic::new(Code::Syntax, cursor.next.place, message, help);
            cursor.report(diagnostic.related(star, "this takes all other values"));
        }
        if cursor.at(Kind::Star) {
            let star = cursor.advance();
            cursor.colon("`*` stands alone, as in `| *:`");
            otherwise = Some((star, actions(cursor, open)));
        } else {
            alternatives.push(Alternative {
                labels: labels(cursor),
                body: actions(cursor, open),
                end: cursor.last,
            });
        }
        is_first = false;
    }
    if let Some((star, _)) = otherwise.as_ref().filter(|_| alternatives.is_empty()) {
        cursor.diagnostics.report(
            Code::Syntax,
            *star,
            "`| *:` is the only alternative of this choice",
            "add an alternative with a label, or write the actions without a choice",
        );
    }
    close(cursor, Kind::CloseChoice, start);
    Action::Choice(Box::new(Choice {
        start,
        selector,
        alternatives,
        default: otherwise.as_ref().map_or(cursor.last, |(star, _)| *star),
        otherwise: otherwise.map(|(_, body)| body),
    }))
}

/// Reads a `|`, or reports that it is missing before a label.
fn starts_alternative(cursor: &mut Cursor, is_first: bool) -> bool {
    if cursor.eat(Kind::Bar) {
        return true;
    }
    // A rule's name starts its line, and a label seldom does.
    let before = &cursor.source.text()[..cursor.next.place.start];
    let is_rule = cursor.at_rule_head(0) && before.ends_with('\n');
    let is_label = matches!(
        cursor.next.kind,
        Kind::Identifier | Kind::String | Kind::Star
    ) && !is_rule
        && (is_first || cursor.ahead(1) == Kind::Colon);
    if is_label {
        cursor.expected("`|`", ALTERNATIVE_HELP);
    }
    is_label
}

fn labels(cursor: &mut Cursor) -> Vec<Name> {
    let mut labels: Vec<Name> = Vec::new();
    loop {
        let help = match cursor.next.kind {
            Kind::Star => "`*` is an alternative of its own, and the last: `| *:`",
            Kind::Integer => "a label is a name: give this number one in a `type` section",
            _ => ALTERNATIVE_HELP,
        };
        match cursor.name("a label", help) {
            Some(label) => labels.push(label),
            None if cursor.at(Kind::Star) || cursor.at(Kind::Integer) => cursor.discard(),
            None => {}
        }
        if !cursor.eat(Kind::Comma) {
            cursor.colon(ALTERNATIVE_HELP);
            return labels;
        }
    }
}

/// Reads the bracket that closes the one at `start`.
fn close(cursor: &mut Cursor, bracket: Kind, start: Place) {
    if cursor.eat(bracket) {
        return;
    }
    let (what, closing) = match (bracket, start.end - start.start) {
        (Kind::CloseCycle, 1) => ("cycle", "}"),
        (Kind::CloseCycle, _) => ("cycle", "od"),
        (_, 1) => ("choice", "]"),
        _ => ("choice", "fi"),
    };
    let message = format!("this {what} is not closed");
    let diagnostic = Diagnostic::new(Code::Syntax, start, message, format!("add `{closing}`"));
    let label = format!("expected `{closing}` before this");
    cursor.report(diagnostic.related(cursor.next.place, label));
}

/// Reports a bracket that is nested too deep, and skips what it holds.
fn skip_nested(cursor: &mut Cursor) -> Option<Action> {
    cursor.report(Diagnostic::new(
        Code::TooLarge,
        cursor.next.place,
        format!("cycles and choices nest more than {NESTING_LIMIT} deep"),
        "move the inner ones into a rule of their own",
    ));
    let mut depth: usize = 0;
    loop {
        match cursor.next.kind {
            Kind::OpenCycle | Kind::OpenChoice => depth += 1,
            Kind::CloseCycle | Kind::CloseChoice => depth -= 1,
            Kind::Semicolon | Kind::End | Kind::EndOfFile => return None,
            _ => {}
        }
        cursor.discard();
        if depth == 0 {
            return None;
        }
    }
}
