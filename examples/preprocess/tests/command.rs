//! Runs the `preprocess` binary.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Standard output, or after exit code 1 standard error.
fn run_in(folder: &Path, file: &str) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_preprocess"));
    let output = command.current_dir(folder).arg(file).output().unwrap();
    match output.status.code() {
        Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
        Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
        _ => panic!("{output:?}"),
    }
}

/// Runs the first of these files.
fn run(files: &[(&str, &str)]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    run_in(folder.path(), files[0].0)
}

/// The place of the error, and those that led to it.
fn chain(files: &[(&str, &str)]) -> Vec<String> {
    let report = run(files).unwrap_err().replace('\\', "/");
    let places = report.lines().filter_map(|line| line.split_once("--> "));
    places.map(|(_, place)| place.into()).collect()
}

#[test]
fn the_sample() {
    let listing = run_in(Path::new(env!("CARGO_MANIFEST_DIR")), "sample/payroll.txt");
    assert_eq!(
        listing.unwrap().replace('\n', " "),
        "const INTEGER_ARITHMETIC = 0; begin real SALARY; real COMMISSION; real BONUS; \
         const TAX = 20; real TOTAL_1; real TOTAL_2; real TOTAL_3; real TOTAL_4; end "
    );
}

#[test]
fn a_file_may_hold_any_tokens_and_is_found_from_where_it_is_named() {
    let files = [
        (
            "main",
            "REQUIRE \"lib/head\" b; m; REQUIRE IFC 0 THENC \"no\" ELSEC \"lib/empty\" ENDC",
        ),
        (
            "lib/head",
            "\u{feff}DEFINE m = REQUIRE \"type\" c END REQUIRE \"type\" a,",
        ),
        ("lib/type", "real"),
        ("lib/empty", ""),
    ];
    assert_eq!(run(&files).unwrap(), "real a;\nreal b;\nreal c;\n");
}

#[test]
fn an_error_is_shown_with_what_led_to_it() {
    let files = [
        ("main", "REQUIRE \"macros\"\nREQUIRE \"uses\""),
        ("macros", "DEFINE pair(name) =\n  real $name, $name 2;\nEND"),
        ("uses", "real a;\nbegin pair(long_name) end"),
    ];
    // What is wrong in an argument is shown at its parameter.
    assert_eq!(chain(&files), ["macros:2:15", "uses:2:7", "main:2:1"]);
    let files = [
        files[0],
        ("macros", "DEFINE pair(name) =\n  real $name 2;\nEND"),
        files[2],
    ];
    assert_eq!(
        run(&files).unwrap_err(),
        "\
error: expected ',' or ';', found '2'
 --> macros:2:14
  |
2 |   real $name 2;
  |              ^
note: in text that was pushed from here
 --> uses:2:7
  |
2 | begin pair(long_name) end
  |       ^^^^^^^^^^^^^^^
note: in text that was pushed from here
 --> main:2:1
  |
2 | REQUIRE \"uses\"
  | ^^^^^^^^^^^^^^
"
    );
}

#[test]
fn errors_of_every_kind_know_their_text() {
    let main = ("main", "real a;\nREQUIRE \"file\"\nreal b; ? END");
    for (file, wanted) in [
        ("\n  real ?", &["file:2:8", "main:2:1"][..]),
        ("IFC 0 THENC", &["file:1:1", "main:2:1"]),
        (" REQUIRE \"missing\"", &["file:1:2", "main:2:1"]),
        ("", &["main:3:9"]),
        (
            "FORC i = 1 TO 2 DO\n const c = $i; END",
            &["file:2:2", "file:1:1", "main:2:1"],
        ),
        (
            "DEFINE m(a) = DEFINE n = $a ? END END\nm(real)\nn",
            &["file:1:29", "file:3:1", "main:2:1"],
        ),
        // The body begins in the file and ends after it.
        ("FORC i = 1 TO 1 DO real c;", &["main:3:9", "main:2:1"]),
        ("FORC i = 1 TO 1 DO real c!", &["file:1:26", "main:2:1"]),
    ] {
        assert_eq!(chain(&[main, ("file", file)]), wanted, "{file}");
    }
}

#[test]
fn a_cycle_of_files_meets_the_limit_on_depth() {
    let files = [("a", "REQUIRE \"b\""), ("b", "REQUIRE \"./a\"")];
    let report = run(&files).unwrap_err();
    assert!(report.starts_with("error: pushed text nests more than 200 deep"));
    assert!(
        report.contains("192 more such places are left out"),
        "{report}"
    );
    assert_eq!(chain(&files).last().unwrap(), "a:1:1");
}

#[test]
fn a_large_file_is_not_repeated_text_until_it_is_repeated() {
    let large = format!("(*{}*)", "x".repeat(3 << 20));
    let files = [("main", "REQUIRE \"large\" real a;"), ("large", &large)];
    assert_eq!(run(&files).unwrap(), "real a;\n");
    let small = &format!("(*{}*)", "x".repeat(1000));
    let files = [
        ("main", "FORC i = 1 TO 3000 DO REQUIRE \"small\" END"),
        ("small", small),
    ];
    assert!(run(&files).unwrap_err().contains("is read again"));
}
