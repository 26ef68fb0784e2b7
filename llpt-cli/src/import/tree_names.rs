//! Labels variants and names fields wherever the names that the generator gives would collide.

use std::collections::{HashMap, HashSet};

use llpt_gen::tools::names::{camel_case, snake_case};

use super::model::{Alternative, Grammar, Item, Symbol, SymbolId};
use super::naming::{Spelling, Taken, identifier_like};

pub fn settle(grammar: &mut Grammar, spellings: &[Spelling]) {
    let mut by_left: Vec<Vec<&mut Alternative>> = spellings.iter().map(|_| Vec::new()).collect();
    for rule in &mut grammar.rules {
        let alternatives = rule.alternatives.iter_mut();
        by_left[rule.left].extend(alternatives.filter(|each| !each.is_left_out));
    }
    for (alternatives, spelling) in by_left.iter_mut().zip(spellings) {
        if let Some(rule) = &spelling.name {
            label_variants(&camel_case(rule), alternatives, spellings);
        }
        for alternative in alternatives {
            name_fields(alternative, &grammar.symbols, spellings);
        }
    }
}

/// A variant has the name of its sole symbol, or else its number, as `Expr2`: which `expr2` may have.
fn label_variants(rule: &str, alternatives: &mut [&mut Alternative], spellings: &[Spelling]) {
    let sole_name = |alternative: &Alternative| -> Option<String> {
        match alternative.symbols().take(2).collect::<Vec<SymbolId>>()[..] {
            [only] => spellings[only].name.as_deref().map(camel_case),
            _ => None,
        }
    };
    let mut taken = Taken::default();
    let mut numbered: Vec<usize> = (0..alternatives.len()).collect();
    numbered.retain(|&at| !sole_name(alternatives[at]).is_some_and(|name| taken.take(&[name])));
    numbered.retain(|&at| !taken.take(&[format!("{rule}{}", at + 1)]));
    for at in numbered {
        let stem = format!("{rule}_alternative_{}", at + 1);
        let label = taken.take_like(&stem, |label| vec![camel_case(label)]);
        alternatives[at].label = Some(camel_case(&label));
    }
}

/// A repeated `expr` is `expr_2`, which may be another child's name. Then all children get one.
fn name_fields(alternative: &mut Alternative, symbols: &[Symbol], spellings: &[Spelling]) {
    let mut taken = Taken::default();
    let mut fresh = |stem: &str| taken.take_like(stem, |name| vec![name.into()]);
    let mut counts: HashMap<String, usize> = HashMap::new();
    let mut unnamed: Vec<(&mut Option<String>, String)> = Vec::new();
    for item in &mut alternative.items {
        let Item::Symbol { symbol, field } = item else {
            continue;
        };
        if let Some(given) = field {
            *given = fresh(&snake_case(&identifier_like(given)));
            counts.insert(given.clone(), 1);
        } else if let (false, Some(name)) = (symbols[*symbol].is_token, &spellings[*symbol].name) {
            unnamed.push((field, snake_case(name)));
        }
    }
    let mut names: HashSet<String> = counts.keys().cloned().collect();
    let are_distinct = unnamed.iter().all(|(_, stem)| {
        let count = counts.entry(stem.clone()).or_default();
        *count += 1;
        names.insert(match *count {
            1 => stem.clone(),
            count => format!("{stem}_{count}"),
        })
    });
    if !are_distinct {
        for (field, stem) in unnamed {
            *field = Some(fresh(&stem));
        }
    }
}
