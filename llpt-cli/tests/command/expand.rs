use crate::folder::{Folder, Run, assert_has};

#[test]
fn the_types_and_methods_keep_their_comments_and_all_adds_the_parser() {
    let folder = Folder::new();
    let tree = folder.run("expand sums.llpt", "").exits(0).out;
    assert_has(
        &tree,
        &[
            "pub enum Sum<'a>",
            "/// `sum: NUMBER`",
            "pub fn value(&self) -> u32",
            "/* both sides */",
        ],
    );
    assert!(!tree.contains("pub mod symbols"));
    let all = folder.run("expand sums.llpt --all", "").exits(0).out;
    assert_has(&all, &["pub enum Sum<'a>", "pub mod symbols"]);
    assert!(!all.contains("include!"));
}

#[test]
fn embedded_rust_is_formatted_if_there_is_a_rustfmt() {
    let folder = Folder::new();
    folder.write("tight.llpt", "%%\na: 'a' ;\n%%\nfn two()->u8{1+1}");
    let run = folder.run("expand tight.llpt", "").exits(0);
    // The toolchain that runs the tests may lack it.
    assert!(
        run.out.contains("fn two() -> u8 {") != run.err.contains("rustfmt failed"),
        "{run:?}"
    );
    let mut command = folder.command("expand tight.llpt");
    let run = Run::of(command.env("RUSTFMT", folder.path("absent")), b"").exits(0);
    assert_has(&run.out, &["fn two()->u8{1+1}"]);
    assert_has(&run.err, &["rustfmt failed"]);
}

#[test]
fn with_no_argument_it_takes_the_grammars_of_the_package() {
    let folder = Folder::new();
    let expand_in = |place: &str| {
        Run::of(
            folder.command("expand").current_dir(folder.path(place)),
            b"",
        )
    };
    folder.write(
        "Cargo.toml",
        "[workspace]\nmembers = ['a', 'b', 'c']\nresolver = '3'",
    );
    for name in ["a", "b", "c"] {
        let manifest = format!("[package]\nname = '{name}'\nedition = '2024'");
        folder.write(&format!("{name}/Cargo.toml"), manifest);
        folder.write(&format!("{name}/src/lib.rs"), "");
    }
    folder.write("a/src/deep/sums.llpt", crate::SUMS);
    folder.write("a/src/sum.ssl", crate::SUM_PROGRAM);
    folder.write("b/grammars/other.llpt", "%%\nother: 'a' ;");

    let own = expand_in("a/src").exits(0).out;
    assert_has(&own, &["pub enum Sum<'a>", "pub trait Stack"]);
    assert!(!own.contains("Other"));
    assert_has(
        &expand_in("").exits(0).out,
        &["pub enum Sum<'a>", "pub struct Other<'a>"],
    );
    assert_has(&expand_in("c").exits(2).err, &["no .llpt or .ssl file"]);
}
