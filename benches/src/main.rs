//! Measures LLPT beside other parsers. `docs/performance.md` has the method.

mod building;
mod features;
mod inputs;
mod languages;
mod options;
mod parsing;
mod peers;
mod rounds;
mod system;
mod table;

use std::process::ExitCode;

use options::Task;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    match Task::from_arguments()? {
        Task::Help => print!("{}", options::HELP),
        Task::Child {
            peer,
            language,
            file,
        } => parsing::child(peer, language, &file)?,
        Task::Parse(options) => measure(|| parsing::run(&options))?,
        Task::Features(options) => measure(|| features::run(&options))?,
        Task::Languages(options) => measure(|| languages::run(&options))?,
        Task::Build(options) => {
            println!("{}", system::description());
            building::run(&options)?;
        }
    }
    Ok(())
}

fn measure(run: impl FnOnce() -> Result<()>) -> Result<()> {
    if cfg!(debug_assertions) {
        return Err("times of a debug build mean nothing: use `cargo run --release`".into());
    }
    println!("{}", system::description());
    run()
}
