//! The file beside a generated module that tells `llpt build` where its embedded Rust was written.
//!
//! Its first line names the format, and its second the grammar, from the package's folder. Each
//! other line is a token: its start and end in the module, then in the grammar.

use crate::emit::Origin;

/// What the file's name adds to the grammar's. The module's adds `.rs`.
pub const SUFFIX: &str = ".rs.map";

const HEADING: &str = "llpt origins 1";

/// The text of the file.
pub fn write(grammar: &str, origins: &[Origin]) -> String {
    let line = |Origin { generated, written }: &Origin| {
        format!(
            "{} {} {} {}\n",
            generated.start, generated.end, written.start, written.end
        )
    };
    format!(
        "{HEADING}\n{grammar}\n{}",
        origins.iter().map(line).collect::<String>()
    )
}

/// The grammar's path and the origins, if `text` is such a file.
#[cfg(feature = "tools")]
pub fn read(text: &str) -> Option<(&str, Vec<Origin>)> {
    let mut lines = text.lines();
    lines.next().filter(|&line| line == HEADING)?;
    let grammar = lines.next()?;
    let origin = |line: &str| {
        let mut numbers = line.split(' ').map(|number| number.parse::<usize>().ok());
        Some(Origin {
            generated: numbers.next()??..numbers.next()??,
            written: crate::source::Place::new(numbers.next()??, numbers.next()??),
        })
    };
    Some((grammar, lines.map(origin).collect::<Option<Vec<Origin>>>()?))
}
