//! The syntax tree becomes a grammar: every name is looked up, and each use of a rule with
//! parameters is a rule of its own.

mod lexicon;
mod model;
mod rules;
mod settings;

pub use self::model::*;
pub use self::settings::duplicate_name;

use self::lexicon::Lexicon;
use crate::diagnostic::Diagnostics;
use crate::syntax::ast;

/// Looks up all names. What cannot be found is reported and becomes a terminal with no spelling,
/// so that later stages can still find errors of their own.
pub fn resolve(file: &ast::File, diagnostics: &mut Diagnostics) -> Grammar {
    let settings = settings::collect(file, diagnostics);
    let mut lexicon = Lexicon::declare(file, diagnostics);
    let rules = rules::expand(file, &mut lexicon, diagnostics);
    Grammar {
        vocabulary: lexicon.finish(),
        rules: rules.rules,
        alternatives: rules.alternatives,
        actions: rules.actions,
        starts: rules.starts,
        anywhere: rules.anywhere,
        unused_rules: rules.unused,
        settings,
    }
}
