//! The dense tables in which coded states look a state or an action up.

use super::writer::{Lookup, Writer};
use crate::ids::TerminalId;
use crate::layout::{summary, wrapped};
use crate::lr::Action;
use crate::pipeline::Analysis;

/// A `static`.
pub struct Table {
    pub comment: String,
    pub name: String,
    pub rust_type: String,
    pub elements: String,
}

impl Lookup {
    fn name(self) -> String {
        match self {
            Self::Gotos(nonterminal) => format!("GOTOS_{}", nonterminal.0),
            Self::Shifts(state) => format!("SHIFTS_{}", state.0),
            Self::Actions(first) => format!("ACTIONS_{}", first.0),
        }
    }
}

impl Writer<'_> {
    /// Has the table written, and returns its name.
    pub(super) fn look_up(&mut self, lookup: Lookup) -> String {
        self.lookups.insert(lookup);
        lookup.name()
    }

    pub(super) fn table(&self, lookup: Lookup) -> Table {
        let Analysis {
            bnf,
            parser,
            tables,
            ..
        } = self.analysis;
        let width = self.symbols.terminals.len();
        let row =
            |cell: &dyn Fn(TerminalId) -> u32| wrapped(TerminalId::all(width).map(cell), ", ", 4);
        let (comment, rust_type, elements) = match lookup {
            Lookup::Gotos(nonterminal) => {
                let gotos = parser.states.iter().map(|state| state.goto(nonterminal));
                let name = summary(&bnf.nonterminals[nonterminal].name);
                (
                    format!("By state, the state after: {name}"),
                    format!("[u32; {}]", parser.states.len()),
                    wrapped(gotos.map(|target| target.map_or(0, |id| id.0)), ", ", 4),
                )
            }
            Lookup::Shifts(id) => (
                "By terminal, the state that it is shifted to.".into(),
                format!("[u32; {width}]"),
                row(&|terminal| match parser.states[id].action(terminal) {
                    Action::Shift(target) => target.0,
                    _ => 0,
                }),
            ),
            Lookup::Actions(first) => {
                let sharers = &self.sharers[first];
                let mut rows: Vec<String> = Vec::new();
                for &id in sharers {
                    rows.resize(id.index() - first.index(), format!("[0; {width}]"));
                    let cells = row(&|terminal| tables.action(tables.states[id], terminal).0);
                    rows.push(format!("[{cells}]"));
                }
                (
                    format!("By state from {} on, and by terminal, the action.", first.0),
                    format!("[[u32; {width}]; {}]", rows.len()),
                    rows.join(",\n    "),
                )
            }
        };
        Table {
            comment,
            name: lookup.name(),
            rust_type,
            elements,
        }
    }
}
