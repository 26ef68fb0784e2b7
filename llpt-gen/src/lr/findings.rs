//! The conflicts and whitespace clashes that the views have.

use indexmap::IndexSet;

use super::automaton::{Automaton, Item};
use super::flow::Flow;
use super::lookaheads::Lookaheads;
use super::resolve::{Choice, Resolution, Resolver};
use super::views::Views;
use crate::bnf::Symbol;
use crate::ids::{ProductionId, StateId, TerminalId};
use crate::lists::{self, CollectVec};
use crate::source::Place;

/// How many clashes are looked into. One misplaced tag can cause any number.
const MAX_CLASHES: usize = 50;

/// What is wrong with a grammar's automaton.
#[derive(Default)]
pub struct Findings {
    /// One for each terminal and set of written alternatives.
    pub conflicts: Vec<Conflict>,
    /// Counted as `%expect` counts.
    pub shift_reduce_count: usize,
    /// Counted as `%expect_rr` counts.
    pub reduce_reduce_count: usize,
    pub clashes: Vec<Clash>,
}

/// A conflict that precedence does not settle.
pub struct Conflict {
    /// The LR(0) state.
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub core: StateId,
    /// The LR(0) state of the start rule from which `path` begins.
    pub start: StateId,
    /// The fewest symbols after which the conflict arises.
    pub path: Vec<Symbol>,
    pub terminal: TerminalId,
    /// The items that shift, each with its dot before the terminal. None in a reduce/reduce conflict.
    pub shifts: Vec<Item>,
    /// In order: of a reduce/reduce conflict, the first one wins.
    pub reductions: Vec<ProductionId>,
}

/// Two terminals of different environments that can both come next.
pub struct Clash {
    /// The LR(0) state of the start rule from which `path` begins.
    pub start: StateId,
    /// The fewest symbols after which they can.
    pub path: Vec<Symbol>,
    pub terminals: [TerminalId; 2],
}

/// By view, the view and the symbol before it on a shortest path. A start rule's has none.
type Trail = [Option<(usize, Symbol)>];

pub fn collect(
    resolver: &Resolver<'_>,
    cores: &Automaton,
    lookaheads: &Lookaheads,
    flow: Option<&Flow>,
    views: &Views,
    is_live_core: &[bool],
) -> Findings {
    let mut findings = Findings::default();
    let mut seen: IndexSet<(TerminalId, bool, Vec<Place>)> = IndexSet::new();
    let mut trail: Vec<Option<(usize, Symbol)>> = vec![None; views.list.len()];
    let mut by_distance: Vec<usize> = (0..cores.start_count).collect_vec();
    let mut next = 0;
    while let Some(&index) = by_distance.get(next) {
        next += 1;
        let view = &views.list[index];
        let (state, interest) = (&cores.states[view.core], &views.interest[view.core]);
        let mut removed_shifts: Vec<Symbol> = Vec::new();
        for terminal in interest.iter().filter(|&bit| resolver.is_terminal(bit)) {
            let resolution = resolver.resolve(state, &view.lookaheads, terminal);
            if resolution.choice() != Some(Choice::Shift) {
                removed_shifts.push(Symbol::Terminal(terminal));
            }
            for shifts in conflict_kinds(cores, view.core, terminal, &resolution) {
                let productions = shifts
                    .iter()
                    .map(|item| &item.production)
                    .chain(&resolution.reductions);
                let mut places: Vec<Place> = productions
                    .map(|&id| {
                        resolver.grammar.alternatives[resolver.bnf.productions[id].alternative]
                            .place
                    })
                    .collect_vec();
                lists::sort_distinct(&mut places);
                let is_new = seen.insert((terminal, shifts.is_empty(), places));
                match (shifts.is_empty(), flow) {
                    (false, Some(_)) => findings.shift_reduce_count += usize::from(is_new),
                    (true, Some(_)) => findings.reduce_reduce_count += usize::from(is_new),
                    (false, None) => findings.shift_reduce_count += 1,
                    (true, None) => findings.reduce_reduce_count += resolution.reductions.len() - 1,
                }
                if is_new {
                    let (start, path) = path_to(&trail, index);
                    findings.conflicts.push(Conflict {
                        core: view.core,
                        start,
                        path,
                        terminal,
                        shifts,
                        reductions: resolution.reductions.clone(),
                    });
                }
            }
        }

        if findings.clashes.len() < MAX_CLASHES
            && !resolver.bnf.is_anywhere_start(view.core)
            && resolver
                .environments(state, &view.lookaheads, interest)
                .len()
                > 1
        {
            let (start, path) = path_to(&trail, index);
            let merged = || resolver.contested(state, &lookaheads[view.core]).0;
            let context = flow.map_or_else(merged, |flow| flow.context_after(cores, start, &path));
            let mut terminals = context.iter().filter(|&bit| {
                resolver.is_terminal(bit) && resolver.grammar.vocabulary.has_environment(bit)
            });
            let environment =
                |terminal: TerminalId| resolver.grammar.vocabulary.terminals[terminal].environment;
            if let Some(first) = terminals.next()
                && let Some(second) =
                    terminals.find(|&other| environment(other) != environment(first))
                && findings
                    .clashes
                    .iter()
                    .all(|known| known.terminals != [first, second])
            {
                findings.clashes.push(Clash {
                    start,
                    path,
                    terminals: [first, second],
                });
            }
        }

        for ((symbol, _), &target) in state.transitions().zip(&view.targets) {
            if trail[target].is_none()
                && is_live_core[views.list[target].core]
                && !removed_shifts.contains(&symbol)
            {
                trail[target] = Some((index, symbol));
                by_distance.push(target);
            }
        }
    }
    findings
}

/// The shifting items of a shift/reduce conflict, and an empty list for a reduce/reduce one.
fn conflict_kinds(
    cores: &Automaton,
    core: StateId,
    terminal: TerminalId,
    resolution: &Resolution,
) -> Vec<Vec<Item>> {
    let mut kinds: Vec<Vec<Item>> = Vec::new();
    if let Some(target) = cores.states[core]
        .shift(terminal)
        .filter(|_| resolution.shifts && resolution.is_conflict())
    {
        kinds.push(
            cores.states[target]
                .kernel
                .iter()
                .map(|&item| item.back())
                .collect_vec(),
        );
    }
    if resolution.reductions.len() > 1 {
        kinds.push(Vec::new());
    }
    kinds
}

fn path_to(trail: &Trail, mut view: usize) -> (StateId, Vec<Symbol>) {
    let mut path: Vec<Symbol> = Vec::new();
    while let Some((before, symbol)) = trail[view] {
        path.push(symbol);
        view = before;
    }
    path.reverse();
    (StateId::new(view), path)
}
