//! Examples are true: on seeded random grammars, each derivation follows the productions, and a
//! naive recogniser finds as many parses of its sentence as the message claims.

use std::collections::HashMap;

use super::conflicts::best_example;
use super::derivation::{Derivation, Event, leaves};
use super::search::Searcher;
use super::subject::Subject;
use crate::bnf::{Bnf, Symbol};
use crate::diagnostic::Diagnostics;
use crate::ids::{ProductionId, TerminalId};
use crate::lr::{Conflict, Item};
use crate::pipeline::analyse;
use crate::scanner::samples::Samples;
use crate::source::Source;

fn random_grammar(seed: u64) -> String {
    const RULES: [&str; 3] = ["s", "t", "u"];
    const PARTS: [&str; 16] = [
        "s",
        "t",
        "u",
        "t",
        "'a'",
        "'b'",
        "'a'",
        "'+'",
        "'+'",
        "\"[0-9]+\"",
        "\"[a-z]\"",
        "'b'?",
        "t?",
        "'a'*",
        "[ u %sep ',' ]+",
        "{} 'b'",
    ];
    let mut state = seed;
    let mut below = |bound: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let mut text = String::from("%whitespace ' '\n%allow shift-reduce reduce-reduce\n%%\n");
    for rule in RULES {
        for _ in 0..=below(3) {
            let parts: Vec<&str> = (0..below(4)).map(|_| PARTS[below(PARTS.len())]).collect();
            text += &format!("{rule}: {} ;\n", parts.join(" "));
        }
    }
    text
}

/// Counts parses, up to two, by trying every split.
struct Counter<'c> {
    bnf: &'c Bnf,
    known: HashMap<(&'c [Symbol], &'c [TerminalId]), usize>,
}

impl<'c> Counter<'c> {
    fn count(&mut self, symbols: &'c [Symbol], tokens: &'c [TerminalId]) -> usize {
        let is_solid = |symbol: &&Symbol| !self.bnf.is_nullable(**symbol);
        let least = symbols.iter().skip(1).filter(is_solid).count();
        if least + symbols.iter().take(1).filter(is_solid).count() > tokens.len() {
            return 0;
        } else if let Some(&count) = self.known.get(&(symbols, tokens)) {
            return count;
        }
        let mut count = 0;
        match *symbols {
            [] => count += usize::from(tokens.is_empty()),
            [Symbol::Terminal(terminal), ..] if terminal == tokens[0] => {
                count += self.count(&symbols[1..], &tokens[1..])
            }
            [Symbol::Terminal(_), ..] => {}
            [Symbol::Nonterminal(rule), ..] => {
                let bnf = self.bnf;
                for split in usize::from(!bnf.nullable[rule])..=tokens.len() - least {
                    let after = self.count(&symbols[1..], &tokens[split..]);
                    for &production in bnf.nonterminals[rule]
                        .productions
                        .iter()
                        .filter(|_| after > 0)
                    {
                        count += after
                            * self.count(&bnf.productions[production].right, &tokens[..split]);
                    }
                }
            }
        }
        *self.known.entry((symbols, tokens)).or_insert(count.min(2))
    }
}

/// Checks the tree and its text, and returns how many parses the sentence has.
fn check(subject: &Subject<'_>, conflict: &Conflict, item: Item, derivation: &Derivation) -> usize {
    let (bnf, tokens) = (subject.bnf, &derivation.tokens);
    let mut open: Vec<(ProductionId, Vec<Symbol>)> = Vec::new();
    for &event in &derivation.events {
        match event {
            Event::Open(production) => open.push((production, Vec::new())),
            Event::Leaf(symbol) => open.last_mut().unwrap().1.push(symbol),
            Event::Dot => {
                let (production, children) = open.last().unwrap();
                assert_eq!(
                    (*production, children.len()),
                    (item.production, item.dot as usize)
                );
                let stack: Vec<Symbol> = open.iter().flat_map(|(_, own)| own.clone()).collect();
                assert_eq!(stack, conflict.path);
            }
            Event::Close => {
                let (production, children) = open.pop().unwrap();
                assert_eq!(children, bnf.productions[production].right);
                match open.last_mut() {
                    Some((_, siblings)) => {
                        siblings.push(Symbol::Nonterminal(bnf.productions[production].left))
                    }
                    None => assert!(production.index() < bnf.start_count),
                }
            }
        }
    }
    assert!(open.is_empty());
    assert_eq!(tokens[derivation.dot], conflict.terminal);

    // The text that is shown is these tokens, and no literal would take that of a pattern.
    let input = subject
        .samples
        .input(tokens, derivation.dot)
        .replace('•', "");
    let words: Vec<&str> = input.split_whitespace().collect();
    assert_eq!(words.len() + 1, tokens.len());
    let vocabulary = &subject.grammar.vocabulary;
    for (word, &token) in words.iter().zip(tokens) {
        let matching = TerminalId::all(vocabulary.terminals.len()).filter(|&own| {
            subject
                .samples
                .automaton(own)
                .is_some_and(|automaton| automaton.matches(word))
        });
        assert_eq!(
            matching.min_by_key(|&own| vocabulary.rank(own)),
            Some(token)
        );
    }

    let symbols = leaves(&derivation.events);
    let mut counter = Counter {
        bnf,
        known: HashMap::new(),
    };
    assert!(counter.count(&symbols, tokens) > 0);
    counter.count(&bnf.productions[0].right, tokens)
}

#[test]
fn examples_are_true() {
    let (mut ambiguous, mut others) = (0, 0);
    for seed in 0..400 {
        let text = random_grammar(seed);
        let Some(analysis) = analyse(&Source::new("random", &text), &mut Diagnostics::default())
        else {
            continue;
        };
        let samples = Samples::new(&analysis.grammar.vocabulary, &analysis.patterns);
        let subject = Subject {
            grammar: &analysis.grammar,
            bnf: &analysis.bnf,
            parser: &analysis.parser,
            samples: &samples,
        };
        println!("{text}");
        for conflict in analysis.parser.findings.conflicts.iter().take(3) {
            let (items, example) = best_example(&subject, &mut Searcher::new(&subject), conflict);
            let example = example.expect("a small grammar has an example");
            let [first, second] = &example.derivations;
            let parses = [
                check(&subject, conflict, items[0], first),
                check(&subject, conflict, items[1], second),
            ];
            assert_eq!(first.tokens[..=first.dot], second.tokens[..=second.dot]);
            if example.is_ambiguous {
                assert_eq!((&first.tokens, parses), (&second.tokens, [2, 2]));
                ambiguous += 1;
            } else {
                assert!(!parses.contains(&0));
                others += 1;
            }
        }
    }
    assert!(ambiguous > 100 && others > 20, "{ambiguous} and {others}");
}
