//! A yacc, Bison or PRSTAB grammar becomes the text of a `.llpt` file.
//!
//! A reader makes a `model::Grammar`. Then `prune` takes out the alternatives that LLPT refuses,
//! `naming` and `tree_names` find names and texts that do not collide, and `write` lays it out.

mod model;
mod naming;
mod prstab;
mod prune;
mod tree_names;
mod write;
mod yacc;

use llpt_gen::tools::diagnostic::{Code, Diagnostic, Diagnostics};
use llpt_gen::tools::lr::Findings;
use llpt_gen::tools::source::{Place, Source};

use self::model::Grammar;
pub use self::model::Loss;

/// Reading stops at the first error.
pub type Fallible<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Yacc,
    Prstab,
}

impl Notation {
    /// PRSTAB if the first line that it would not skip looks like one of its rules.
    pub fn of(source: &Source) -> Self {
        let mut lines = source.text().lines();
        let first = lines.find(|line| !prstab::is_skipped(line));
        let first: &str = first.unwrap_or("").trim_start();
        if first.starts_with('<') || first.contains("::=") && !first.starts_with(['/', '%']) {
            Self::Prstab
        } else {
            Self::Yacc
        }
    }
}

#[derive(Debug)]
pub struct Imported {
    /// A grammar with no errors, unless it is beyond one of the generator's limits.
    pub text: String,
    /// In the order of the file.
    pub losses: Vec<Loss>,
}

pub fn import(source: &Source, notation: Notation) -> Fallible<Imported> {
    let mut grammar: Grammar = match notation {
        Notation::Yacc => yacc::read(source)?,
        Notation::Prstab => prstab::read(source)?,
    };
    prune::prune(&mut grammar)?;
    let spellings = naming::spell(&mut grammar);
    tree_names::settle(&mut grammar, &spellings);
    if !grammar.expectations.is_empty()
        && let Some(findings) = findings(&write::text(source, &grammar, &spellings))
    {
        drop_false_expectations(&mut grammar, &findings);
    }
    grammar.losses.sort_by_key(|loss| loss.place);
    Ok(Imported {
        text: write::text(source, &grammar, &spellings),
        losses: grammar.losses,
    })
}

/// The conflicts of the grammar in `text`.
fn findings(text: &str) -> Option<Findings> {
    let mut diagnostics = Diagnostics::default();
    let file = llpt_gen::tools::syntax::parse(&Source::new("", text), &mut diagnostics);
    let grammar = llpt_gen::tools::grammar::resolve(&file, &mut diagnostics);
    let bnf = llpt_gen::tools::bnf::lower(&grammar, &mut diagnostics);
    if diagnostics.error_count() > 0 {
        return None;
    }
    Some(
        llpt_gen::tools::lr::construct(&grammar, &bnf)
            .ok()?
            .findings,
    )
}

/// What was left out, or another kind of tables, can change a count, and a wrong one is an error.
fn drop_false_expectations(grammar: &mut Grammar, findings: &Findings) {
    for (directive, (expected, place)) in std::mem::take(&mut grammar.expectations) {
        let count: usize = match directive {
            "%expect" => findings.shift_reduce_count,
            _ => findings.reduce_reduce_count,
        };
        if count == expected as usize {
            grammar.expectations.insert(directive, (expected, place));
        } else {
            let message = format!("`{directive} {expected}` is left out: the count is {count}");
            grammar.lose(place, message);
        }
    }
}

fn fail<T>(code: Code, place: Place, message: impl Into<String>, help: &str) -> Fallible<T> {
    Err(Box::new(Diagnostic::new(code, place, message, help)))
}
