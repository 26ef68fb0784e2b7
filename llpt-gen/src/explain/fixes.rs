//! What to write to be rid of a conflict.

use indexmap::IndexMap;

use super::Subject;
use super::causes::Cause;
use crate::bnf::{Production, Role, Symbol};
use crate::grammar::Spelling;
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::lr::{Conflict, Item};

/// Operators as most languages have them, loosest first. The empty line is for all others.
const CUSTOM: [(&str, &str); 14] = [
    ("%left", "; ,"),
    ("%right", "= := += -= *= /= <-"),
    ("%right", "? : -> =>"),
    ("%left", "|| or"),
    ("%left", "&& and"),
    ("%left", "== != <> < <= > >="),
    ("%left", "|"),
    ("%left", "&"),
    ("%left", ""),
    ("%left", "<< >>"),
    ("%left", "+ -"),
    ("%left", "* / % div mod"),
    ("%right", "^ **"),
    ("%left", ". ( [ ++ --"),
];
const OTHERS: usize = 8;
/// Prefix operators bind tighter than the lines before this one.
const PREFIX: usize = 12;

/// The cure for a `group` of conflicts, whose example, if it has one, is about `items`.
pub fn cure(
    subject: &Subject<'_>,
    cause: &Cause,
    group: &[&Conflict],
    items: [Item; 2],
    is_ambiguous: Option<bool>,
) -> String {
    let bnf = subject.bnf;
    let [winner, loser] = items.map(|item| &bnf.productions[item.production]);
    let has_role = |role: Role| {
        [winner, loser]
            .iter()
            .any(|own| bnf.nonterminals[own.left].role == role)
    };
    let is_rule = |symbol: Symbol| matches!(symbol, Symbol::Nonterminal(rule) if matches!(bnf.nonterminals[rule].role, Role::Rule(_)));
    match (cause, loser.right.as_slice()) {
        _ if has_role(Role::Prefix) => "an action runs before the parser has seen what follows: move it to where the alternatives differ, or to the end".into(),
        (&Cause::Operand(operand), _) if is_ambiguous == Some(true) || [winner.left, loser.left] == [operand; 2] => operator_lines(subject, group),
        _ if is_ambiguous.is_none() => "rewrite the two so that the next token tells them apart".into(),
        _ if is_ambiguous == Some(false) && loser.right.is_empty() && !has_role(Role::Tail) => "the parser sees one token ahead, and must take an empty rule before it reads on:\nlet the rule match something, and write `?` after it where it is used".into(),
        _ if is_ambiguous == Some(false) => "the parser sees one token ahead, so let it choose later: write the rule's symbols\nin place where it is used, or let both inputs begin with the same rule".into(),
        _ if has_role(Role::List) => "nothing shows where the list ends: put a separator or a closing token after it".into(),
        (Cause::SameEnd(_), _) if winner.place == loser.place => "write the alternative so that each text fits its options and lists in one way".into(),
        (Cause::SameEnd(_), _) => "let only one of them match this text: remove it from the other, or make them one rule".into(),
        (_, &[first, operator, last]) if first == last && is_rule(operator) && is_rule(first) && operator != first => format!(
            "an operator has no precedence behind a rule: in place of `{}`, write a choice such as `op=('+' | '*')`,\nand give its terminals `%left` or `%right` lines",
            bnf.symbol_name(subject.grammar, operator)
        ),
        _ => reading_on_lines(subject, group, loser),
    }
}

fn last_terminal(production: &Production) -> Option<TerminalId> {
    production
        .right
        .iter()
        .rev()
        .find_map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        })
}

/// A name for a level that the grammar does not have yet.
fn fresh_level(subject: &Subject<'_>, wanted: &str) -> String {
    let vocabulary = &subject.grammar.vocabulary;
    crate::names::first_free(wanted, |name: &str| {
        vocabulary.lexemes.iter().any(|lexeme| lexeme.shown == name)
            || vocabulary
                .precedence_operands
                .iter()
                .any(|operand| operand.name.text == name)
    })
}

/// As for the dangling `else`: the terminals get a higher level than the alternative.
fn reading_on_lines(subject: &Subject<'_>, group: &[&Conflict], reduced: &Production) -> String {
    let vocabulary = &subject.grammar.vocabulary;
    let mut terminals: Vec<&str> = Vec::new();
    for conflict in group {
        let lexeme = vocabulary.lexeme(conflict.terminal);
        if lexeme.precedence.is_none() && !terminals.contains(&lexeme.shown.as_str()) {
            terminals.push(&lexeme.shown);
        }
    }
    if reduced.precedence.is_some() && !terminals.is_empty() {
        let terminals = terminals.join(" ");
        return format!(
            "to say that reading on is meant, declare, after the precedence of the alternative,\n  %precedence {terminals}"
        );
    }
    let level = fresh_level(subject, "SHORTER");
    let text = &subject.grammar.alternatives[reduced.alternative].text;
    let mut cure = format!(
        "to say that reading on is meant, write `%prec {level}` after `{text}`,\nand declare, before any other precedence,\n  %precedence {level}"
    );
    if !terminals.is_empty() {
        cure += &format!("\n  %precedence {}", terminals.join(" "));
    }
    cure
}

/// Precedence lines for the operators that have none.
fn operator_lines(subject: &Subject<'_>, group: &[&Conflict]) -> String {
    let (grammar, vocabulary) = (subject.grammar, &subject.grammar.vocabulary);
    let unary = fresh_level(subject, "UNARY");
    // By operand, twice its line of `CUSTOM`, which leaves room for the prefix operators between.
    let mut levels: IndexMap<&str, usize> = IndexMap::new();
    let mut marked: Vec<String> = Vec::new();
    let is_infix =
        |terminal: TerminalId| group.iter().any(|conflict| conflict.terminal == terminal);
    for conflict in group {
        let lexeme = vocabulary.lexeme(conflict.terminal);
        if lexeme.precedence.is_none() {
            levels.insert(
                &lexeme.shown,
                2 * customary_line(subject, conflict.terminal).unwrap_or(OTHERS) + 1,
            );
        }
        let reduced = &subject.bnf.productions[conflict.reductions[0]];
        if reduced.precedence.is_some() {
            continue;
        }
        let is_prefix = matches!(reduced.right[0], Symbol::Terminal(_));
        match last_terminal(reduced) {
            Some(last)
                if !(is_prefix && is_infix(last))
                    && vocabulary.lexeme(last).precedence.is_none() =>
            {
                // What begins with a keyword, as `if` and `let` do, reaches as far as it can.
                let level = match customary_line(subject, last) {
                    _ if is_prefix && reduced.right.len() == 2 => 2 * PREFIX,
                    _ if is_prefix => 0,
                    line => 2 * line.unwrap_or(OTHERS) + 1,
                };
                levels.entry(vocabulary.name(last)).or_insert(level);
            }
            _ => {
                levels.insert(&unary, 2 * PREFIX);
                marked.push(format!(
                    "`{}`",
                    grammar.alternatives[reduced.alternative].text
                ));
            }
        }
    }
    if levels.is_empty() {
        return "`%precedence` does not say how operators of one level group: make that line `%left`, `%right` or `%nonassoc`".into();
    }
    let mut cure = String::from(match vocabulary.precedence_operands.len() {
        0 => "say how the operators group, loosest first; for example",
        _ => "give these operators a place among the precedence lines, loosest first; for example",
    });
    for level in 0..2 * CUSTOM.len() {
        let operands = levels.iter().filter(|&(_, &own)| own == level);
        let operands: Vec<&str> = operands.map(|(&operand, _)| operand).collect_vec();
        if !operands.is_empty() {
            let declaration = if level % 2 == 0 {
                "%precedence"
            } else {
                CUSTOM[level / 2].0
            };
            cure += &format!("\n  {declaration} {}", operands.join(" "));
        }
    }
    if !marked.is_empty() {
        cure += &format!(
            "\nand write `%prec {unary}` after {}",
            super::listed(&marked, "and")
        );
    }
    cure
}

fn customary_line(subject: &Subject<'_>, terminal: TerminalId) -> Option<usize> {
    let Some(Spelling::Literal { text, .. }) =
        &subject.grammar.vocabulary.lexeme(terminal).spelling
    else {
        return None;
    };
    CUSTOM.iter().position(|(_, operators)| {
        operators
            .split(' ')
            .any(|operator| operator.eq_ignore_ascii_case(text))
    })
}
