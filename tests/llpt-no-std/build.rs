//! Generates the modules from the grammars of the crate beside this one.

fn main() -> Result<(), llpt_gen::Error> {
    llpt_gen::Config::new().folder("portable").try_build()
}
