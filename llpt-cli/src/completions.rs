//! `llpt completions`.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Outcome;
use crate::terminal::Output;

/// Print a script that completes llpt's commands and options in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(llpt completions bash)")]
pub struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    // The library panics where it cannot write, so it is given no pipe.
    let mut script: Vec<u8> = Vec::new();
    let mut command = crate::Arguments::command();
    clap_complete::generate(arguments.shell, &mut command, "llpt", &mut script);
    Ok(out.write_all(&script)?)
}
