//! Runs a program on the walker of generated code, and builds its tree with no Rust.

use llpt_runtime::__private::ssl::backend::{self, Steps, Tables};
use llpt_runtime::{Arena, Child, ParseError};

use super::interpret::{Event, TreeBuilder};
use crate::backend::Program;
use crate::ids::{NonterminalId, StateId, TerminalId};
use crate::lr::Action;
use crate::pipeline::Analysis;

impl Program {
    /// The bytes of all that stands in for the LR tables in generated code.
    pub fn bytes(&self) -> usize {
        self.words.len() * if self.is_narrow() { 2 } else { 4 }
            + size_of_val(self.starts.as_slice())
            + size_of_val(self.lengths.as_slice())
    }

    /// Lends the tables, with the scanner and the depth limit that both backends share.
    pub fn with_view<T>(&self, analysis: &Analysis, read: impl FnOnce(&Tables<'_, i32>) -> T) -> T {
        analysis.tables.with_view(|shared| {
            read(&Tables {
                words: &self.words,
                starts: &self.starts,
                lengths: &self.lengths,
                lexicon: shared.lexicon,
                depth_limit: shared.depth_limit,
            })
        })
    }

    /// As [`super::interpret::parse`], but the states in its events are all 0.
    pub fn parse<'a>(
        &self,
        analysis: &'a Analysis,
        arena: &'a Arena,
        text: &'a str,
        start: usize,
        observer: &mut dyn FnMut(Event),
    ) -> Result<Child<'a>, ParseError> {
        let mut builder = TreeBuilder::new(analysis, arena, text, observer);
        self.with_view(analysis, |tables| {
            let steps = &mut Steps::default();
            backend::parse(tables, &mut builder, text, start as u32, steps)
        })?;
        Ok(builder.finish())
    }
}

/// Puts the states into the events of [`Program::parse`], for a trace. The walker knows only addresses.
pub fn with_states(
    analysis: &Analysis,
    start: usize,
    mut observer: impl FnMut(Event),
) -> impl FnMut(Event) {
    let mut stack: Vec<StateId> = vec![StateId::new(start)];
    let mut lookahead = TerminalId::END;
    let mut reduced: Option<NonterminalId> = None;
    move |event: Event| {
        let top = stack[stack.len() - 1];
        observer(match event {
            Event::Scanned(_, terminal, span) => {
                lookahead = terminal;
                Event::Scanned(top, terminal, span)
            }
            Event::Reduced(production, _) => {
                let production = &analysis.bnf.productions[production];
                stack.truncate(stack.len() - production.right.len());
                reduced = Some(production.left);
                event
            }
            Event::Entered(_) => {
                let state = &analysis.parser.states[top];
                let next = match (reduced.take(), state.action(lookahead)) {
                    (Some(left), _) => state.goto(left),
                    (_, Action::Shift(next)) => Some(next),
                    _ => None,
                };
                let next = next.expect("the program makes the parser's moves");
                stack.push(next);
                Event::Entered(next)
            }
            _ => event,
        });
    }
}
