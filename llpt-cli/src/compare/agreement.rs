//! Whether both backends make the same of each input.

use llpt_gen::tools::backend::Program;
use llpt_gen::tools::ids::ProductionId;
use llpt_gen::tools::interpret::{self, Event};
use llpt_gen::tools::pipeline::Analysis;
use llpt_runtime::{Arena, Child, ParseError, Span};
use serde::Serialize;

use super::Input;

/// An input that the backends disagree on, and what each made of it.
#[derive(Debug, Serialize)]
pub struct Difference {
    pub input: String,
    pub lalr: String,
    pub ssl: String,
}

/// The reductions fix the tree, its spans and the order of the actions.
type Reductions = Vec<(ProductionId, Span)>;

/// All that is compared.
#[derive(PartialEq)]
enum Verdict {
    Accepted(Reductions),
    /// The message, the place, the expected set, and whether the input is incomplete.
    Rejected(String, Span, Vec<String>, bool),
}

impl Verdict {
    fn of<'a>(parse: impl FnOnce(&mut dyn FnMut(Event)) -> Result<Child<'a>, ParseError>) -> Self {
        let mut reductions = Reductions::new();
        let outcome = parse(&mut |event| {
            if let Event::Reduced(production, span) = event {
                reductions.push((production, span));
            }
        });
        match outcome {
            Ok(_) => Self::Accepted(reductions),
            Err(error) => Self::Rejected(
                error.to_string(),
                error.span(),
                error.expected().to_vec(),
                error.is_incomplete(),
            ),
        }
    }

    /// Says what sets it apart from `other`.
    fn against(&self, other: &Self) -> String {
        match (self, other) {
            (Self::Accepted(own), Self::Accepted(other)) => {
                let same = own.iter().zip(other).take_while(|(a, b)| a == b).count();
                own.get(same)
                    .map_or("accepts".into(), |(production, span)| {
                        let (number, range) = (production.index(), span.range());
                        format!("reduces bytes {range:?} by production {number}")
                    })
            }
            (Self::Accepted(_), _) => "accepts".into(),
            (Self::Rejected(message, ..), _) => message.clone(),
        }
    }
}

/// How many inputs both backends reject alike, and those that they differ on.
pub fn check(
    analysis: &Analysis,
    program: &Program,
    start: usize,
    inputs: &[Input],
) -> (usize, Vec<Difference>) {
    let mut rejected: usize = 0;
    let mut differences: Vec<Difference> = Vec::new();
    for Input { name, text } in inputs {
        let arena = Arena::new();
        let lalr = Verdict::of(|events| interpret::parse(analysis, &arena, text, start, events));
        let ssl = Verdict::of(|events| program.parse(analysis, &arena, text, start, events));
        if lalr != ssl {
            differences.push(Difference {
                input: name.clone(),
                lalr: lalr.against(&ssl),
                ssl: ssl.against(&lalr),
            });
        } else if matches!(lalr, Verdict::Rejected(..)) {
            rejected += 1;
        }
    }
    (rejected, differences)
}

#[cfg(test)]
mod tests {
    use llpt_gen::tools::diagnostic::Diagnostics;
    use llpt_gen::tools::source::Source;
    use llpt_gen::tools::{backend, pipeline};

    use super::*;

    fn translate(associativity: &str) -> (Analysis, Program) {
        let grammar = format!("%{associativity} '-'\n%%\ne: e '-' e | 'x';");
        let (source, mut diagnostics) = (Source::new("e", &grammar), Diagnostics::default());
        let analysis = pipeline::analyse(&source, &mut diagnostics).unwrap();
        let program = backend::translate(&analysis, &source, &mut diagnostics).unwrap();
        (analysis, program)
    }

    #[test]
    fn the_program_of_another_grammar_is_found_out() {
        let inputs = ["x-x", "x-", "x-x-x"].map(|text| Input {
            name: text.into(),
            text: text.into(),
        });
        let (analysis, own) = translate("left");
        assert!(check(&analysis, &own, 0, &inputs).1.is_empty());
        let (rejected, differences) = check(&analysis, &translate("right").1, 0, &inputs);
        let [Difference { input, lalr, ssl }] = differences.as_slice() else {
            panic!("{differences:?}");
        };
        assert_eq!((rejected, input.as_str()), (1, "x-x-x"));
        assert_eq!(lalr, "reduces bytes 0..3 by production 1");
        assert_eq!(ssl, "reduces bytes 4..5 by production 2");
    }
}
