//! Random calculator programs, laid out as a person would.

use fastrand::Rng;

use super::{fill, pick, several, words};

/// Some begin as keywords do.
const NAMES: &[&str] = &[
    "i",
    "j",
    "n",
    "x",
    "y",
    "sum",
    "rate",
    "total",
    "count",
    "index",
    "limit",
    "x2",
    "format",
    "printed",
    "balance",
    "max_depth",
    "previousValue",
    "interest_rate",
];
const FUNCTIONS: &[&str] = &[
    "f",
    "abs",
    "min",
    "fib",
    "sqrt",
    "clamp",
    "to_radians",
    "monthly_payment",
];
const ARITHMETIC: &[&str] = &["+", "+", "+", "-", "-", "*", "*", "*", "/", "%", "^"];
const COMPARISONS: &[&str] = &["==", "!=", "<", "<", "<=", ">", ">="];

pub fn program(random: &mut Rng, bytes: usize) -> String {
    fill(bytes, "", || statement(random, 0))
}

fn statement(random: &mut Rng, depth: usize) -> String {
    let margin = "    ".repeat(depth);
    let body = |random: &mut Rng| {
        let statements = several(random, 5, "", |random| statement(random, depth + 1));
        format!("{{\n{statements}{margin}}}")
    };
    let name = pick(random, NAMES);
    let text = match random.u32(if depth < 3 { 0..20 } else { 6..20 }) {
        0 | 1 if depth == 0 => {
            let parameters = list(random, |random| pick(random, NAMES).to_owned());
            format!(
                "func {}({parameters}) {}\n",
                pick(random, FUNCTIONS),
                body(random)
            )
        }
        2 => format!("if ({}) {}", condition(random), body(random)),
        3 => format!(
            "if ({}) {} else {}",
            condition(random),
            body(random),
            body(random)
        ),
        4 => format!("while ({}) {}", condition(random), body(random)),
        5 => format!(
            "for {name} = {} to {} {}",
            operand(random, 2),
            arithmetic(random, 2),
            body(random)
        ),
        6 | 7 => format!("print {};", arithmetic(random, 0)),
        8 if depth > 0 => format!("return {};", arithmetic(random, 0)),
        9 => format!("{};", call(random, 0)),
        _ => format!("{name} = {};", arithmetic(random, 0)),
    };
    match random.u32(..8) {
        0 => format!("{margin}// {}\n{margin}{text}\n", words(random, 10)),
        _ => format!("{margin}{text}\n"),
    }
}

fn condition(random: &mut Rng) -> String {
    let (left, right) = (arithmetic(random, 1), operand(random, 1));
    let comparison = format!("{left} {} {right}", pick(random, COMPARISONS));
    match random.u32(..10) {
        0 | 1 => format!("{comparison} && {}", condition(random)),
        2 => format!("{comparison} || {}", condition(random)),
        3 => format!("!({comparison})"),
        _ => comparison,
    }
}

fn arithmetic(random: &mut Rng, depth: usize) -> String {
    let mut text = operand(random, depth);
    for _ in 0..random.usize(..4 - depth) {
        text += &format!(" {} {}", pick(random, ARITHMETIC), operand(random, depth));
    }
    text
}

fn operand(random: &mut Rng, depth: usize) -> String {
    match random.u32(..20) {
        0 | 1 if depth < 2 => format!("({})", arithmetic(random, depth + 1)),
        2 | 3 if depth < 2 => call(random, depth),
        4 => format!("-{}", pick(random, NAMES)),
        5..=8 => (random.u32(..) >> random.u32(20..32)).to_string(),
        9 | 10 => format!("{:.*}", random.usize(1..5), random.f64() * 100.0),
        _ => pick(random, NAMES).to_owned(),
    }
}

fn call(random: &mut Rng, depth: usize) -> String {
    let arguments = list(random, |random| arithmetic(random, depth + 1));
    format!("{}({arguments})", pick(random, FUNCTIONS))
}

fn list(random: &mut Rng, item: impl FnMut(&mut Rng) -> String) -> String {
    match random.u32(..10) {
        0 => String::new(),
        _ => several(random, 3, ", ", item),
    }
}
