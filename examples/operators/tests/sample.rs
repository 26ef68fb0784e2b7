//! The `operators` command, run on its sample.

use std::process::Command;

#[test]
fn the_sample_is_grouped_by_its_own_declarations() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/sample.txt");
    let output = Command::new(env!("CARGO_BIN_EXE_operators"))
        .arg(sample)
        .output()
        .unwrap();
    assert!(output.status.success());
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "a b - c d * -\n2 3 n ^ ^ a b + c * ==\na b c - - d *\n"
    );
}
