//! The S/SL backend: the parser's states → S/SL text → that text's table.
//!
//! Choice rules can simulate any LR parser (Holt, Cordy and Wortman, 1982, section 8). A shift or
//! a goto is a call, so the return stack is the parser's stack, and a reduction is a run of returns.

mod names;
mod rules;
mod text;

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::lists::CollectVec;
use crate::pipeline::Analysis;
use crate::source::Source;
use crate::ssl;

/// A grammar as an S/SL program.
pub struct Program {
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub text: Source,
    /// What the processor has made of the text.
    pub words: Vec<i32>,
    /// By start rule, its address.
    pub starts: Vec<u32>,
    /// By production, the number of symbols on its right.
    pub lengths: Vec<u32>,
}

/// Translates a grammar that has no errors, or reports what this backend cannot carry.
pub fn translate(
    analysis: &Analysis,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    if analysis.has_interruptions() {
        refuse_interruptions(analysis, diagnostics);
        return None;
    }
    let grammar = &analysis.grammar;
    let compiled = rules::plan(analysis).and_then(|plan| {
        let text = Source::new(source.name(), &text::render(analysis, source, &plan));
        let mut own = Diagnostics::default();
        let compiled = ssl::compile(&text, &mut own);
        if let Some(fault) = own.into_sorted().iter().find(|d| d.code != Code::TooLarge) {
            unreachable!("generated S/SL is sound, but: {}", fault.render(&text));
        }
        Some((text, compiled?))
    });
    let Some((text, compiled)) = compiled else {
        let place = grammar.rules[grammar.starts[0]].name.place;
        let message = "the parser is too large for the S/SL backend";
        let help = "use the LALR backend, or split the grammar";
        let limits = format!(
            "its rules may return {} values together, and its program must be under 256 MiB",
            rules::MAX_RETURNS
        );
        diagnostics.push(Diagnostic::new(Code::TooLarge, place, message, help).note(limits));
        return None;
    };
    let starts = compiled.rules[..grammar.starts.len()].iter();
    let productions = analysis.tables.productions.iter();
    Some(Program {
        text,
        starts: starts.map(|rule| rule.address).collect_vec(),
        lengths: productions
            .map(|production| production.length)
            .collect_vec(),
        words: compiled.words,
    })
}

fn refuse_interruptions(analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let grammar = &analysis.grammar;
    let anywhere = grammar.anywhere.iter();
    let actions = analysis.semantics.actions.iter().zip(&grammar.actions);
    let pushers = actions.filter(|(action, _)| action.input.is_some());
    let features = anywhere
        .map(|&(_, place)| ("%anywhere", place))
        .chain(pushers.map(|(_, action)| ("$input", action.code.place)));
    for (feature, place) in features {
        diagnostics.report(
            Code::UnsupportedFeature,
            place,
            format!("the S/SL backend does not support `{feature}`"),
            "use the LALR backend, which is the default",
        );
    }
}

impl Program {
    /// Whether generated code can hold the words in 16 bits each, and not in 32.
    pub fn is_narrow(&self) -> bool {
        self.words.iter().all(|&word| i16::try_from(word).is_ok())
    }
}
