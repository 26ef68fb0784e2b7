//! Times the calculator with each thing that a real language adds, beside its plain parse.

use bench_common::{Census, Parse, Text};
use peer_llpt_features::{FEATURES, count_errors};

use crate::inputs::{self, Input};
use crate::options::Options;
use crate::rounds::interleave;
use crate::{Result, parsing, system, table};

const LINES_PER_ERROR: usize = 100;

pub fn run(options: &Options) -> Result<()> {
    system::keep_freed_memory();
    let Input { mut text, .. } = inputs::CALC.load(options, 1)?;
    check_trees(&mut text)?;
    let (damaged, error_count): (String, usize) = damage(text.as_str());
    let found = count_errors(&damaged);
    if found != error_count {
        return Err(format!("recovery finds {found} errors where there are {error_count}").into());
    }

    // None stands for the damaged text.
    let rows: Vec<Option<Parse>> = FEATURES
        .iter()
        .map(|&(_, parse)| Some(parse))
        .chain([None])
        .collect();
    let [seconds] = interleave(&rows, options.rounds.unwrap_or(21), |row| {
        system::settle_heap();
        Ok([match row {
            Some(parse) => parsing::time(parse, &mut text)?,
            None => system::time(|| count_errors(&damaged)),
        }])
    })?;
    let last = format!("recovery from an error every {LINES_PER_ERROR} lines");
    let names: Vec<&str> = FEATURES
        .iter()
        .map(|&(name, _)| name)
        .chain([last.as_str()])
        .collect();
    let title = "The calculator text, over the plain parse.";
    table::print_speeds(title, &names, text.as_str().len(), &seconds);
    Ok(())
}

/// Fails unless every way to parse builds as many nodes and tokens as the plain parse.
fn check_trees(text: &mut Text) -> Result<()> {
    let mut wanted: Option<(usize, usize)> = None;
    for (name, parse) in FEATURES {
        let mut census = Census::new(text.as_str());
        parse(text, Some(&mut census))?;
        let found = (census.nodes, census.tokens);
        if *wanted.get_or_insert(found) != found {
            return Err(
                format!("with {name}, the nodes and tokens are {found:?}, not {wanted:?}").into(),
            );
        }
    }
    Ok(())
}

/// The text with a stray `)` before one `;` in every so many lines, and how many those are.
fn damage(text: &str) -> (String, usize) {
    let (mut damaged, mut count): (String, usize) = (String::new(), 0);
    for (number, line) in text.lines().enumerate() {
        match line.strip_suffix(';') {
            Some(statement) if number >= (count + 1) * LINES_PER_ERROR => {
                damaged.extend([statement, ");\n"]);
                count += 1;
            }
            _ => damaged.extend([line, "\n"]),
        }
    }
    (damaged, count)
}
