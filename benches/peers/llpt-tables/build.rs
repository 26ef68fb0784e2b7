//! Generates the grammars of `peer-llpt` as tables, as they are and with a hook.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use llpt_gen::{Config, Engine};

fn main() -> Result<(), Box<dyn Error>> {
    let mut config = Config::new().engine(Engine::Tables).deny_warnings(true);
    for name in ["calc", "json"] {
        let plain = format!("../llpt/src/{name}.llpt");
        let hooked = PathBuf::from(env::var("OUT_DIR")?).join(format!("hooked_{name}.llpt"));
        let text = format!(
            "%whitespace = crate::comment\n{}",
            fs::read_to_string(&plain)?
        );
        // A file that is newer than the build would have it run again.
        if fs::read_to_string(&hooked).ok().as_ref() != Some(&text) {
            fs::write(&hooked, text)?;
        }
        config = config.file(plain).file(hooked);
    }
    config.build();
    Ok(())
}
