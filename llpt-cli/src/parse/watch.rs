//! `--watch`. It polls by name, which also sees an editor that saves by renaming a new file.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::thread;
use std::time::{Duration, SystemTime};

use super::Arguments;
use crate::failure::{self, Failure, Outcome};
use crate::files::{self, File};
use crate::terminal::{self, Output};

const INTERVAL: Duration = Duration::from_millis(100);

/// The time and length of a file, if it exists.
type Stamp = Option<(Option<SystemTime>, u64)>;

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    if files::is_standard_input(&arguments.grammar) {
        return Err(Failure::Unusable(
            "`--watch` needs the grammar in a file".into(),
        ));
    }
    let mut paths: Vec<&Path> = vec![&arguments.grammar];
    let mut piped: Option<String> = None;
    if files::is_standard_input(&arguments.input) {
        let File { name, text } = files::read(&arguments.input)?;
        piped = Some(text.map_err(|error| Failure::Unusable(format!("{name}:{error}")))?);
    } else {
        paths.push(&arguments.input);
    }
    let read_input = || match &piped {
        Some(text) => Ok(File {
            name: files::name(&arguments.input),
            text: Ok(text.clone()),
        }),
        None => files::read(&arguments.input),
    };
    let names: Vec<String> = paths.iter().map(|path| files::name(path)).collect();

    let mut seen = stamps(&paths);
    loop {
        let outcome = super::once(arguments, &read_input, out);
        out.flush()?;
        failure::conclude(outcome);
        terminal::say(&format!(
            "note: watching {}; Ctrl-C stops",
            names.join(" and ")
        ));
        seen = next_change(&paths, &seen);
    }
}

/// Waits until the files differ from `seen` and have come to rest.
fn next_change(paths: &[&Path], seen: &[Stamp]) -> Vec<Stamp> {
    let mut last = seen.to_vec();
    loop {
        thread::sleep(INTERVAL);
        let now = stamps(paths);
        if now == last && now != seen {
            return now;
        }
        last = now;
    }
}

fn stamps(paths: &[&Path]) -> Vec<Stamp> {
    let stamp = |path: &&Path| {
        let metadata = fs::metadata(path).ok()?;
        Some((metadata.modified().ok(), metadata.len()))
    };
    paths.iter().map(stamp).collect()
}
