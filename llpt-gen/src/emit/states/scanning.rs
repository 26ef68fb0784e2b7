//! How a coded state gets its token, and the cases of its `match` on that.

use indexmap::IndexMap;

use super::holding::{Ahead, Point};
use super::writer::Writer;
use crate::ids::{StateId, TerminalId};
use crate::lists::CollectVec;
use crate::lr::Action;

/// One arm of the `match` on a token.
pub struct Case {
    /// With its guard, if it has one.
    pub pattern: String,
    pub terminals: Vec<TerminalId>,
}

impl Writer<'_> {
    /// Gets the next token into `token`.
    pub(super) fn scan(&mut self, id: StateId, point: &Point) {
        let (scanner, vocabulary) = (&self.analysis.scanner, &self.analysis.grammar.vocabulary);
        let Some(number) = scanner.state_contexts[id] else {
            return self.line("let token = ahead.unpacked();");
        };
        self.draft.scans.push(number.index());
        let (context, number) = (&scanner.contexts[number], number.0);
        let scan = if context.asks_functions(vocabulary) {
            let functions = context.functions(vocabulary).iter();
            let allowed = functions.map(|&terminal| self.function_guard(id, terminal));
            let allowed = allowed.collect_vec().join(", ");
            format!(
                "{{ let allowed = [{allowed}]; hooked_context_{number}(run, parser, input, at, allowed) }}"
            )
        } else {
            format!(
                "context_{number}(bytes, after_trivia(run, parser, {}, at))",
                context.environment.0
            )
        };
        self.line(match point.ahead {
            Ahead::AsGiven => {
                format!("let token = if !ahead.is_none() {{ ahead.unpacked() }} else {{ {scan} }};")
            }
            _ => format!("let token = {scan};"),
        });
    }

    /// The terminals of `id` by what is done with them.
    pub(super) fn cases(&mut self, id: StateId, point: &Point) -> Vec<Case> {
        let (state, scanner) = (&self.analysis.parser.states[id], &self.analysis.scanner);
        // Shifts to states that share their code are one case, as all operators of an expression are.
        let mut groups: IndexMap<Option<Action>, Vec<TerminalId>> = IndexMap::new();
        for terminal in state.context.iter() {
            let action = match state.action(terminal) {
                Action::Shift(target)
                    if !self.draft.is_unrolled && !self.has_one_source(target) =>
                {
                    None
                }
                Action::Shift(target) => Some(Action::Shift(self.sharers[target][0])),
                other => Some(other),
            };
            groups.entry(action).or_default().push(terminal);
        }
        let mut groups: Vec<(Option<Action>, Vec<TerminalId>)> = groups.into_iter().collect_vec();
        if let Some(largest) = (0..groups.len()).max_by_key(|&index| groups[index].1.len()) {
            groups[largest..].rotate_left(1);
        }

        // A scanner finds only terminals of its context, and the end of the input, which is number 0.
        // So the largest case can take all that are left in one comparison, unless other terminals
        // can come to it: a token that was given, an initiator, or one whose check has failed.
        let context = scanner.state_contexts[id].map(|context| &scanner.contexts[context]);
        let mut is_complete = !matches!(point.ahead, Ahead::AsGiven)
            && context.is_some_and(|context| context.terminals.len() == state.context.len());
        let (count, mut cases): (usize, Vec<Case>) = (groups.len(), Vec::new());
        for (action, terminals) in groups {
            let mut pattern = if is_complete && cases.len() + 1 == count && terminals.len() > 2 {
                let first = u32::from(terminals[0] != TerminalId::END);
                format!("{first}..{}", self.symbols.terminals.len())
            } else {
                self.pattern(&terminals)
            };
            if let Some(Action::Reduce(production)) = action
                && let Some(guard) = self.reduction_guard(id, production, &terminals, point)
            {
                pattern += &format!(" if {guard}");
                is_complete = false;
            }
            cases.push(Case { pattern, terminals });
        }
        cases
    }
}
