use std::path::{Path, PathBuf};
use std::process::{self, Command};

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let mut build = cc::Build::new();
    build.opt_level(2).include("src").include(&out);
    for name in ["json", "calc"] {
        let parser = out.join(format!("{name}.tab.c"));
        generate("bison", &["-Werror"], &format!("src/{name}.y"), &parser);
        // Without -8, -Cf makes a scanner for 7-bit text.
        generate(
            "flex",
            &["-Cf", "-8"],
            &format!("src/{name}.l"),
            &out.join(format!("{name}.lex.c")),
        );
        build.file(parser);
    }
    build.compile("parsers");
    println!("cargo::rerun-if-changed=src");
}

fn generate(tool: &str, options: &[&str], input: &str, output: &Path) {
    match Command::new(tool)
        .args(options)
        .arg("-o")
        .arg(output)
        .arg(input)
        .status()
    {
        Ok(status) if status.success() => return,
        Ok(status) => println!("cargo::error={tool} failed on {input}: {status}"),
        Err(error) => println!(
            "cargo::error=cannot run {tool} ({error}); on Debian: apt-get install bison flex"
        ),
    }
    process::exit(1);
}
