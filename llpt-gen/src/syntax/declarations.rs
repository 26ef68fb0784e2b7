//! The part before the first `%%`.

use super::ast::{
    Associativity, Declaration, DeclarationKind, Name, Parameter, Symbol, SymbolKind, Token,
};
use super::cursor::{Cursor, Parsed, Reported};
use super::habits;
use super::lexer::TokenKind;
use super::rust::{RustCode, RustKind};
use crate::diagnostic::did_you_mean;
use crate::lists::CollectVec;
use crate::source::Place;

/// Every declaration, with an example of it.
const EXAMPLES: &[(&str, &str)] = &[
    ("%start", "%start program"),
    ("%token", "%token NAME \"[a-z]+\""),
    ("%whitespace", "%whitespace \"[ \\t\\r\\n]+\""),
    ("%left", "%left '+' '-'"),
    ("%right", "%right '='"),
    ("%nonassoc", "%nonassoc '<' '>'"),
    ("%precedence", "%precedence 'else'"),
    ("%tokprec", "%tokprec HEX NAME"),
    ("%word", "%word NAME"),
    ("%reserved", "%reserved 'if' 'else'"),
    ("%ignorecase", "%ignorecase"),
    ("%expect", "%expect 1"),
    ("%expect_rr", "%expect_rr 1"),
    ("%lr", "%lr lalr"),
    ("%type", "%type Expression expr"),
    ("%param", "%param env: &mut Env"),
    ("%max_depth", "%max_depth 500"),
    ("%allow", "%allow unused-rule"),
    ("%anywhere", "%anywhere comment"),
];

/// Whether `word` begins a declaration.
pub fn is_declaration(word: &str) -> bool {
    EXAMPLES.iter().any(|&(known, _)| known == word)
}

/// Reads the declarations and the `%%` after them. Also returns the words of those in error.
pub fn parse(cursor: &mut Cursor<'_>) -> (Vec<Declaration>, Vec<String>) {
    let mut unread: Vec<String> = Vec::new();
    let mut declarations: Vec<Declaration> = Vec::new();
    while !cursor.eat("%%") {
        if cursor.is_at_end() || cursor.is_at_rule() {
            cursor.expected(
                "`%%`",
                "declarations come first, then a line with `%%`, then the rules",
            );
            break;
        }
        let first = cursor.index();
        if declaration(cursor, &mut declarations).is_err() {
            if cursor.index() == first {
                cursor.advance();
            }
            while !cursor.is_at_end()
                && !cursor.is_at_line_with_rule()
                && !cursor.text().starts_with('%')
            {
                cursor.advance();
            }
            let words = cursor
                .since(first)
                .iter()
                .map(|token| cursor.source.at(token.place));
            unread.extend(words.map(|word| word.trim_matches(['<', '>']).to_string()));
            if cursor.is_at_end() {
                break;
            }
        }
        cursor.eat(";");
    }
    (declarations, unread)
}

fn declaration(cursor: &mut Cursor<'_>, declarations: &mut Vec<Declaration>) -> Parsed<()> {
    let (word, place) = (cursor.text(), cursor.place());
    let example = EXAMPLES.iter().find(|&&(known, _)| known == word);
    let help = &format!(
        "for example: `{}`",
        example.map_or("", |&(_, example)| example)
    );
    let kind = cursor.peek().kind.clone();
    if !matches!(
        kind,
        TokenKind::Directive | TokenKind::Prologue(_) | TokenKind::Parameter(_)
    ) {
        return Err(cursor.expected(
            "a declaration or `%%`",
            "a declaration begins with `%`, as in `%token NAME \"[a-z]+\"`",
        ));
    }
    cursor.advance();
    // The next declaration is not to blame for what this one lacks.
    let takes_operands =
        example.is_some_and(|&(_, example)| example != word) && word != "%reserved";
    if takes_operands && cursor.text().starts_with('%') {
        return Err(cursor.error(place, format!("`{word}` has nothing after it"), help));
    }
    let precedence = |cursor: &mut Cursor<'_>, associativity| {
        one_or_more(cursor, |cursor| cursor.symbol(help))
            .map(|terminals| DeclarationKind::Precedence(associativity, terminals))
    };
    let kind = match (kind, word) {
        (TokenKind::Prologue(code), _) => DeclarationKind::Prologue(code),
        (TokenKind::Parameter(code), _) => DeclarationKind::Parameter(parameter(cursor, &code)?),
        (_, "%token") => return tokens(cursor, place, help, declarations),
        (_, "%start") => DeclarationKind::Start(one_or_more(cursor, |cursor| {
            cursor.name("a rule's name", help)
        })?),
        (_, "%whitespace") => match (cursor.tag(), cursor.eat("=")) {
            (tag, true) => DeclarationKind::WhitespaceFunction(tag, function(cursor)?),
            (tag, false) => DeclarationKind::Whitespace(
                tag,
                one_or_more(cursor, |cursor| spelled(cursor, help))?,
            ),
        },
        (_, "%anywhere") => DeclarationKind::Anywhere(one_or_more(cursor, |cursor| {
            cursor.name("a rule's name", help)
        })?),
        (_, "%left") => precedence(cursor, Associativity::Left)?,
        (_, "%right") => precedence(cursor, Associativity::Right)?,
        (_, "%nonassoc") => precedence(cursor, Associativity::NonAssociative)?,
        (_, "%precedence") => precedence(cursor, Associativity::Undeclared)?,
        (_, "%tokprec") => {
            DeclarationKind::TokenOrder(one_or_more(cursor, |cursor| cursor.symbol(help))?)
        }
        (_, "%word") => DeclarationKind::Word(cursor.symbol(help)?),
        (_, "%reserved") if !is_at_operand(cursor) => DeclarationKind::Reserved(Vec::new()),
        (_, "%reserved") => {
            DeclarationKind::Reserved(one_or_more(cursor, |cursor| cursor.symbol(help))?)
        }
        (_, "%ignorecase") => DeclarationKind::IgnoreCase,
        (_, "%expect") => DeclarationKind::ExpectShiftReduce(number(cursor, help)?),
        (_, "%expect_rr") => DeclarationKind::ExpectReduceReduce(number(cursor, help)?),
        (_, "%max_depth") => DeclarationKind::MaxDepth(number(cursor, help)?),
        (_, "%lr") if cursor.eat("lalr") => DeclarationKind::PlainLalr,
        (_, "%lr") => {
            return Err(
                cursor.expected("`lalr`", "write `%lr lalr`, or nothing for exact contexts")
            );
        }
        (_, "%type") => {
            let name = cursor.name("a type's name", help)?;
            cursor.eat(",");
            let rule = cursor.name("a rule's name", help)?;
            DeclarationKind::Type { name, rule }
        }
        (_, "%allow") => DeclarationKind::Allow(one_or_more(cursor, |cursor| {
            cursor.name("a warning's code", help)
        })?),
        _ => {
            let known = EXAMPLES.iter().map(|&(known, _)| known);
            let all = || {
                format!(
                    "the declarations are {}",
                    known.clone().collect_vec().join(" ")
                )
            };
            let help = habits::declaration_help(word).map(String::from);
            let help = help
                .or_else(|| did_you_mean(word, known.clone()))
                .unwrap_or_else(all);
            return Err(cursor.error(place, format!("there is no declaration `{word}`"), help));
        }
    };
    declarations.push(Declaration { kind, place });
    Ok(())
}

fn is_at_operand(cursor: &Cursor<'_>) -> bool {
    cursor.is_at_symbol() && !cursor.is_at_rule()
}

fn one_or_more<T>(
    cursor: &mut Cursor<'_>,
    mut operand: impl FnMut(&mut Cursor<'_>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let mut operands: Vec<T> = Vec::new();
    loop {
        operands.push(operand(cursor)?);
        cursor.eat(",");
        if !is_at_operand(cursor) {
            return Ok(operands);
        }
    }
}

/// A token whose spelling is missing is still declared, or each use would be one more error.
fn tokens(
    cursor: &mut Cursor<'_>,
    place: Place,
    help: &str,
    declarations: &mut Vec<Declaration>,
) -> Parsed<()> {
    let mut outcome: Parsed<()> = Ok(());
    one_or_more(cursor, |cursor| {
        let name = cursor.name("a token's name", help)?;
        cursor.eat(",");
        let mut token = Token {
            name,
            spelling: None,
            function: None,
            tag: None,
            guard: None,
        };
        if definition(cursor, &mut token, help).is_err() {
            outcome = Err(Reported);
        }
        declarations.push(Declaration {
            kind: DeclarationKind::Token(Box::new(token)),
            place,
        });
        Ok(())
    })?;
    outcome
}

/// What follows a token's name.
fn definition(cursor: &mut Cursor<'_>, token: &mut Token, help: &str) -> Parsed<()> {
    token.tag = cursor.tag();
    let equals = cursor.place();
    if cursor.text() == "=" && matches!(cursor.ahead(1).kind, TokenKind::Spelled(_)) {
        cursor.advance();
        let message = "a pattern or a literal follows its token's name with no `=`";
        cursor.error(
            equals,
            message,
            "remove the `=`, which is for scanning functions",
        );
    }
    if cursor.eat("=") {
        token.function = Some(function(cursor)?);
        token.tag = cursor.tag().or(token.tag.take());
        let place = cursor.peek().place;
        if cursor.eat("%if") {
            let message = "a token that a function scans takes no guard";
            return Err(cursor.error(place, message, "let the function return `None` instead"));
        }
        return Ok(());
    } else if !matches!(
        cursor.peek().kind,
        TokenKind::Spelled(_) | TokenKind::Invalid
    ) {
        let message = format!("the token `{}` has no pattern or literal", token.name.text);
        let help = match cursor.text() {
            "r" => "remove the `r`: a pattern is always raw",
            _ => help,
        };
        return Err(cursor.error(token.name.place, message, help));
    }
    let spelling = token.spelling.insert(spelled(cursor, help)?);
    token.tag = spelling.tag.take().or(token.tag.take());
    if cursor.eat("%if") {
        token.guard =
            Some(cursor.block("for example: `%token TYPE \"[a-z]+\" %if { env.is_type($text) }`")?);
    }
    Ok(())
}

fn function(cursor: &mut Cursor<'_>) -> Parsed<RustCode> {
    let TokenKind::Path(path) = cursor.peek().kind.clone() else {
        return Err(cursor.expected(
            "the path of a function",
            "for example: `%token STRING = crate::scan::string`; a pattern needs no `=`",
        ));
    };
    cursor.advance();
    Ok(path)
}

fn spelled(cursor: &mut Cursor<'_>, help: &str) -> Parsed<Symbol> {
    if !matches!(cursor.peek().kind, TokenKind::Spelled(_)) {
        return Err(cursor.expected("a pattern or a literal", help));
    }
    let symbol = cursor.symbol(help)?;
    debug_assert!(matches!(symbol.kind, SymbolKind::Spelled(_)));
    Ok(symbol)
}

fn number(cursor: &mut Cursor<'_>, help: &str) -> Parsed<u32> {
    let Ok(number) = cursor.text().parse::<u32>() else {
        return Err(cursor.expected("a number below 2^32", help));
    };
    cursor.advance();
    Ok(number)
}

fn parameter(cursor: &mut Cursor<'_>, code: &RustCode) -> Parsed<Parameter> {
    let tokens = match code.tokens.as_slice() {
        [most @ .., last] if last.is(";") || last.is(",") => most,
        all => all,
    };
    let tokens = if tokens.first().is_some_and(|first| first.is("mut")) {
        &tokens[1..]
    } else {
        tokens
    };
    let help = "write one `%param name: Type` on each line";
    match tokens {
        [name, colon, rust_type @ ..]
            if name.kind == RustKind::Identifier && colon.is(":") && !rust_type.is_empty() =>
        {
            if let Some(comma) = super::rust::find_outside_brackets(rust_type, ",") {
                return Err(cursor.error(
                    rust_type[comma].place,
                    "a `%param` declares one parameter",
                    help,
                ));
            }
            Ok(Parameter {
                name: Name {
                    text: name.text.clone(),
                    place: name.place,
                },
                rust_type: RustCode::from_tokens(rust_type),
            })
        }
        _ => Err(cursor.error(code.place, "expected `name: Type` after `%param`", help)),
    }
}

#[cfg(test)]
mod tests {
    use super::EXAMPLES;

    #[test]
    fn the_manual_and_the_textmate_grammar_have_every_declaration() {
        let read = |path: &str| {
            std::fs::read_to_string(format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
        };
        let (manual, colours) = (
            read("docs/language.md"),
            read("editors/llpt.tmLanguage.json"),
        );
        let rows = manual.lines().filter(|line| line.starts_with("| `%"));
        let documented: Vec<&str> = rows.flat_map(|row| row.split(['`', ' '])).collect();
        let patterns = colours.lines().filter(|line| line.contains("\": \"%"));
        let coloured: Vec<&str> = patterns
            .flat_map(|line| line.split(|own: char| !own.is_alphabetic() && own != '_'))
            .collect();
        for (word, _) in EXAMPLES {
            assert!(documented.contains(word), "{word} is not in the manual");
            assert!(coloured.contains(&&word[1..]), "{word} has no colour");
        }
    }
}
