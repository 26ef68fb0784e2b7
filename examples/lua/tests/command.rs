//! Runs the `lua` binary, and the checker behind it.

use std::io::Write;
use std::process::{Command, Output, Stdio};

const VALID: &[&str] = &[
    "",
    "\u{feff}#!/usr/bin/lua\nreturn ...;",
    "s = [==[ ]] ]=] ]==] --[=[ ]] \n ]=] t = f[[x]] --[= a line",
    "a = b\n(c).d; (e).f = 1 f{1; x = 2, [3] = 4,}:m'x'",
    "x = 0xA.8p-1 + 0xE+1 // 3. % .5e3 ~ ~1 .. -2 ^ -2",
    "s = '\\z\n \\x4F\\u{7FFFFFFF}\\2555\\\r\n'",
    "local a <const>, b <close> = 1 do local a a = 2 end for b in f do b = 1 end",
    "while x do if y then goto next end local z ::next:: ; end",
    "::top:: do goto top end do ::a:: end ::a:: repeat break until x",
    "function a.b:c(x, ...) return function(...) return ... end end",
];

const INVALID: &[(&str, &str)] = &[
    ("f(1", "(inserted ')')"),
    ("x = 1 @", "(deleted '@')"),
    ("x = 1\n#!y", "2:1: expected"),
    ("x = [=[ ]]", "1:5: this long string is never closed"),
    ("--[[ ]=]", "1:1: this long comment is never closed"),
    ("x = 1..2", "1:5: this number is malformed"),
    ("x = 3y", "malformed"),
    ("x = 0x", "malformed"),
    ("x = 1e+", "malformed"),
    ("x = 'a\\q'", "1:7: there is no such escape"),
    ("x = '\\256'", "255 at most"),
    ("x = '\\x4'", "two hexadecimal digits"),
    ("x = '\\u{80000000}'", "below 2^31"),
    ("x = a...5", "1:8: a space is needed"),
    ("local x <const>= 1", "a space is needed"),
    ("local x <big>", "no attribute 'big'"),
    ("local x <close>, y <close>", "only one"),
    (
        "local x <const> = 1 function f() x = 2 end",
        "1:34: 'x' is a constant",
    ),
    ("while x do f(function() break end) end", "outside a loop"),
    ("function f() return ... end", "outside a function"),
    ("do ::a:: end goto a", "no label 'a'"),
    ("::a:: function f() goto a end", "no label 'a'"),
    ("::a:: do ::a:: end", "already defined"),
    ("goto a local x ::a:: f()", "scope of the local 'x'"),
    (
        "repeat goto a local x ::a:: until x",
        "scope of the local 'x'",
    ),
];

#[test]
fn valid_texts_have_no_errors() {
    for text in VALID {
        assert!(
            lua::errors(text).is_empty(),
            "{text}: {:?}",
            lua::errors(text)
        );
    }
}

#[test]
fn each_mistake_is_one_error() {
    for (text, part) in INVALID {
        let errors = lua::errors(text);
        assert!(
            errors.len() == 1 && errors[0].to_string().contains(part),
            "{text}: {errors:?}"
        );
    }
}

#[test]
fn any_depth_is_checked() {
    let text: String = "do ".repeat(20_000) + "break" + &" end".repeat(20_000);
    assert_eq!(
        lua::errors(&text)[0].to_string(),
        "1:60001: 'break' is outside a loop"
    );
}

fn run(paths: &[&str], input: &[u8]) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lua"));
    let mut child = command
        .args(paths)
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output: Output = child.wait_with_output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn every_error_of_every_file_is_reported() {
    assert_eq!(run(&["-"], b"x = '\xff' -- \xe9"), (Some(0), String::new()));
    let (code, errors) = run(&["missing.lua", "-"], b"f(1;\nx = 1\nif x f() end");
    assert_eq!((code, errors.matches("error: ").count()), (Some(1), 3));
    for part in ["cannot read missing.lua", "-:1:4", "(inserted 'then')"] {
        assert!(errors.contains(part), "{errors}");
    }
}

#[test]
fn utf16_is_read_as_the_same_text() {
    for text in ["x = 'é'\r\nf(1", "\u{feff}x = 'é'\r\nf(1"] {
        let wanted = run(&["-"], text.as_bytes());
        assert!(wanted.1.contains("-:2:4"), "{}", wanted.1);
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
            assert_eq!(run(&["-"], &bytes), wanted);
        }
    }
}
