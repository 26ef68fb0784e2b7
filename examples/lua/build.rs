//! Generates the parser from `src/lua.llpt`.

fn main() {
    llpt_gen::Config::new().deny_warnings(true).build();
}
