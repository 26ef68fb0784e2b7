//! Which states are written as code. They parse up to twice as fast as tables, but a line of them
//! takes long to compile, so a grammar that is not small gets code only for its busiest states.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;

use super::frequency;
use super::sharing::Style;
use super::writer::Writer;
use crate::emit::engine::Engine;
use crate::ids::StateId;
use crate::pipeline::Analysis;

/// A grammar is small if all its states fit in this many lines.
const MAX_LINES_OF_SMALL_GRAMMAR: usize = 2500;
/// Any other gets lines in proportion to the time that its reductions take to compile anyway. That
/// grows with the square of their number at first, so each production gets a line for every so many others.
const PRODUCTIONS_PER_LINE: usize = 20;
const MAX_LINES_PER_PRODUCTION: usize = 12;
const MAX_LINES: usize = 5000;
/// How many of those go to unrolled arms, up to a quarter.
const UNROLLED_LINES: usize = 600;

/// The arms that are to be written.
pub struct Choice {
    pub style: Style,
    /// Each by the first of the states that share it, with whether it is unrolled.
    pub arms: IndexMap<StateId, bool>,
    /// Whether an unoptimised build uses them too.
    pub runs_unoptimised: bool,
}

/// None if all states are left to the tables. `writer` gives a new one for drafts in that style.
pub fn choose<'w>(
    engine: Engine,
    analysis: &Analysis,
    writer: &dyn Fn(Style) -> Writer<'w>,
) -> Option<Choice> {
    let all = |max_lines: usize| {
        let (arms, is_complete) = busiest_arms(writer(Style::Fast), max_lines, max_lines);
        is_complete.then_some(Choice {
            style: Style::Fast,
            arms,
            runs_unoptimised: true,
        })
    };
    let choice: Choice = match engine {
        Engine::Tables => return None,
        Engine::Code => all(usize::MAX)?,
        Engine::Automatic => all(MAX_LINES_OF_SMALL_GRAMMAR).unwrap_or_else(|| {
            let count = analysis.bnf.productions.len();
            let lines_each = (count / PRODUCTIONS_PER_LINE).min(MAX_LINES_PER_PRODUCTION);
            let lines = (count * lines_each).min(MAX_LINES);
            let (arms, _) =
                busiest_arms(writer(Style::Compact), lines, UNROLLED_LINES.min(lines / 4));
            // Where nothing is optimised, a quick build matters more than a quick parser.
            Choice {
                style: Style::Compact,
                arms,
                runs_unoptimised: false,
            }
        }),
        #[cfg(feature = "tools")]
        Engine::Alternating => {
            let (arms, _) = busiest_arms(writer(Style::Compact), usize::MAX, 0);
            let arms = arms.into_iter().step_by(2).collect();
            Choice {
                style: Style::Compact,
                arms,
                runs_unoptimised: true,
            }
        }
    };
    (!choice.arms.is_empty()).then_some(choice)
}

/// The arms that the parser is likely to run most, as far as they fit in `max_lines`, and whether
/// all do. Those that begin within the first `unrolled_lines` are unrolled.
fn busiest_arms(
    mut writer: Writer<'_>,
    max_lines: usize,
    unrolled_lines: usize,
) -> (IndexMap<StateId, bool>, bool) {
    let ranked: Vec<StateId> = frequency::busiest_first(writer.analysis, &writer.sharers);
    // By state, its place in `ranked`, until it has become a candidate.
    let mut ranks: Vec<Option<usize>> = vec![None; writer.sharers.len()];
    for (rank, &arm) in ranked.iter().enumerate() {
        ranks[arm] = Some(rank);
    }
    // An arm is of use only if the tables can begin with it, or another arm jumps to it.
    let mut candidates: BinaryHeap<Reverse<usize>> = BinaryHeap::new();
    for &arm in ranked.iter().filter(|&&arm| writer.begins_a_run(arm)) {
        candidates.extend(ranks[arm].take().map(Reverse));
    }
    let (mut arms, mut line_count): (IndexMap<StateId, bool>, usize) = (IndexMap::new(), 0);
    while let Some(Reverse(rank)) = candidates.pop() {
        let is_unrolled = line_count <= unrolled_lines;
        let draft = writer.draft(ranked[rank], is_unrolled);
        line_count += draft.lines.len();
        if line_count > max_lines {
            return (arms, false);
        }
        arms.insert(ranked[rank], is_unrolled);
        for target in draft.targets {
            candidates.extend(ranks[writer.sharers[target][0]].take().map(Reverse));
        }
    }
    (arms, true)
}
