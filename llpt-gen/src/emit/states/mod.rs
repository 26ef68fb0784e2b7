//! The LR states as code: one loop over a `match`, with no recursion.
//!
//! The writer follows the parser as far as it can tell what it will do, and holds the symbols that
//! it shifts on the way in variables. So a shift followed by its reduction touches no stack, and a
//! goto from a state that is known is no lookup. Whatever is rare (an error, a doubtful token) is
//! left to the tables, one token at a time.

mod reducing;
mod sharing;

use indexmap::{IndexMap, IndexSet};

use self::sharing::sharers;
use super::layout::{summary, wrapped};
use super::stacks::Stacks;
use super::symbols::Symbols;
use crate::bnf::Symbol;
use crate::ids::{AlternativeId, NonterminalId, StateId, TerminalId};
use crate::lr::{Action, Lookahead};
use crate::pipeline::Analysis;

/// A state that scans is written inside the arms that shift to it, if there are no more than this.
/// Each such state around it counts as one more.
const MAX_COPIES: usize = 3;
/// How many reductions are written one after another.
const MAX_REDUCTIONS: usize = 12;

/// All states as code.
pub struct States {
    pub arms: Vec<Arm>,
    /// By context, in how many places it is scanned.
    pub scans: Vec<usize>,
    /// A nonterminal, its name, and by state the state after it.
    pub gotos: Vec<(u32, String, String)>,
}

/// The code of the states that share it.
pub struct Arm {
    pub comment: String,
    pub states: String,
    /// Each indented from the arm's own margin.
    pub lines: Vec<String>,
}

/// A symbol that is on the stack only as far as the writer knows.
#[derive(Clone)]
struct Held {
    symbol: Symbol,
    state: StateId,
    /// The variable of its entry.
    entry: String,
    slots: Vec<Option<String>>,
}

/// What is known at one point of the code.
#[derive(Clone)]
struct Point {
    /// The states that may be on top of the real stack.
    below: Vec<StateId>,
    /// Whether that is no longer the state that the arm began in.
    has_popped: bool,
    held: Vec<Held>,
    /// The terminals that the token in hand may be, if there is one.
    token: Option<Vec<TerminalId>>,
    nesting: usize,
    reductions: usize,
}

impl Point {
    fn states(&self) -> Vec<StateId> {
        self.held
            .last()
            .map_or_else(|| self.below.clone(), |top| vec![top.state])
    }
}

struct Writer<'w> {
    analysis: &'w Analysis,
    stacks: &'w Stacks<'w>,
    symbols: &'w Symbols,
    predecessors: Vec<Vec<StateId>>,
    /// By state, the states that share its code, the first of which stands for all.
    sharers: Vec<Vec<StateId>>,
    /// The first sharers of the states that are jumped to.
    targets: IndexSet<StateId>,
    goto_tables: IndexSet<NonterminalId>,
    scans: Vec<usize>,
    lines: Vec<String>,
    depth: usize,
    variables: usize,
}

/// The arms of all states that are jumped to, unless they take more than `max_lines`.
pub fn write(stacks: &Stacks<'_>, symbols: &Symbols, max_lines: usize) -> Option<States> {
    let analysis = stacks.analysis;
    let states = &analysis.parser.states;
    let mut predecessors: Vec<Vec<StateId>> = vec![Vec::new(); states.len()];
    for (id, state) in StateId::all(states.len()).zip(states) {
        state
            .targets()
            .for_each(|target| predecessors[target].push(id));
    }
    let sharers = sharers(analysis);
    let targets = StateId::all(analysis.bnf.start_count)
        .map(|start| sharers[start][0])
        .collect();
    let mut writer = Writer {
        analysis,
        stacks,
        symbols,
        predecessors,
        sharers,
        targets,
        goto_tables: IndexSet::new(),
        scans: vec![0; analysis.scanner.contexts.len()],
        lines: Vec::new(),
        depth: 0,
        variables: 0,
    };

    let mut arms: Vec<Arm> = Vec::new();
    let mut line_count = 0;
    while let Some(&first) = writer.targets.get_index(arms.len()) {
        arms.push(writer.arm(first));
        line_count += arms[arms.len() - 1].lines.len();
        if line_count > max_lines {
            return None;
        }
    }
    let goto = |nonterminal: NonterminalId| {
        let targets = states
            .iter()
            .map(|state| state.goto(nonterminal).map_or(0, |target| target.0));
        (
            nonterminal.0,
            summary(&analysis.bnf.nonterminals[nonterminal].name),
            wrapped(targets, ", ", 4),
        )
    };
    Some(States {
        arms,
        scans: writer.scans,
        gotos: writer.goto_tables.into_iter().map(goto).collect(),
    })
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        let line = line.as_ref();
        self.depth -= usize::from(line.starts_with('}'));
        self.lines
            .push(format!("{}{line}", "    ".repeat(self.depth)));
        self.depth += usize::from(line.ends_with('{') && !line.starts_with("//"));
    }

    fn lines(&mut self, lines: &[&str]) {
        lines.iter().for_each(|line| self.line(line));
    }

    fn variable(&mut self, word: &str) -> String {
        self.variables += 1;
        format!("{word}_{}", self.variables)
    }

    fn arm(&mut self, first: StateId) -> Arm {
        let Analysis {
            grammar,
            bnf,
            parser,
            tables,
            ..
        } = self.analysis;
        let point = Point {
            below: self.sharers[first].clone(),
            has_popped: false,
            held: Vec::new(),
            token: None,
            nesting: 0,
            reductions: 0,
        };
        let state = &parser.states[first];
        self.variables = 0;
        match state
            .default_reduction
            .filter(|_| state.lookahead == Lookahead::Unneeded)
        {
            // Whether a token is in hand is not known, so what follows must not scan by itself.
            Some(production) => self.reduce(
                production,
                &[],
                Point {
                    token: Some(Vec::new()),
                    ..point
                },
            ),
            None if point
                .below
                .iter()
                .any(|&other| tables.states[other] != tables.states[first]) =>
            {
                self.branch_by_table(first, &point)
            }
            None => self.branch(first, &point, true),
        }
        let item = parser.cores.states[state.core].kernel[0];
        Arm {
            comment: summary(&bnf.production_text(
                grammar,
                item.production,
                Some(item.dot as usize),
            )),
            states: wrapped(self.sharers[first].iter().map(|id| id.0), " | ", 16),
            lines: std::mem::take(&mut self.lines),
        }
    }

    /// Scans, unless a token `may_be_in_hand` and is. Returns false for a state that never has to.
    fn scan(&mut self, id: StateId, may_be_in_hand: bool) -> bool {
        let Some(context) = self.analysis.scanner.state_contexts[id] else {
            return false;
        };
        self.scans[context] += 1;
        let scan = format!("token = context_{}(bytes, at);", context.0);
        if may_be_in_hand {
            self.lines(&["if !has_token {", &scan, "}"]);
        } else {
            self.line(scan);
        }
        true
    }

    /// The code of states that differ only in which terminals they shift, and in the variant that they build.
    fn branch_by_table(&mut self, first: StateId, point: &Point) {
        let Analysis { bnf, parser, .. } = self.analysis;
        self.scan(first, true);
        self.lines(&[
            "let action = TABLES.sure_action(state, token, has_token);",
            "if action.is_shift() {",
        ]);
        let targets: Vec<StateId> = point
            .below
            .iter()
            .flat_map(|&id| &parser.states[id].shifts)
            .map(|&(_, target)| target)
            .collect();
        self.shift_to_any("action.operand()", &targets, point);
        self.line("} else if action.is_reduce() {");
        let variant = |&id: &StateId| {
            Some((
                id,
                bnf.productions[parser.states[id].default_reduction?]
                    .recipe
                    .node?,
            ))
        };
        let others: Vec<(StateId, AlternativeId)> =
            point.below[1..].iter().filter_map(variant).collect();
        if let Some(production) = parser.states[first].default_reduction {
            self.line("has_token = true;");
            self.reduce(
                production,
                &others,
                Point {
                    token: Some(Vec::new()),
                    ..point.clone()
                },
            );
        }
        self.lines(&["} else {", "state = BY_TABLES;", "}"]);
    }

    /// Shifts to the state that `target` gives, which is one of `targets`.
    fn shift_to_any(&mut self, target: &str, targets: &[StateId], point: &Point) {
        self.flush(point);
        self.lines(&[
            &format!("let next = {target};"),
            "parser.stack.push(Entry::new(token.span(), next));",
            "at = token.end;",
        ]);
        self.jump(
            "next",
            targets,
            &Point {
                token: None,
                ..point.clone()
            },
        );
    }

    /// Scans, and acts on the token.
    fn branch(&mut self, id: StateId, point: &Point, may_be_in_hand: bool) {
        let state = &self.analysis.parser.states[id];
        let scans = self.scan(id, may_be_in_hand);
        let row = self.analysis.tables.states[id];
        let is_doubtful = |terminal: TerminalId| {
            scans && self.analysis.tables.action(row, terminal).is_doubtful()
        };
        // Shifts to states that share their code are one case, as all operators of an expression are.
        let mut cases: IndexMap<(Action, bool), Vec<TerminalId>> = IndexMap::new();
        for terminal in state
            .context
            .iter()
            .filter(|&terminal| may_be_in_hand || !is_doubtful(terminal))
        {
            let case = match state.action(terminal) {
                Action::Shift(target) => Action::Shift(self.sharers[target][0]),
                other => other,
            };
            cases
                .entry((case, is_doubtful(terminal)))
                .or_default()
                .push(terminal);
        }
        self.line("match token.terminal {");
        for ((case, is_doubtful), terminals) in cases {
            let names = terminals
                .iter()
                .map(|&terminal| format!("terminal::{}", self.symbols.terminals[terminal].variant));
            let guard = if is_doubtful { " if has_token" } else { "" };
            self.line(format!(
                "{}{guard} => {{",
                wrapped(names, " | ", 16 + 4 * self.depth)
            ));
            match case {
                Action::Shift(shared) if terminals.len() > 1 => {
                    self.shift_to_any(
                        &format!(
                            "TABLES.action(TABLES.states[{}], token.terminal).operand()",
                            id.0
                        ),
                        &[shared],
                        point,
                    );
                }
                _ => self.act(
                    state.action(terminals[0]),
                    Point {
                        token: Some(terminals),
                        ..point.clone()
                    },
                ),
            }
            self.line("}");
        }
        self.line("_ => {");
        self.flush(point);
        if !may_be_in_hand {
            self.line("has_token = false;");
        }
        self.lines(&["state = BY_TABLES;", "}", "}"]);
    }

    fn act(&mut self, action: Action, mut point: Point) {
        match (action, point.token.as_deref()) {
            (Action::Shift(target), Some(&[terminal, ..])) => {
                let entry = self.variable("entry");
                self.line(format!(
                    "let {entry} = Entry::new(token.span(), {});",
                    target.0
                ));
                self.line("at = token.end;");
                point.held.push(Held {
                    symbol: Symbol::Terminal(terminal),
                    state: target,
                    entry,
                    slots: Vec::new(),
                });
                let mut sources: Vec<StateId> = self.predecessors[target]
                    .iter()
                    .map(|&source| self.sharers[source][0])
                    .collect();
                sources.sort_unstable();
                sources.dedup();
                point.token = None;
                if self.analysis.parser.states[target].lookahead == Lookahead::Scanned
                    && sources.len() + point.nesting <= MAX_COPIES
                    && self.sharers[target].len() == 1
                {
                    point.nesting += 1;
                    return self.branch(target, &point, false);
                }
                self.enter(target, point);
            }
            (Action::Reduce(production), _) => self.reduce(production, &[], point),
            _ => {
                self.flush(&point);
                self.line("return Ok(());");
            }
        }
    }

    /// Goes on in `id`, which is on top: in line while its action is known, and then by a jump.
    fn enter(&mut self, id: StateId, point: Point) {
        let state = &self.analysis.parser.states[id];
        let action = match point.token.as_deref() {
            _ if state.lookahead == Lookahead::Unneeded => {
                state.default_reduction.map(Action::Reduce)
            }
            Some([first, others @ ..]) => Some(state.action(*first))
                .filter(|&action| others.iter().all(|&other| state.action(other) == action)),
            _ => None,
        };
        match action.filter(|&action| action != Action::Error && point.reductions < MAX_REDUCTIONS)
        {
            Some(action) => self.act(
                action,
                Point {
                    nesting: MAX_COPIES,
                    ..point
                },
            ),
            None => {
                self.flush(&point);
                self.jump(&id.0.to_string(), &[id], &point);
            }
        }
    }

    fn jump(&mut self, state: &str, targets: &[StateId], point: &Point) {
        self.targets
            .extend(targets.iter().map(|&target| self.sharers[target][0]));
        match point.token.as_deref() {
            Some([]) => self.line(format!("state = {state};")),
            token => self.line(format!(
                "(state, has_token) = ({state}, {});",
                token.is_some()
            )),
        }
    }

    fn flush(&mut self, point: &Point) {
        for held in &point.held {
            self.push_values(held.symbol, &held.slots);
            self.line(format!("parser.stack.push({});", held.entry));
        }
    }

    fn push_values(&mut self, symbol: Symbol, variables: &[Option<String>]) {
        for (variable, slot) in variables.iter().zip(self.analysis.bnf.slots(symbol)) {
            if let Some(variable) = variable {
                self.line(format!(
                    "stacks.{}.push({variable});",
                    self.stacks.stack(slot)
                ));
            }
        }
    }
}
