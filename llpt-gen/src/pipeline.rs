//! The stages in order, from a grammar's text to all that is known about it.

use crate::bnf::{self, Bnf};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{self, Grammar};
use crate::lr::{self, Parser};
use crate::scanner::samples::Samples;
use crate::scanner::{self, Patterns, Scanner};
use crate::semantics::{self, Semantics};
use crate::source::{Place, Source};
use crate::tables::{self, Tables};
use crate::tree::{self, TreeModel};
use crate::{explain, syntax};

/// The stages can take a hundred bytes of memory for each one of the text.
const MAX_LENGTH: usize = 16 << 20;

/// The outputs of all stages. Code, the interpreter and reports are made from this alone.
pub struct Analysis {
    pub grammar: Grammar,
    pub tree: TreeModel,
    pub semantics: Semantics,
    pub bnf: Bnf,
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub patterns: Patterns,
    pub parser: Parser,
    pub scanner: Scanner,
    pub tables: Tables,
}

/// Runs every stage that can still tell the truth, so that errors come all at once.
///
/// There is an analysis whenever there is a parser. It may be used only if no error was reported.
pub fn analyse(source: &Source, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    if source.text().len() >= MAX_LENGTH {
        let help = "is this the right file? Move long Rust code to a module of its own";
        diagnostics.report(
            Code::TooLarge,
            Place::default(),
            "the grammar is 16 MiB or more",
            help,
        );
        return None;
    }
    let file = syntax::parse(source, diagnostics);
    let grammar = grammar::resolve(&file, diagnostics);
    diagnostics.allow(&grammar.settings.allowed);
    explain::quoting(&grammar, diagnostics);
    if diagnostics.error_count() == 0 {
        explain::unused(&grammar, diagnostics);
    }
    let bnf = bnf::lower(&grammar, diagnostics);
    // From here on, every symbol is defined and every rule derives some text.
    let has_productions = diagnostics.error_count() == 0;
    let errors = diagnostics.error_count();
    let patterns = scanner::compile(&grammar.vocabulary, diagnostics);
    let has_patterns = diagnostics.error_count() == errors;
    let tree = tree::model(&grammar, diagnostics);
    let semantics = semantics::bind(&grammar, &tree, diagnostics);
    if !has_productions {
        return None;
    }

    let first_rule = grammar.rules[grammar.starts[0]].name.place;
    let parser = lr::construct(&grammar, &bnf)
        .map_err(|lr::TooManyStates(limit, things)| {
            let message = format!("the parser needs more than {limit} {things}");
            let help = "settle conflicts by rewriting rules, or split the grammar";
            diagnostics.report(Code::TooLarge, first_rule, message, help);
        })
        .ok()?;
    let samples = Samples::new(&grammar.vocabulary, &patterns);
    explain::parser(&grammar, &bnf, &samples, &parser, diagnostics);
    if !has_patterns || !parser.findings.clashes.is_empty() {
        return None;
    }
    // From here on, every context has one environment.
    let scanner = scanner::construct(&grammar, &bnf, &patterns, &parser)
        .map_err(|scanner::TooManyDfaStates(limit, things)| {
            let message = format!("the scanner needs more than {limit} {things}");
            let help = "simplify the patterns that can stand in the same place, above all those with counted repetition";
            diagnostics.report(Code::TooLarge, first_rule, message, help);
        })
        .ok()?;
    explain::scanner(&grammar, &patterns, &samples, &scanner, diagnostics);
    explain::hints(&grammar, &patterns, &samples, &parser, diagnostics);
    let is_interrupted = has_interruptions(&bnf, &semantics);
    let tables = tables::build(
        &grammar,
        &bnf,
        &patterns,
        &samples,
        &parser,
        &scanner,
        is_interrupted,
    );
    Some(Analysis {
        grammar,
        tree,
        semantics,
        bnf,
        patterns,
        parser,
        scanner,
        tables,
    })
}

impl Analysis {
    /// Whether other text can come between two tokens: that of an `%anywhere` rule, or what an action pushes.
    pub fn has_interruptions(&self) -> bool {
        has_interruptions(&self.bnf, &self.semantics)
    }
}

fn has_interruptions(bnf: &Bnf, semantics: &Semantics) -> bool {
    let mut actions = semantics.actions.iter();
    bnf.anywhere.is_some() || actions.any(|action| action.input.is_some())
}
