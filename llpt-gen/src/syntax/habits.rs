//! What to tell someone who has written the notation of yacc, lalrpop, pest or EBNF.

use super::rust::identifier_length;

pub const RULE_HELP: &str = "a rule is written `name: symbols | symbols ;`";
pub const CHILD_HELP: &str = "a child is named with `=`, as in `left=expr`";
pub const IMPORT_HELP: &str = "the tree's types are generated, and there is no C to set up; `llpt import` converts a yacc grammar";

/// How much of a line is looked at on each side of a mistake.
const REACH: usize = 80;

/// The help for a syntax error at `at`, if the text around it is another notation's.
pub fn help(text: &str, at: usize) -> Option<&'static str> {
    let (before, after) = line_around(text, at);
    let last_word = before.split_whitespace().next_back().unwrap_or("");
    let begins = |starts: &[&str]| starts.iter().any(|start| after.starts_with(start));
    let (first, second) = (after.chars().next()?, after.chars().nth(1).unwrap_or(' '));
    let is_between_letters = before.ends_with(char::is_alphanumeric) && second.is_alphanumeric();
    let leads_symbol = second.is_alphabetic() || "'\"(".contains(second);
    Some(match first {
        _ if begins(&["=>"]) || first == '>' && before.ends_with('=') => {
            "an alternative builds its node by itself: remove `=> …`, and name its variant with `#Label`"
        }
        _ if begins(&["->"]) || begins(&[":=", "="]) && before.ends_with(':') => RULE_HELP,
        _ if last_word == "pub" => {
            "a rule has no `pub` and no type: list the start rules in `%start`"
        }
        '<' if ["%token", "%type"].contains(&last_word) => IMPORT_HELP,
        '<' if names_child(&after[1..]) => CHILD_HELP,
        '~' => "symbols follow one another with only spaces between them",
        '.' if before.ends_with("'.") => "a range of characters is a pattern, as in `\"[a-z]\"`",
        '-' if is_between_letters && last_word.contains('[') => {
            "a class of characters is a pattern, and goes in double quotes, as in `\"[a-z]+\"`"
        }
        '-' if is_between_letters => "a name has no `-`: write `_`",
        '!' | '&' if leads_symbol => {
            "a rule cannot look ahead, as the next token alone decides; `%reserved` keeps keywords from being names"
        }
        '^' if second == '"' => "a literal that ignores case is written `'text'i`",
        '/' => "alternatives are separated by `|`; to match a slash, write `'/'`",
        '#' if identifier_length(&after[1..]) == 0 => {
            "a comment begins with `//`, and a label touches its `#`; to match this text, write `'#'`"
        }
        '@' if begins(&["@L", "@R"]) => "remove it: every node has a `span`",
        _ => return None,
    })
}

/// Whether `name:` stands at `at`, or its `:` does, after something else on the line.
pub fn is_child_name(text: &str, at: usize) -> bool {
    let (before, after) = line_around(text, at);
    !before.trim().is_empty() && (after.starts_with(':') || names_child(after))
}

fn names_child(text: &str) -> bool {
    let name = identifier_length(text);
    name > 0 && text[name..].starts_with(':')
}

/// The text of the line before `at`, and from there on.
pub fn line_around(text: &str, at: usize) -> (&str, &str) {
    let is_near = |&(_, character): &(usize, char)| character != '\n';
    let behind = text[..at].char_indices().rev().take(REACH);
    let start = behind.take_while(is_near).last();
    let ahead = text[at..].char_indices().take(REACH);
    let length = ahead.take_while(is_near).last();
    (
        &text[start.map_or(at, |(offset, _)| offset)..at],
        &text[at..at + length.map_or(0, |(offset, last)| offset + last.len_utf8())],
    )
}

/// The help for a declaration that other tools have.
pub fn declaration_help(word: &str) -> Option<&'static str> {
    Some(match word {
        "%skip" | "%ignore" | "%comment" | "%extras" => "text to skip goes in `%whitespace`",
        "%parse-param" | "%lex-param" => "write `%param name: Type`",
        "%code" => "Rust items go between `%{` and `%}`",
        "%union" | "%define" | "%nterm" | "%locations" | "%destructor" | "%printer"
        | "%require" | "%pure-parser" | "%name-prefix" | "%defines" | "%error-verbose" => {
            IMPORT_HELP
        }
        _ => return None,
    })
}

/// The help for a name that other notations know without a definition.
pub fn name_help(name: &str) -> Option<&'static str> {
    Some(match name {
        "error" => "remove this alternative: errors are recovered from with nothing in the grammar",
        "EOF" | "EOI" | "SOI" | "YYEOF" => "remove it: a start rule always takes the whole input",
        "ε" | "epsilon" | "empty" => "an empty alternative is written `%empty`, or as nothing",
        "r" => "if a pattern follows, remove the `r`: a pattern is always raw",
        "ANY" => "any one character is the pattern `\"(?s).\"`",
        _ => return None,
    })
}

/// Whether `text` begins an item of Rust, in a way that no rule or declaration begins.
pub fn begins_rust_item(text: &str) -> bool {
    const KEYWORDS: [&str; 10] = [
        "const", "enum", "fn", "impl", "mod", "static", "struct", "trait", "type", "use",
    ];
    let text = text.strip_prefix("pub ").unwrap_or(text);
    let (keyword, rest) = text.split_at(identifier_length(text));
    let has_name = rest.starts_with(' ') && identifier_length(&rest[1..]) > 0;
    text.starts_with("#[")
        || KEYWORDS.contains(&keyword) && (has_name || text.starts_with("impl<'"))
}
