//! Parses the sections before `rules`.

use super::cursor::Cursor;
use super::token::{KEYWORD_KINDS, KEYWORDS, Kind};
use super::{Definition, Section, SectionKind, Value};
use crate::diagnostic::did_you_mean;
use crate::source::Place;

const SECTIONS_HELP: &str = "a program has the sections `input:`, `output:`, `input output:`, \
    `error:`, `type Name:` and `mechanism Name:`, then `rules`, the rules, and `end`";

/// Parses up to the first rule.
pub fn sections(cursor: &mut Cursor) -> Vec<Section> {
    let mut sections: Vec<Section> = Vec::new();
    while !cursor.eat(Kind::Rules) {
        if let Some(section) = section(cursor, cursor.next.kind) {
            sections.push(section);
            continue;
        }
        let headings = KEYWORDS.iter().copied().take_while(|&word| word != "end");
        let guess = did_you_mean(cursor.next_text(), headings.clone());
        cursor.expected(
            "a section or `rules`",
            guess.as_deref().unwrap_or(SECTIONS_HELP),
        );
        let meant = guess.and_then(|guess| headings.clone().position(|word| guess.contains(word)));
        match meant.map(|index| KEYWORD_KINDS[index]) {
            Some(Kind::Rules) => {
                cursor.advance();
                break;
            }
            Some(kind) => sections.extend(section(cursor, kind)),
            None if cursor.at_rule_head(0) || cursor.at(Kind::End) => break,
            None if cursor.at(Kind::EndOfFile) => break,
            None => cursor.discard(),
        }
    }
    sections
}

/// Parses a section, taking the next token to be `keyword`.
fn section(cursor: &mut Cursor, keyword: Kind) -> Option<Section> {
    let start = cursor.next.place;
    let name = |cursor: &mut Cursor| {
        cursor.advance();
        cursor.name("a name", "write `type Name:` or `mechanism Name:`")
    };
    let kind = match keyword {
        Kind::Type => SectionKind::Type(name(cursor)),
        Kind::Mechanism => SectionKind::Mechanism(name(cursor)),
        Kind::Input | Kind::Output | Kind::Error => {
            cursor.advance();
            match keyword {
                Kind::Input if cursor.eat(Kind::Output) => SectionKind::InputOutput,
                Kind::Input => SectionKind::Input,
                Kind::Output => SectionKind::Output,
                _ => SectionKind::Error,
            }
        }
        _ => return None,
    };
    let place = start.to(cursor.last);
    cursor.colon("a section's heading ends in `:`");

    let mut definitions: Vec<Definition> = Vec::new();
    while !cursor.eat(Kind::Semicolon) {
        if at_heading(cursor) {
            cursor.missing_semicolon("section");
            break;
        } else if cursor.at(Kind::Identifier) || cursor.at_keyword() {
            definitions.push(definition(cursor));
        } else {
            let help = match cursor.next.kind {
                Kind::Comma => "remove it: only white space separates definitions",
                Kind::String => "a string follows its token's name, as in `plus '+'`",
                _ => "a definition is `name 'string' = value`, where only the name is needed",
            };
            cursor.expected("a name or `;`", help);
            cursor.discard();
        }
    }
    Some(Section {
        kind,
        place,
        definitions,
    })
}

/// Whether the next section starts here. Any other keyword was meant as a name.
fn at_heading(cursor: &Cursor) -> bool {
    match (cursor.next.kind, cursor.ahead(1), cursor.ahead(2)) {
        (Kind::Input | Kind::Output | Kind::Error, Kind::Colon, _)
        | (Kind::Input, Kind::Output, Kind::Colon)
        | (Kind::Type | Kind::Mechanism, Kind::Identifier, Kind::Colon)
        | (Kind::Rules, Kind::End, _)
        | (Kind::EndOfFile, ..) => true,
        (Kind::Rules, ..) => cursor.at_rule_head(1),
        _ => false,
    }
}

fn definition(cursor: &mut Cursor) -> Definition {
    let name = if cursor.at(Kind::Identifier) {
        cursor.take_name()
    } else {
        cursor.keyword_as_name()
    };
    let string = cursor.at(Kind::String).then(|| cursor.take_name());
    let help = "an operation is `Name(ParameterType) >> ResultType`, where only the name is needed";
    let parameter = cursor.parenthesised("a type", help);
    let has_result = cursor.eat(Kind::Return);
    let result = has_result.then(|| cursor.name_or_missing("a type", help));
    let value = if !cursor.eat(Kind::Equals) {
        None
    } else if cursor.at(Kind::Integer) {
        Some(Value::Integer(cursor.advance()))
    } else {
        let help = "a value is an integer, or a name or string that is defined above";
        cursor.name("a value", help).map(Value::Name)
    };
    Definition {
        name,
        string,
        parameter,
        result,
        value,
        comment: comment_after(cursor.source.text(), cursor.last.end),
    }
}

/// The comment that follows `offset` on its line, with at most a `;` between.
fn comment_after(text: &str, offset: usize) -> Place {
    let rest = text[offset..].trim_start_matches([' ', '\t', ';']);
    let Some(comment) = rest.strip_prefix('%') else {
        return Place::default();
    };
    let start = text.len() - comment.len();
    let length = comment.find(['\n', '\r']).unwrap_or(comment.len());
    Place::new(start, start + length)
}
