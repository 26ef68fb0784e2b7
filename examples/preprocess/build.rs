//! Generates the parser from `src/declarations.llpt`.

fn main() {
    llpt_gen::Config::new().deny_warnings(true).build();
}
