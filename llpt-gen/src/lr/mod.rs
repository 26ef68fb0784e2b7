//! The productions become an LR parser that behaves as the canonical LR(1) one would.
//!
//! It starts as LALR(1). Then the automaton is unfolded into *views*, which tell apart only the
//! lookaheads that could change a conflict or an environment. Conflicts and clashes are read off
//! the views, and the views of one state are merged again wherever that changes nothing. The result
//! is that of Denny and Malloy's IELR(1) (2010), by a plainer route. What merging does to the
//! choice among overlapping tokens is left to the parser, which asks the real stack.

mod automaton;
mod findings;
mod flow;
mod lookaheads;
mod loops;
mod merge;
mod resolve;
mod set;
mod table;
mod views;

pub use self::automaton::{Automaton, Item};
pub use self::findings::{Clash, Conflict, Findings};
use self::flow::Flow;
pub use self::flow::first_sets;
use self::lookaheads::Lookaheads;
use self::resolve::Resolver;
pub use self::set::TerminalSet;
pub use self::table::{Action, Lookahead, State};
use self::views::Views;
use crate::bnf::Bnf;
use crate::grammar::Grammar;
use crate::ids::{StateId, TerminalId};
use crate::lists::{self, CollectVec};

/// How many states an automaton may have, before or after splitting.
pub const MAX_STATES: usize = 100_000;

/// An automaton has outgrown this limit, of these things.
pub struct TooManyStates(pub usize, pub &'static str);

/// The output of this stage.
pub struct Parser {
    /// The LR(0) automaton. Each of the parser's states has one of these as its core.
    pub cores: Automaton,
    /// The LALR(1) lookaheads of the cores' reductions.
    pub core_lookaheads: Lookaheads,
    /// Those that can be reached once conflicts are settled, led by the start rules' states.
    pub states: Vec<State>,
    /// How many states there would be with no splitting, counted as Bison counts.
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub lalr_state_count: usize,
    pub findings: Findings,
    /// Where settled conflicts would have reduced for ever, and now reject the terminal.
    pub broken_loops: Vec<(StateId, TerminalId)>,
    /// None under `%lr lalr`.
    flow: Option<Flow>,
}

/// Builds the parser of a grammar that has no errors.
pub fn construct(grammar: &Grammar, bnf: &Bnf) -> Result<Parser, TooManyStates> {
    let resolver = Resolver::new(grammar, bnf);
    let cores = Automaton::lr0(bnf, resolver.width())?;
    let core_lookaheads = lookaheads::compute(bnf, &cores, resolver.width());
    let interest = resolver.interest(&cores, &core_lookaheads);

    let flow = (!grammar.settings.is_plain_lalr).then(|| Flow::new(grammar, bnf, &cores));
    let views = match &flow {
        Some(flow) => Views::explore(&cores, flow, interest)?,
        None => Views::merged(&resolver, &cores, &core_lookaheads, interest),
    };
    let mut states = table::states(&resolver, &cores, &core_lookaheads);
    let lalr_state_count = states.len();
    if let Some(split) = merge::merge(&resolver, &cores, &views) {
        states = table::states(
            &resolver,
            &split,
            &lookaheads::compute(bnf, &split, resolver.width()),
        );
    }
    // A core that is left with no state can have no conflict either.
    let mut is_live: Vec<bool> = vec![false; cores.states.len()];
    for state in &states {
        is_live[state.core] = true;
    }
    let findings = findings::collect(
        &resolver,
        &cores,
        &core_lookaheads,
        flow.as_ref(),
        &views,
        &is_live,
    );
    let broken_loops = loops::break_loops(bnf, &mut states, grammar.vocabulary.terminals.len());
    table::mark_scanning(bnf, &mut states);
    match &flow {
        Some(flow) => table::mark_certain(&cores, flow, &mut states),
        None => table::mark_all_uncertain(&mut states),
    }
    Ok(Parser {
        cores,
        core_lookaheads,
        states,
        lalr_state_count,
        findings,
        broken_loops,
        flow,
    })
}

impl Parser {
    /// The conflicts that there would be with no `%lr lalr`, unless that takes too many states to tell.
    pub fn exact_conflicts(&self, grammar: &Grammar, bnf: &Bnf) -> Option<Vec<Conflict>> {
        let (cores, lookaheads) = (&self.cores, &self.core_lookaheads);
        let (resolver, flow) = (Resolver::new(grammar, bnf), Flow::new(grammar, bnf, cores));
        let views = Views::explore(cores, &flow, resolver.interest(cores, lookaheads)).ok()?;
        let is_live: Vec<bool> = vec![true; cores.states.len()];
        Some(
            findings::collect(&resolver, cores, lookaheads, Some(&flow), &views, &is_live)
                .conflicts,
        )
    }

    /// Which of `terminals` can stand together: their part of each exact context that has any.
    /// Where that takes too many states to tell, the merged contexts stand in.
    pub fn exact_contexts_within(&self, terminals: &TerminalSet) -> Vec<TerminalSet> {
        let scanning = self
            .states
            .iter()
            .filter(|state| state.lookahead == Lookahead::Scanned);
        let merged = scanning.map(|state| (state.core, state.context.intersection(terminals)));
        let merged: Vec<(StateId, TerminalSet)> =
            merged.filter(|(_, part)| !part.is_empty()).collect_vec();
        let mut interest = vec![terminals.emptied(); self.cores.states.len()];
        for (core, part) in &merged {
            interest[*core].add_all(part);
        }
        let views = self
            .flow
            .as_ref()
            .and_then(|flow| Views::explore(&self.cores, flow, interest).ok());
        let mut parts: Vec<TerminalSet> = match &views {
            Some(views) => views
                .list
                .iter()
                .map(|view| views.context(&self.cores, view))
                .collect_vec(),
            None => merged.into_iter().map(|(_, part)| part).collect_vec(),
        };
        parts.retain(|part| !part.is_empty());
        lists::sort_distinct(&mut parts);
        parts
    }
}
