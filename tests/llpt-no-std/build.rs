//! Generates the modules from the grammars of `llpt-modules`, and one by the S/SL backend.

use llpt_gen::{Backend, Config};

fn main() -> Result<(), llpt_gen::Error> {
    Config::new()
        .folder("../llpt-modules/src/portable")
        .try_build()?;
    Config::new()
        .backend(Backend::Ssl)
        .file("walked.llpt")
        .try_build()
}
