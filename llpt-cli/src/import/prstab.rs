//! Reads the `<a> ::= <b> c | d` files of PRSTAB, Flang's table generator.

use std::collections::{HashMap, HashSet};

use llpt_gen::tools::diagnostic::Code;
use llpt_gen::tools::source::{Place, Source};

use super::model::{Alternative, Grammar, Item, Rule, Symbol, SymbolId};
use super::{Fallible, fail};

const RULE_HELP: &str =
    "a rule is `<name> ::= symbols`, and goes on to the next line only after a `|`";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Word<'s> {
    /// With its brackets.
    Bracketed(&'s str),
    /// Without its quotes.
    Quoted(&'s str),
    Bare(&'s str),
    Defines,
    Bar,
}

type Words<'s> = Vec<(Word<'s>, Place)>;

/// Whether `line` is blank, a comment, or the mark at which PRSTAB splits the semantic actions.
pub fn is_skipped(line: &str) -> bool {
    line.starts_with('#') || matches!(line.trim(), "" | ".B" | ".BR")
}

pub fn read(source: &Source) -> Fallible<Grammar> {
    let written: Vec<Words<'_>> = rules(source)?;
    let defined: HashSet<Word<'_>> = written.iter().map(|words| words[0].0).collect();
    let mut grammar = Grammar::default();
    let comments = source
        .text()
        .lines()
        .map_while(|line| line.strip_prefix('#'));
    grammar.heading = comments.map(|line| line.trim().into()).collect();

    let mut ids: HashMap<Word<'_>, SymbolId> = HashMap::new();
    let mut id_of = |word, place: Place, grammar: &mut Grammar| -> Option<SymbolId> {
        let is_token = !defined.contains(&word);
        let (key, name, text): (Word<'_>, Option<&str>, Option<&str>) = match word {
            Word::Quoted(text) | Word::Bare(text) if is_token => {
                (Word::Quoted(text), None, Some(text))
            }
            Word::Bracketed(name) | Word::Bare(name) => (word, Some(name), None),
            _ => return None,
        };
        Some(*ids.entry(key).or_insert_with(|| {
            grammar.add(Symbol {
                name: name.map(String::from),
                text: text.map(String::from),
                is_token,
                place,
            })
        }))
    };
    for words in &written {
        let Some(left) = id_of(words[0].0, words[0].1, &mut grammar) else {
            let message = "a rule's name must be `<in brackets>` or a bare word";
            return fail(Code::Syntax, words[0].1, message, RULE_HELP);
        };
        let mut alternatives: Vec<Alternative> = Vec::new();
        for part in words[2..].split(|(word, _)| *word == Word::Bar) {
            let mut items: Vec<Item> = Vec::new();
            for &(word, place) in part {
                let Some(symbol) = id_of(word, place, &mut grammar) else {
                    let help = "begin each rule on a line of its own; as a terminal, write '::='";
                    return fail(Code::Syntax, place, "a second `::=` in one rule", help);
                };
                let field: Option<String> = None;
                items.push(Item::Symbol { symbol, field });
            }
            alternatives.push(Alternative {
                items,
                place: part.first().unwrap_or(&words[0]).1,
                ..Alternative::default()
            });
        }
        grammar.rules.push(Rule {
            left,
            comments: Vec::new(),
            alternatives,
        });
    }
    find_start(&mut grammar)?;
    Ok(grammar)
}

/// The start is the rule that no other uses.
fn find_start(grammar: &mut Grammar) -> Fallible<()> {
    let Some(first) = grammar.rules.first().map(|rule| rule.left) else {
        return fail(
            Code::Syntax,
            Place::default(),
            "there is no rule",
            RULE_HELP,
        );
    };
    let used: HashSet<SymbolId> = grammar
        .productions()
        .flat_map(|(left, alternative)| alternative.symbols().filter(move |&id| id != left))
        .collect();
    let lefts = grammar.rules.iter().map(|rule| rule.left);
    let mut unused = lefts.filter(|left| !used.contains(left));
    let (start, doubt): (SymbolId, Option<&str>) = match unused.next() {
        None => (first, Some("every rule is used by another")),
        Some(start) if unused.all(|other| other == start) => (start, None),
        Some(start) => (start, Some("several rules are used by no other")),
    };
    if let Some(doubt) = doubt {
        let symbol = &grammar.symbols[start];
        let message = format!("{doubt}, so `{}` is taken as the start", symbol.shown());
        grammar.lose(symbol.place, message);
    }
    grammar.starts.push(start);
    Ok(())
}

/// The words of each rule, of which the second is `::=`.
fn rules(source: &Source) -> Fallible<Vec<Words<'_>>> {
    let mut rules: Vec<Words<'_>> = Vec::new();
    let mut offset: usize = 0;
    for line in source.text().split('\n') {
        let start = offset;
        offset += line.len() + 1;
        if is_skipped(line) {
            continue;
        }
        let words: Words<'_> = words(line, start)?;
        match (rules.last_mut(), &words[..]) {
            (_, [_, (Word::Defines, _), ..]) => rules.push(words),
            (Some(open), _) if matches!(open.last(), Some((Word::Bar, _))) => open.extend(words),
            _ => {
                let message = "this line neither begins a rule nor goes on with one";
                return fail(Code::Syntax, words[0].1, message, RULE_HELP);
            }
        }
    }
    Ok(rules)
}

fn words(line: &str, offset: usize) -> Fallible<Words<'_>> {
    let mut words: Words<'_> = Vec::new();
    let mut rest: &str = line.trim_start();
    // The run of non-blanks that `rest` begins in. It is found once, as it may hold many words.
    let mut run: &str = "";
    while !rest.is_empty() {
        if run.is_empty() {
            run = rest.split(char::is_whitespace).next().unwrap_or(rest);
        }
        let start: usize = offset + line.len() - rest.len();
        let through =
            |closer: char, from: usize| match rest.get(from..).and_then(|s| s.find(closer)) {
                Some(length) => Ok(&rest[..from + length + 1]),
                None => {
                    let message = format!("this symbol has no closing {closer}");
                    let help = "close it on the same line; as a terminal, put it in single quotes";
                    fail(Code::Syntax, Place::new(start, start + 1), message, help)
                }
            };
        let is_name =
            |after: &str| after.starts_with(|c: char| !matches!(c, '<' | '=' | '>' | '|'));
        let (word, length): (Word<'_>, usize) = if run.strip_prefix('<').is_some_and(is_name) {
            through('>', 1).map(|name| (Word::Bracketed(name), name.len()))?
        } else if let Some(first) = run.strip_prefix('\'').and_then(|s| s.chars().next()) {
            let quoted = through('\'', 1 + first.len_utf8())?;
            (Word::Quoted(&quoted[1..quoted.len() - 1]), quoted.len())
        } else if run.starts_with("::=") {
            (Word::Defines, 3)
        } else if run.starts_with('|') && run != "||" {
            (Word::Bar, 1)
        } else {
            let bare: &str = run.strip_suffix('|').filter(|_| run != "||").unwrap_or(run);
            (Word::Bare(bare), bare.len())
        };
        words.push((word, Place::new(start, start + length)));
        run = run.get(length..).unwrap_or("");
        rest = rest[length..].trim_start();
    }
    Ok(words)
}
