//! Times parsing: warm, in a new process, and with ten times the input.

use std::path::Path;
use std::process::Command;

use bench_common::{Parse, Peer, Text};
use tempfile::NamedTempFile;

use crate::inputs::{self, Input, Language};
use crate::options::{Measure, Options};
use crate::rounds::{Samples, interleave};
use crate::table::{self, column, median, median_ratio};
use crate::{Result, peers, system};

pub fn run(options: &Options) -> Result<()> {
    system::keep_freed_memory();
    let mut inputs: Vec<Input> = Vec::new();
    let mut sizes = vec![["", "MB", "nodes", "tokens"].map(String::from).to_vec()];
    for source in &options.inputs {
        let mut input = source.load(options, 1)?;
        let census = peers::agree(&options.peers, &mut input)?;
        let size = format!("{:.2}", megabytes(&input));
        sizes.push(vec![
            input.name.into(),
            size,
            census.nodes.to_string(),
            census.tokens.to_string(),
        ]);
        inputs.push(input);
    }
    table::print("The inputs. Every peer built the same tree.", &sizes);
    for measure in &options.measures {
        match measure {
            Measure::Warm => warm(options, &mut inputs)?,
            Measure::Cold => cold(options, &inputs)?,
            Measure::Scale => scale(options)?,
        }
    }
    Ok(())
}

fn warm(options: &Options, inputs: &mut [Input]) -> Result<()> {
    let rounds = options.rounds.unwrap_or(21);
    let mut columns = vec![peer_column(options)];
    for input in inputs {
        let [seconds] = interleave(&options.peers, rounds, |peer| {
            system::settle_heap();
            Ok([time(input.language.parser(peer), &mut input.text)?])
        })?;
        columns.push(speed_column(input, &seconds));
    }
    table::print(&speed_title("Warm", rounds, options), &columns);
    Ok(())
}

fn cold(options: &Options, inputs: &[Input]) -> Result<()> {
    let rounds = options.rounds.unwrap_or(7);
    let mut speeds = vec![peer_column(options)];
    let mut peaks = speeds.clone();
    for input in inputs {
        let file = save(input)?;
        let [seconds, bytes] = interleave(&options.peers, rounds, |peer| {
            spawn(peer, input.language, file.path())
        })?;
        speeds.push(speed_column(input, &seconds));
        let cells = bytes
            .into_iter()
            .map(|each| format!("{:.1}", median(each) / 1e6));
        peaks.push(column(input.name, cells));
    }
    table::print(&speed_title("In a new process", rounds, options), &speeds);
    table::print(
        "Peak memory in a new process, beyond the text, in MB.",
        &peaks,
    );
    Ok(())
}

fn scale(options: &Options) -> Result<()> {
    let rounds = options.rounds.unwrap_or(3);
    let mut columns = vec![peer_column(options)];
    for source in options.inputs.iter().filter(|each| each.is_generated()) {
        let small = save(&source.load(options, 1)?)?;
        let large = save(&source.load(options, 10)?)?;
        let [time, memory] = interleave(&options.peers, rounds, |peer| {
            let small = spawn(peer, source.language, small.path())?;
            let large = spawn(peer, source.language, large.path())?;
            Ok([large[0] / small[0], large[1] / small[1]])
        })?;
        let cells = time
            .into_iter()
            .zip(memory)
            .map(|(time, memory)| format!("{:.1}; {:.1}", median(time), median(memory)));
        columns.push(column(source.name, cells));
    }
    if columns.len() > 1 {
        let title = format!(
            "Growth for 10 times the input, in new processes: time; peak memory. Medians of {rounds} rounds."
        );
        table::print(&title, &columns);
    }
    Ok(())
}

pub fn time(parse: Parse, text: &mut Text) -> Result<f64> {
    let start = system::cpu_seconds();
    parse(text, None)?;
    Ok(system::cpu_seconds() - start)
}

/// The other side of [`spawn`].
pub fn child(peer: Peer, language: Language, file: &Path) -> Result<()> {
    let mut text = inputs::read(file)?;
    let before = system::resident_bytes("VmRSS")?;
    let seconds = time(language.parser(peer), &mut text)?;
    println!("{seconds} {}", system::resident_bytes("VmHWM")? - before);
    Ok(())
}

/// The seconds and the bytes that the first parse of a new process takes.
fn spawn(peer: Peer, language: Language, file: &Path) -> Result<[f64; 2]> {
    let output = Command::new(std::env::current_exe()?)
        .args(["child", peer.name, language.name()])
        .arg(file)
        .output()?;
    match String::from_utf8(output.stdout)?.trim().split_once(' ') {
        Some((seconds, bytes)) if output.status.success() => Ok([seconds.parse()?, bytes.parse()?]),
        _ => {
            let messages = String::from_utf8_lossy(&output.stderr);
            Err(format!(
                "{} failed in a new process ({}): {messages}",
                peer.name, output.status
            )
            .into())
        }
    }
}

fn save(input: &Input) -> Result<NamedTempFile> {
    let file = NamedTempFile::new()?;
    std::fs::write(file.path(), input.text.as_str())?;
    Ok(file)
}

fn megabytes(input: &Input) -> f64 {
    input.text.as_str().len() as f64 / 1e6
}

fn peer_column(options: &Options) -> Vec<String> {
    column("", options.peers.iter().map(|peer| peer.name.to_owned()))
}

fn speed_title(what: &str, rounds: usize, options: &Options) -> String {
    let first = options.peers[0].name;
    format!("{what}: MB/s (how many times as fast {first} is). Medians of {rounds} rounds.")
}

fn speed_column(input: &Input, seconds: &Samples) -> Vec<String> {
    let cells = seconds.iter().map(|each| {
        let speed = megabytes(input) / median(each.iter().copied());
        format!("{speed:.0} ({:.2})", median_ratio(each, &seconds[0]))
    });
    column(input.name, cells)
}
