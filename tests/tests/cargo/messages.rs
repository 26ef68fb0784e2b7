//! What rustc says of a mistake that only it can find.

use crate::scratch::{Package, assert_has};

const MAIN: &str = "llpt_runtime::include_grammar!(mod lang); fn main() {}";

#[test]
fn every_piece_of_embedded_rust_shows_its_file_and_line() {
    let grammar = "\
%{ const PROLOGUE: u8 = wrong_1; %}
%param state: wrong_2
%%
s ~ { fn default(&self) -> u8 { wrong_4 } fn short(&self) -> u8; }
 : 'a' . short { wrong_5 }
 | 'b' { wrong_6; } n=\"c\"* . {
     let attribute: u8 = wrong_7;
     fn short(&self) -> u8 {
         let text = \"two
             lines\";
         [ $n.len() + wrong_11; ]
         wrong_12
     }
     let other: wrong_14;
 } ;
%%
fn epilogue() { wrong_17 }
fn long() -> [u8; 9] { [wrong_18, u8::MAX - 1, u8::MAX - 2, u8::MAX - 3, u8::MAX - 4, u8::MAX - 5, u8::MAX - 6, u8::MAX - 7, u8::MAX - 8] }";
    let package = Package::new("lines");
    package.write("src/main.rs", MAIN);
    package.write("src/lang.llpt", grammar);
    let messages = package.fail();
    for line in [1, 2, 4, 5, 6, 7, 11, 12, 14, 17, 18] {
        let (name, place) = (format!("wrong_{line}"), format!("src/lang.llpt:{line}"));
        assert!(
            messages
                .lines()
                .any(|quoted| quoted.contains(&name) && quoted.ends_with(&place)),
            "no {place} in:\n{messages}"
        );
    }
}

#[test]
fn an_attribute_that_borrows_and_needs_dropping_is_refused() {
    let package = Package::new("leak");
    package.write("src/main.rs", MAIN);
    package.write(
        "src/lang.llpt",
        "%%\ns: 'a' . { let words: Vec<&'a str>; } ;",
    );
    assert_has(&package.fail(), &["words", "'static", "src/lang.llpt:2"]);
    package.write(
        "src/lang.llpt",
        "%%\ns: 'a' . { let words: Vec<&'static str>; } ;",
    );
    package.run();
}

#[test]
fn a_name_that_two_files_share_needs_the_path() {
    let package = Package::new("namesakes");
    package.write("src/main.rs", MAIN);
    package.write("src/lang.llpt", "%% s: 'a' ;");
    package.write(
        "src/lang.ssl",
        include_str!("../../ssl-modules/src/empty.ssl"),
    );
    assert_has(&package.fail(), &["lang.llpt or lang.ssl", "give the path"]);
    package.write(
        "src/main.rs",
        &MAIN.replace("mod lang", "mod lang, \"lang.llpt\""),
    );
    package.run();
}
