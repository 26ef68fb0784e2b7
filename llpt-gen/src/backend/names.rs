//! The names of a generated program. S/SL has one namespace, and ignores case.

use indexmap::IndexSet;

use super::rules::Value;
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::names::{camel_case, comment_text};
use crate::pipeline::Analysis;
use crate::ssl::KEYWORDS;

/// The names that the template itself defines.
const FIXED: [&str; 5] = ["accepted", "context", "scanin", "scanner", "unwind"];

/// How many characters of a grammar's name are kept.
const MAX_STEM: usize = 40;

/// Gives out each name and string once.
pub struct Namespace(IndexSet<String>);

impl Namespace {
    pub fn new() -> Self {
        let mut names = Self(IndexSet::new());
        for name in KEYWORDS.iter().chain(&FIXED) {
            names.claim(name);
        }
        names
    }

    fn claim(&mut self, name: &str) -> bool {
        self.0.insert(name.to_lowercase())
    }

    /// `name`, with a number after it if it is taken.
    pub fn unique(&mut self, mut name: String) -> String {
        while !self.claim(&name) {
            name = format!("{name}_{}", self.0.len());
        }
        name
    }
}

/// The letters and digits of a grammar's name, in `CamelCase`.
pub fn stem(name: &str) -> String {
    let words = name.split(|character: char| !character.is_ascii_alphanumeric());
    let mut stem: String = words
        .filter(|word| !word.is_empty())
        .map(camel_case)
        .collect();
    stem.truncate(MAX_STEM);
    stem
}

/// An input token.
pub struct Token {
    pub name: String,
    /// The literal that it is, if an S/SL string can hold that.
    pub string: Option<String>,
    pub comment: String,
}

impl Token {
    /// How rules write it.
    pub fn label(&self) -> &str {
        self.string.as_ref().unwrap_or(&self.name)
    }
}

pub fn tokens(analysis: &Analysis, names: &mut Namespace) -> Vec<Token> {
    let vocabulary = &analysis.grammar.vocabulary;
    let token = |terminal: TerminalId| {
        let shown = vocabulary.name(terminal);
        let inside = shown.strip_prefix('\'').and_then(|s| s.strip_suffix('\''));
        let is_plain = |byte: u8| byte.is_ascii_graphic() && byte != b'\'';
        let is_string = inside.is_some_and(|text| text.bytes().all(is_plain));
        let name = match stem(shown) {
            stem if stem.is_empty() || shown.starts_with('"') => format!("t{}", terminal.0),
            stem => format!("t{stem}"),
        };
        Token {
            name: names.unique(name),
            string: (is_string && names.claim(shown)).then(|| shown.to_string()),
            comment: comment_text(&vocabulary.tagged_name(terminal)),
        }
    };
    TerminalId::all(vocabulary.terminals.len())
        .map(token)
        .collect_vec()
}

pub fn value(analysis: &Analysis, value: Value, names: &mut Namespace) -> String {
    match value {
        Value::Accepted => "accepted".to_string(),
        Value::Reduced(nonterminal, states) => {
            let stem = stem(&analysis.bnf.nonterminals[nonterminal].name);
            names.unique(format!("n{stem}_{states}"))
        }
    }
}
