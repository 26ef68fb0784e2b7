//! The analysis becomes Rust: a file of tree types and methods, which people read, and a file
//! with the parser, which they seldom do.

mod embedded;
mod engine;
mod entry_points;
mod methods;
mod module;
mod parser;
mod recipes;
mod reductions;
mod scanners;
mod stacks;
mod states;
mod symbols;
mod types;

pub use self::embedded::Origin;
pub use self::engine::Engine;
use crate::backend::Program;
use crate::layout;
use crate::pipeline::Analysis;
use crate::source::Source;

/// What the name of the parser's file adds to the grammar's.
pub const PARSER_SUFFIX: &str = ".parser.rs";

/// What runs a generated parser.
pub enum Runner {
    /// Its LR states.
    States(Engine),
    /// The S/SL walker, over the table of this program.
    Walker(Program),
}

/// The output of this stage.
pub struct Module {
    /// The file that `include_grammar!` includes. All embedded Rust is in it.
    pub tree: String,
    /// The file that the first one includes.
    pub parser: String,
    /// Where each token of embedded Rust in `tree` comes from, in order.
    pub origins: Vec<Origin>,
}

/// Writes the module of a grammar with no errors. Its files' names will begin with `file_name`.
pub fn module(analysis: &Analysis, source: &Source, file_name: &str, runner: &Runner) -> Module {
    let stacks = stacks::Stacks::new(analysis);
    let entry_points = entry_points::EntryPoints::new(&stacks);
    let (node_types, aliases) = types::node_types(analysis);
    let marked = module::render(
        analysis,
        source,
        file_name,
        &entry_points,
        &node_types,
        &aliases,
    );
    let (tree, origins) = embedded::resolve_marks(&marked, source);
    let marked = parser::render(&stacks, source, &entry_points, &node_types, runner);
    let (parser, _) = embedded::resolve_marks(&marked, source);
    Module {
        tree,
        parser,
        origins,
    }
}

/// Renders a template, whose parts are all text.
fn render(template: &impl askama::Template) -> String {
    template.render().expect("a String takes any text")
}
