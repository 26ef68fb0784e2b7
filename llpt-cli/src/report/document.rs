//! The parts of a report, the words that link them, and their printing as text.

use std::fmt::Display;
use std::io::{self, Write};

use llpt_gen::tools::bnf::Symbol;
use llpt_gen::tools::ids::{ContextId, NonterminalId, ProductionId, RuleId, StateId, TerminalId};
use llpt_gen::tools::pipeline::Analysis;
use llpt_gen::tools::source::Source;

const LINE_WIDTH: usize = 100;
/// One longer label does not push the others' values aside.
const MAX_LABEL_WIDTH: usize = 32;

pub struct Section {
    pub anchor: &'static str,
    pub title: &'static str,
    pub entries: Vec<Entry>,
}

/// A table of two columns, perhaps under a heading.
#[derive(Default)]
pub struct Entry {
    pub anchor: Option<String>,
    pub heading: Vec<Word>,
    /// The rule that a page draws here.
    pub diagram: Option<RuleId>,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub anchor: Option<String>,
    pub label: Vec<Word>,
    pub value: Vec<Word>,
}

/// Text that is not broken across lines.
#[derive(Clone)]
pub struct Word {
    pub text: String,
    /// The anchor that it links to. Anchors are made of numbers, never of the grammar's text.
    pub target: Option<String>,
}

impl Section {
    pub fn new(anchor: &'static str, title: &'static str, entries: Vec<Entry>) -> Self {
        Self {
            anchor,
            title,
            entries,
        }
    }
}

impl Entry {
    pub fn row(&mut self, label: Vec<Word>, value: Vec<Word>) {
        self.rows.push(Row {
            anchor: None,
            label,
            value,
        });
    }

    /// Adds the row that `subject` links to wherever else it stands.
    pub fn defining_row(&mut self, subject: Word, value: Vec<Word>) {
        self.rows.push(Row {
            anchor: subject.target,
            label: vec![plain(subject.text)],
            value,
        });
    }
}

/// A word with no link. Characters that would steer a terminal or turn the text round are escaped.
pub fn plain(text: impl Display) -> Word {
    let mut visible = String::new();
    for character in text.to_string().chars() {
        match character {
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                visible.extend(character.escape_default())
            }
            _ if character.is_control() => visible.extend(character.escape_default()),
            _ => visible.push(character),
        }
    }
    Word {
        text: visible,
        target: None,
    }
}

pub fn link(text: impl Display, kind: &str, number: usize) -> Word {
    Word {
        target: Some(format!("{kind}-{number}")),
        ..plain(text)
    }
}

pub fn state(state: StateId) -> Word {
    link(
        format_args!("state {}", state.index()),
        "state",
        state.index(),
    )
}

pub fn context(context: ContextId) -> Word {
    link(
        format_args!("context {}", context.index()),
        "context",
        context.index(),
    )
}

pub fn number(production: ProductionId) -> Word {
    link(production.index(), "production", production.index())
}

/// What the sections are made from.
pub struct Listing<'l> {
    pub analysis: &'l Analysis,
    pub source: &'l Source,
}

impl Listing<'_> {
    pub fn terminal(&self, terminal: TerminalId) -> Word {
        // A name of three words would be lost in a row of symbols.
        let name: String = match terminal {
            TerminalId::END => "$end".into(),
            _ => self.analysis.grammar.vocabulary.tagged_name(terminal),
        };
        link(name, "terminal", terminal.index())
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> Word {
        link(
            &self.analysis.bnf.nonterminals[nonterminal].name,
            "rule",
            nonterminal.index(),
        )
    }

    pub fn symbol(&self, symbol: Symbol) -> Word {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal(terminal),
            Symbol::Nonterminal(nonterminal) => self.nonterminal(nonterminal),
        }
    }

    /// `left: right`, with a dot before the symbol at `dot`.
    pub fn production(&self, production: ProductionId, dot: Option<usize>) -> Vec<Word> {
        let production = &self.analysis.bnf.productions[production];
        let mut words: Vec<Word> = vec![self.nonterminal(production.left)];
        words[0].text.push(':');
        words.extend(production.right.iter().map(|&symbol| self.symbol(symbol)));
        match dot {
            Some(dot) => words.insert(1 + dot, plain("•")),
            None if production.right.is_empty() => words.push(plain("%empty")),
            None => {}
        }
        words
    }
}

pub fn write_text(sections: &[Section], out: &mut impl Write) -> io::Result<()> {
    for (index, section) in sections.iter().enumerate() {
        let gap = if index == 0 { "" } else { "\n\n" };
        writeln!(
            out,
            "{gap}{}\n{}",
            section.title,
            "=".repeat(section.title.len())
        )?;
        for entry in &section.entries {
            writeln!(out)?;
            if !entry.heading.is_empty() {
                writeln!(out, "{}", joined(&entry.heading))?;
            }
            let widths = entry
                .rows
                .iter()
                .map(|row| joined(&row.label).chars().count());
            let width = widths
                .filter(|&width| width <= MAX_LABEL_WIDTH)
                .max()
                .unwrap_or(0);
            for row in &entry.rows {
                write_row(row, width, out)?;
            }
        }
    }
    Ok(())
}

fn write_row(row: &Row, label_width: usize, out: &mut impl Write) -> io::Result<()> {
    let mut line = format!("  {:label_width$} ", joined(&row.label));
    let mut column = line.chars().count();
    for (index, word) in row.value.iter().enumerate() {
        let width = 1 + word.text.chars().count();
        if index > 0 && column + width > LINE_WIDTH {
            writeln!(out, "{line}")?;
            column = label_width + 5;
            line = " ".repeat(column);
        }
        line.extend([" ", &word.text]);
        column += width;
    }
    writeln!(out, "{}", line.trim_end())
}

fn joined(words: &[Word]) -> String {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    texts.join(" ")
}
