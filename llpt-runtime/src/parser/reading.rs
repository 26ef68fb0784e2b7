//! How the parser gets a token that its stack allows.

use super::builder::Builder;
use super::state::{Lookahead, Parser, Stack};
use crate::lr::{Action, State, Tables};
use crate::scanner::{Context, Hooks, Scanned};
use crate::stop::{Stop, Stopped};

impl Parser<'_, '_> {
    /// The token source's guess at the next token, in the `state` on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn guess(
        &mut self,
        tables: &Tables<'_>,
        mut builder: &mut (impl Builder + ?Sized),
        state: u32,
    ) -> Result<Scanned, Stopped> {
        let row = tables.states[state as usize];
        let Some(context) = tables.lexicon.contexts.get(row.context() as usize) else {
            return self.guess_with_no_scanner(&mut builder);
        };
        // A grammar with functions has every check marked.
        let allowed = |terminal: u32| {
            needs_no_check(tables.action(row, terminal), false)
                || may_scan(tables, &mut self.stack, context, terminal)
        };
        self.source
            .guess(&tables.lexicon, builder, row.context(), allowed)
    }

    /// In a valid text, this state is entered only with a token in hand.
    #[cold]
    fn guess_with_no_scanner(&mut self, hooks: &mut dyn Hooks) -> Result<Scanned, Stopped> {
        let (tables, context) = (self.tables, self.context());
        let allowed = |terminal: u32| may_scan(tables, &mut self.stack, &context, terminal);
        self.source.guess_by_hooks(hooks, &context, allowed)
    }

    /// Gets the next token in hand, which is usually the `guess`. Stops if there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(
        &mut self,
        tables: &Tables<'_>,
        mut builder: &mut (impl Builder + ?Sized),
        state: u32,
        mut guess: Scanned,
    ) -> Result<(), Stopped> {
        let row: State = tables.states[state as usize];
        let checks_all = !tables.marks_every_check && self.checks_every_token;
        let is_right = guess.is_terminal()
            && (needs_no_check(tables.action(row, guess.terminal), checks_all)
                || self.allows(guess.terminal));
        if !is_right {
            guess = match self.find_token(&mut builder, guess)? {
                Some(token) if !self.begins_construct(token.terminal) => token,
                found => return Err(self.source.stop(Stop::Unexpected(found))),
            };
        }
        self.stack.lookahead = Some(self.take(builder, guess)?);
        Ok(())
    }

    /// The next token, if the stack allows one or an initiator stands there. It is not yet taken.
    #[inline(never)]
    pub(crate) fn find_token(
        &mut self,
        hooks: &mut dyn Hooks,
        guess: Scanned,
    ) -> Result<Option<Scanned>, Stopped> {
        let (tables, context) = (self.tables, self.context());
        let mut allowed = |terminal: u32| may_scan(tables, &mut self.stack, &context, terminal);
        self.source.confirm(hooks, &context, guess, &mut allowed)
    }

    /// Moves past `token`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(
        &mut self,
        builder: &mut (impl Builder + ?Sized),
        token: Scanned,
    ) -> Result<Lookahead, Stopped> {
        self.source.take(token, self.stack.entries.len())?;
        if builder.is_tracing() {
            builder.scanned(self.stack.top().state, token);
        }
        Ok(Lookahead::new(token))
    }

    /// Whether `terminal` is an initiator that no rule can take here.
    pub(crate) fn begins_construct(&mut self, terminal: u32) -> bool {
        self.tables.lexicon.terminals[terminal as usize].is_initiator && !self.allows(terminal)
    }
}

/// Whether a terminal of the state's context with this `action` can be taken without a look at the stack.
#[inline(always)]
fn needs_no_check(action: Action, checks_all: bool) -> bool {
    action != Action::ERROR && !action.needs_check() && !(checks_all && action.is_reduce())
}

/// Whether the terminal of that `number` can come next: in a rule, or as the initiator of a construct.
#[inline(always)]
fn may_scan(tables: &Tables<'_>, stack: &mut Stack, context: &Context<'_>, number: u32) -> bool {
    let is_initiator = || {
        let terminal = &tables.lexicon.terminals[number as usize];
        terminal.is_initiator && terminal.environment == context.environment
    };
    stack.allows(tables, number) || tables.anywhere.is_some() && is_initiator()
}
