//! A rule as it was written, drawn as a railroad diagram.

use llpt_gen::tools::grammar::{self, Grammar, Group, Item, ItemKind, Symbol};
use llpt_gen::tools::ids::RuleId;
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Terminal,
};

use super::document::{Word, link, plain};

type Track = Box<dyn Node>;

/// An `svg` element. The library escapes all text in it.
pub fn draw(grammar: &Grammar, rule: &RuleId) -> String {
    let alternatives = grammar.rules[*rule].alternatives.iter().map(|&id| {
        let alternative = &grammar.alternatives[id];
        let mut parts = tracks(grammar, &alternative.items);
        if let Some(label) = &alternative.label {
            parts.push(Box::new(Comment::new(
                plain(format!("#{}", label.text)).text,
            )));
        }
        sequence(parts)
    });
    let whole: Vec<Track> = vec![
        Box::new(SimpleStart),
        choice(alternatives.collect()),
        Box::new(SimpleEnd),
    ];
    let mut diagram = Diagram::new(Sequence::new(whole));
    // With no width of its own, a drawing is stretched to that of the page.
    let width = diagram.width().to_string();
    diagram.attr("width".into()).or_insert(width);
    diagram.to_string()
}

fn tracks(grammar: &Grammar, items: &[Item]) -> Vec<Track> {
    let track = |item: &Item| match &item.kind {
        ItemKind::Symbols(symbols) => Some(any_of(grammar, &symbols.choices)),
        ItemKind::Group(inner) => Some(group(grammar, inner)),
        ItemKind::Action(_) => None,
    };
    items.iter().filter_map(track).collect()
}

fn group(grammar: &Grammar, group: &Group) -> Track {
    let body = sequence(tracks(grammar, &group.items));
    if group.repeat == grammar::Repeat::Optional {
        return Box::new(Optional::new(body));
    }
    let separator = || {
        group
            .separator
            .iter()
            .map(|choices| any_of(grammar, choices))
    };
    // The way back is travelled from right to left.
    let mut parts: Vec<Track> = vec![Box::new(Repeat::new(
        body,
        sequence(separator().rev().collect()),
    ))];
    if group.allows_trailing_separator {
        parts.push(Box::new(Optional::new(sequence(separator().collect()))));
    }
    match group.repeat {
        grammar::Repeat::ZeroOrMore => Box::new(Optional::new(sequence(parts))),
        _ => sequence(parts),
    }
}

fn any_of(grammar: &Grammar, symbols: &[Symbol]) -> Track {
    let station = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(id) => linked(
            link(grammar.vocabulary.tagged_name(id), "terminal", id.index()),
            Terminal::new,
        ),
        // The first nonterminals are the rules, in order.
        Symbol::Rule(id) => linked(
            link(&grammar.rules[id].shown, "rule", id.index()),
            NonTerminal::new,
        ),
    };
    choice(symbols.iter().map(station).collect())
}

fn linked<N: Node + 'static>(word: Word, shape: fn(String) -> N) -> Track {
    Box::new(Link::new(
        shape(word.text),
        format!("#{}", word.target.unwrap_or_default()),
    ))
}

fn sequence(mut parts: Vec<Track>) -> Track {
    match parts.len() {
        0 => Box::new(Empty),
        1 => parts.remove(0),
        _ => Box::new(Sequence::new(parts)),
    }
}

fn choice(mut parts: Vec<Track>) -> Track {
    match parts.len() {
        0 => Box::new(Empty),
        1 => parts.remove(0),
        _ => Box::new(Choice::new(parts)),
    }
}
