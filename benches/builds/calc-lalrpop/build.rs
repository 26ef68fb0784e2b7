use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = env::var("OUT_DIR")?;
    let head = include_str!("../../peers/lalrpop/src/calc_own.head");
    let rules = include_str!("../../peers/lalrpop/src/calc.rules");
    fs::write(format!("{out}/calc.lalrpop"), [head, rules].concat())?;
    lalrpop::Configuration::new()
        .set_out_dir(&out)
        .process_dir(&out)
}
