//! The LR states as code: one loop over a `match`, with no recursion.
//!
//! The writer follows the parser as far as it can tell what it will do, and holds the symbols that
//! it shifts on the way in variables. So a shift followed by its reduction touches no stack, and a
//! goto from a state that is known is no lookup. Even from one arm to the next, the top symbol stays
//! in variables. At anything rare, and at a state that is not coded, the code puts what it holds on
//! the stacks and hands the parser back to the tables.

mod arms;
mod checks;
mod choice;
mod frequency;
mod holding;
mod jumps;
mod lookups;
mod moves;
mod reducing;
mod scanning;
mod sharing;
mod writer;

use self::arms::{Arm, Holder};
use self::choice::Choice;
use self::jumps::Jumps;
use self::lookups::Table;
use self::sharing::Style;
use self::writer::Writer;
use super::engine::Engine;
use super::entry_points::EntryPoints;
use super::stacks::Stacks;
use super::symbols::Symbols;
use crate::layout::wrapped;
use crate::lists::CollectVec;

/// The states that are written as code.
pub struct States {
    /// Whether they are all the states of a small grammar, and so can afford more inlining.
    pub is_small: bool,
    /// Whether an unoptimised build uses them too.
    pub runs_unoptimised: bool,
    /// Those inside the `match`.
    pub arms: Vec<Arm>,
    /// Those after it, each at the end of a labelled block.
    pub blocks: Vec<Arm>,
    /// The words of the set of states in which the tables can hand the parser over.
    pub entry_states: String,
    /// By context, in how many places it is scanned.
    pub scans: Vec<usize>,
    /// The pattern of the states after a nonterminal that are jumped to but not coded.
    pub exit_states: String,
    pub holders: Vec<Holder>,
    pub tables: Vec<Table>,
}

/// The states that `engine` wants as code, if there are any.
pub fn write(
    stacks: &Stacks<'_>,
    symbols: &Symbols,
    entry_points: &EntryPoints,
    engine: Engine,
) -> Option<States> {
    let writer = |style: Style| Writer::new(stacks, symbols, entry_points, style);
    let choice: Choice = choice::choose(engine, stacks.analysis, &writer)?;
    Some(write_arms(writer(choice.style), &choice))
}

fn write_arms(mut writer: Writer<'_>, choice: &Choice) -> States {
    let chosen = &choice.arms;
    let state_count = writer.sharers.len();
    writer.jumps = Jumps::new(&chosen.keys().copied().collect_vec(), state_count);
    let (mut arms, mut blocks): (Vec<Arm>, Vec<Arm>) = (Vec::new(), Vec::new());
    let mut scans: Vec<usize> = vec![0; writer.analysis.scanner.contexts.len()];
    let mut entry_states: Vec<u64> = vec![0; state_count.div_ceil(64)];
    let mut is_left_to_tables: Vec<bool> = vec![false; state_count];
    while let Some(first) = writer.jumps.next_arm() {
        let draft = writer.draft(first, chosen[&first]);
        draft.scans.iter().for_each(|&context| scans[context] += 1);
        for target in draft.targets {
            is_left_to_tables[target] = !writer.jumps.is_coded(writer.sharers[target][0]);
        }
        if writer.entered_by[first].is_none() {
            for state in &writer.sharers[first] {
                entry_states[state.index() / 64] |= 1 << (state.index() % 64);
            }
        }
        let place = if writer.jumps.has_block(first) {
            &mut blocks
        } else {
            &mut arms
        };
        place.push(writer.arm(first, draft.lines));
    }
    let exit_states = (0..state_count)
        .filter(|&state| is_left_to_tables[state] && writer.entered_by[state].is_some());
    let tables = writer.lookups.iter().map(|&lookup| writer.table(lookup));
    States {
        runs_unoptimised: choice.runs_unoptimised,
        is_small: choice.style == Style::Fast,
        arms,
        blocks,
        entry_states: wrapped(
            entry_states.iter().map(|word| format!("{word:#x}")),
            ", ",
            12,
        ),
        scans,
        tables: tables.collect_vec(),
        exit_states: wrapped(exit_states, " | ", 12),
        holders: writer.holders(),
    }
}
