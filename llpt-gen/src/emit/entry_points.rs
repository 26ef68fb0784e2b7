//! The parse functions and the actions that they run, as the templates show them.

use llpt_runtime::__private::MAX_HOOK_PARAMETERS;

use super::embedded::{Depth, body, inline};
use super::layout::{Namer, summary};
use super::methods::field_patterns;
use super::stacks::Stacks;
use super::types::{Site, alternative_text, rust_type, variant_path};
use crate::bnf::{Slot, Symbol};
use crate::grammar::{ItemKind, Repeat, Shape};
use crate::ids::{ActionId, NonterminalId, RuleId};
use crate::lists::{self, CollectVec};
use crate::names::{camel_case, code_span, first_free, identifier, unraw};
use crate::pipeline::Analysis;
use crate::semantics;
use crate::syntax::rust::{RustCode, RustKind};
use crate::tree::Type;

pub struct EntryPoints {
    /// `parse`, then one for each start rule.
    pub functions: Vec<Function>,
    pub parameters: Vec<Parameter>,
    /// The lifetimes that the parameters name besides `'a`, each with a comma before it.
    pub lifetimes: String,
    pub arena: String,
    pub options: String,
    pub feed: String,
    pub text: String,
    /// Whether trees can own their text, which they cannot if a parameter may keep a part of them.
    pub has_owned: bool,
    pub is_covariant: bool,
    pub actions: Vec<Action>,
    pub hooks: Vec<Hook>,
}

pub struct Function {
    pub name: String,
    /// The start rule, for documentation.
    pub rule: String,
    pub start: usize,
    /// False for `parse`, which repeats the first start rule's function.
    pub is_own: bool,
    pub result: String,
    pub result_in_parser: String,
    /// The stack that has the result.
    pub stack: String,
    /// The name of its types in `owned` and `statements`.
    pub owned: String,
    pub statements: Option<Statements>,
}

/// How a start rule that is a list is read an element at a time.
pub struct Statements {
    /// The nonterminals of the rule and of its list.
    pub nonterminals: [NonterminalId; 2],
    pub element: String,
    /// The buffer that has the element.
    pub buffer: String,
}

/// A guard or a scanning function.
pub struct Hook {
    /// The variable of the text.
    pub text: String,
    pub is_guard: bool,
    /// A guard's condition, or the call of a function.
    pub code: String,
}

pub struct Parameter {
    pub name: String,
    /// Beside the `%{ %}` items, and in modules one and two below.
    pub rust_type: [String; 3],
}

pub struct Action {
    pub number: usize,
    pub name: String,
    pub comment: String,
    pub is_condition: bool,
    /// The name and type of all that it is handed.
    pub fields: Vec<(String, String)>,
    /// The pattern that takes attributes out of the node, and the node.
    pub attributes: Option<(String, String)>,
    pub body: String,
}

impl EntryPoints {
    pub fn new(stacks: &Stacks<'_>) -> Self {
        let analysis = stacks.analysis;
        let grammar = &analysis.grammar;
        let declared = &grammar.settings.parameters;
        let mut owned_names = Namer::default();
        let starts = grammar.starts.iter().map(|&rule| {
            (
                rule,
                identifier(&owned_names.unique(&camel_case(&grammar.rules[rule].name.text), "")),
            )
        });
        let starts: Vec<_> = starts.enumerate().collect_vec();
        let functions =
            starts[..1]
                .iter()
                .chain(&starts)
                .enumerate()
                .map(|(index, (start, (rule, owned)))| {
                    let (name, result) = (
                        &grammar.rules[*rule].name.text,
                        &analysis.tree.rule_types[*rule],
                    );
                    Function {
                        name: if index == 0 {
                            "parse".into()
                        } else {
                            format!("parse_{name}")
                        },
                        rule: code_span(name),
                        start: *start,
                        is_own: index > 0,
                        result: rust_type(analysis, result, Site::Embedded),
                        result_in_parser: rust_type(analysis, result, Site::Parser),
                        stack: stacks.stack(&Slot::Value(Shape::Rule(*rule))).to_string(),
                        statements: statements(stacks, *rule).filter(|_| index > 0),
                        owned: owned.clone(),
                    }
                });

        let types = || declared.iter().map(|parameter| &parameter.rust_type);
        let mut lifetimes: Vec<&str> = types().flat_map(free_lifetimes).collect_vec();
        lifetimes.retain(|lifetime| !["'a", "'static", "'_"].contains(lifetime));
        lists::sort_distinct(&mut lifetimes);
        let is_taken = |name: &str| {
            let mut names = declared.iter().map(|parameter| unraw(&parameter.name.text));
            names.any(|own| own == name) || analysis.semantics.user_names.is_declared(name)
        };
        let attributes = analysis
            .semantics
            .families
            .iter()
            .flat_map(|family| &family.attributes);
        let parameters = declared.iter().map(|parameter| Parameter {
            name: identifier(&parameter.name.text),
            rust_type: [1, 2, 3].map(|depth| inline(&parameter.rust_type, Depth(depth))),
        });
        Self {
            functions: functions.collect_vec(),
            parameters: parameters.collect_vec(),
            lifetimes: lifetimes
                .iter()
                .map(|lifetime| format!(", {lifetime}"))
                .collect(),
            arena: first_free("arena", is_taken),
            feed: first_free("feed", is_taken),
            options: first_free("options", is_taken),
            hooks: analysis
                .semantics
                .hooks
                .iter()
                .map(|each| hook(analysis, each))
                .collect_vec(),
            text: first_free("text", is_taken),
            has_owned: !types().any(|rust_type| rust_type.mentions("'a")),
            is_covariant: !attributes
                .flat_map(|attributes| &attributes.list)
                .any(|attribute| attribute.borrows()),
            actions: ActionId::all(grammar.actions.len())
                .map(|id| action(analysis, id))
                .collect_vec(),
        }
    }

    pub fn has_statements(&self) -> bool {
        self.functions
            .iter()
            .any(|function| function.statements.is_some())
    }

    /// The parameters' names, each with a comma after it.
    pub fn arguments(&self) -> String {
        self.parameters
            .iter()
            .map(|parameter| format!("{}, ", parameter.name))
            .collect()
    }

    /// The modules that stand beside the parse functions.
    pub fn modules(&self, analysis: &Analysis) -> Vec<&'static str> {
        let all = [
            ("detailed", true),
            ("owned", self.has_owned),
            ("statements", self.has_statements()),
            ("symbols", true),
            ("visit", !analysis.tree.node_types.is_empty()),
        ];
        all.into_iter()
            .filter(|&(_, is_there)| is_there)
            .map(|(name, _)| name)
            .collect_vec()
    }
}

/// The lifetimes of a type that no `for<…>` in it declares.
fn free_lifetimes(rust_type: &RustCode) -> Vec<&str> {
    let (mut free, mut bound): (Vec<&str>, Vec<&str>) = (Vec::new(), Vec::new());
    let mut is_in_binder = false;
    for token in &rust_type.tokens {
        is_in_binder = token.is("for") || is_in_binder && !token.is(">");
        if token.kind == RustKind::Lifetime {
            if is_in_binder { &mut bound } else { &mut free }.push(&token.text);
        }
    }
    free.retain(|lifetime| !bound.contains(lifetime));
    free
}

/// A construct that is open between two statements would have values that outlive the arena of one.
fn statements(stacks: &Stacks<'_>, rule: RuleId) -> Option<Statements> {
    let analysis = stacks.analysis;
    let [alternative] = analysis.grammar.rules[rule].alternatives[..] else {
        return None;
    };
    let [item] = analysis.grammar.alternatives[alternative].items.as_slice() else {
        return None;
    };
    let ItemKind::Group(group) = &item.kind else {
        return None;
    };
    let productions = analysis.bnf.nonterminals[rule.index()].productions.iter();
    let Symbol::Nonterminal(list) = *productions
        .filter_map(|&id| analysis.bnf.productions[id].right.first())
        .next()?
    else {
        return None;
    };
    let is_plain = !analysis.has_interruptions() && !may_begin_an_element(analysis, list);
    (group.repeat != Repeat::Optional && is_plain).then(|| Statements {
        nonterminals: [NonterminalId(rule.0), list],
        element: rust_type(
            analysis,
            &analysis.tree.type_of(&group.element()),
            Site::Embedded,
        ),
        buffer: stacks.buffer(&Slot::OpenList(group.element())).to_string(),
    })
}

/// If so, an element that is complete may yet become a part of another.
fn may_begin_an_element(analysis: &Analysis, list: NonterminalId) -> bool {
    let bnf = &analysis.bnf;
    // Each with whether a rule is on the way to it: the list's own helpers begin with it anyway.
    let mut reached: Vec<[bool; 2]> = vec![[false; 2]; bnf.nonterminals.len()];
    let mut waiting: Vec<(NonterminalId, bool)> = vec![(list, false)];
    while let Some((own, is_in_rule)) = waiting.pop() {
        let is_in_rule = is_in_rule || own.index() < analysis.grammar.rules.len();
        for &production in &bnf.nonterminals[own].productions {
            if let Some(&Symbol::Nonterminal(first)) = bnf.productions[production].right.first()
                && !std::mem::replace(&mut reached[first][usize::from(is_in_rule)], true)
            {
                waiting.push((first, is_in_rule));
            }
        }
    }
    reached[list][usize::from(true)]
}

fn hook(analysis: &Analysis, hook: &semantics::Hook) -> Hook {
    let path = match hook {
        semantics::Hook::Guard(text, code) => {
            return Hook {
                text: text.clone(),
                is_guard: true,
                code: body(code, 24),
            };
        }
        semantics::Hook::Function(path) => inline(path, Depth::EMBEDDED),
    };
    let parameters = &analysis.grammar.settings.parameters;
    // A hook is asked many times, so it can only borrow.
    let lent = parameters.iter().enumerate().map(|(index, parameter)| {
        let mut words = parameter
            .rust_type
            .tokens
            .iter()
            .filter(|token| token.kind != RustKind::Lifetime)
            .map(|token| token.text.as_str());
        let name = identifier(&parameter.name.text);
        match (words.next(), words.next()) {
            (Some("&"), Some("mut")) => format!(", &mut *{name}"),
            (Some("&"), _) => format!(", {name}"),
            _ => {
                format!(", llpt_runtime::__private::lenders(&llpt_hook).{index}.lend(&mut {name})")
            }
        }
    });
    let code = match parameters.len() {
        0 => format!("{path}(llpt_text, llpt_at)"),
        count => format!(
            "{{ let llpt_hook = {path}; llpt_runtime::__private::ask(llpt_hook, llpt_text, llpt_at{}{}) }}",
            lent.collect::<String>(),
            ", ()".repeat(MAX_HOOK_PARAMETERS.saturating_sub(count))
        ),
    };
    Hook {
        text: "llpt_text".into(),
        is_guard: false,
        code,
    }
}

/// The number by which the parser asks for an action. The hooks have the first ones.
pub fn action_number(analysis: &Analysis, id: ActionId) -> usize {
    analysis.semantics.hooks.len() + id.index()
}

/// The variant of the generated `Action` enum.
pub fn action_name(analysis: &Analysis, id: ActionId) -> String {
    let alternative = &analysis.grammar.alternatives[analysis.semantics.actions[id].alternative];
    format!(
        "{}_{}",
        camel_case(&analysis.grammar.rules[alternative.rule].name.text),
        id.0 + 1
    )
}

fn action(analysis: &Analysis, id: ActionId) -> Action {
    let action = &analysis.semantics.actions[id];
    let alternative = &analysis.grammar.alternatives[action.alternative];
    let typed =
        |variable: &String, of: &Type| (variable.clone(), rust_type(analysis, of, Site::Parser));
    let children = action
        .children
        .iter()
        .map(|(_, variable, of)| typed(variable, of));
    let node = action
        .node
        .iter()
        .map(|variable| typed(variable, &analysis.tree.rule_types[alternative.rule]));
    let built = analysis.tree.nodes[action.alternative].filter(|_| !action.attributes.is_empty());
    Action {
        number: action_number(analysis, id),
        name: action_name(analysis, id),
        comment: summary(&alternative_text(analysis, alternative)),
        is_condition: analysis.grammar.actions[id].is_condition,
        fields: children
            .chain(node)
            .chain(
                action
                    .input
                    .iter()
                    .map(|variable| (variable.clone(), "&'r mut Input<'i>".into())),
            )
            .collect_vec(),
        attributes: built
            .zip(action.node.clone())
            .map(|((node_type, variant), node)| {
                let node_type = &analysis.tree.node_types[node_type];
                let path = variant_path(
                    &format!("tree::{}", node_type.name),
                    &node_type.variants[variant],
                );
                (
                    format!("{path} {{ {}.. }}", field_patterns(&action.attributes)),
                    node,
                )
            }),
        body: body(&action.body, 20),
    }
}
