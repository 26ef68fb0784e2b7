//! Texts that a random grammar derives, or nearly does.

use fastrand::Rng;

use super::model::{Grammar, SPELLINGS, Terminal};
use super::plain::{Plain, Production, Symbol};

/// From here on, each rule takes its shortest way out.
const FREE_CHOICES: usize = 8;

pub fn text(random: &mut Rng, grammar: &Grammar, plain: &Plain) -> String {
    let mut pieces: Vec<&str> = Vec::new();
    for terminal in derive(random, plain) {
        if grammar.whitespace[terminal.environment] != [""] && random.u8(..3) > 0 {
            pieces.push(" ");
        }
        pieces.extend(random.choice(SPELLINGS[terminal.lexeme].1));
    }
    let at = random.usize(..=pieces.len());
    match random.u8(..8) {
        0 => pieces.truncate(at),
        1 => pieces.insert(at, SPELLINGS[random.usize(..SPELLINGS.len())].1[0]),
        2 => pieces.insert(at, [" ", "\n", "##a "][random.usize(..3)]),
        3 => pieces.push([" ", "\n"][random.usize(..2)]),
        _ => {}
    }
    pieces.concat()
}

fn derive(random: &mut Rng, plain: &Plain) -> Vec<Terminal> {
    let heights = plain.heights();
    let mut terminals: Vec<Terminal> = Vec::new();
    let mut waiting = vec![Symbol::Rule(0)];
    let mut choices = 0;
    while let Some(symbol) = waiting.pop() {
        match symbol {
            Symbol::End => {}
            Symbol::Terminal(terminal) => terminals.push(terminal),
            Symbol::Rule(rule) => {
                choices += 1;
                let fits = |each: &&Production| {
                    each.left == rule
                        && (choices <= FREE_CHOICES
                            || each.rules().all(|inner| heights[inner] < heights[rule]))
                };
                let candidates: Vec<&Production> = plain.productions.iter().filter(fits).collect();
                waiting.extend(
                    random
                        .choice(candidates)
                        .unwrap()
                        .right
                        .iter()
                        .rev()
                        .map(|&(each, _)| each),
                );
            }
        }
    }
    terminals
}
