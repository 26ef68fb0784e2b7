//! Embedded Rust is tied to the tree: `$` references become variables, and the methods of a
//! family's alternatives are merged by name.

mod actions;
mod attributes;
mod binder;
mod cached;
mod glob_names;
mod hooks;
mod lookup;
mod methods;
mod outcomes;
mod user_names;

pub use self::cached::Cache;
pub use self::user_names::UserNames;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Member};
use crate::ids::{AlternativeId, NodeTypeId};
use crate::lists::{self, CollectVec};
use crate::syntax::ast::Signature;
use crate::syntax::rust::RustCode;
use crate::tree::{NodeType, TreeModel, Type};

/// The output of this stage.
pub struct Semantics {
    /// By node type.
    pub families: Vec<Family>,
    /// By action.
    pub actions: Vec<Action>,
    /// By hook.
    pub hooks: Vec<Hook>,
    pub user_names: UserNames,
}

/// What embedded Rust adds to one node type.
#[derive(Default)]
pub struct Family {
    pub methods: Vec<Method>,
    /// By variant.
    pub attributes: Vec<Attributes>,
}

/// A field, and the variable that stands for it in a piece of Rust.
#[derive(Clone, PartialEq, Eq)]
pub struct Binding {
    pub field: String,
    pub variable: String,
    /// An attribute is bound by reference. Children are `Copy`.
    pub is_attribute: bool,
}

/// An inherent method.
pub struct Method {
    pub name: String,
    pub signature: Signature,
    pub arms: Vec<Arm>,
    /// Where it keeps its result, if it is `#[cached]`.
    pub cache: Option<Cache>,
}

/// A method's body for some variants.
pub struct Arm {
    /// None for the default, or for a function with no `self`.
    pub variant: Option<usize>,
    pub bindings: Vec<Binding>,
    /// The pattern, type and argument of each parameter that this body names in its own way.
    pub arguments: Vec<(RustCode, RustCode, String)>,
    pub body: RustCode,
}

/// The attributes of one variant, in the order in which they are computed.
#[derive(Default)]
pub struct Attributes {
    /// By child, its variable in the attributes' values.
    pub child_variables: Vec<String>,
    pub span_variable: String,
    pub list: Vec<Attribute>,
}

/// An attribute's field.
pub struct Attribute {
    pub field: String,
    pub variable: String,
    pub docs: Vec<String>,
    pub rust_type: RustCode,
    pub value: Option<RustCode>,
    /// The `#[cached]` method that it is a hidden field of.
    pub cache_of: Option<String>,
}

impl Attribute {
    /// Whether it may refer to the tree, in which case it must not need dropping.
    pub fn borrows(&self) -> bool {
        self.rust_type.mentions("'a") || self.rust_type.mentions("Self")
    }
}

/// An action, with what it is handed.
pub struct Action {
    pub alternative: AlternativeId,
    /// Those of the children before it that it uses: the index among them, the variable, the type.
    pub children: Vec<(usize, String, Type)>,
    /// The variable of `$$`, if that or an attribute is used.
    pub node: Option<String>,
    /// The variable of `$input`, if that is used.
    pub input: Option<String>,
    pub attributes: Vec<Binding>,
    pub body: RustCode,
}

/// Rust that is asked while scanning.
pub enum Hook {
    /// The variable of `$text`, and the condition.
    Guard(String, RustCode),
    /// The path of a function.
    Function(RustCode),
}

/// Checks and rewrites all embedded Rust of the rules.
pub fn bind(grammar: &Grammar, tree: &TreeModel, diagnostics: &mut Diagnostics) -> Semantics {
    let user_names = UserNames::collect(grammar, tree, diagnostics);
    let family = |id: NodeTypeId| {
        let node_type = &tree.node_types[id];
        let shared = shared_members(grammar, node_type);
        let attributes =
            attributes::of_family(grammar, node_type, &shared, &user_names, diagnostics);
        let methods = methods::of_family(
            grammar,
            node_type,
            &shared,
            &attributes,
            &user_names,
            diagnostics,
        );
        Family {
            methods,
            attributes,
        }
    };
    let mut families: Vec<Family> = NodeTypeId::all(tree.node_types.len())
        .map(family)
        .collect_vec();
    let actions = actions::all(grammar, tree, &families, &user_names, diagnostics);
    for (node_type, family) in tree.node_types.iter().zip(&mut families) {
        cached::add_fields(node_type, family, diagnostics);
    }
    Semantics {
        families,
        actions,
        hooks: hooks::all(grammar, &user_names, diagnostics),
        user_names,
    }
}

/// The members in the `~` blocks of a family, each once, though a rule may be used several times.
fn shared_members<'g>(grammar: &'g Grammar, node_type: &NodeType) -> Vec<&'g Member> {
    let mut members: Vec<&Member> = node_type
        .rules
        .iter()
        .flat_map(|&rule| &grammar.rules[rule].shared)
        .collect_vec();
    lists::sort_by_key(&mut members, |member| member.name().place);
    members.dedup_by_key(|member| member.name().place);
    members
}
