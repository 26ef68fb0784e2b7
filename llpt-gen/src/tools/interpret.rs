//! Runs a grammar's tables on the parser that generated code uses, and builds the same tree with no Rust.

use llpt_runtime::__private::{
    self as runtime, Builder, Entry, Failure, Parked, Scanned, Sequence, Turn,
};
use llpt_runtime::{Arena, Child, Items, Kind, Node, Options, ParseError, Parsed, Span};

use crate::bnf::{Input, Symbol, Value};
use crate::ids::{ProductionId, StateId, TerminalId};
use crate::names::unraw;
use crate::pipeline::Analysis;

/// What the parser has just done.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// In this state it has scanned a terminal.
    Scanned(StateId, TerminalId, Span),
    Reduced(ProductionId, Span),
    /// A shift or a reduction has led to this state.
    Entered(StateId),
    /// Control has passed to the coroutine with this number. The main parser is 0.
    Switched(u32, Turn),
}

/// Parses `text` by the start rule numbered `start`. No Rust is run: guards and conditions
/// are false, and scanning functions never match.
pub fn parse<'a>(
    analysis: &'a Analysis,
    arena: &'a Arena,
    text: &'a str,
    start: usize,
    observer: &mut dyn FnMut(Event),
) -> Result<Child<'a>, ParseError> {
    let mut builder = TreeBuilder::new(analysis, arena, text, observer);
    analysis
        .tables
        .with_view(|tables| runtime::parse(tables, &mut builder, text, start as u32))?;
    Ok(builder.finish())
}

/// [`parse`] with options, such as recovery. Its asides are the values of the `%anywhere` rules.
pub fn parse_detailed<'a>(
    analysis: &'a Analysis,
    arena: &'a Arena,
    text: &'a str,
    start: usize,
    options: Options,
    observer: &mut dyn FnMut(Event),
) -> Parsed<'a, Child<'a>, Child<'a>> {
    let mut builder = TreeBuilder::new(analysis, arena, text, observer);
    let outline = analysis.tables.outline.view();
    let parsed = analysis.tables.with_view(|tables| {
        runtime::parse_detailed(
            tables,
            &outline,
            &mut builder,
            (arena, text),
            start as u32,
            options,
        )
    });
    let asides = std::mem::take(&mut builder.asides);
    runtime::with_values(parsed, || builder.finish(), asides)
}

/// Follows the recipes of the productions that it is told of.
pub(super) struct TreeBuilder<'a, 'o> {
    analysis: &'a Analysis,
    arena: &'a Arena,
    text: &'a str,
    observer: &'o mut dyn FnMut(Event),
    /// By node type and variant.
    kinds: Vec<Vec<Kind<'a>>>,
    /// The slots of the nonterminals on the parser's stack.
    values: Vec<Slot<'a>>,
    parked: Parked<Vec<Slot<'a>>>,
    asides: Vec<(u32, Child<'a>)>,
    samples: Vec<&'a str>,
}

enum Slot<'a> {
    Value(Child<'a>),
    OpenList(Vec<Child<'a>>),
}

struct UntypedNode<'a> {
    kind: Kind<'a>,
    span: Span,
    children: &'a [Child<'a>],
}

impl Node for UntypedNode<'_> {
    fn span(&self) -> Span {
        self.span
    }

    fn kind(&self) -> Kind<'_> {
        self.kind
    }
}

impl runtime::Fields for UntypedNode<'_> {
    fn __child(&self, index: usize) -> Option<Child<'_>> {
        self.children.get(index).copied()
    }
}

impl<'a, 'o> TreeBuilder<'a, 'o> {
    pub fn new(
        analysis: &'a Analysis,
        arena: &'a Arena,
        text: &'a str,
        observer: &'o mut dyn FnMut(Event),
    ) -> Self {
        let kinds = analysis.tree.node_types.iter().map(|node_type| {
            let kinds = node_type.variants.iter().map(|variant| {
                let fields: Vec<&str> = variant
                    .fields
                    .iter()
                    .map(|field| unraw(&field.name))
                    .collect();
                runtime::kind(
                    unraw(&node_type.name),
                    variant.name.as_deref().map(unraw),
                    runtime::alloc_slice(arena, &fields),
                )
            });
            kinds.collect()
        });
        Self {
            analysis,
            arena,
            text,
            observer,
            kinds: kinds.collect(),
            values: Vec::new(),
            parked: Parked::default(),
            asides: Vec::new(),
            samples: analysis
                .tables
                .outline
                .samples
                .iter()
                .map(String::as_str)
                .collect(),
        }
    }

    /// The tree, once the input is accepted.
    pub fn finish(mut self) -> Child<'a> {
        match self.values.pop() {
            Some(Slot::Value(root)) => root,
            _ => unreachable!("a start rule has one value"),
        }
    }

    fn items(&self, items: &[Child<'a>]) -> Items<'a> {
        let items: &'a dyn Sequence =
            runtime::alloc_node(self.arena, runtime::alloc_slice(self.arena, items));
        runtime::items(items)
    }

    fn evaluate(&self, value: &Value, input: &dyn Fn(Input) -> Child<'a>) -> Child<'a> {
        match value {
            Value::Input(which) => input(*which),
            Value::Absent => Child::Absent,
            Value::Present(element) => self.evaluate(element, input),
            Value::EmptyList | Value::NewList => Child::List(self.items(&[])),
            Value::Tuple(parts) => Child::Tuple(
                self.items(
                    &parts
                        .iter()
                        .map(|part| self.evaluate(part, input))
                        .collect::<Vec<Child<'a>>>(),
                ),
            ),
        }
    }
}

impl runtime::Hooks for TreeBuilder<'_, '_> {}

impl runtime::Scanner for TreeBuilder<'_, '_> {}

impl runtime::Language for TreeBuilder<'_, '_> {}

impl<'a> Builder for TreeBuilder<'a, '_> {
    fn reduce(
        &mut self,
        production: u32,
        symbols: &[Entry],
        source: &mut llpt_runtime::Input<'_>,
    ) -> Result<(), Box<Failure>> {
        let span = runtime::reduced_span(source);
        (self.observer)(Event::Reduced(ProductionId(production), span));
        let bnf = &self.analysis.bnf;
        let production = &bnf.productions[ProductionId(production)];
        let recipe = &production.recipe;
        if recipe
            .action
            .as_ref()
            .is_some_and(|call| self.analysis.grammar.actions[call.action].is_condition)
        {
            runtime::set_condition(source, false);
        }
        let slot_count = |symbol: &Symbol| bnf.slots(*symbol).len();
        let offsets: Vec<usize> = production
            .right
            .iter()
            .scan(0, |sum, symbol| {
                Some(std::mem::replace(sum, *sum + slot_count(symbol)))
            })
            .collect();
        let mut inputs = self
            .values
            .split_off(self.values.len() - production.right.iter().map(slot_count).sum::<usize>());
        let index_of = |input: Input| offsets[input.position] + input.slot;
        for &list in &recipe.ended_lists {
            if let Slot::OpenList(elements) = &inputs[index_of(list)] {
                inputs[index_of(list)] = Slot::Value(Child::List(self.items(elements)));
            }
        }

        let input = |input: Input| match (
            production.right[input.position],
            inputs.get(index_of(input)),
        ) {
            (Symbol::Terminal(_), _) => Child::Token(runtime::leaf(
                self.arena,
                self.text,
                source,
                &self.samples,
                &symbols[input.position],
            )),
            (_, Some(Slot::Value(value))) => *value,
            _ => Child::Absent,
        };
        let results: Vec<Child<'a>> = recipe
            .results
            .iter()
            .map(|result| self.evaluate(result, &input))
            .collect();
        let appended = recipe
            .appended
            .as_ref()
            .map(|element| self.evaluate(element, &input));
        if let Some(value) = &recipe.set_aside {
            self.asides
                .push((self.parked.running(), self.evaluate(value, &input)));
        }
        if let Some((node_type, variant)) = recipe
            .node
            .and_then(|alternative| self.analysis.tree.nodes[alternative])
        {
            let node = UntypedNode {
                kind: self.kinds[node_type][variant],
                span,
                children: runtime::alloc_slice(self.arena, &results),
            };
            self.values
                .push(Slot::Value(Child::Node(runtime::alloc_node(
                    self.arena, node,
                ))));
            return Ok(());
        }
        for ((recipe, result), slot) in recipe
            .results
            .iter()
            .zip(results)
            .zip(&bnf.nonterminals[production.left].slots)
        {
            self.values.push(match (slot, recipe) {
                (crate::bnf::Slot::Value(_), _) => Slot::Value(result),
                (_, Value::Input(list)) => {
                    std::mem::replace(&mut inputs[index_of(*list)], Slot::Value(Child::Absent))
                }
                _ => Slot::OpenList(Vec::new()),
            });
        }
        if let (Some(element), Some(Slot::OpenList(elements))) = (appended, self.values.last_mut())
        {
            elements.push(element);
        }
        Ok(())
    }

    fn switch(&mut self, to: u32, turn: Turn) {
        self.parked.switch(&mut self.values, to, turn);
        (self.observer)(Event::Switched(to, turn));
    }

    fn is_tracing(&self) -> bool {
        true
    }

    fn scanned(&mut self, state: u32, token: Scanned) {
        (self.observer)(Event::Scanned(
            StateId(state),
            TerminalId(token.terminal),
            Span::new(token.start(), token.end()),
        ));
    }

    fn entered(&mut self, state: u32) {
        (self.observer)(Event::Entered(StateId(state)));
    }
}
