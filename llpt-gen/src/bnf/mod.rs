//! Lists, options, choices and actions become plain productions, each with a recipe for its value.
//!
//! Options and choices are written out, so that they add no conflict. Where that would take too
//! many cases, the rest of the alternative becomes a *tail* rule, which is reduced at the same point
//! as the alternative itself. An action or the end of a list's element needs a reduction in the
//! middle, so all that is before it becomes a *prefix* rule, which hands on the values so far.

mod anywhere;
mod case;
mod cases;
mod checks;
mod output;
mod shortest;
mod steps;

pub use self::anywhere::Anywhere;
pub use self::shortest::Shortest;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Precedence, Shape};
use crate::ids::{
    ActionId, AlternativeId, NonterminalId, ProductionId, RuleId, StateId, TerminalId,
};
use crate::lists::CollectVec;
use crate::source::Place;

/// The output of this stage.
#[derive(Default)]
pub struct Bnf {
    /// The first ones are the grammar's rules, in order.
    pub nonterminals: Vec<Nonterminal>,
    /// In the order that settles reduce/reduce conflicts, led by one for each start rule.
    pub productions: Vec<Production>,
    pub start_count: usize,
    /// If the grammar has `%anywhere` rules, the last start production leads to all of them.
    pub anywhere: Option<Anywhere>,
    /// By nonterminal, whether it derives the empty text.
    pub nullable: Vec<bool>,
    pub shortest: Shortest,
}

/// A terminal or a nonterminal. Terminals sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    pub fn of_rule(rule: RuleId) -> Self {
        Self::Nonterminal(NonterminalId(rule.0))
    }
}

/// A rule or a helper rule.
pub struct Nonterminal {
    /// Unique, for listings.
    pub name: String,
    pub role: Role,
    /// The values that it has on the stacks. A rule has one.
    pub slots: Vec<Slot>,
    pub productions: Vec<ProductionId>,
    pub place: Place,
}

/// Why a nonterminal exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Rule(RuleId),
    /// A start rule followed by the end of the input.
    Start,
    /// A list, with all that is before it if it has an action.
    List,
    /// All that is before an action.
    Prefix,
    Tail,
    /// Any one of the `%anywhere` rules.
    Aside,
}

/// One value of a nonterminal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Slot {
    Value(Shape),
    /// A list that can still grow, with the shape of its elements.
    OpenList(Shape),
}

/// One case of an alternative or of a helper rule.
pub struct Production {
    pub left: NonterminalId,
    pub right: Vec<Symbol>,
    pub precedence: Option<Precedence>,
    /// The alternative that it comes from. For a shared list, that is its first use.
    pub alternative: AlternativeId,
    /// The text that is complete when it is reduced: the alternative, a list or an action.
    pub place: Place,
    pub recipe: Recipe,
}

/// What a reduction does once the symbols' values are popped. The action runs last.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Recipe {
    /// The open lists among the inputs that end here, in the order of the text.
    /// From here on, such an input stands for the finished list.
    pub ended_lists: Vec<Input>,
    /// The values of the left side's slots, or else the children of `node`.
    pub results: Vec<Value>,
    /// The alternative whose node is built from the results.
    pub node: Option<AlternativeId>,
    pub action: Option<ActionCall>,
    /// An element to add to the last result, which is an open list.
    pub appended: Option<Value>,
    /// The value of an `%anywhere` rule, which is kept apart from the tree.
    pub set_aside: Option<Value>,
}

/// The running of an action.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ActionCall {
    pub action: ActionId,
    /// The kept children before it: those of the alternative, then those of each open group.
    pub children: Vec<Value>,
    /// The first symbol of the text that its error would be about.
    pub first_symbol: usize,
}

/// A slot of one of a production's symbols. A terminal's only slot is its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Input {
    pub position: usize,
    pub slot: usize,
}

/// How a value is made from the inputs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Input(Input),
    Absent,
    Present(Box<Value>),
    EmptyList,
    Tuple(Vec<Value>),
    /// An open list with no elements yet.
    NewList,
}

impl Value {
    /// Calls `visit` for each input that this is made from.
    pub fn each_input(&self, visit: &mut dyn FnMut(Input)) {
        match self {
            Self::Input(input) => visit(*input),
            Self::Present(element) => element.each_input(visit),
            Self::Tuple(parts) => parts.iter().for_each(|part| part.each_input(visit)),
            Self::Absent | Self::EmptyList | Self::NewList => {}
        }
    }
}

impl Recipe {
    /// The inputs that end up in the tree, in order.
    pub fn kept_inputs(&self) -> Vec<Input> {
        let mut inputs: Vec<Input> = Vec::new();
        for value in self
            .results
            .iter()
            .chain(&self.appended)
            .chain(&self.set_aside)
        {
            value.each_input(&mut |input| inputs.push(input));
        }
        inputs
    }
}

impl Bnf {
    /// Whether `symbol` derives the empty text.
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// Whether `production` only renames a nonterminal, whose values stay as they are.
    pub fn is_chain(&self, production: ProductionId) -> bool {
        let Production { right, recipe, .. } = &self.productions[production];
        let [symbol] = right[..] else {
            return false;
        };
        let passed_on =
            (0..self.slots(symbol).len()).map(|slot| Value::Input(Input { position: 0, slot }));
        let plain = Recipe {
            results: passed_on.collect_vec(),
            ..Recipe::default()
        };
        !plain.results.is_empty() && *recipe == plain
    }

    /// Whether all `%anywhere` rules start in this state. It is given its token, and never scans.
    pub fn is_anywhere_start(&self, state: StateId) -> bool {
        self.anywhere.is_some() && state.index() + 1 == self.start_count
    }

    /// The values that `symbol` has on the stacks. A terminal has none.
    pub fn slots(&self, symbol: Symbol) -> &[Slot] {
        match symbol {
            Symbol::Terminal(_) => &[],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].slots,
        }
    }

    /// The name of `symbol` in listings.
    pub fn symbol_name(&self, grammar: &Grammar, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => grammar.vocabulary.tagged_name(terminal),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].name.clone(),
        }
    }

    /// `left: right`, with a dot before the symbol at `dot`.
    pub fn production_text(
        &self,
        grammar: &Grammar,
        production: ProductionId,
        dot: Option<usize>,
    ) -> String {
        const DOT_REACH: usize = 30;
        let production = &self.productions[production];
        let length = production.right.len();
        // There is a state for each place of the dot, so the whole of a long rule would be quadratic.
        let (start, end) = dot.map_or((0, length), |dot| {
            (dot.saturating_sub(DOT_REACH), length.min(dot + DOT_REACH))
        });
        let mut words: Vec<String> = production.right[start..end]
            .iter()
            .map(|&symbol| self.symbol_name(grammar, symbol))
            .collect_vec();
        match dot {
            Some(dot) => words.insert(dot - start, "•".into()),
            None if words.is_empty() => words.push("%empty".into()),
            None => {}
        }
        if start > 0 {
            words.insert(0, "…".into());
        }
        if end < length {
            words.push("…".into());
        }
        format!(
            "{}: {}",
            self.nonterminals[production.left].name,
            words.join(" ")
        )
    }
}

/// Writes out the grammar, and checks that every rule derives some text and none derives itself.
pub fn lower(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Bnf {
    let mut bnf = output::write_out(grammar, diagnostics);
    bnf.nullable = bnf.deriving_only(&|_| false);
    bnf.shortest = Shortest::new(&bnf);
    bnf.anywhere = anywhere::analyse(grammar, &bnf, diagnostics);
    checks::check(grammar, &bnf, diagnostics);
    bnf
}
