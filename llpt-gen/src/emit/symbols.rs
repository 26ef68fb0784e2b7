//! The terminals, rules and alternatives as enums.

use super::layout::Namer;
use super::types::alternative_text;
use crate::grammar::Spelling;
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::names::{camel_case, code_span, identifier, string_literal};
use crate::pipeline::Analysis;

/// How many characters of a literal go into its variant's name.
const MAX_NAMED_CHARACTERS: usize = 24;

pub struct Symbols {
    /// In the order of the tables.
    pub terminals: Vec<Entry>,
    pub nonterminals: Vec<Entry>,
    pub productions: Vec<Entry>,
    /// By production, the variant of its nonterminal.
    pub left_sides: Vec<String>,
}

pub struct Entry {
    pub variant: String,
    /// Its name as a string literal.
    pub name: String,
    pub doc: String,
}

impl Symbols {
    pub fn new(analysis: &Analysis) -> Self {
        let grammar = &analysis.grammar;
        let vocabulary = &grammar.vocabulary;
        let terminals = TerminalId::all(vocabulary.terminals.len()).map(|terminal| {
            let lexeme = vocabulary.lexeme(terminal);
            let stem = match &lexeme.spelling {
                _ if terminal == TerminalId::END => "EndOfInput".into(),
                _ if lexeme.is_named => camel_case(&lexeme.shown),
                Some(Spelling::Literal { text, .. }) => spelled_out(text),
                _ => "Pattern".into(),
            };
            let tag = &vocabulary.environments[vocabulary.terminals[terminal].environment].name;
            let variant = if tag.is_empty() {
                stem
            } else {
                format!("{stem}In{}", camel_case(tag))
            };
            (variant, lexeme.shown.clone())
        });

        let nonterminals = entries(
            grammar
                .rules
                .iter()
                .map(|rule| (rule.camel_name(), rule.shown.clone())),
        );
        let productions = grammar.alternatives.iter().map(|alternative| {
            let variant = format!(
                "{}{}",
                grammar.rules[alternative.rule].camel_name(),
                alternative.number
            );
            (variant, alternative_text(analysis, alternative))
        });
        Self {
            terminals: entries(terminals),
            productions: entries(productions),
            left_sides: grammar
                .alternatives
                .iter()
                .map(|alternative| nonterminals[alternative.rule].variant.clone())
                .collect_vec(),
            nonterminals,
        }
    }
}

fn entries(named: impl Iterator<Item = (String, String)>) -> Vec<Entry> {
    let mut namer = Namer::default();
    namer.unique("ALL", "");
    let entry = |(variant, name): (String, String)| Entry {
        variant: namer.unique(&identifier(&variant), "_"),
        name: string_literal(&name),
        doc: code_span(&name),
    };
    named.map(entry).collect_vec()
}

/// `if` gives `If`, and `<=` gives `LessEquals`.
fn spelled_out(text: &str) -> String {
    const MARKS: &str = " \t\n\r!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
    const NAMES: [&str; MARKS.len()] = [
        "space",
        "tab",
        "newline",
        "return",
        "bang",
        "quote",
        "hash",
        "dollar",
        "percent",
        "and",
        "apostrophe",
        "open_paren",
        "close_paren",
        "star",
        "plus",
        "comma",
        "minus",
        "dot",
        "slash",
        "colon",
        "semicolon",
        "less",
        "equals",
        "greater",
        "question",
        "at",
        "open_bracket",
        "backslash",
        "close_bracket",
        "caret",
        "backtick",
        "open_brace",
        "bar",
        "close_brace",
        "tilde",
    ];
    let word = |character: char| match MARKS.find(character) {
        Some(index) => format!("_{}_", NAMES[index]),
        None if character == '_' && text.len() == 1 => "underscore".into(),
        None if character == '_' || character.is_ascii_alphanumeric() => character.to_string(),
        None => format!("_u{:x}_", u32::from(character)),
    };
    camel_case(
        &text
            .chars()
            .take(MAX_NAMED_CHARACTERS)
            .map(word)
            .collect::<String>(),
    )
}
