//! Generates the parser from `src/template.llpt`.

fn main() {
    llpt_gen::Config::new().deny_warnings(true).build();
}
