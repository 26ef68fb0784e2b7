//! Generates the modules. None of the grammars may have a warning.

fn main() {
    llpt_gen::Config::new().deny_warnings(true).build();
}
