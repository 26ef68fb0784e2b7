//! Times the generators and the compiler, in CPU seconds of all the processes that they start.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::options::{BuildOptions, Row};
use crate::system::succeed;
use crate::table::{self, median, median_ratio};
use crate::{Result, system};

const WORKSPACE: &str = env!("CARGO_MANIFEST_DIR");

/// LLPT's seconds and the peer's, one for each round.
type Seconds = [Vec<f64>; 2];

pub fn run(options: &BuildOptions) -> Result<()> {
    // Downloads are no part of a build's time.
    succeed(cargo().arg("fetch"))?;
    let rounds = options.rounds;
    let mut columns = ["", "LLPT", "peer", "ratio"].map(|heading| vec![heading.to_owned()]);
    for row in &options.rows {
        let (title, [ours, theirs]) = match row {
            Row::Clean => (
                "clean debug build of the calculator; lalrpop",
                clean(rounds)?,
            ),
            Row::Generate => ("unoptimised generator on Lua; lalrpop", generate(rounds)?),
            Row::Debug => (
                "compiling the Lua parser, debug; lalrpop",
                compile("dev", rounds)?,
            ),
            Row::Release => (
                "compiling the Lua parser, release; lalrpop",
                compile("release", rounds)?,
            ),
            Row::Yacc => {
                let grammar = options
                    .yacc
                    .as_ref()
                    .ok_or("the row `yacc` needs --yacc FILE")?;
                (
                    "optimised `llpt check` on the yacc grammar; Bison",
                    yacc(grammar, rounds)?,
                )
            }
        };
        let ratio = median_ratio(&ours, &theirs);
        eprintln!("{title}: {ratio:.2}");
        columns[0].push(title.to_owned());
        for (column, figure) in columns[1..]
            .iter_mut()
            .zip([median(ours), median(theirs), ratio])
        {
            column.push(format!("{figure:.2}"));
        }
    }
    table::print(
        &format!("CPU seconds, and LLPT's over the peer's. Medians of {rounds} rounds."),
        &columns,
    );
    Ok(())
}

fn clean(rounds: usize) -> Result<Seconds> {
    alternate(rounds, ["calc-llpt", "calc-lalrpop"], |package, target| {
        let mut command = cargo();
        command
            .args(["build", "--package", package, "--target-dir"])
            .arg(target);
        command
    })
}

/// Runs the build scripts as Cargo compiled them.
fn generate(rounds: usize) -> Result<Seconds> {
    let [ours, theirs] =
        LUA.map(|package| build_lua(package, "dev").map(|script| (package, script)));
    alternate(rounds, [ours?, theirs?], |(package, script), out| {
        let folder = Path::new(WORKSPACE).join("builds").join(package);
        let mut command = Command::new(script);
        command
            .env("OUT_DIR", out)
            .env("CARGO_MANIFEST_DIR", &folder)
            .current_dir(&folder);
        command
    })
}

fn compile(profile: &str, rounds: usize) -> Result<Seconds> {
    for package in LUA {
        build_lua(package, profile)?;
    }
    alternate(rounds, LUA, |package, unique| {
        // A flag that is new has Cargo compile this crate again, and no other.
        let mut command = cargo();
        command.args(["rustc", "--package", package, "--profile", profile, "--"]);
        command.arg(format!("-L{}", unique.display()));
        command
    })
}

fn yacc(grammar: &Path, rounds: usize) -> Result<Seconds> {
    let mut build = cargo();
    build.current_dir(Path::new(WORKSPACE).join(".."));
    let messages = succeed(build.args([
        "build",
        "--release",
        "--package",
        "llpt-cli",
        "--message-format=json",
    ]))?;
    let llpt = artifact(&messages, |path| path.ends_with("release/llpt"))?;
    let folder = TempDir::new()?;
    let imported = folder.path().join("imported.llpt");
    fs::write(
        &imported,
        succeed(Command::new(&llpt).arg("import").arg(grammar))?,
    )?;
    alternate(rounds, [true, false], |&is_ours, out| {
        let mut command = Command::new(if is_ours { &llpt } else { Path::new("bison") });
        if is_ours {
            command.arg("check").arg(&imported);
        } else {
            command.arg("-o").arg(out.join("parser.c")).arg(grammar);
        }
        command
    })
}

const LUA: [&str; 2] = ["lua-llpt", "lua-lalrpop"];

/// Builds a Lua parser, sees that it takes the sample, and returns its build script.
fn build_lua(package: &str, profile: &str) -> Result<PathBuf> {
    let messages = succeed(cargo().args([
        "build",
        "--package",
        package,
        "--profile",
        profile,
        "--message-format=json",
    ]))?;
    let parser = artifact(&messages, |path| path.is_file() && path.ends_with(package))?;
    succeed(
        Command::new(parser).stdin(File::open(Path::new(WORKSPACE).join("builds/sample.lua"))?),
    )?;
    artifact(&messages, |path| {
        let folder = path.parent().and_then(Path::file_name).unwrap_or_default();
        path.ends_with("build-script-build") && folder.to_string_lossy().starts_with(package)
    })
}

/// Finds a path among the strings of Cargo's JSON messages.
fn artifact(messages: &str, is_wanted: impl Fn(&Path) -> bool) -> Result<PathBuf> {
    let found = messages
        .split('"')
        .map(Path::new)
        .find(|path| path.is_absolute() && is_wanted(path));
    Ok(found
        .ok_or("Cargo did not name the program that it built")?
        .to_owned())
}

/// Times the command of each side in turn. Every run gets an empty folder.
fn alternate<T>(
    rounds: usize,
    sides: [T; 2],
    command: impl Fn(&T, &Path) -> Command,
) -> Result<Seconds> {
    let mut seconds = Seconds::default();
    for round in 0..rounds {
        for side in [round % 2, 1 - round % 2] {
            let folder = TempDir::new()?;
            let before = system::children_cpu_seconds();
            succeed(&mut command(&sides[side], folder.path()))?;
            seconds[side].push(system::children_cpu_seconds() - before);
        }
    }
    Ok(seconds)
}

/// With no cache of earlier compilations.
fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(WORKSPACE).stdin(Stdio::null());
    command
        .env("CARGO_INCREMENTAL", "0")
        .env("RUSTC_WRAPPER", "");
    command
}
