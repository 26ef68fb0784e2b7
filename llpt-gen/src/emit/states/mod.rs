//! The LR states as code: one loop over a `match`, with no recursion.
//!
//! The writer follows the parser as far as it can tell what it will do, and holds the symbols that
//! it shifts on the way in variables. So a shift followed by its reduction touches no stack, and a
//! goto from a state that is known is no lookup. Even from one arm to the next, the top symbol stays
//! in variables. Whatever is rare (an error, a doubtful token) is left to the tables, one token at a time.

mod branching;
mod holding;
mod jumps;
mod lookups;
mod reducing;
mod sharing;

use indexmap::{IndexMap, IndexSet};

use self::holding::{Point, TOP};
use self::jumps::Jumps;
use self::lookups::{Lookup, Table};
use self::sharing::sharers;
use super::layout::{summary, wrapped};
use super::stacks::Stacks;
use super::symbols::Symbols;
use crate::ids::{NonterminalId, StateId};
use crate::lists::CollectVec;
use crate::lr::Lookahead;
use crate::pipeline::Analysis;

/// All states as code.
pub struct States {
    /// Those inside the `match`.
    pub arms: Vec<Arm>,
    /// Those after it, each at the end of a labelled block.
    pub blocks: Vec<Arm>,
    /// By context, in how many places it is scanned.
    pub scans: Vec<usize>,
    /// The variables for the value of the top symbol, each with the type of that value.
    pub holders: IndexMap<String, String>,
    pub tables: Vec<Table>,
}

/// The code of the states that share it.
pub struct Arm {
    pub comment: String,
    pub first: u32,
    pub states: String,
    /// Each indented from the arm's own margin.
    pub lines: Vec<String>,
}

struct Writer<'w> {
    analysis: &'w Analysis,
    stacks: &'w Stacks<'w>,
    symbols: &'w Symbols,
    predecessors: Vec<Vec<StateId>>,
    /// By state, the nonterminal that leads to it, if one does.
    entered_by: Vec<Option<NonterminalId>>,
    /// By state, the states that share its code, the first of which stands for all.
    sharers: Vec<Vec<StateId>>,
    jumps: Jumps,
    lookups: IndexSet<Lookup>,
    holders: IndexMap<String, String>,
    draft: Draft,
}

/// The arm that is being written.
#[derive(Default)]
struct Draft {
    lines: Vec<String>,
    depth: usize,
    variables: usize,
    /// The contexts that it scans.
    scans: Vec<usize>,
    /// Whether a reduction takes the symbol that the arm began with.
    reduces_top: bool,
}

/// The arms of all states that are jumped to, unless they take more than `max_lines`.
pub fn write(stacks: &Stacks<'_>, symbols: &Symbols, max_lines: usize) -> Option<States> {
    let mut writer = Writer::new(stacks, symbols);
    let (mut arms, mut blocks): (Vec<Arm>, Vec<Arm>) = (Vec::new(), Vec::new());
    let mut scans: Vec<usize> = vec![0; stacks.analysis.scanner.contexts.len()];
    let mut line_count = 0;
    while let Some(first) = writer.jumps.next_arm() {
        let mut draft = writer.draft(first, true);
        if !draft.reduces_top {
            // One push at the start is less code than one in each case.
            draft = writer.draft(first, false);
        }
        line_count += draft.lines.len();
        if line_count > max_lines {
            return None;
        }
        draft.scans.iter().for_each(|&context| scans[context] += 1);
        let place = if writer.jumps.has_block(first) {
            &mut blocks
        } else {
            &mut arms
        };
        place.push(writer.arm(first, draft.lines));
    }
    let tables = writer.lookups.iter().map(|&lookup| writer.table(lookup));
    Some(States {
        arms,
        blocks,
        scans,
        tables: tables.collect_vec(),
        holders: writer.holders,
    })
}

impl<'w> Writer<'w> {
    fn new(stacks: &'w Stacks<'w>, symbols: &'w Symbols) -> Self {
        let analysis = stacks.analysis;
        let states = &analysis.parser.states;
        let mut predecessors: Vec<Vec<StateId>> = vec![Vec::new(); states.len()];
        let mut entered_by: Vec<Option<NonterminalId>> = vec![None; states.len()];
        for (id, state) in StateId::all(states.len()).zip(states) {
            for target in state.targets() {
                predecessors[target].push(id);
            }
            for &(nonterminal, target) in &state.gotos {
                entered_by[target] = Some(nonterminal);
            }
        }
        let sharers = sharers(analysis, &entered_by);
        Self {
            analysis,
            stacks,
            symbols,
            predecessors,
            entered_by,
            jumps: Jumps::new(
                StateId::all(analysis.bnf.start_count).map(|start| sharers[start][0]),
            ),
            sharers,
            lookups: IndexSet::new(),
            holders: IndexMap::new(),
            draft: Draft::default(),
        }
    }

    fn line(&mut self, line: impl AsRef<str>) {
        let (line, draft) = (line.as_ref(), &mut self.draft);
        draft.depth -= usize::from(line.starts_with('}'));
        draft
            .lines
            .push(format!("{}{line}", "    ".repeat(draft.depth)));
        draft.depth += usize::from(line.ends_with('{') && !line.starts_with("//"));
    }

    fn lines(&mut self, lines: &[&str]) {
        lines.iter().for_each(|line| self.line(line));
    }

    fn variable(&mut self, word: &str) -> String {
        self.draft.variables += 1;
        format!("{word}_{}", self.draft.variables)
    }

    /// The code of `first` and its sharers. Unless it `holds_top`, it begins by pushing that symbol.
    fn draft(&mut self, first: StateId, holds_top: bool) -> Draft {
        let Analysis { parser, tables, .. } = self.analysis;
        self.line(format!("let at = {TOP}.span.end();"));
        let mut point: Point = self.begin(first);
        if !holds_top {
            self.push_top(&mut point);
        }
        let state = &parser.states[first];
        let differs = |&other: &StateId| tables.states[other] != tables.states[first];
        match state.default_reduction {
            Some(production) if state.lookahead == Lookahead::Unneeded => {
                self.reduce(production, &[], point);
            }
            _ if self.sharers[first].iter().any(differs) => self.branch_by_table(first, &point),
            _ => self.branch(first, &point),
        }
        std::mem::take(&mut self.draft)
    }

    fn arm(&self, first: StateId, lines: Vec<String>) -> Arm {
        let Analysis {
            grammar,
            bnf,
            parser,
            ..
        } = self.analysis;
        let item = parser.cores.states[parser.states[first].core].kernel[0];
        Arm {
            comment: summary(&bnf.production_text(
                grammar,
                item.production,
                Some(item.dot as usize),
            )),
            first: first.0,
            states: wrapped(self.sharers[first].iter().map(|id| id.0), " | ", 16),
            lines,
        }
    }
}
