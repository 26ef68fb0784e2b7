//! The variants of one family, and their names.

use indexmap::{IndexMap, IndexSet};

use super::{Child, Field, TreeModel, Type, Variant, children};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Alternative, Grammar, Name, duplicate_name, kept};
use crate::ids::{AlternativeId, RuleId};
use crate::lists::{self, CollectVec};
use crate::names::{camel_case, identifier};
use crate::source::Place;

/// The variants that the alternatives of `rules` build, in the order of the file.
pub fn of_family(
    grammar: &Grammar,
    model: &TreeModel,
    rules: &[RuleId],
    diagnostics: &mut Diagnostics,
) -> Vec<Variant> {
    let mut builders: Vec<AlternativeId> = Vec::new();
    for &rule in rules {
        builders.extend(&grammar.rules[rule].alternatives);
    }
    builders.retain(|&id| !grammar.alternatives[id].is_chain);
    lists::sort_by_key(&mut builders, |&id| (grammar.alternatives[id].place, id));

    // Uses of one written alternative are one variant, as long as they keep the same children.
    let mut known: IndexSet<(Place, Vec<(Place, Type)>)> = IndexSet::new();
    let mut variants: Vec<Variant> = Vec::new();
    for id in builders {
        let alternative = &grammar.alternatives[id];
        let types = kept(&alternative.items).map(|item| (item.place, model.type_of(&item.shape())));
        let (index, is_new) = known.insert_full((alternative.place, types.collect_vec()));
        if is_new {
            let children = children(&alternative.items);
            check_distinct(&children, diagnostics);
            let field = |child: &Child<'_>| Field {
                name: child.identifier(),
                field_type: model.type_of(&child.item.shape()),
            };
            variants.push(Variant {
                name: None,
                alternatives: Vec::new(),
                fields: children.iter().map(field).collect_vec(),
            });
        }
        variants[index].alternatives.push(id);
    }
    let is_damaged = rules.iter().any(|&rule| grammar.rules[rule].is_damaged);
    if variants.len() > 1 {
        name_variants(grammar, &mut variants, is_damaged, diagnostics);
    }
    variants
}

fn check_distinct(children: &[Child<'_>], diagnostics: &mut Diagnostics) {
    let mut taken: IndexMap<String, Place> = IndexMap::new();
    for child in children {
        let name = Name {
            text: child.identifier(),
            place: child.item.place,
        };
        if let Some(earlier) = taken.insert(name.text.clone(), name.place) {
            let mut diagnostic = duplicate_name("fields", &name, earlier);
            diagnostic.help = "give one of them another name, as in `other=…`".into();
            diagnostics.push(diagnostic);
        }
        check_distinct(&child.inner, diagnostics);
    }
}

/// Labels are given out first, then the names of sole symbols, then numbers.
fn name_variants(
    grammar: &Grammar,
    variants: &mut [Variant],
    is_damaged: bool,
    diagnostics: &mut Diagnostics,
) {
    let alternatives: Vec<&Alternative> = variants
        .iter()
        .map(|variant| &grammar.alternatives[variant.alternatives[0]])
        .collect_vec();
    let mut taken: IndexMap<String, Place> = IndexMap::new();
    let mut claim = |variant: &mut Variant, name: Name, taken: &mut IndexMap<String, Place>| {
        let name = Name {
            text: identifier(&name.text),
            ..name
        };
        if let Some(earlier) = taken.insert(name.text.clone(), name.place) {
            let mut diagnostic = duplicate_name("variants", &name, earlier);
            diagnostic.help = "give one of them another `#Label`".into();
            if earlier == name.place {
                diagnostic.help = "uses of this rule keep children of different types in one family: remove the label".into();
            }
            diagnostics.push(diagnostic);
        }
        variant.name = Some(name.text);
    };
    for (variant, alternative) in variants.iter_mut().zip(&alternatives) {
        if let Some(label) = &alternative.label {
            claim(variant, label.clone(), &mut taken);
        }
    }
    for (variant, alternative) in variants.iter_mut().zip(&alternatives) {
        if let (None, Some(name)) = (
            &variant.name,
            alternative.sole_name.as_deref().map(camel_case),
        ) && !taken.contains_key(&identifier(&name))
        {
            claim(
                variant,
                Name {
                    text: name,
                    place: alternative.place,
                },
                &mut taken,
            );
        }
    }
    // The numbers of a damaged rule's alternatives are not known.
    for (variant, alternative) in variants
        .iter_mut()
        .zip(&alternatives)
        .filter(|_| !is_damaged)
    {
        let rule = &grammar.rules[alternative.rule];
        if variant.name.is_none() {
            let mut text = format!("{}{}", camel_case(&rule.name.text), alternative.number);
            if rule.likeness.is_some() && taken.contains_key(&text) {
                text = format!("{}{}", rule.type_name, alternative.number);
            }
            claim(
                variant,
                Name {
                    text,
                    place: alternative.place,
                },
                &mut taken,
            );
        }
    }
}
