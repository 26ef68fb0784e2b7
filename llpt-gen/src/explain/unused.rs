//! What is declared and never used.

use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::Grammar;

/// Reports rules, tokens and precedences that nothing uses.
pub fn unused(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for name in &grammar.unused_rules {
        let message = format!("no start rule leads to `{}`", name.text);
        diagnostics.report(
            Code::UnusedRule,
            name.place,
            message,
            "use it, remove it, or list it in `%start`",
        );
    }
    // A rule with parameters and no use is never looked into, and may be what uses the rest.
    let mut unused_rules = grammar.unused_rules.iter();
    if unused_rules.any(|name| {
        grammar
            .rules
            .iter()
            .all(|rule| rule.name.place != name.place)
    }) {
        return;
    }

    let vocabulary = &grammar.vocabulary;
    let mut is_used = vec![false; vocabulary.lexemes.len()];
    for terminal in &vocabulary.terminals {
        is_used[terminal.lexeme] |= terminal.first_use.is_some();
    }
    for &lexeme in vocabulary
        .reserved
        .iter()
        .chain(vocabulary.word.as_ref().map(|(word, _)| word))
    {
        is_used[lexeme] = true;
    }
    let lexemes = || vocabulary.lexemes.iter().zip(&is_used);
    let mut reported: Vec<&str> = Vec::new();
    for (lexeme, _) in lexemes().filter(|&(lexeme, &is_used)| lexeme.is_named && !is_used) {
        let mut operands = vocabulary.precedence_operands.iter();
        let names_level = lexeme.precedence.is_some()
            && operands.any(|operand| operand.is_used && operand.name.text == lexeme.shown);
        let is_reserved = vocabulary.reserves_all_keywords && lexeme.is_literal();
        if !names_level && !is_reserved {
            let message = format!("no rule uses the token `{}`", lexeme.shown);
            let help = "use it or remove it: a token is scanned only where a rule can take it, and text to skip goes in `%whitespace`";
            diagnostics.report(Code::UnusedToken, lexeme.place, message, help);
            reported.push(&lexeme.shown);
        }
    }
    for operand in &vocabulary.precedence_operands {
        let name = operand.name.text.as_str();
        if operand.is_used || reported.contains(&name) {
            continue;
        }
        let unranked = lexemes().filter(|&(lexeme, &is_used)| {
            is_used && lexeme.is_named && lexeme.precedence.is_none()
        });
        let help = diagnostics.suggest(name, unranked.map(|(lexeme, _)| lexeme.shown.as_str()));
        let help = help.unwrap_or_else(|| {
            format!("remove it, or write `%prec {name}` after the alternative that it is meant for")
        });
        diagnostics.report(
            Code::UnusedPrecedence,
            operand.name.place,
            format!("no rule uses the precedence of {name}"),
            help,
        );
    }
}
