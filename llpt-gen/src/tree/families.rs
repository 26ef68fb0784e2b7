//! Rules that chain rules join, and the one type that each such family has.

use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;

use super::{NodeType, Type};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{
    Alternative, Grammar, ItemKind, Member, Name, Shape, Symbol, duplicate_name, kept,
};
use crate::graph;
use crate::ids::{NodeTypeId, RuleId};
use crate::lists::{self, CollectVec};
use crate::names::identifier;
use crate::source::Place;

/// How many lists, options, tuples and leaves the type that a family passes on may consist of.
const MAX_TYPE_SIZE: usize = 100;

#[derive(Default)]
struct Family<'g> {
    /// Led by the rule that names it.
    rules: Vec<RuleId>,
    builder: Option<&'g Alternative>,
    /// The chain rules that pass on something other than a rule's value.
    passers: Vec<(&'g Alternative, Shape)>,
}

/// The node types, as yet with no variants, and the type of each rule.
pub fn types(grammar: &Grammar, diagnostics: &mut Diagnostics) -> (Vec<NodeType>, Vec<Type>) {
    let (families, family_of) = families(grammar, diagnostics);
    let mut node_types: Vec<NodeType> = Vec::new();
    let mut family_types: Vec<Type> = vec![Type::Token; families.len()];
    let mut taken: IndexMap<String, Place> = IndexMap::new();
    for (index, family) in families.iter().enumerate() {
        let Some(builder) = family.builder else {
            refuse_members(grammar, family, diagnostics);
            continue;
        };
        if let Some((passer, shape)) = family.passers.first() {
            let message = format!(
                "this passes on {}, but its family builds nodes",
                describe(shape)
            );
            let help = "remove the `< >`, so that this builds a node too";
            diagnostics.push(
                Diagnostic::new(Code::BadChain, passer.place, message, help)
                    .related(builder.place, "builds a node"),
            );
        }
        let name = type_name(grammar, family, diagnostics);
        if let Some(earlier) = taken.insert(name.text.clone(), name.place) {
            let mut diagnostic = duplicate_name("types", &name, earlier);
            diagnostic.help = "rename one of the rules, or name its type with `%type`".into();
            if earlier == name.place {
                diagnostic.help = "uses of this rule differ in unnamed terminals that it keeps in one and drops in another: name them with `%token`".into();
            }
            diagnostics.push(diagnostic);
        }
        family_types[index] = Type::Node(NodeTypeId::new(node_types.len()));
        node_types.push(NodeType {
            name: name.text,
            rules: family.rules.clone(),
            variants: Vec::new(),
        });
    }
    passed_types(&families, &family_of, &mut family_types, diagnostics);
    let rule_types = family_of
        .iter()
        .map(|&family| family_types[family].clone())
        .collect_vec();
    (node_types, rule_types)
}

/// The families, and by rule the index of its own.
fn families<'g>(
    grammar: &'g Grammar,
    diagnostics: &mut Diagnostics,
) -> (Vec<Family<'g>>, Vec<usize>) {
    let mut sets: UnionFind<usize> = UnionFind::new(grammar.rules.len());
    let mut alike: IndexMap<&str, usize> = IndexMap::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        if let Some(likeness) = &rule.likeness {
            sets.union(index, *alike.entry(likeness).or_insert(index));
        }
    }
    let mut passers: Vec<(&Alternative, Shape)> = Vec::new();
    for alternative in grammar
        .alternatives
        .iter()
        .filter(|alternative| alternative.is_chain)
    {
        match passed_shape(grammar, alternative, diagnostics) {
            Some(Shape::Rule(rule)) => _ = sets.union(alternative.rule.index(), rule.index()),
            Some(shape) => passers.push((alternative, shape)),
            None => {}
        }
    }

    let mut families: Vec<Family<'_>> = Vec::new();
    // By the root of each set, the index of its family.
    let mut indices: Vec<Option<usize>> = vec![None; grammar.rules.len()];
    let mut family_of: Vec<usize> = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        family_of.push(*indices[sets.find_mut(index)].get_or_insert_with(|| {
            families.push(Family::default());
            families.len() - 1
        }));
        let family = &mut families[family_of[index]];
        family.rules.push(RuleId::new(index));
        let mut alternatives = rule
            .alternatives
            .iter()
            .map(|&id| &grammar.alternatives[id]);
        family.builder = family
            .builder
            .or(alternatives.find(|alternative| !alternative.is_chain));
    }
    for (alternative, shape) in passers {
        families[family_of[alternative.rule]]
            .passers
            .push((alternative, shape));
    }
    for family in &mut families {
        lists::sort_by_key(&mut family.rules, |&id| {
            let rule = &grammar.rules[id];
            (
                rule.declared_type.is_none(),
                rule.likeness.is_some(),
                rule.name.place,
            )
        });
    }
    (families, family_of)
}

/// What a chain rule passes on, unless it is in error.
fn passed_shape(
    grammar: &Grammar,
    chain: &Alternative,
    diagnostics: &mut Diagnostics,
) -> Option<Shape> {
    let member = chain.members.first().map(Member::name);
    if let Some(name) = chain.label.as_ref().or(member) {
        let message = format!(
            "a chain rule builds no node, so it cannot have `{}`",
            name.text
        );
        diagnostics.report(
            Code::BadChain,
            name.place,
            message,
            "remove this, or remove the `< >`",
        );
    }
    let children: Vec<_> = kept(&chain.items).collect_vec();
    let [child] = children.as_slice() else {
        let message = format!(
            "a chain rule passes on one child, and this keeps {}",
            children.len()
        );
        let help = match children.len() {
            0 => "name a literal to keep it, as in `< op='+' >`, or remove the `< >`",
            _ => "drop the others with `_=`, or remove the `< >`",
        };
        diagnostics.report(Code::BadChain, chain.place, message, help);
        return None;
    };
    let is_unresolved = |symbol: &Symbol| matches!(*symbol, Symbol::Terminal(terminal) if grammar.vocabulary.lexeme(terminal).is_unresolved());
    match &child.kind {
        ItemKind::Symbols(symbols) if symbols.choices.iter().any(is_unresolved) => None,
        _ => Some(child.shape()),
    }
}

fn describe(shape: &Shape) -> &'static str {
    match shape {
        Shape::List(_) => "a list",
        Shape::Option(_) => "an option",
        _ => "a token",
    }
}

fn refuse_members(grammar: &Grammar, family: &Family<'_>, diagnostics: &mut Diagnostics) {
    let rules = || family.rules.iter().map(|&rule| &grammar.rules[rule]);
    if rules().any(|rule| rule.is_damaged) {
        return;
    }
    let members = rules().filter_map(|rule| rule.shared.first().map(Member::name));
    for name in members.chain(rules().filter_map(|rule| rule.declared_type.as_ref())) {
        let message = format!(
            "this rule's family builds no node, so it cannot have `{}`",
            name.text
        );
        diagnostics.report(
            Code::BadChain,
            name.place,
            message,
            "remove this, or remove the `< >` from its alternatives",
        );
    }
}

fn type_name(grammar: &Grammar, family: &Family<'_>, diagnostics: &mut Diagnostics) -> Name {
    let leader = &grammar.rules[family.rules[0]];
    let Some(declared) = &leader.declared_type else {
        return Name {
            text: identifier(&leader.type_name),
            place: leader.name.place,
        };
    };
    if declared.text.starts_with(char::is_lowercase) {
        let help = "the type comes first and then the rule, as in `%type Expression expr`";
        diagnostics.report(
            Code::BadDeclaration,
            declared.place,
            "a type's name begins with a capital",
            help,
        );
    }
    let others = family.rules[1..]
        .iter()
        .filter_map(|&rule| grammar.rules[rule].declared_type.as_ref());
    for other in others.filter(|other| other.text != declared.text) {
        let message = format!("this family's type is called `{}` already", declared.text);
        let diagnostic = Diagnostic::new(
            Code::BadDeclaration,
            other.place,
            message,
            "rules that chain rules join share one type: remove one `%type`",
        );
        diagnostics.push(diagnostic.related(declared.place, "named here"));
    }
    Name {
        text: identifier(&leader.type_name),
        place: declared.place,
    }
}

/// Gives each family with no nodes the type that it passes on, those of its elements first.
fn passed_types(
    families: &[Family<'_>],
    family_of: &[usize],
    types: &mut [Type],
    diagnostics: &mut Diagnostics,
) {
    let mut elements: Vec<Vec<usize>> = vec![Vec::new(); families.len()];
    for (index, family) in families
        .iter()
        .enumerate()
        .filter(|(_, family)| family.builder.is_none())
    {
        for (_, shape) in &family.passers {
            each_rule(shape, &mut |rule| {
                elements[index].push(family_of[rule.index()])
            });
        }
    }
    for component in graph::components(&elements) {
        let index = component[0];
        let (None, [(first, shape), others @ ..]) =
            (families[index].builder, families[index].passers.as_slice())
        else {
            continue;
        };
        let help = "remove the `< >`, so that the rule builds a node around it";
        if component.len() > 1 || elements[index].contains(&index) {
            diagnostics.report(
                Code::BadChain,
                first.place,
                "this passes on a list that holds its own kind, which no Rust type can",
                help,
            );
            continue;
        }
        let type_of =
            |shape: &Shape| Type::of(shape, &|rule| types[family_of[rule.index()]].clone());
        let passed = type_of(shape);
        for (other, other_shape) in others.iter().filter(|(_, other)| type_of(other) != passed) {
            let message = format!(
                "this passes on {} of another type than the rest of its family",
                describe(other_shape)
            );
            diagnostics.push(
                Diagnostic::new(Code::BadChain, other.place, message, help)
                    .related(first.place, format!("passes on {}", describe(shape))),
            );
        }
        if passed.size() > MAX_TYPE_SIZE {
            let message =
                format!("the type that this passes on has more than {MAX_TYPE_SIZE} parts");
            diagnostics.report(Code::TooLarge, first.place, message, help);
        } else {
            types[index] = passed;
        }
    }
}

fn each_rule(shape: &Shape, visit: &mut dyn FnMut(RuleId)) {
    match shape {
        Shape::Token => {}
        Shape::Rule(rule) => visit(*rule),
        Shape::List(element) | Shape::Option(element) => each_rule(element, visit),
        Shape::Tuple(parts) => parts.iter().for_each(|part| each_rule(part, visit)),
    }
}
