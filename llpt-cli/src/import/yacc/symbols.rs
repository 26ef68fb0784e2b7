//! Which of a yacc file's names and literals are one symbol, and which symbols are tokens.

use std::collections::{HashMap, HashSet};

use llpt_gen::tools::diagnostic::Code;
use llpt_gen::tools::source::Place;

use crate::import::model::{Grammar, Item, Symbol, SymbolId};
use crate::import::{Fallible, fail};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Written {
    Name(String),
    Character(String),
    String(String),
}

struct Entry {
    written: Written,
    place: Place,
    alias: Option<String>,
    is_token: bool,
    is_rule: bool,
    /// Whether it is the end of the input.
    is_end: bool,
}

/// An alias may be declared after its uses, so it has an entry of its own until all is read.
#[derive(Default)]
pub struct Symbols {
    entries: Vec<Entry>,
    ids: HashMap<Written, SymbolId>,
    aliases: HashMap<String, SymbolId>,
}

impl Symbols {
    pub fn mention(&mut self, written: Written, place: Place) -> SymbolId {
        let written: Written = match written {
            Written::Name(name) if name == "YYerror" => Written::Name("error".into()),
            other => other,
        };
        *self.ids.entry(written.clone()).or_insert_with(|| {
            let (is_token, is_end): (bool, bool) = match &written {
                Written::Name(name) => (
                    matches!(name.as_str(), "error" | "YYEOF" | "YYUNDEF"),
                    name == "YYEOF",
                ),
                _ => (true, false),
            };
            self.entries.push(Entry {
                written,
                place,
                alias: None,
                is_token,
                is_rule: false,
                is_end,
            });
            self.entries.len() - 1
        })
    }

    pub fn declare_token(&mut self, id: SymbolId, is_end: bool) {
        self.entries[id].is_token = true;
        self.entries[id].is_end |= is_end;
    }

    pub fn declare_rule(&mut self, id: SymbolId) {
        self.entries[id].is_rule = true;
    }

    /// Returns whether `id` can have an alias. As in Bison, a token's first one counts, and an alias's first token.
    pub fn declare_alias(&mut self, id: SymbolId, alias: &str) -> bool {
        let entry = &mut self.entries[id];
        let is_possible = !matches!(entry.written, Written::String(_));
        if is_possible && entry.alias.is_none() && !self.aliases.contains_key(alias) {
            entry.alias = Some(alias.into());
            self.aliases.insert(alias.into(), id);
        }
        is_possible
    }

    /// Gives `grammar`, which refers to the entries, symbols of its own.
    pub fn resolve(self, mut grammar: Grammar) -> Fallible<Grammar> {
        let meaning = |id: SymbolId| match &self.entries[id].written {
            Written::String(text) => self.aliases.get(text).copied().unwrap_or(id),
            _ => id,
        };
        let mut used: HashSet<SymbolId> = HashSet::new();
        each_reference(&mut grammar, |id| _ = used.insert(meaning(*id)));
        let mut new_ids: Vec<SymbolId> = vec![0; self.entries.len()];
        for (id, entry) in self.entries.iter().enumerate() {
            if meaning(id) == id && (used.contains(&id) || !entry.is_end) {
                new_ids[id] = grammar.add(entry.symbol()?);
            }
        }
        let in_rules = grammar.productions().flat_map(|(_, each)| each.symbols());
        let end = in_rules
            .map(|id| &self.entries[meaning(id)])
            .find(|entry| entry.is_end);
        if let Some(end) = end {
            let name: String = end.symbol()?.shown().into();
            let message = format!(
                "no rule can name the end of the input, so `{name}` is a token like any other"
            );
            grammar.lose(end.place, message);
        }
        each_reference(&mut grammar, |id| *id = new_ids[meaning(*id)]);
        check_levels(&grammar)?;
        settle_starts(&mut grammar)?;
        Ok(grammar)
    }
}

impl Entry {
    fn symbol(&self) -> Fallible<Symbol> {
        let (name, text): (Option<&str>, Option<&str>) = match &self.written {
            // The alias of the end of the input describes it, and is no text.
            Written::Name(name) if self.is_end => (Some(name), None),
            Written::Name(name) => (Some(name), self.alias.as_deref().map(unquoted)),
            Written::Character(text) | Written::String(text) => (None, Some(text)),
        };
        let symbol = Symbol {
            name: name.map(String::from),
            text: text.map(String::from),
            is_token: self.is_token,
            place: self.place,
        };
        let shown: &str = symbol.shown();
        match (self.is_token, self.is_rule) {
            (true, true) => {
                let message = format!("`{shown}` is both a token and a rule");
                fail(
                    Code::DuplicateName,
                    self.place,
                    message,
                    "rename one of them",
                )
            }
            (false, false) => {
                let message = format!("`{shown}` is neither a rule nor a token");
                let help = "write its rule, or declare it with `%token`";
                fail(Code::UndefinedSymbol, self.place, message, help)
            }
            _ => Ok(symbol),
        }
    }
}

/// An alias such as `"'if'"` has its inner quotes for the sake of messages.
fn unquoted(alias: &str) -> &str {
    let inner = alias
        .strip_prefix('\'')
        .and_then(|rest| rest.strip_suffix('\''));
    inner.filter(|inner| !inner.is_empty()).unwrap_or(alias)
}

fn each_reference(grammar: &mut Grammar, mut visit: impl FnMut(&mut SymbolId)) {
    let operands = grammar.levels.iter_mut().flat_map(|(_, operands)| operands);
    operands.chain(&mut grammar.starts).for_each(&mut visit);
    for rule in &mut grammar.rules {
        visit(&mut rule.left);
        for alternative in &mut rule.alternatives {
            alternative.precedence.iter_mut().for_each(&mut visit);
            for item in &mut alternative.items {
                if let Item::Symbol { symbol, .. } = item {
                    visit(symbol);
                }
            }
        }
    }
}

fn check_levels(grammar: &Grammar) -> Fallible<()> {
    let mut ranked: HashSet<SymbolId> = HashSet::new();
    let mut operands = grammar.levels.iter().flat_map(|(_, operands)| operands);
    let Some(&id) = operands.find(|&&id| !ranked.insert(id)) else {
        return Ok(());
    };
    let symbol = &grammar.symbols[id];
    let message = format!("`{}` is given a precedence twice", symbol.shown());
    fail(
        Code::BadDeclaration,
        symbol.place,
        message,
        "remove one of the two",
    )
}

fn settle_starts(grammar: &mut Grammar) -> Fallible<()> {
    if grammar.starts.is_empty() {
        grammar.starts.push(grammar.rules[0].left);
    }
    let mut starts = grammar.starts.iter().map(|&id| &grammar.symbols[id]);
    let Some(token) = starts.find(|symbol| symbol.is_token) else {
        return Ok(());
    };
    let message = format!("the start `{}` is a token", token.shown());
    fail(
        Code::BadDeclaration,
        token.place,
        message,
        "name a rule in `%start`",
    )
}
