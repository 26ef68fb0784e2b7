//! `llpt report`. The text and the page are two printings of one list of sections.

mod diagram;
mod document;
mod states;
mod symbols;

use std::io::Write;
use std::path::PathBuf;

use askama::Template;
use llpt_gen::tools::pipeline::Analysis;
use llpt_gen::tools::source::Source;

use self::document::{Entry, Listing, Section, plain};
use crate::failure::{self, Failure, Outcome, REJECTED};
use crate::grammar;
use crate::terminal::Output;

/// List a grammar's rules, symbols, FIRST sets, conflicts, contexts and states
#[derive(clap::Args)]
#[command(after_help = "Example:\n  llpt report calc.llpt --html > calc.html")]
pub struct Arguments {
    /// The .llpt file
    grammar: PathBuf,
    /// Print one self-contained web page, with links and railroad diagrams
    #[arg(long)]
    html: bool,
}

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'p> {
    title: String,
    sections: &'p [Section],
    analysis: &'p Analysis,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let checked = grammar::read(&arguments.grammar)?;
    checked.say_messages();
    // A wrong `%expect` is an error, and is just when the states are wanted.
    let analysis = checked.result.as_ref().ok_or(Failure::Exit(REJECTED))?;
    let sections = sections(analysis, &checked.source);
    let written = if arguments.html {
        let page = Page {
            title: plain(checked.source.name()).text,
            sections: &sections,
            analysis,
        };
        page.write_into(out).and_then(|()| writeln!(out))
    } else {
        document::write_text(&sections, out)
    };
    failure::exit_after(
        written,
        if checked.sound().is_some() {
            0
        } else {
            REJECTED
        },
    )
}

fn sections(analysis: &Analysis, source: &Source) -> Vec<Section> {
    let listing = Listing { analysis, source };
    let mut sections = vec![
        Section::new("summary", "Summary", vec![summary(analysis, source)]),
        Section::new("conflicts", "Conflicts", listing.conflicts()),
        Section::new("rules", "Rules", listing.rules()),
        Section::new("terminals", "Terminals", listing.terminals()),
        Section::new("whitespace", "Whitespace", listing.whitespace()),
        Section::new(
            "cross-reference",
            "Cross-reference",
            listing.cross_reference(),
        ),
        Section::new("first-sets", "FIRST sets", listing.first_sets()),
        Section::new("contexts", "Lexical contexts", listing.contexts()),
        Section::new("states", "States", listing.states()),
    ];
    sections.retain(|section| section.entries.iter().any(|entry| !entry.rows.is_empty()));
    sections
}

fn summary(analysis: &Analysis, source: &Source) -> Entry {
    let Analysis {
        grammar,
        bnf,
        parser,
        scanner,
        tables,
        ..
    } = analysis;
    let mut entry = Entry::default();
    entry.row(vec![plain("grammar")], vec![plain(source.name())]);
    for (label, count) in [
        ("rules", grammar.rules.len()),
        ("productions", bnf.productions.len()),
        ("terminals", grammar.vocabulary.terminals.len()),
        ("LALR(1) states", parser.lalr_state_count),
        ("states", parser.states.len()),
        ("lexical contexts", scanner.contexts.len()),
        ("scanner states", scanner.dfa.states.len()),
        ("shift/reduce conflicts", parser.findings.shift_reduce_count),
        (
            "reduce/reduce conflicts",
            parser.findings.reduce_reduce_count,
        ),
        ("parser table bytes", tables.parser_bytes()),
        ("scanner table bytes", tables.scanner_bytes()),
    ] {
        entry.row(vec![plain(label)], vec![plain(count)]);
    }
    entry
}
