//! A compiled S/SL program as the command looks names up in it, walks it and lists it.

use std::collections::BTreeMap;
use std::fmt::Write;

use llpt_runtime::__private::ssl::{Fatal, Host, Program};
use llpt_runtime::ssl::{Error, Options, Summary};

use crate::source::Source;
use crate::ssl::{Class, Compiled, Constant, Operation, Symbols};

/// How many words a row of the listing holds.
const LISTING_WORDS: usize = 6;

impl Compiled {
    /// The source line of the word at `address`.
    pub fn line(&self, address: u32) -> u32 {
        let after = self.lines.partition_point(|&(start, _)| start <= address);
        self.lines[after.saturating_sub(1)].1
    }

    /// Walks the table, as the generated `run_with` does.
    ///
    /// # Errors
    ///
    /// If the walk ends early.
    pub fn run(
        &self,
        host: &mut impl Host<Stop = Fatal>,
        options: &Options,
    ) -> Result<Summary, Error> {
        let rules = self.rules.iter();
        let rules: Vec<(u32, &str)> = rules.map(|rule| (rule.address, &*rule.name)).collect();
        let program = Program {
            file: &self.file,
            words: &self.words,
            signals: self.symbols.signals,
            inputs: &self.input_names(),
            rules: &rules,
            lines: &self.lines,
        };
        program.run(host, options)
    }

    /// The words that each line gave rise to: the line, their first address, and the words.
    pub fn words_by_line(&self) -> impl Iterator<Item = (u32, u32, &[i32])> {
        let ends = self.lines.iter().skip(1).map(|&(end, _)| end as usize - 1);
        let runs = self.lines.iter().zip(ends.chain([self.words.len()]));
        runs.map(|(&(start, line), end)| (line, start, &self.words[start as usize - 1..end]))
    }

    /// Each line of `source`, numbered, beside the address and the words that it became.
    pub fn listing(&self, source: &Source) -> String {
        let mut listing = String::new();
        let mut runs = self.words_by_line().peekable();
        for (number, text) in (1..).zip(source.text().lines()) {
            let run = runs.next_if(|&(line, ..)| line == number);
            let (_, start, words) = run.unwrap_or_default();
            let addresses = (start as usize..).step_by(LISTING_WORDS);
            let mut rows = addresses.zip(words.chunks(LISTING_WORDS)).map(|(at, row)| {
                let row: Vec<String> = row.iter().map(i32::to_string).collect();
                format!("{at:>6}: {}", row.join(" "))
            });
            // The program's text must not steer a terminal.
            let text = text.replace('\u{c}', " ");
            let text = text.replace(|c: char| c.is_control() && c != '\t', "\u{fffd}");
            let first = format!("{:<40}{number:>6}  {text}", rows.next().unwrap_or_default());
            for row in std::iter::once(first).chain(rows) {
                writeln!(listing, "{}", row.trim_end()).expect("a String takes any text");
            }
        }
        listing
    }
}

impl Symbols {
    /// The operations of all the mechanisms.
    pub fn operations(&self) -> impl Iterator<Item = &Operation> {
        self.mechanisms.iter().flat_map(|each| &each.operations)
    }
}

impl Class {
    /// The constant that each value is known by.
    pub fn by_value(&self) -> BTreeMap<i32, &Constant> {
        let leaders = self
            .leaders()
            .into_iter()
            .map(|index| &self.constants[index]);
        leaders.map(|constant| (constant.value, constant)).collect()
    }

    /// The value of each name and each quoted string, in the lower case of [`str::to_lowercase`].
    pub fn by_name(&self) -> BTreeMap<String, i32> {
        let mut values: BTreeMap<String, i32> = BTreeMap::new();
        for constant in &self.constants {
            for name in std::iter::once(&constant.name).chain(&constant.string) {
                values.insert(name.to_lowercase(), constant.value);
            }
        }
        values
    }
}
