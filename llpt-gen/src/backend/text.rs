//! The rules as S/SL text, with the grammar's items and productions as comments.

use askama::Template;

use super::names::{self, Namespace, Token, stem};
use super::rules::{Part, Plan, Rule, Value};
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::layout::{summary, wrapped};
use crate::lists::CollectVec;
use crate::names::comment_text;
use crate::pipeline::Analysis;
use crate::source::Source;

/// A name, and what it stands for.
type Definition = (String, String);

#[derive(Template)]
#[template(path = "backend/program.ssl.jinja", escape = "none")]
struct ProgramFile<'f> {
    source_name: String,
    analysis: &'f Analysis,
    plan: &'f Plan<'f>,
    tokens: Vec<Token>,
    productions: Vec<Definition>,
    contexts: Vec<Definition>,
    /// All that rules return, sorted.
    values: Vec<Value>,
    value_names: Vec<String>,
    starts: Vec<String>,
    /// By state.
    states: Vec<String>,
    /// By part, its name if it is a rule of its own, and else nothing.
    parts: Vec<String>,
}

/// A choice rule, as the template shows it.
struct Listed<'f> {
    name: &'f str,
    comments: Vec<String>,
    context: Option<&'f str>,
    part: &'f Part,
    /// Whether its return pops a state.
    is_state: bool,
}

pub fn render(analysis: &Analysis, source: &Source, plan: &Plan<'_>) -> String {
    let Analysis { grammar, bnf, .. } = analysis;
    let mut names = Namespace::new();
    let states = (0..analysis.parser.states.len()).map(|id| names.unique(format!("State{id}")));
    let states: Vec<String> = states.collect_vec();
    let tokens = names::tokens(analysis, &mut names);
    let productions = ProductionId::all(bnf.productions.len()).map(|id| {
        let left = stem(&bnf.nonterminals[bnf.productions[id].left].name);
        let text = summary(&bnf.production_text(grammar, id, None));
        (names.unique(format!("r{left}_{}", id.0)), text)
    });
    let productions: Vec<Definition> = productions.collect_vec();
    let contexts = analysis.tables.lexicon.contexts.iter().enumerate();
    let contexts = contexts.map(|(number, context)| {
        let terminals = context.terminals.iter();
        let shown: Vec<&str> = terminals
            .map(|&t| &*tokens[t as usize].comment)
            .collect_vec();
        (
            names.unique(format!("c{number}")),
            summary(&shown.join(" ")),
        )
    });
    let contexts: Vec<Definition> = contexts.collect_vec();
    let starts = grammar.starts.iter();
    let starts = starts.map(|&id| names.unique(format!("Parse{}", stem(&grammar.rules[id].shown))));
    let starts: Vec<String> = starts.collect_vec();
    let mut parts = vec![String::new(); plan.parts.len()];
    for (index, is_called) in called_parts(plan).into_iter().enumerate() {
        if is_called {
            parts[index] = names.unique(match plan.part(index) {
                Part::Act { .. } => format!("Act{index}"),
                Part::Ascend(_, gotos) => {
                    let last = &bnf.nonterminals[gotos[gotos.len() - 1].0];
                    format!("After{}_{index}", stem(&last.name))
                }
            });
        }
    }
    let values = plan.all_values();
    let value_names = values
        .iter()
        .map(|&value| names::value(analysis, value, &mut names))
        .collect_vec();
    let file = ProgramFile {
        source_name: comment_text(source.name()),
        analysis,
        plan,
        tokens,
        productions,
        contexts,
        values,
        value_names,
        starts,
        states,
        parts,
    };
    file.render().expect("a String takes any text") + "\n"
}

/// By part, whether some state leads to a call of it.
fn called_parts(plan: &Plan<'_>) -> Vec<bool> {
    let mut called = vec![false; plan.parts.len()];
    let mut waiting: Vec<usize> = plan.states.iter().map(|&(_, part)| part).collect_vec();
    while let Some(index) = waiting.pop() {
        if let Part::Ascend(first, gotos) = plan.part(index) {
            for rule in gotos.iter().map(|(_, rule)| rule).chain([first]) {
                match *rule {
                    Rule::Part(index) if !std::mem::replace(&mut called[index], true) => {
                        waiting.push(index)
                    }
                    _ => {}
                }
            }
        }
    }
    called
}

impl ProgramFile<'_> {
    fn rules(&self) -> Vec<Listed<'_>> {
        let states = self.plan.states.iter().map(|&(id, part)| Listed {
            name: &self.states[id],
            comments: self.items(id),
            context: self.analysis.scanner.state_contexts[id]
                .map(|context| &*self.contexts[context].0),
            part: self.plan.part(part),
            is_state: true,
        });
        let called = self
            .parts
            .iter()
            .enumerate()
            .filter(|(_, name)| !name.is_empty());
        let parts = called.map(|(index, name)| Listed {
            name,
            comments: Vec::new(),
            context: None,
            part: self.plan.part(index),
            is_state: false,
        });
        states.chain(parts).collect_vec()
    }

    fn items(&self, state: StateId) -> Vec<String> {
        let Analysis {
            grammar,
            bnf,
            parser,
            ..
        } = self.analysis;
        let kernel = parser.cores.states[parser.states[state].core].kernel.iter();
        kernel
            .map(|item| bnf.production_text(grammar, item.production, Some(item.dot as usize)))
            .map(|text| comment_text(&text))
            .collect_vec()
    }

    fn name(&self, rule: &Rule) -> &str {
        match *rule {
            Rule::State(state) => &self.states[state],
            Rule::Part(index) => &self.parts[index],
        }
    }

    fn labels(&self, terminals: &[TerminalId]) -> String {
        wrapped(
            terminals.iter().map(|&id| self.tokens[id].label()),
            ", ",
            14,
        )
    }

    fn completed(&self, nonterminal: &NonterminalId) -> &str {
        self.value_name(Value::Reduced(*nonterminal, 0))
    }

    fn value_name(&self, value: Value) -> &str {
        &self.value_names[self.values.partition_point(|&other| other < value)]
    }

    fn returning(&self, rule: &Listed<'_>, value: Value) -> String {
        match if rule.is_state {
            value.popped()
        } else {
            Some(value)
        } {
            Some(value) => format!(">> {}", self.value_name(value)),
            // The state lacks this goto, since settled conflicts let no text lead to it.
            None => "#eSyntaxError".into(),
        }
    }

    fn reduction(&self, rule: &Listed<'_>, production: &ProductionId) -> String {
        let value = self.returning(rule, self.plan.reduced(*production));
        format!(".{} {value}", self.productions[*production].0)
    }

    /// The alternatives that pass on what `callee` returns, but for the nonterminals of `taken`.
    fn passes(
        &self,
        rule: &Listed<'_>,
        callee: &Rule,
        taken: &[(NonterminalId, Rule)],
    ) -> Vec<String> {
        let is_taken = |value: Value| {
            taken
                .iter()
                .any(|&(own, _)| value == Value::Reduced(own, 0))
        };
        let values = self.plan.values(*callee).iter();
        values
            .filter(|&&value| !is_taken(value))
            .map(|value| {
                format!(
                    "| {}: {}",
                    self.value_name(*value),
                    self.returning(rule, *value)
                )
            })
            .collect_vec()
    }

    fn shift(&self, rule: &Listed<'_>, &(terminal, target): &(TerminalId, StateId)) -> String {
        let label = self.tokens[terminal].label();
        if terminal == TerminalId::END {
            return format!("{label}: >> accepted");
        }
        let passes = wrapped(self.passes(rule, &Rule::State(target), &[]), " ", 12);
        format!("{label}: [@{} {passes}]", self.states[target])
    }

    fn goto(&self, rule: &Listed<'_>, goto: &(NonterminalId, Rule)) -> String {
        let (label, callee) = (self.completed(&goto.0), self.name(&goto.1));
        let passes = self.passes(rule, &goto.1, &[*goto]);
        let repeats = passes.len() < self.plan.values(goto.1).len();
        let passes = wrapped(passes, " ", 12);
        match repeats {
            true => format!("{label}: {{[@{callee} | {label}: {passes}]}}"),
            false => format!("{label}: [@{callee} {passes}]"),
        }
    }
}
