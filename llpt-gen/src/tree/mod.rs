//! The types of the tree: which rules share one, and what it, its variants and its fields are called.

mod children;
mod families;
mod variants;

pub use self::children::{Child, children, field_identifier};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Shape};
use crate::ids::{AlternativeId, NodeTypeId, RuleId};
use crate::lists::CollectVec;

/// The output of this stage.
pub struct TreeModel {
    pub node_types: Vec<NodeType>,
    /// By rule, the type of its value.
    pub rule_types: Vec<Type>,
    /// By alternative, the type and the variant that it builds. A chain rule builds none.
    pub nodes: Vec<Option<(NodeTypeId, usize)>>,
}

/// The Rust type of a child.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Token,
    Node(NodeTypeId),
    List(Box<Type>),
    Option(Box<Type>),
    Tuple(Vec<Type>),
}

/// The struct or enum of one family.
pub struct NodeType {
    /// A Rust identifier.
    pub name: String,
    /// The family, led by the rule that names it.
    pub rules: Vec<RuleId>,
    pub variants: Vec<Variant>,
}

/// A variant of an enum, or the whole of a struct.
pub struct Variant {
    /// A Rust identifier. A struct has none.
    pub name: Option<String>,
    /// One written alternative, in each use of its rule that gives these fields.
    pub alternatives: Vec<AlternativeId>,
    pub fields: Vec<Field>,
}

/// A child of a node.
pub struct Field {
    /// A Rust identifier.
    pub name: String,
    pub field_type: Type,
}

/// Finds the families and names everything. A family in error is given the type of a token.
pub fn model(grammar: &Grammar, diagnostics: &mut Diagnostics) -> TreeModel {
    let (node_types, rule_types) = families::types(grammar, diagnostics);
    let mut model = TreeModel {
        node_types,
        rule_types,
        nodes: vec![None; grammar.alternatives.len()],
    };
    for id in NodeTypeId::all(model.node_types.len()) {
        let variants =
            variants::of_family(grammar, &model, &model.node_types[id].rules, diagnostics);
        for (index, variant) in variants.iter().enumerate() {
            for &alternative in &variant.alternatives {
                model.nodes[alternative] = Some((id, index));
            }
        }
        model.node_types[id].variants = variants;
    }
    model
}

impl TreeModel {
    pub fn type_of(&self, shape: &Shape) -> Type {
        Type::of(shape, &|rule| self.rule_types[rule].clone())
    }
}

impl Type {
    fn of(shape: &Shape, of_rule: &dyn Fn(RuleId) -> Self) -> Self {
        match shape {
            Shape::Token => Self::Token,
            Shape::Rule(rule) => of_rule(*rule),
            Shape::List(element) => Self::List(Box::new(Self::of(element, of_rule))),
            Shape::Option(element) => Self::Option(Box::new(Self::of(element, of_rule))),
            Shape::Tuple(parts) => Self::Tuple(
                parts
                    .iter()
                    .map(|part| Self::of(part, of_rule))
                    .collect_vec(),
            ),
        }
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Token | Self::Node(_) => &[],
            Self::List(element) | Self::Option(element) => std::slice::from_ref(element),
            Self::Tuple(parts) => parts,
        }
    }

    /// Whether this type, or one inside it, passes `test`.
    pub fn contains(&self, test: fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.contains(test))
    }

    fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }
}
