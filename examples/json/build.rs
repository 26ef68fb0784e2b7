//! Generates the parser from `src/json.llpt`.

fn main() {
    llpt_gen::Config::new().deny_warnings(true).build();
}
