//! A grammar's names and texts, made fit to stand in Rust.

use crate::lists::CollectVec;

/// Rust's strict and reserved keywords, in every edition.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// The types, traits and variants of the standard prelude.
const PRELUDE: &[&str] = &[
    "AsMut",
    "AsRef",
    "AsyncFn",
    "AsyncFnMut",
    "AsyncFnOnce",
    "Box",
    "Clone",
    "Copy",
    "Default",
    "DoubleEndedIterator",
    "Drop",
    "Eq",
    "Err",
    "ExactSizeIterator",
    "Extend",
    "Fn",
    "FnMut",
    "FnOnce",
    "From",
    "FromIterator",
    "Future",
    "Into",
    "IntoFuture",
    "IntoIterator",
    "Iterator",
    "None",
    "Ok",
    "Option",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Result",
    "Send",
    "Sized",
    "Some",
    "String",
    "Sync",
    "ToOwned",
    "ToString",
    "TryFrom",
    "TryInto",
    "Unpin",
    "Vec",
];

/// Whether a type of this name would hide one of the prelude's.
pub fn is_in_prelude(name: &str) -> bool {
    PRELUDE.contains(&name)
}

/// `if_stmt`, `ifStmt` and `IF_STMT` all give `IfStmt`.
pub fn camel_case(name: &str) -> String {
    let mut capitalised = String::new();
    for word in words(name) {
        for (offset, letter) in word.char_indices() {
            match offset {
                0 => capitalised.extend(letter.to_uppercase()),
                _ => capitalised.extend(letter.to_lowercase()),
            }
        }
    }
    with_valid_start(capitalised)
}

/// `if_stmt`, `ifStmt` and `IF_STMT` all give `if_stmt`.
pub fn snake_case(name: &str) -> String {
    with_valid_start(words(name).join("_").to_lowercase())
}

/// Splits at `_`, before a capital that follows none, and before the last of several (`HTTPServer`).
fn words(name: &str) -> Vec<&str> {
    let mut words: Vec<&str> = Vec::new();
    for part in name.split('_').filter(|part| !part.is_empty()) {
        let letters: Vec<(usize, char)> = part.char_indices().collect_vec();
        let has_lower_case = part.chars().any(char::is_lowercase);
        let mut start = 0;
        for (index, &(offset, letter)) in letters.iter().enumerate().skip(1) {
            let follows_capital = letters[index - 1].1.is_uppercase();
            let leads_word = letters
                .get(index + 1)
                .is_some_and(|next| next.1.is_lowercase());
            if has_lower_case && letter.is_uppercase() && (!follows_capital || leads_word) {
                words.push(&part[start..offset]);
                start = offset;
            }
        }
        words.push(&part[start..]);
    }
    words
}

fn with_valid_start(name: String) -> String {
    match name.chars().next() {
        Some(first) if unicode_ident::is_xid_start(first) => name,
        Some(_) => format!("_{name}"),
        None => "__".to_string(),
    }
}

/// `name` as an identifier: a keyword is made raw, or gets a `_` if it cannot be.
pub fn identifier(name: &str) -> String {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => format!("{name}_"),
        _ if KEYWORDS.contains(&name) => format!("r#{name}"),
        _ => name.to_string(),
    }
}

/// An identifier without its `r#`.
pub fn unraw(identifier: &str) -> &str {
    identifier.strip_prefix("r#").unwrap_or(identifier)
}

/// `name`, with as many `_` after it as it takes to be free.
pub fn first_free(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_string();
    while is_taken(unraw(&name)) {
        name = format!("{}_", unraw(&name));
    }
    name
}

/// `text` as a Rust string literal.
pub fn string_literal(text: &str) -> String {
    format!("{text:?}")
}

/// `text` on one line, with nothing that could end a comment or that rustc refuses in one.
pub fn comment_text(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        let is_directional = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || is_directional {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// `text` as a Markdown code span on one line, for a doc comment.
pub fn code_span(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max();
    let fence = "`".repeat(longest_run.unwrap_or(0) + 1);
    let padding = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{padding}{}{padding}{fence}", comment_text(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cases_convert() {
        let cases = [
            ("if_stmt", "IfStmt", "if_stmt"),
            ("ifStmt", "IfStmt", "if_stmt"),
            ("IF_STMT", "IfStmt", "if_stmt"),
            ("HTTPServer2", "HttpServer2", "http_server2"),
            ("UTF8X", "Utf8x", "utf8x"),
            ("größe", "Größe", "größe"),
            ("_1", "_1", "_1"),
            ("__", "__", "__"),
        ];
        for (name, camel, snake) in cases {
            assert_eq!(
                (camel_case(name).as_str(), snake_case(name).as_str()),
                (camel, snake)
            );
        }
    }

    #[test]
    fn keywords_become_identifiers() {
        assert_eq!(
            ["type", "gen", "Self", "x"].map(identifier),
            ["r#type", "r#gen", "Self_", "x"]
        );
        assert_eq!(first_free("r#type", |name| name == "type"), "type_");
    }

    #[test]
    fn text_stays_inside_its_comment() {
        assert_eq!(code_span("'`'\n\u{202e}"), r"`` '`'\n\u{202e} ``");
    }
}
