//! The analysis becomes Rust: a file of tree types and methods, which people read, and a file
//! with the parser, which they seldom do.

mod embedded;
mod entry_points;
pub(crate) mod layout;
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
use crate::Engine;
use crate::backend::Program;
use crate::pipeline::Analysis;
use crate::source::Source;

/// What the name of the parser's file adds to the grammar's.
pub const PARSER_SUFFIX: &str = ".parser.rs";

/// The output of this stage.
#[derive(Debug)]
pub struct Module {
    /// The file that `include_grammar!` includes. All embedded Rust is in it.
    pub tree: String,
    /// The file that the first one includes.
    pub parser: String,
    /// Where each token of embedded Rust in `tree` comes from, in order.
    pub origins: Vec<Origin>,
}

/// Writes the module of a grammar with no errors. Its files' names will begin with `file_name`.
pub fn module(analysis: &Analysis, source: &Source, file_name: &str, engine: Engine) -> Module {
    write(analysis, source, file_name, engine, None)
}

/// The same module, with the table of `program` in place of the LR states.
pub fn ssl_module(
    analysis: &Analysis,
    source: &Source,
    file_name: &str,
    program: &Program,
) -> Module {
    write(analysis, source, file_name, Engine::Tables, Some(program))
}

fn write(
    analysis: &Analysis,
    source: &Source,
    file_name: &str,
    engine: Engine,
    program: Option<&Program>,
) -> Module {
    let stacks = stacks::Stacks::new(analysis);
    let entry_points = entry_points::EntryPoints::new(&stacks);
    let marked = module::render(analysis, source, file_name, &entry_points);
    let (tree, origins) = embedded::resolve_marks(&marked, source);
    let (parser, _) = embedded::resolve_marks(
        &parser::render(&stacks, source, &entry_points, engine, program),
        source,
    );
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
