//! The short cuts to overlapping terminals, against trying every pair.

use super::meeting::Meeting;
use crate::diagnostic::Diagnostics;
use crate::ids::TerminalId;
use crate::lr::TerminalSet;
use crate::pipeline::{self, Analysis};
use crate::source::Source;

const SPELLINGS: [&str; 14] = [
    "'a'",
    "'ab'",
    "'AB'i",
    "'#ab'",
    "'#'",
    "'é'i",
    "'a b'",
    r#""a+b?""#,
    r#""[^#]+x""#,
    r#""[é-ü]b*""#,
    r##""#.*?#""##,
    r#""[0-9]+""#,
    r#""[0-9]+\.[0-9]""#,
    "W",
];

fn hides_by_all_pairs(analysis: &Analysis) -> Vec<TerminalSet> {
    let (vocabulary, patterns) = (&analysis.grammar.vocabulary, &analysis.patterns);
    let automaton =
        |terminal: TerminalId| Some(&patterns.automata[patterns.of_terminal[terminal]?]);
    let mut hides: Vec<TerminalSet> = analysis
        .scanner
        .hides
        .iter()
        .map(TerminalSet::emptied)
        .collect();
    for context in &analysis.scanner.contexts {
        for &own in &context.terminals {
            for &other in context.terminals.iter().filter(|&&other| other != own) {
                let (Some(left), Some(right)) = (automaton(own), automaton(other)) else {
                    continue;
                };
                let meeting = Meeting::of(left, right);
                let wins_tie =
                    meeting.tie.is_some() && vocabulary.rank(own) < vocabulary.rank(other);
                hides[own].extend((meeting.goes_on[0] || wins_tie).then_some(other));
            }
        }
    }
    hides
}

#[test]
fn the_dfa_shows_every_pair_that_meets() {
    let mut pair_count: usize = 0;
    for mask in (1..1_usize << SPELLINGS.len()).step_by(199) {
        let chosen = |mask: usize| -> String {
            let indices = (0..SPELLINGS.len()).filter(|index| mask >> index & 1 == 1);
            indices
                .map(|index| format!("| {} ", SPELLINGS[index]))
                .collect()
        };
        let declarations = ["", "%word W", "%word W %reserved"][mask % 3];
        let (first, second) = (chosen(mask), chosen(mask * 37));
        let text = format!(
            "%token W \"[a-zé]+\" {declarations}\n%%\ns: t u ; t: '(' {first}; u: ')' {second};"
        );
        let source = Source::new("pairs.llpt", &text);
        let analysis = pipeline::analyse(&source, &mut Diagnostics::default()).unwrap();
        let wanted = hides_by_all_pairs(&analysis);
        assert_eq!(analysis.scanner.hides, wanted, "{text}");
        pair_count += wanted.iter().map(TerminalSet::len).sum::<usize>();
    }
    assert!(pair_count > 500, "{pair_count}");
}
