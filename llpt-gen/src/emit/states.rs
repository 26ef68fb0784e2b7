//! The LR states as code: one loop over a `match`, with no recursion.
//!
//! The writer follows the parser as far as it can tell what it will do, and holds the symbols that
//! it shifts on the way in variables. So a shift followed by its reduction touches no stack, and a
//! goto from a state that is known is no lookup. Whatever is rare (an error, a doubtful token) is
//! left to the tables, one token at a time.

use indexmap::{IndexMap, IndexSet};
use llpt_runtime::__private as engine;

use super::layout::{summary, wrapped};
use super::recipes::{self, Operand};
use super::stacks::Stacks;
use super::symbols::Symbols;
use crate::bnf::{self, Symbol};
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::lr::{Action, Lookahead};
use crate::pipeline::Analysis;

/// Up to this many states with equal rows each have their own code, and so know their gotos.
const MAX_UNSHARED: usize = 4;
/// A state that scans is written inside the arms that shift to it, if there are no more than this.
const MAX_COPIES: usize = 2;
/// How many such states may be written inside one another.
const MAX_NESTED_STATES: usize = 3;
/// How many reductions are written one after another.
const MAX_REDUCTIONS: usize = 12;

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
    nullable: Vec<bool>,
    predecessors: Vec<Vec<StateId>>,
    /// By state, the states that share its code, the first of which stands for all.
    sharers: Vec<Vec<StateId>>,
    /// The first sharers of the states that are jumped to.
    targets: IndexSet<StateId>,
    lines: Vec<String>,
    depth: usize,
    variables: usize,
}

/// The arms of all states that are jumped to, unless they take more than `max_lines`.
pub fn arms(stacks: &Stacks<'_>, symbols: &Symbols, max_lines: usize) -> Option<Vec<Arm>> {
    let analysis = stacks.analysis;
    let states = &analysis.parser.states;
    let mut predecessors: Vec<Vec<StateId>> = vec![Vec::new(); states.len()];
    let mut rows: IndexMap<(u32, u32, u32), Vec<StateId>> = IndexMap::new();
    for (id, state) in StateId::all(states.len()).zip(states) {
        state
            .targets()
            .for_each(|target| predecessors[target].push(id));
        let engine::State(start, default, context) = analysis.tables.states[id];
        rows.entry((start, default, context)).or_default().push(id);
    }
    let mut sharers: Vec<Vec<StateId>> = StateId::all(states.len()).map(|id| vec![id]).collect();
    for row in rows.values().filter(|row| row.len() > MAX_UNSHARED) {
        row.iter().for_each(|&id| sharers[id].clone_from(row));
    }
    let targets = StateId::all(analysis.bnf.start_count)
        .map(|start| sharers[start][0])
        .collect();
    let nullable = bnf::nullable(&analysis.bnf);
    let mut writer = Writer {
        analysis,
        stacks,
        symbols,
        nullable,
        predecessors,
        sharers,
        targets,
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
    Some(arms)
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        let line = line.as_ref();
        self.depth -= usize::from(line.starts_with('}'));
        self.lines
            .push(format!("{}{line}", "    ".repeat(self.depth)));
        self.depth += usize::from(line.ends_with('{') && !line.starts_with("//"));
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
            ..
        } = self.analysis;
        let point = Point {
            below: self.sharers[first].clone(),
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
                Point {
                    token: Some(Vec::new()),
                    ..point
                },
            ),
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

    /// Scans, unless a token `may_be_in_hand`, and acts on it.
    fn branch(&mut self, id: StateId, point: &Point, may_be_in_hand: bool) {
        let state = &self.analysis.parser.states[id];
        let scan = self.analysis.scanner.state_contexts[id]
            .map(|context| format!("token = context_{}(bytes, at);", context.0));
        match &scan {
            Some(scan) if may_be_in_hand => ["if !has_token {", scan, "}"]
                .into_iter()
                .for_each(|line| self.line(line)),
            Some(scan) => self.line(scan),
            None => {}
        }
        let row = self.analysis.tables.states[id];
        let is_doubtful = |terminal: TerminalId| {
            scan.is_some() && self.analysis.tables.action(row, terminal).is_doubtful()
        };
        let mut cases: IndexMap<(Action, bool), Vec<TerminalId>> = IndexMap::new();
        for terminal in state
            .context
            .iter()
            .filter(|&terminal| may_be_in_hand || !is_doubtful(terminal))
        {
            cases
                .entry((state.action(terminal), is_doubtful(terminal)))
                .or_default()
                .push(terminal);
        }
        self.line("match token.terminal {");
        for ((action, is_doubtful), terminals) in cases {
            let names = terminals
                .iter()
                .map(|&terminal| format!("terminal::{}", self.symbols.terminals[terminal].variant));
            let guard = if is_doubtful { " if has_token" } else { "" };
            self.line(format!(
                "{}{guard} => {{",
                wrapped(names, " | ", 20 + 4 * self.depth)
            ));
            self.act(
                action,
                Point {
                    token: Some(terminals),
                    ..point.clone()
                },
            );
            self.line("}");
        }
        self.line("_ => {");
        self.flush(point);
        if !may_be_in_hand {
            self.line("has_token = false;");
        }
        ["state = BY_TABLES;", "}", "}"]
            .into_iter()
            .for_each(|line| self.line(line));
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
                    && sources.len() <= MAX_COPIES
                    && point.nesting < MAX_NESTED_STATES
                    && self.sharers[target].len() == 1
                {
                    point.nesting += 1;
                    return self.branch(target, &point, false);
                }
                self.enter(target, point);
            }
            (Action::Reduce(production), _) => self.reduce(production, point),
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
                    nesting: MAX_NESTED_STATES,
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

    fn reduce(&mut self, id: ProductionId, mut point: Point) {
        let Analysis {
            grammar,
            bnf,
            tables,
            ..
        } = self.analysis;
        let production = &bnf.productions[id];
        self.line(format!(
            "// {}",
            summary(&bnf.production_text(grammar, id, None))
        ));
        let (entries, operands) = self.operands(&production.right, &mut point);
        let span = self.span(&production.right, &entries);
        self.line(format!("let span = {span};"));
        let mut depth = "0".to_string();
        if let (Some(max), Some((builds_node, kept))) =
            (tables.max_depth, tables.depth_rules.get(id.index()))
        {
            let below = kept
                .iter()
                .map(|&position| format!("{}.detail", entries[position as usize]))
                .reduce(|deepest, next| format!("{deepest}.max({next})"));
            depth = self.variable("depth");
            self.line(format!(
                "let {depth}: u32 = {} + {};",
                below.unwrap_or("0".into()),
                u32::from(*builds_node)
            ));
            if *builds_node {
                [
                    &format!("if {depth} > {max} {{"),
                    "return Err(parser.too_deep(span));",
                    "}",
                ]
                .into_iter()
                .for_each(|line| self.line(line));
            }
        }
        let written = recipes::write(self.stacks, production, &operands, &mut self.variables);
        written
            .statements
            .iter()
            .for_each(|statement| self.line(statement));
        if let (Some(run), Some(call)) = (&written.action, &production.recipe.action) {
            let span = self.span(
                &production.right[call.first_symbol..],
                &entries[call.first_symbol..],
            );
            self.line(format!(
                "{run}.map_err(|cause| parser.action_failed({span}, cause))?;"
            ));
        }
        point.reductions += 1;
        self.goto(production.left, written.results, &depth, point);
    }

    /// Takes the symbols of a production from those held, and the rest from the real stack.
    fn operands(&mut self, right: &[Symbol], point: &mut Point) -> (Vec<String>, Vec<Operand>) {
        let held = point
            .held
            .split_off(point.held.len().saturating_sub(right.len()));
        let popped = &right[..right.len() - held.len()];
        let mut symbols: Vec<(String, Vec<Option<String>>)> = popped
            .iter()
            .map(|&symbol| {
                (
                    self.variable("entry"),
                    vec![None; self.analysis.bnf.slots(symbol).len()],
                )
            })
            .collect();
        if !popped.is_empty() {
            let entries: Vec<&str> = symbols.iter().map(|(entry, _)| entry.as_str()).collect();
            self.line(format!("let [{}] = parser.pop();", entries.join(", ")));
        }
        for _ in popped {
            point.below = point
                .below
                .iter()
                .flat_map(|&state| &self.predecessors[state])
                .copied()
                .collect();
            point.below.sort_unstable();
            point.below.dedup();
        }
        symbols.extend(held.into_iter().map(|held| (held.entry, held.slots)));
        let with_operand = |(entry, slots): (String, Vec<Option<String>>)| {
            (
                entry.clone(),
                Operand {
                    token: format!("rt::token(text, {entry}.span)"),
                    slots,
                },
            )
        };
        symbols.into_iter().map(with_operand).unzip()
    }

    fn span(&self, symbols: &[Symbol], entries: &[String]) -> String {
        match symbols.first() {
            Some(&first) if !matches!(first, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal]) =>
            {
                format!("{}.up_to(at)", entries[0])
            }
            _ => format!("rt::span_of(&[{}], at)", entries.join(", ")),
        }
    }

    fn goto(
        &mut self,
        nonterminal: NonterminalId,
        slots: Vec<Option<String>>,
        depth: &str,
        mut point: Point,
    ) {
        let symbol = Symbol::Nonterminal(nonterminal);
        let mut sources: IndexMap<StateId, Vec<StateId>> = IndexMap::new();
        for source in point.states() {
            if let Some(target) = self.analysis.parser.states[source].goto(nonterminal) {
                sources.entry(target).or_default().push(source);
            }
        }
        if let (1, Some((&state, _))) = (sources.len(), sources.first()) {
            let entry = self.variable("entry");
            self.line(format!(
                "let {entry} = Entry {{ span, state: {}, detail: {depth} }};",
                state.0
            ));
            point.held.push(Held {
                symbol,
                state,
                entry,
                slots,
            });
            return self.enter(state, point);
        }
        // Several targets mean that nothing is held, or its state would be known.
        sources.sort_by_cached_key(|_, sources| sources.len());
        self.line("let next = match parser.top().state {");
        for (index, (target, from)) in sources.iter().enumerate() {
            let pattern = if index + 1 == sources.len() {
                "_".into()
            } else {
                wrapped(from.iter().map(|id| id.0), " | ", 24)
            };
            self.line(format!("{pattern} => {},", target.0));
        }
        self.line("};");
        self.push_values(symbol, &slots);
        self.line(format!(
            "parser.stack.push(Entry {{ span, state: next, detail: {depth} }});"
        ));
        self.jump(
            "next",
            &sources.keys().copied().collect::<Vec<StateId>>(),
            &point,
        );
    }
}
