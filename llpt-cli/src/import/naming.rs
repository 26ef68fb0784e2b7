//! Gives each symbol a name, and each token a text, that no other has.

use std::collections::{HashMap, HashSet};

use llpt_gen::tools::names::camel_case;
use llpt_gen::tools::syntax::identifier_length;

use super::model::{Grammar, Symbol, SymbolId};

/// How a symbol is written in the result.
#[derive(Clone, Default)]
pub struct Spelling {
    pub name: Option<String>,
    /// Every token has one.
    pub text: Option<String>,
    /// Whether the text only stands in for one that the file does not give.
    pub is_placeholder: bool,
}

/// Names that are taken, and the way to a free one.
#[derive(Default)]
pub struct Taken {
    keys: HashSet<String>,
    /// By stem, so that many equal names take linear time.
    last_numbers: HashMap<String, usize>,
}

impl Taken {
    /// Takes all of `keys`, if all are free.
    pub fn take(&mut self, keys: &[String]) -> bool {
        let is_free = keys.iter().all(|key| !self.keys.contains(key));
        if is_free {
            self.keys.extend(keys.iter().cloned());
        }
        is_free
    }

    /// Takes the first of `stem`, `stem_2`, `stem_3`, … whose keys are all free.
    pub fn take_like(&mut self, stem: &str, keys: impl Fn(&str) -> Vec<String>) -> String {
        let mut name: String = stem.into();
        while !self.take(&keys(&name)) {
            let number = self.last_numbers.entry(stem.into()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }
}

/// `name` as an identifier, with `_` for each run of what cannot stand in one.
pub fn identifier_like(name: &str) -> String {
    let is_letter = |c: char| c != '_' && identifier_length(c.encode_utf8(&mut [0; 4])) > 0;
    let words = name.split(|c: char| !(is_letter(c) || c.is_ascii_digit() || c == '_'));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let joined: String = words.join("_");
    match joined.trim_start_matches('_') {
        "" => "symbol".into(),
        rest if rest.starts_with(is_letter) => joined,
        rest => format!("symbol_{rest}"),
    }
}

/// By symbol.
pub fn spell(grammar: &mut Grammar) -> Vec<Spelling> {
    let mut spellings: Vec<Spelling> = vec![Spelling::default(); grammar.symbols.len()];
    give_names(grammar, &mut spellings);
    give_texts(grammar, &mut spellings);
    spellings
}

fn give_names(grammar: &mut Grammar, spellings: &mut [Spelling]) {
    let keys = |symbol: &Symbol, name: &str| -> Vec<String> {
        let of_type = (!symbol.is_token).then(|| format!("type {}", camel_case(name)));
        of_type.into_iter().chain([name.to_string()]).collect()
    };
    let symbols = grammar.symbols.iter().enumerate();
    let mut wanted: Vec<(SymbolId, String)> = symbols
        .filter_map(|(id, symbol)| Some((id, identifier_like(symbol.name.as_ref()?))))
        .collect();
    // Names that can stay as they are come first, and numbered ones last.
    wanted.sort_by_key(|(id, name)| name != grammar.symbols[*id].shown());
    let mut taken = Taken::default();
    wanted.retain(|(id, name)| {
        spellings[*id].name = Some(name.clone());
        !taken.take(&keys(&grammar.symbols[*id], name))
    });
    for (id, stem) in wanted {
        let symbol = &grammar.symbols[id];
        let name = taken.take_like(&stem, |name| keys(symbol, name));
        let message = format!("`{}` would collide, and is `{name}` now", symbol.shown());
        grammar.lose(symbol.place, message);
        spellings[id].name = Some(name);
    }
}

/// In LLPT, two tokens with one text could never be told apart.
fn give_texts(grammar: &mut Grammar, spellings: &mut [Spelling]) {
    let mut tokens: Vec<SymbolId> = (0..spellings.len()).collect();
    tokens.retain(|&id| grammar.symbols[id].is_token);
    tokens.sort_by_key(|&id| grammar.symbols[id].name.is_some());
    let mut taken = Taken::default();
    tokens.retain(|&id| {
        let text = grammar.symbols[id].text.clone();
        spellings[id].text =
            text.filter(|text| !text.is_empty() && taken.take(std::slice::from_ref(text)));
        spellings[id].text.is_none()
    });
    for id in tokens {
        let symbol = &grammar.symbols[id];
        let stem: String = match (&symbol.name, &spellings[id].name) {
            (Some(original), Some(name)) if original.starts_with('<') => name.clone(),
            (Some(original), _) => original.clone(),
            (None, _) => format!("\"{}\"", symbol.shown()),
        };
        let text = taken.take_like(&stem, |text| vec![text.into()]);
        if symbol.text.is_some() || text != stem {
            let lost: &String = symbol.text.as_ref().unwrap_or(&stem);
            let message = format!("this token cannot have the text `{lost}`, and matches `{text}`");
            grammar.lose(symbol.place, message);
        }
        (spellings[id].text, spellings[id].is_placeholder) = (Some(text), true);
    }
}
