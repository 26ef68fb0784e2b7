//! Runs a parser by its tables.
//!
//! The methods are given the `tables` although the parser has them too. A generated parser passes
//! its `static`, and so gets a copy of the loop without the tests for what its grammar lacks.

use super::builder::Builder;
use super::moves::Reduction;
use super::state::Parser;
use crate::lr::{Action, Production, State, Tables};
use crate::scanner::Scanned;
use crate::stop::{Stop, Stopped};

/// A builder with the copy of the table loop that is made for it.
pub trait Language: Builder {
    /// [`Parser::run`] with this builder.
    fn run(&mut self, parser: &mut Parser<'_, '_>) -> Stopped {
        parser.run(parser.tables, self)
    }
}

/// Runs `parse` with the builder that `lend` makes, and returns its result.
///
/// A generated builder holds a closure over the grammar's `%param`s, so it can only be lent. The
/// function that lends it is not generic over the result, or the whole parser would be compiled once for each.
#[inline]
pub fn with_language<T>(
    lend: impl FnOnce(&mut dyn FnMut(&mut dyn Language)),
    mut parse: impl FnMut(&mut dyn Language) -> T,
) -> T {
    let mut result: Option<T> = None;
    lend(&mut |builder| result = Some(parse(builder)));
    result.expect("the builder has been lent")
}

impl Parser<'_, '_> {
    /// Parses until it must stop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(&mut self, tables: &Tables<'_>, builder: &mut (impl Builder + ?Sized)) -> Stopped {
        let mut state = self.stack.top().state;
        while let Ok(next) = self.run_to_next_shift(tables, builder, state) {
            state = next;
        }
        Stopped
    }

    /// Lets coded states go on from the `state` on top, if they can, and then the tables until a
    /// token is shifted. Returns the state after that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_to_next_shift(
        &mut self,
        tables: &Tables<'_>,
        builder: &mut (impl Builder + ?Sized),
        mut state: u32,
    ) -> Result<u32, Stopped> {
        let mut guess: Option<Scanned> = None;
        if builder.coded_states().contains(state) && self.suits_coded_states() {
            let handover = builder.run_coded_states(self);
            guess = self.take_over(handover)?;
            state = self.stack.top().state;
        }
        if self.stack.lookahead.is_none() {
            let guess = match guess {
                Some(guess) => guess,
                None => {
                    state = self.run_default_reductions(tables, builder, state)?;
                    self.guess(tables, builder, state)?
                }
            };
            self.read(tables, builder, state, guess)?;
        }
        self.consume_lookahead(tables, builder, state)
    }

    /// Makes the reductions that need no lookahead, from the `state` on top, and returns the state after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run_default_reductions(
        &mut self,
        tables: &Tables<'_>,
        builder: &mut (impl Builder + ?Sized),
        mut state: u32,
    ) -> Result<u32, Stopped> {
        loop {
            let row = tables.states[state as usize];
            if row.context() != State::NO_LOOKAHEAD {
                return Ok(state);
            }
            state = self.reduce(tables, builder, row.default_action(), None)?;
        }
    }

    /// Makes the reductions for the token in hand from the `state` on top, shifts it, and returns the state after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn consume_lookahead(
        &mut self,
        tables: &Tables<'_>,
        builder: &mut (impl Builder + ?Sized),
        mut state: u32,
    ) -> Result<u32, Stopped> {
        let terminal = self.stack.lookahead.map_or(0, |token| token.terminal);
        loop {
            let action = tables.action(tables.states[state as usize], terminal);
            if action.is_reduce() {
                state = self.reduce(tables, builder, action, Some(terminal))?;
            } else if action.is_shift() {
                self.stack.shift_lookahead(action.operand());
                builder.entered(action.operand());
                return Ok(action.operand());
            } else {
                // Only a token that has not been checked can turn out to be an error here.
                self.stack.lookahead = None;
                let is_accepted = action == Action::ACCEPT;
                return Err(self.source.stop(if is_accepted {
                    Stop::Accepted
                } else {
                    Stop::Unexpected(None)
                }));
            }
        }
    }

    /// Makes the reduction that `action` says, whatever the state, and returns the state after it.
    /// For a chain rule, it also makes those that the `lookahead` terminal would cause next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn reduce(
        &mut self,
        tables: &Tables<'_>,
        builder: &mut (impl Builder + ?Sized),
        action: Action,
        lookahead: Option<u32>,
    ) -> Result<u32, Stopped> {
        let stack = &mut self.stack;
        let Production {
            nonterminal,
            length,
        } = tables.productions[action.operand() as usize];
        let base = stack.entries.len() - length as usize;
        let below = stack.entries[base - 1].state;
        if action.is_chain() && !builder.is_tracing() {
            let state = match lookahead {
                Some(terminal) => tables.goto_past_chains(nonterminal, below, terminal),
                None => tables.gotos.get(nonterminal, below),
            };
            stack.rename(base, state);
            return Ok(state);
        }

        let state = tables.gotos.get(nonterminal, below);
        let reduction = Reduction {
            production: action.operand(),
            base,
            state,
        };
        if base == 1 && self.statement_list.is_some() {
            self.reduce_between_statements(builder, reduction, nonterminal)?;
        } else {
            stack.reduce(
                reduction,
                builder,
                &mut self.source,
                tables.depth_limit.as_ref(),
            )?;
        }
        Ok(state)
    }

    /// A reduction to `nonterminal` at the bottom of the stack, when statements are read one at a time.
    #[inline(never)]
    fn reduce_between_statements(
        &mut self,
        builder: &mut (impl Builder + ?Sized),
        reduction: Reduction,
        nonterminal: u32,
    ) -> Result<(), Stopped> {
        let (stack, statements) = (&mut self.stack, self.statement_list);
        // The node of the whole list would hold none of its elements.
        let was_muted = stack.is_muted;
        stack.is_muted |= statements.is_some_and(|statements| statements.rule == nonterminal);
        let outcome = stack.reduce(
            reduction,
            builder,
            &mut self.source,
            self.tables.depth_limit.as_ref(),
        );
        stack.is_muted = was_muted;
        outcome?;
        if statements.is_some_and(|statements| statements.list == nonterminal) {
            return Err(self.source.stop(Stop::EndOfStatement));
        }
        Ok(())
    }
}
