//! Methods of one name across a family become one method, with an arm for each body.

use indexmap::IndexMap;

use super::binder::{Binder, Level, NodeAccess, free_names};
use super::{Arm, Attributes, Method, UserNames};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Alternative, Grammar, Member, duplicate_name};
use crate::lists::CollectVec;
use crate::names::first_free;
use crate::syntax::ast::{self, Signature};
use crate::syntax::rust::{RustCode, RustKind};
use crate::tree::{NodeType, children};

/// All that is written under one method's name.
struct Written<'g> {
    /// From a `~` block.
    shared: Option<&'g ast::Method>,
    /// By variant.
    own: Vec<Option<&'g ast::Method>>,
}

impl<'g> Written<'g> {
    fn all(&self) -> impl Iterator<Item = &'g ast::Method> + Clone {
        self.shared.iter().chain(self.own.iter().flatten()).copied()
    }
}

/// The family whose methods are being merged.
struct Merger<'m> {
    node_type: &'m NodeType,
    /// By variant.
    alternatives: Vec<&'m Alternative>,
    attributes: &'m [Attributes],
    user_names: &'m UserNames,
    diagnostics: &'m mut Diagnostics,
}

pub fn of_family(
    grammar: &Grammar,
    node_type: &NodeType,
    shared: &[&Member],
    attributes: &[Attributes],
    user_names: &UserNames,
    diagnostics: &mut Diagnostics,
) -> Vec<Method> {
    // A syntax error may have taken a signature or a body with it.
    if node_type
        .rules
        .iter()
        .any(|&rule| grammar.rules[rule].is_damaged)
    {
        return Vec::new();
    }
    let alternatives: Vec<&Alternative> = node_type
        .variants
        .iter()
        .map(|variant| &grammar.alternatives[variant.alternatives[0]])
        .collect_vec();
    let own = alternatives
        .iter()
        .enumerate()
        .flat_map(|(variant, alternative)| {
            alternative
                .members
                .iter()
                .map(move |member| (Some(variant), member))
        });
    let mut by_name: IndexMap<&str, Written<'_>> = IndexMap::new();
    for (variant, member) in shared.iter().map(|&member| (None, member)).chain(own) {
        let Member::Method(method) = member else {
            continue;
        };
        let written = by_name.entry(&method.name.text).or_insert_with(|| Written {
            shared: None,
            own: vec![None; alternatives.len()],
        });
        let slot = variant.map_or(&mut written.shared, |variant| &mut written.own[variant]);
        if let Some(earlier) = slot.replace(method) {
            diagnostics.push(duplicate_name("methods", &method.name, earlier.name.place));
        }
    }
    let is_declared =
        |written: &Written<'_>| written.all().any(|method| method.signature.is_some());
    let declared: Vec<&str> = by_name
        .iter()
        .filter(|(_, written)| is_declared(written))
        .map(|(name, _)| *name)
        .collect_vec();
    let mut merger = Merger {
        node_type,
        alternatives,
        attributes,
        user_names,
        diagnostics,
    };
    by_name
        .values()
        .filter_map(|written| merger.merge(written, &declared))
        .collect_vec()
}

impl Merger<'_> {
    fn merge(&mut self, written: &Written<'_>, declared: &[&str]) -> Option<Method> {
        let first = written.all().next()?;
        let name = &first.name.text;
        let Some((leader, given)) = written
            .all()
            .find_map(|method| Some((method, method.signature.as_ref()?)))
        else {
            let declare = || {
                format!(
                    "declare it after the rule's name, as in `rule ~ {{ fn {name}(&self) -> f64; }}`"
                )
            };
            let help = self
                .diagnostics
                .suggest(name, declared.iter().copied())
                .unwrap_or_else(declare);
            self.diagnostics.report(
                Code::BadMethod,
                first.name.place,
                format!("the method `{name}` has no signature"),
                help,
            );
            return None;
        };
        if !self.signatures_agree(written, leader, given) {
            return None;
        }
        let signature = merged_signature(written, given, self.user_names);
        let default = written.shared.filter(|method| method.body.is_some());
        let is_general = |method: &&ast::Method| {
            !method
                .body
                .iter()
                .flat_map(|body| &body.tokens)
                .any(|token| token.kind == RustKind::Reference && !token.is("$$"))
        };
        let mut arms: Vec<Arm> = Vec::new();
        if given.receiver.is_none() {
            arms.extend(self.associated_function(written, given, &signature));
            return Some(Method {
                name: name.clone(),
                signature,
                arms,
                cache: None,
            });
        }
        for (variant, own) in written.own.iter().enumerate() {
            match (own, default) {
                (Some(method), _) => {
                    arms.extend(self.arm(Some(variant), method, given, &signature))
                }
                (None, Some(default)) if is_general(&default) => {}
                (None, Some(default)) => {
                    arms.extend(self.arm(Some(variant), default, given, &signature))
                }
                (None, None) => self.report_missing(variant, leader),
            }
        }
        if let Some(default) = default
            .filter(is_general)
            .filter(|_| arms.len() < written.own.len())
        {
            arms.extend(self.arm(None, default, given, &signature));
        }
        Some(Method {
            name: name.clone(),
            signature,
            arms,
            cache: None,
        })
    }

    /// Types are left to rustc, which knows when two spellings mean the same.
    fn signatures_agree(
        &mut self,
        written: &Written<'_>,
        leader: &ast::Method,
        given: &Signature,
    ) -> bool {
        let outline = |signature: &Signature| {
            (
                signature.receiver.is_some(),
                signature.parameters.len(),
                has_result(signature),
            )
        };
        let differs = |method: &&ast::Method| {
            method
                .signature
                .as_ref()
                .is_some_and(|own| outline(own) != outline(given))
        };
        let mut agree = true;
        for method in written.all().filter(differs) {
            let message = format!(
                "this `{}` differs from the family's in its parameters or its result",
                method.name.text
            );
            let help = format!(
                "give both one signature, or write only `. {} {{ body }}` here",
                method.name.text
            );
            self.diagnostics.push(
                Diagnostic::new(Code::BadMethod, method.name.place, message, help)
                    .related(leader.name.place, "the first one"),
            );
            agree = false;
        }
        agree
    }

    fn associated_function(
        &mut self,
        written: &Written<'_>,
        given: &Signature,
        signature: &Signature,
    ) -> Option<Arm> {
        let bodies: Vec<&ast::Method> = written
            .all()
            .filter(|method| method.body.is_some())
            .collect_vec();
        if let [only] = bodies.as_slice() {
            return self.arm(None, only, given, signature);
        }
        let name = &written.all().last()?.name;
        let message = format!(
            "`{}` has no `self` to choose a body by, so it needs exactly one",
            name.text
        );
        self.diagnostics.report(
            Code::BadMethod,
            name.place,
            message,
            "add `&self`, or give it one body in the rule's `~ { }`",
        );
        None
    }

    fn report_missing(&mut self, variant: usize, leader: &ast::Method) {
        let (name, family) = (&leader.name.text, &self.node_type.name);
        let variant_name = self.node_type.variants[variant].name.as_ref();
        let path = variant_name.map_or(family.clone(), |variant| format!("{family}::{variant}"));
        let help = format!(
            "add `. {name} {{ … }}` after this alternative, or give `{name}` a default body in the rule's `~ {{ }}`"
        );
        let diagnostic = Diagnostic::new(
            Code::MissingMethod,
            self.alternatives[variant].place,
            format!("`{path}` has no body for the method `{name}`"),
            help,
        );
        self.diagnostics
            .push(diagnostic.related(leader.name.place, "declared here"));
    }

    fn arm(
        &mut self,
        variant: Option<usize>,
        method: &ast::Method,
        given: &Signature,
        merged: &Signature,
    ) -> Option<Arm> {
        let body = method.body.as_ref()?;
        let own = &method.signature.as_ref().unwrap_or(given).parameters;
        let children = variant
            .map(|variant| children(&self.alternatives[variant].items))
            .unwrap_or_default();
        let patterns = own
            .iter()
            .chain(&merged.parameters)
            .map(|(pattern, _)| pattern);
        let access = if merged.receiver.is_some() {
            NodeAccess::Receiver
        } else {
            NodeAccess::Unbuilt
        };
        let mut binder = Binder::new(
            vec![Level::whole(&children)],
            access,
            patterns.chain([body]),
            self.user_names,
        );
        let attributes = variant
            .into_iter()
            .flat_map(|variant| &self.attributes[variant].list);
        binder.attributes = attributes
            .map(|attribute| (attribute.field.clone(), None))
            .collect_vec();
        let body = binder.rewrite(body, self.diagnostics);

        let mut arguments: Vec<(RustCode, RustCode, String)> = Vec::new();
        for ((pattern, own_type), (common, common_type)) in own.iter().zip(&merged.parameters) {
            let is_same = (pattern.reads_as(common) || is_ignored(pattern))
                && (own_type.reads_as(common_type) || own_type.mentions("impl"));
            if !is_same {
                arguments.push((pattern.clone(), own_type.clone(), common.one_line()));
            }
        }
        let bindings = binder
            .child_bindings()
            .chain(binder.attribute_bindings())
            .collect_vec();
        Some(Arm {
            variant,
            bindings,
            arguments,
            body,
        })
    }
}

/// `-> ()` says the same as no result.
fn has_result(signature: &Signature) -> bool {
    let texts = signature
        .tail
        .tokens
        .iter()
        .map(|token| token.text.as_str());
    signature.tail.mentions("-") && !texts.take(4).eq(["-", ">", "(", ")"])
}

fn is_ignored(pattern: &RustCode) -> bool {
    matches!(pattern.tokens.as_slice(), [only] if only.is("_"))
}

/// The first signature, with parameters named so that every body can have them its own way.
fn merged_signature(written: &Written<'_>, given: &Signature, user_names: &UserNames) -> Signature {
    let signatures = || written.all().filter_map(|method| method.signature.as_ref());
    let mut merged = given.clone();
    merged.docs = signatures()
        .map(|own| &own.docs)
        .find(|docs| !docs.is_empty())
        .cloned()
        .unwrap_or_default();
    if let Some(long_lived) = signatures()
        .filter_map(|own| own.receiver.as_ref())
        .find(|receiver| receiver.mentions("'a"))
    {
        merged.receiver = Some(long_lived.clone());
    }
    for annotation in signatures().flat_map(|own| &own.annotations) {
        if !merged
            .annotations
            .iter()
            .any(|known| known.reads_as(annotation))
        {
            merged.annotations.push(annotation.clone());
        }
    }

    for (index, (common, common_type)) in merged.parameters.iter_mut().enumerate() {
        let uses = written.all().filter_map(|method| {
            let (pattern, own_type) = &method.signature.as_ref().unwrap_or(given).parameters[index];
            Some((pattern, own_type, free_names(method.body.as_ref()?)))
        });
        let uses: Vec<(&RustCode, &RustCode, Vec<&str>)> = uses.collect_vec();
        if let Some((named, ..)) = uses.iter().find(|(pattern, ..)| !is_ignored(pattern)) {
            *common = (*named).clone();
        }
        let is_plain = common.tokens.len() == 1 && !is_ignored(common);
        let can_share = |(pattern, own_type, names): &(&RustCode, &RustCode, Vec<&str>)| {
            let is_unseen = is_ignored(pattern)
                && !free_names(common)
                    .iter()
                    .any(|name| *name != "mut" && names.contains(name));
            (pattern.reads_as(common) || is_unseen) && (is_plain || own_type.reads_as(common_type))
        };
        if !uses.iter().all(can_share)
            && let Some(origin) = common.tokens.first()
        {
            let is_taken = |name: &str| {
                user_names.is_declared(name)
                    || uses.iter().any(|(_, _, names)| names.contains(&name))
            };
            *common = RustCode::identifier(
                &first_free(&format!("argument_{}", index + 1), is_taken),
                origin,
            );
        }
    }
    merged
}
