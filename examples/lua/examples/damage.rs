//! Damages Lua files by one token, and counts how often that gives exactly one error.
//!
//! `damage COUNT SEED FILE…` also compares every verdict with that of `luac5.4 -p`, and exits with 1
//! if one differs. The variable `LUAC` names another compiler, and `SHOW` lists the damages that
//! gave several errors.

use std::collections::BTreeMap;
use std::env;
use std::error::Error;
use std::io::{self, Write};
use std::ops::Range;
use std::process::{Command, Stdio};

use fastrand::Rng;
use llpt_runtime::{Arena, Child, Options, ParseError, Step, walk};
use lua::syntax::{self, symbols::Terminal};

const KINDS: [&str; 3] = ["delete", "insert", "replace"];

struct File {
    name: String,
    text: String,
    tokens: Vec<Range<usize>>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [count, seed, names @ ..] = arguments.as_slice() else {
        return Err("usage: damage COUNT SEED FILE...".into());
    };
    let files: Vec<File> = names
        .iter()
        .map(|name| read(name))
        .collect::<Result<_, _>>()?;
    let places: Vec<(&File, &Range<usize>)> = files
        .iter()
        .flat_map(|file| file.tokens.iter().map(move |token| (file, token)))
        .collect();
    let vocabulary: Vec<&str> = literals().chain(["x", "1", "\"s\""]).collect();
    let mut random = Rng::with_seed(seed.parse()?);
    // By kind: the damages that were rejected, and those of them with one error.
    let mut counts: [(u32, u32); 3] = [(0, 0); 3];
    let mut disagreements: u32 = 0;
    for kind in (0..count.parse::<usize>()?).map(|index| index % KINDS.len()) {
        let (file, token) = *random.choice(&places).ok_or("there are no tokens")?;
        let other: &str = vocabulary[random.usize(..vocabulary.len())];
        let (new, end): (&str, usize) =
            [("", token.end), (other, token.start), (other, token.end)][kind];
        let text: String = format!("{} {new} {}", &file.text[..token.start], &file.text[end..]);
        let errors: Vec<ParseError> = lua::errors(&text);
        let is_rejected: bool = !luac_accepts(&text)?;
        let disagrees: bool = is_rejected == errors.is_empty();
        if disagrees || errors.len() > 1 && env::var_os("SHOW").is_some() {
            let (old, at): (&str, usize) = (&file.text[token.clone()], token.start);
            println!(
                "{} at byte {at}: {} {old:?} {new:?}, luac rejects: {is_rejected}",
                file.name, KINDS[kind]
            );
            errors.iter().for_each(|error| println!("    {error}"));
        }
        disagreements += u32::from(disagrees);
        counts[kind].0 += u32::from(is_rejected);
        counts[kind].1 += u32::from(is_rejected && errors.len() == 1);
    }
    println!("{} files, {} tokens", files.len(), places.len());
    let all: (u32, u32) = counts
        .iter()
        .fold((0, 0), |sum, each| (sum.0 + each.0, sum.1 + each.1));
    for (kind, (rejected, single)) in KINDS.into_iter().zip(counts).chain([("all", all)]) {
        let share: f64 = 100.0 * f64::from(single) / f64::from(rejected.max(1));
        println!("{kind:8} {rejected:6} rejected {single:6} with one error {share:5.1}%");
    }
    match disagreements {
        0 => Ok(()),
        _ => Err(format!("{disagreements} verdicts differ from luac's").into()),
    }
}

fn literals() -> impl Iterator<Item = &'static str> {
    let names = Terminal::ALL.iter().map(|terminal| terminal.name());
    names.filter_map(|name| name.strip_prefix('\'')?.strip_suffix('\''))
}

/// What is neither skipped nor in the tree is a literal.
fn read(name: &str) -> Result<File, Box<dyn Error>> {
    let text: String = llpt_runtime::read_text(name).map_err(|error| format!("{name}: {error}"))?;
    if !lua::errors(&text).is_empty() || !luac_accepts(&text)? {
        return Err(format!("{name} is rejected as it is").into());
    }
    let arena = Arena::new();
    let parsed = syntax::detailed::parse(&arena, &text, Options::new().keep_skipped(true));
    // By start: the end, and whether it is a token.
    let skipped = parsed.skipped().iter().map(|piece| piece.span());
    let mut known: BTreeMap<usize, (usize, bool)> = skipped
        .map(|span| (span.start(), (span.end(), false)))
        .collect();
    for step in walk(&parsed.tree()) {
        if let Step::Enter(Child::Token(token), _) = step {
            known.insert(token.span().start(), (token.span().end(), true));
        }
    }
    let mut tokens: Vec<Range<usize>> = Vec::new();
    let mut at: usize = text.len() - text.trim_start_matches('\u{feff}').len();
    while at < text.len() {
        let longest = literals()
            .filter(|literal| text[at..].starts_with(literal))
            .map(str::len)
            .max();
        let piece = known
            .get(&at)
            .copied()
            .or(longest.map(|length| (at + length, true)));
        let (end, is_token) = piece.ok_or_else(|| format!("{name} has no token at byte {at}"))?;
        tokens.extend(is_token.then_some(at..end));
        at = end;
    }
    Ok(File {
        name: name.into(),
        text,
        tokens,
    })
}

fn luac_accepts(text: &str) -> Result<bool, Box<dyn Error>> {
    let program: String = env::var("LUAC").unwrap_or("luac5.4".into());
    let mut child = Command::new(&program)
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    // It stops reading at its first error.
    let written: io::Result<()> = child
        .stdin
        .take()
        .ok_or("no pipe")?
        .write_all(text.as_bytes());
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(child.wait()?.success()),
    }
}
