//! The parser and the scanner, packed as the runtime reads them.

mod actions;
mod lexicon;
mod outline;
mod packing;
mod previews;

use llpt_runtime::__private as runtime;

use self::lexicon::ranked;
pub use self::lexicon::{Lexicon, Matcher, Terminal};
pub use self::outline::Outline;
pub use self::packing::SparseTable;
use self::packing::{Row, pack};
pub use self::previews::Previews;
use crate::bnf::{Bnf, Symbol};
use crate::grammar::Grammar;
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::lr::{Lookahead, Parser};
use crate::scanner::samples::Samples;
use crate::scanner::{Patterns, Scanner};

/// The output of this stage: what [`runtime::Tables`] borrows.
pub struct Tables {
    pub states: Vec<runtime::State>,
    pub actions: Vec<(u32, u32)>,
    pub gotos: SparseTable,
    pub productions: Vec<runtime::Production>,
    pub previews: Previews,
    pub marks_every_check: bool,
    pub lexicon: Lexicon,
    pub max_depth: Option<u32>,
    /// By production, if there is a limit: whether it builds a node, and the nonterminals that it keeps.
    pub depth_rules: Vec<(bool, Vec<u32>)>,
    pub anywhere: Option<Anywhere>,
    pub outline: Outline,
}

/// An owned [`runtime::Anywhere`].
pub struct Anywhere {
    pub start: u32,
    pub resume: Option<u32>,
    pub resumers: Vec<u32>,
    pub openers: Vec<u32>,
    pub closers: Vec<u32>,
}

pub fn build(
    grammar: &Grammar,
    bnf: &Bnf,
    patterns: &Patterns,
    samples: &Samples<'_>,
    parser: &Parser,
    scanner: &Scanner,
    has_interruptions: bool,
) -> Tables {
    let actions = pack(&actions::rows(
        grammar,
        bnf,
        parser,
        scanner,
        has_interruptions,
    ));
    let states = parser
        .states
        .iter()
        .zip(&scanner.state_contexts)
        .zip(&actions.rows)
        .map(|((state, context), &(start, default))| {
            let otherwise = if state.lookahead == Lookahead::Unneeded {
                runtime::State::NO_LOOKAHEAD
            } else {
                runtime::State::NEVER_SCANS
            };
            runtime::State(
                start,
                default,
                context.map_or(otherwise, |context| context.0),
            )
        });
    let max_depth = grammar.settings.max_depth.map(|(depth, _)| depth);
    let depth_rules = bnf
        .productions
        .iter()
        .filter(|_| max_depth.is_some())
        .map(|production| {
            let positions = production
                .recipe
                .kept_inputs()
                .into_iter()
                .map(|input| input.position);
            let mut kept: Vec<u32> = positions
                .filter(|&position| matches!(production.right[position], Symbol::Nonterminal(_)))
                .map(|position| position as u32)
                .collect_vec();
            kept.dedup();
            (production.recipe.node.is_some(), kept)
        });
    let anywhere = bnf.anywhere.as_ref().map(|anywhere| Anywhere {
        start: grammar.starts.len() as u32,
        resume: grammar.vocabulary.resume.map(|terminal| terminal.0),
        resumers: ranked(grammar, &anywhere.resumers),
        openers: ranked(grammar, &anywhere.openers),
        closers: ranked(grammar, &anywhere.closers),
    });
    let states: Vec<runtime::State> = states.collect_vec();
    let productions = bnf
        .productions
        .iter()
        .map(|production| runtime::Production {
            nonterminal: production.left.0,
            length: production.right.len() as u32,
        });
    let productions: Vec<runtime::Production> = productions.collect_vec();
    let previews = previews::build(&previews::Source {
        parser,
        productions: &productions,
        action: &|state, terminal| states[state].action(&actions.cells, terminal),
        terminal_count: grammar.vocabulary.terminals.len(),
        nonterminal_count: bnf.nonterminals.len(),
    });
    Tables {
        states,
        actions: actions.cells,
        gotos: gotos(bnf, parser),
        productions,
        previews,
        marks_every_check: has_interruptions || grammar.vocabulary.has_hooks(),
        lexicon: Lexicon::new(grammar, bnf, patterns, scanner),
        max_depth,
        depth_rules: depth_rules.collect_vec(),
        anywhere,
        outline: Outline::new(grammar, bnf, samples, parser),
    }
}

fn gotos(bnf: &Bnf, parser: &Parser) -> SparseTable {
    let mut columns: Vec<Vec<(u32, u32)>> = vec![Vec::new(); bnf.nonterminals.len()];
    for (index, state) in parser.states.iter().enumerate() {
        state
            .gotos
            .iter()
            .for_each(|&(nonterminal, target)| columns[nonterminal].push((index as u32, target.0)));
    }
    pack(
        &columns
            .into_iter()
            .map(Row::with_commonest_default)
            .collect_vec(),
    )
}

impl Tables {
    /// What the parser does with `terminal` in `state`.
    pub fn action(&self, state: runtime::State, terminal: TerminalId) -> runtime::Action {
        state.action(&self.actions, terminal.0)
    }
}
