//! The sections about the grammar itself.

use std::collections::{BTreeMap, BTreeSet};

use llpt_gen::tools::bnf::{Role, Symbol};
use llpt_gen::tools::grammar::{Associativity, Hook, Precedence, Spelling};
use llpt_gen::tools::ids::{NonterminalId, ProductionId, TerminalId};
use llpt_gen::tools::lr;

use super::document::{Entry, Listing, Word, number, plain};

impl Listing<'_> {
    /// Each rule with its numbered productions. Helper rules follow the grammar's own.
    pub fn rules(&self) -> Vec<Entry> {
        let bnf = &self.analysis.bnf;
        let entry = |id: NonterminalId| {
            let nonterminal = &bnf.nonterminals[id];
            let line = self.source.line(nonterminal.place.start);
            let (purpose, diagram) = match nonterminal.role {
                Role::Rule(rule) => ("", Some(rule)),
                Role::Start => ("the start, ", None),
                Role::List => ("a list, ", None),
                Role::Prefix => ("what precedes an action, ", None),
                Role::Tail => ("the rest of an alternative, ", None),
                Role::Aside => ("any rule that may stand anywhere, ", None),
            };
            let mut entry = Entry {
                anchor: self.nonterminal(id).target,
                heading: vec![
                    plain(&nonterminal.name),
                    plain(format!("({purpose}line {line})")),
                ],
                diagram,
                rows: Vec::new(),
            };
            for &production in &nonterminal.productions {
                entry.defining_row(number(production), self.production(production, None));
            }
            entry
        };
        NonterminalId::all(bnf.nonterminals.len())
            .map(entry)
            .collect()
    }

    pub fn terminals(&self) -> Vec<Entry> {
        let vocabulary = &self.analysis.grammar.vocabulary;
        let anywhere = self.analysis.bnf.anywhere.as_ref();
        let operands = vocabulary.precedence_operands.iter();
        let levels: BTreeSet<usize> = operands.map(|operand| operand.precedence.level).collect();
        let mut entry = Entry::default();
        for terminal in TerminalId::all(vocabulary.terminals.len()) {
            let lexeme = vocabulary.lexeme(terminal);
            let line = || format!("line {}", self.source.line(lexeme.place.start));
            let is_keyword = self.analysis.patterns.keywords[terminal].is_some();
            let facts = [
                lexeme
                    .spelling
                    .as_ref()
                    .filter(|_| lexeme.is_named)
                    .map(spelled),
                lexeme
                    .function
                    .or(lexeme.guard)
                    .map(|hook| hooked(&vocabulary.hooks[hook])),
                vocabulary.is_word(terminal).then(|| "%word".into()),
                is_keyword.then(|| "keyword".into()),
                anywhere
                    .filter(|anywhere| anywhere.initiators.contains(&terminal))
                    .map(|_| "initiator".into()),
                anywhere
                    .filter(|anywhere| anywhere.resumers.contains(&terminal))
                    .map(|_| "resumer".into()),
                (Some(terminal) == vocabulary.resume)
                    .then(|| "a stretch of the suspended parser's text".into()),
                lexeme.precedence.map(|own| declared(own, &levels)),
                (terminal == TerminalId::END).then(|| "the end of the input".into()),
                (lexeme.spelling.is_some() || lexeme.function.is_some()).then(line),
            ];
            let facts: Vec<String> = facts.into_iter().flatten().collect();
            entry.defining_row(self.terminal(terminal), vec![plain(facts.join(", "))]);
        }
        vec![entry]
    }

    pub fn whitespace(&self) -> Vec<Entry> {
        let mut entry = Entry::default();
        let vocabulary = &self.analysis.grammar.vocabulary;
        for environment in &vocabulary.environments {
            let functions = environment.functions.iter();
            let patterns = environment.patterns.iter();
            let mut words: Vec<Word> = functions
                .map(|&hook| plain(hooked(&vocabulary.hooks[hook])))
                .chain(patterns.map(|(spelling, _)| plain(spelled(spelling))))
                .collect();
            if words.is_empty() {
                words.push(plain("nothing"));
            }
            let label = match environment.name.as_str() {
                "" => plain("default"),
                name => plain(format!("<{name}>")),
            };
            entry.row(vec![label], words);
        }
        vec![entry]
    }

    /// Every symbol in alphabetical order, with the productions that define and use it.
    pub fn cross_reference(&self) -> Vec<Entry> {
        let (grammar, bnf) = (&self.analysis.grammar, &self.analysis.bnf);
        let terminals = TerminalId::all(grammar.vocabulary.terminals.len()).map(Symbol::Terminal);
        let nonterminals = NonterminalId::all(bnf.nonterminals.len()).map(Symbol::Nonterminal);
        let mut uses: BTreeMap<Symbol, Vec<ProductionId>> = terminals
            .chain(nonterminals)
            .map(|symbol| (symbol, Vec::new()))
            .collect();
        for (index, production) in bnf.productions.iter().enumerate() {
            for &symbol in &production.right {
                uses.entry(symbol)
                    .or_default()
                    .push(ProductionId::new(index));
            }
        }
        let mut uses: Vec<(Symbol, Vec<ProductionId>)> = uses.into_iter().collect();
        uses.sort_by_cached_key(|&(symbol, _)| {
            let name = self.symbol(symbol).text;
            (
                name.trim_start_matches(['\'', '"', '$']).to_lowercase(),
                name,
            )
        });

        let mut entry = Entry::default();
        for (symbol, mut users) in uses {
            users.dedup();
            let mut words: Vec<Word> = Vec::new();
            if let Symbol::Nonterminal(nonterminal) = symbol {
                words.push(plain("defined by"));
                words.extend(
                    bnf.nonterminals[nonterminal]
                        .productions
                        .iter()
                        .copied()
                        .map(number),
                );
            }
            if !users.is_empty() {
                if let Some(last) = words.last_mut() {
                    last.text.push(';');
                }
                words.push(plain("used in"));
                words.extend(users.into_iter().map(number));
            } else if words.is_empty() {
                words.push(plain("unused"));
            }
            entry.row(vec![self.symbol(symbol)], words);
        }
        vec![entry]
    }

    pub fn first_sets(&self) -> Vec<Entry> {
        let (grammar, bnf) = (&self.analysis.grammar, &self.analysis.bnf);
        let sets = lr::first_sets(grammar, bnf);
        let mut entry = Entry::default();
        for id in NonterminalId::all(bnf.nonterminals.len()) {
            if bnf.nonterminals[id].role != Role::Start {
                let terminals = sets[id].iter().map(|terminal| self.terminal(terminal));
                let empty = bnf.nullable[id].then(|| plain("%empty"));
                entry.row(vec![self.nonterminal(id)], terminals.chain(empty).collect());
            }
        }
        vec![entry]
    }
}

fn hooked(hook: &Hook) -> String {
    match hook {
        Hook::Guard(code) => format!("%if {{ {} }}", code.one_line()),
        Hook::Function(path) => format!("= {}", path.one_line()),
    }
}

fn spelled(spelling: &Spelling) -> String {
    match spelling {
        Spelling::Literal { text, ignores_case } => {
            format!(
                "'{}'{}",
                text.escape_debug(),
                if *ignores_case { "i" } else { "" }
            )
        }
        Spelling::Pattern(pattern) => format!("\"{pattern}\""),
    }
}

/// The loosest level is 1.
fn declared(precedence: Precedence, levels: &BTreeSet<usize>) -> String {
    let declaration = match precedence.associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::NonAssociative => "%nonassoc",
        Associativity::Undeclared => "%precedence",
    };
    format!(
        "{declaration} at level {}",
        levels.range(..=precedence.level).count()
    )
}
