//! A derivation as its text, with a bracket under each of the user's rules.

use super::Subject;
use super::derivation::{Derivation, Event, leaves};
use crate::bnf::{Role, Symbol};
use crate::ids::NonterminalId;
use crate::lists::CollectVec;
use crate::scanner::samples::{DOT, visible};

/// How much is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// No rule that holds just one other rule, or one token that is beside the point.
    Brief,
    /// All rules, and the lists in them.
    Full,
}

/// Rows of one width, the first of which is the text.
type Block = Vec<Vec<char>>;

/// The rows of the focus of `derivation`.
pub fn draw(subject: &Subject<'_>, derivation: &Derivation, detail: Detail) -> Vec<String> {
    let bnf = subject.bnf;
    let label = |rule: NonterminalId| match bnf.nonterminals[rule].role {
        Role::Rule(_) => Some(visible(&bnf.nonterminals[rule].name)),
        Role::List if detail == Detail::Full => Some("[ ]".to_string()),
        _ => None,
    };
    let before = subject
        .bnf
        .shortest
        .length(&leaves(&derivation.events[..derivation.focus.start]));
    let mut words = subject
        .samples
        .words(&derivation.tokens)
        .into_iter()
        .skip(before);
    // Each open rule with the blocks of its children so far, above one for the whole.
    let mut open: Vec<(Option<NonterminalId>, Vec<Block>)> = vec![(None, Vec::new())];
    for &event in &derivation.events[derivation.focus.clone()] {
        let (rule, mut blocks): (Option<NonterminalId>, Vec<Block>) = match event {
            Event::Open(production) => {
                open.push((Some(bnf.productions[production].left), Vec::new()));
                continue;
            }
            Event::Dot => (None, vec![text_block(DOT)]),
            Event::Close => open.pop().unwrap_or_default(),
            Event::Leaf(symbol) => {
                let own = words.by_ref().take(subject.bnf.shortest.length(&[symbol]));
                let own = own.filter(|word| !word.is_empty());
                let blocks = own.map(|word| text_block(&visible(&word).replace(' ', "␣")));
                match symbol {
                    Symbol::Nonterminal(rule) => (Some(rule), blocks.collect_vec()),
                    Symbol::Terminal(_) => (None, blocks.collect_vec()),
                }
            }
        };
        let is_needless = match blocks.as_slice() {
            [] => detail == Detail::Brief || event != Event::Close,
            [only] => {
                detail == Detail::Brief
                    && (event != Event::Close || only.len() > 1 && open.len() > 1)
            }
            _ => false,
        };
        if let Some(label) = rule.and_then(label).filter(|_| !is_needless) {
            blocks = vec![bracketed(side_by_side(&blocks), &label)];
        }
        if let Some((_, siblings)) = open.last_mut() {
            siblings.append(&mut blocks);
        }
    }
    let rows = side_by_side(&open[0].1).into_iter();
    rows.map(|row| String::from_iter(row).trim_end().to_string())
        .collect_vec()
}

fn text_block(text: &str) -> Block {
    vec![text.chars().collect_vec()]
}

fn side_by_side(blocks: &[Block]) -> Block {
    let mut rows: Block = vec![Vec::new(); blocks.iter().map(Vec::len).fold(1, usize::max)];
    for (position, block) in blocks.iter().enumerate() {
        let start = rows[0].len() + usize::from(position > 0);
        for (index, row) in rows.iter_mut().enumerate() {
            row.resize(start, ' ');
            row.extend(block.get(index).into_iter().flatten());
            row.resize(start + block[0].len(), ' ');
        }
    }
    rows
}

fn bracketed(mut rows: Block, label: &str) -> Block {
    let width = rows[0].len().max(label.chars().count() + 2);
    for (index, row) in rows.iter_mut().enumerate() {
        row.resize(width, ' ');
        for edge in [0, width - 1] {
            if index > 0 && row[edge] == ' ' {
                row[edge] = '│';
            }
        }
    }
    let inside = width - 2;
    rows.push(format!("└{label:─^inside$}┘").chars().collect_vec());
    rows
}
