//! The parser and the scanner, packed as the engine reads them.

mod packing;

use llpt_runtime::__private as engine;

use self::packing::{Row, pack};
use crate::bnf::Bnf;
use crate::grammar::{Grammar, Spelling};
use crate::ids::{ProductionId, TerminalId};
use crate::lr::{Lookahead, Parser, State};
use crate::scanner::{Dfa, Outcome, Patterns, Scanner};

/// The output of this stage: what [`engine::Tables`] borrows.
#[derive(Debug)]
pub struct Tables {
    pub states: Vec<engine::State>,
    pub actions: Vec<(u32, u32)>,
    pub gotos: SparseTable,
    pub productions: Vec<engine::Production>,
    pub terminals: Vec<Terminal>,
    pub contexts: Vec<Context>,
    pub whitespace: Vec<u32>,
    pub classes: [u8; 256],
    pub transitions: SparseTable,
    pub outcomes: Vec<u32>,
    pub word: u32,
    pub reserved: u32,
    pub exact_contexts: bool,
    pub max_depth: Option<u32>,
    /// By production, if there is a limit: whether it builds a node, and the positions that it keeps.
    pub depth_rules: Vec<(bool, Vec<u32>)>,
}

/// An owned [`engine::SparseTable`].
#[derive(Debug)]
pub struct SparseTable {
    pub rows: Vec<(u32, u32)>,
    pub cells: Vec<(u32, u32)>,
}

/// An owned [`engine::Terminal`].
#[derive(Debug)]
pub struct Terminal {
    pub name: String,
    pub environment: u32,
    pub matcher: Matcher,
    pub word_offset: Option<u32>,
}

/// An owned [`engine::Matcher`].
#[derive(Debug)]
pub enum Matcher {
    End,
    Literal(String),
    Pattern(u32),
    Word,
}

/// An owned [`engine::Context`].
#[derive(Debug)]
pub struct Context {
    pub environment: u32,
    pub start: u32,
    pub terminals: Vec<u32>,
}

pub fn build(
    grammar: &Grammar,
    bnf: &Bnf,
    patterns: &Patterns,
    parser: &Parser,
    scanner: &Scanner,
) -> Tables {
    let exact_contexts = !grammar.settings.is_plain_lalr;
    let rows: Vec<Row> = parser
        .states
        .iter()
        .map(|state| action_row(bnf, scanner, state, exact_contexts))
        .collect();
    let actions = pack(&rows);
    let states = parser
        .states
        .iter()
        .zip(&scanner.state_contexts)
        .zip(&actions.rows)
        .map(|((state, context), &(start, default))| {
            let otherwise = if state.lookahead == Lookahead::Unneeded {
                engine::State::NO_LOOKAHEAD
            } else {
                engine::State::NEVER_SCANS
            };
            engine::State(
                start,
                default,
                context.map_or(otherwise, |context| context.0),
            )
        });
    let contexts = scanner.contexts.iter().map(|context| Context {
        environment: context.environment.0,
        start: context.start,
        terminals: context
            .terminals
            .iter()
            .map(|terminal| terminal.0)
            .collect(),
    });
    let max_depth = grammar.settings.max_depth.map(|(depth, _)| depth);
    let depth_rules = bnf
        .productions
        .iter()
        .filter(|_| max_depth.is_some())
        .map(|production| {
            let mut kept: Vec<u32> = production
                .recipe
                .kept_inputs()
                .iter()
                .map(|input| input.position as u32)
                .collect();
            kept.dedup();
            (production.recipe.node.is_some(), kept)
        });
    let (classes, transitions) = transitions(&scanner.dfa);
    Tables {
        states: states.collect(),
        actions: actions.cells,
        gotos: gotos(bnf, parser),
        productions: bnf
            .productions
            .iter()
            .map(|production| engine::Production(production.left.0, production.right.len() as u32))
            .collect(),
        terminals: TerminalId::all(grammar.vocabulary.terminals.len())
            .map(|id| terminal(grammar, patterns, scanner, id))
            .collect(),
        contexts: contexts.collect(),
        whitespace: scanner.whitespace.clone(),
        classes,
        transitions,
        outcomes: scanner
            .dfa
            .states
            .iter()
            .map(|state| outcome_number(state.outcome))
            .collect(),
        word: scanner.word,
        reserved: scanner.reserved,
        exact_contexts,
        max_depth,
        depth_rules: depth_rules.collect(),
    }
}

fn action_row(bnf: &Bnf, scanner: &Scanner, state: &State, exact_contexts: bool) -> Row {
    let reduce = |production: ProductionId| {
        engine::Action::reduce(
            production.0,
            exact_contexts && bnf.productions[production].recipe.action.is_some(),
        )
    };
    let is_doubtful = |terminal: TerminalId| {
        state.uncertain.contains(terminal) && scanner.hides[terminal].intersects(&state.context)
    };
    let shifts = state.shifts.iter().map(|&(terminal, target)| {
        (
            terminal,
            if terminal == TerminalId::END {
                engine::Action::ACCEPT
            } else {
                engine::Action::shift(target.0)
            },
        )
    });
    let mut cells: Vec<(TerminalId, engine::Action)> = shifts.collect();
    let mut default = state
        .default_reduction
        .map_or(engine::Action::ERROR, reduce);
    for (production, set) in state
        .reductions
        .iter()
        .filter(|_| state.lookahead != Lookahead::Unneeded)
    {
        let doubtful: Vec<TerminalId> = set
            .intersection(&state.uncertain)
            .iter()
            .filter(|&terminal| is_doubtful(terminal))
            .collect();
        let action = reduce(*production);
        if state.default_reduction != Some(*production) {
            cells.extend(set.iter().map(|terminal| {
                (
                    terminal,
                    if doubtful.contains(&terminal) {
                        action.doubtful()
                    } else {
                        action
                    },
                )
            }));
        } else if doubtful.len() * 2 > set.len() {
            // Checking a few more terminals is cheaper than a cell for each of hundreds of keywords.
            default = default.doubtful();
        } else {
            cells.extend(
                doubtful
                    .into_iter()
                    .map(|terminal| (terminal, action.doubtful())),
            );
        }
    }
    cells.extend(
        state
            .errors
            .iter()
            .map(|&terminal| (terminal, engine::Action::ERROR)),
    );
    Row::new(
        cells
            .into_iter()
            .map(|(terminal, action)| (terminal.0, action.0))
            .collect(),
        default.0,
    )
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
            .collect::<Vec<Row>>(),
    )
}

/// Bytes that no edge tells apart share a column.
fn transitions(dfa: &Dfa) -> ([u8; 256], SparseTable) {
    let mut begins_class = [false; 257];
    for edge in dfa.states.iter().flat_map(|state| &state.edges) {
        begins_class[usize::from(edge.low)] = true;
        begins_class[usize::from(edge.high) + 1] = true;
    }
    let mut classes = [0_u8; 256];
    for byte in 1..256 {
        classes[byte] = classes[byte - 1] + u8::from(begins_class[byte]);
    }
    let rows = dfa.states.iter().map(|state| {
        let mut cells: Vec<(u32, u32)> = Vec::new();
        for edge in &state.edges {
            let columns = classes[usize::from(edge.low)]..=classes[usize::from(edge.high)];
            cells.extend(columns.map(|column| (u32::from(column), edge.target)));
        }
        if cells.len() * 2 <= usize::from(classes[255]) {
            return Row::new(cells, Dfa::DEAD);
        }
        let mut full: Vec<(u32, u32)> = (0..=u32::from(classes[255]))
            .map(|column| (column, Dfa::DEAD))
            .collect();
        cells
            .into_iter()
            .for_each(|(column, target)| full[column as usize].1 = target);
        Row::with_commonest_default(full)
    });
    (classes, pack(&rows.collect::<Vec<Row>>()))
}

/// The engine's number for an outcome.
pub fn outcome_number(outcome: Option<Outcome>) -> u32 {
    match outcome {
        None => engine::Match::NOTHING,
        Some(Outcome::Terminal(terminal)) => terminal.0,
        Some(Outcome::Text) => engine::Match::TEXT,
        Some(Outcome::Undecided) => engine::Match::UNDECIDED,
    }
}

fn terminal(grammar: &Grammar, patterns: &Patterns, scanner: &Scanner, id: TerminalId) -> Terminal {
    let vocabulary = &grammar.vocabulary;
    Terminal {
        name: vocabulary.name(id).to_string(),
        environment: vocabulary.terminals[id].environment.0,
        matcher: match (scanner.singles[id], &vocabulary.lexeme(id).spelling) {
            _ if vocabulary.is_word(id) => Matcher::Word,
            (Some(start), _) => Matcher::Pattern(start),
            (None, Some(Spelling::Literal { text, .. })) => Matcher::Literal(text.clone()),
            (None, _) => Matcher::End,
        },
        word_offset: patterns.keywords[id].map(|keyword| keyword.offset as u32),
    }
}

impl SparseTable {
    fn view(&self) -> engine::SparseTable<'_> {
        engine::SparseTable {
            rows: &self.rows,
            cells: &self.cells,
        }
    }
}

impl Tables {
    /// Lends the tables in the form that generated code has them in.
    pub fn with_view<T>(&self, read: impl FnOnce(&engine::Tables<'_>) -> T) -> T {
        let terminals = self.terminals.iter().map(|terminal| engine::Terminal {
            name: &terminal.name,
            environment: terminal.environment,
            matcher: match &terminal.matcher {
                Matcher::End => engine::Matcher::End,
                Matcher::Literal(text) => engine::Matcher::Literal(text),
                Matcher::Pattern(start) => engine::Matcher::Pattern(*start),
                Matcher::Word => engine::Matcher::Word,
            },
            word_offset: terminal.word_offset,
        });
        let contexts = self.contexts.iter().map(|context| engine::Context {
            environment: context.environment,
            start: context.start,
            terminals: &context.terminals,
        });
        let rules: Vec<engine::DepthRule<'_>> = self
            .depth_rules
            .iter()
            .map(|(builds_node, kept)| engine::DepthRule(*builds_node, kept))
            .collect();
        read(&engine::Tables {
            states: &self.states,
            actions: &self.actions,
            gotos: self.gotos.view(),
            productions: &self.productions,
            terminals: &terminals.collect::<Vec<engine::Terminal<'_>>>(),
            contexts: &contexts.collect::<Vec<engine::Context<'_>>>(),
            whitespace: &self.whitespace,
            dfa: engine::Dfa {
                classes: &self.classes,
                transitions: self.transitions.view(),
                outcomes: &self.outcomes,
            },
            word: self.word,
            reserved: self.reserved,
            exact_contexts: self.exact_contexts,
            depth_limit: self
                .max_depth
                .map(|max| engine::DepthLimit { max, rules: &rules }),
        })
    }

    /// The bytes of the LR tables: states, actions, gotos and productions.
    pub fn parser_bytes(&self) -> usize {
        let pairs = self.actions.len() + self.gotos.rows.len() + self.gotos.cells.len();
        size_of_val(self.states.as_slice())
            + pairs * size_of::<(u32, u32)>()
            + size_of_val(self.productions.as_slice())
    }

    /// The bytes of the DFA's tables.
    pub fn scanner_bytes(&self) -> usize {
        let pairs = self.transitions.rows.len() + self.transitions.cells.len();
        self.classes.len() + pairs * size_of::<(u32, u32)>() + size_of_val(self.outcomes.as_slice())
    }
}
