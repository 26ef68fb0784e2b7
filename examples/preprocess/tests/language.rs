//! What programs mean.

use std::path::Path;

use llpt_runtime::{Arena, sexp};
use preprocess::{Compiler, declarations};

/// The tree, and the listing on one line; or the error.
fn parse(text: &str) -> Result<(String, String), String> {
    let (arena, mut compiler) = (Arena::new(), Compiler::new(Path::new("main")));
    let tree =
        declarations::parse(&arena, text, &mut compiler).map_err(|error| error.to_string())?;
    let listing = compiler.listing().trim().replace('\n', " ");
    Ok((sexp(tree).to_string(), listing))
}

#[track_caller]
fn listing(text: &str) -> String {
    parse(text).unwrap().1
}

#[track_caller]
fn error(text: &str) -> String {
    parse(text).unwrap_err()
}

/// Of Samet's *A Coroutine Approach to Parsing* (1980).
#[test]
fn figure_2() {
    for (value, type_name) in [(1, "integer"), (0, "real")] {
        let text = format!(
            "DEFINE INTEGER_ARITHMETIC = {value} END
             begin IFC INTEGER_ARITHMETIC THENC integer ELSEC real ENDC SALARY, COMMISSION; end"
        );
        let wanted = format!("begin {type_name} SALARY; {type_name} COMMISSION; end");
        assert_eq!(listing(&text), wanted);
    }
}

#[test]
fn figure_4() {
    for (b, d, e, name) in [
        (1, 4, 6, "yes"),
        (1, 6, 4, "no"),
        (0, 6, 4, "yes"),
        (0, 4, 6, "no"),
    ] {
        let text = format!(
            "const A = 5; const B = {b}; const C = 0; const D = {d}; const E = {e};
             begin IFC A > IFC B > C THENC D ELSEC E ENDC THENC real yes; ELSEC real no; ENDC end"
        );
        assert!(listing(&text).ends_with(&format!("; begin real {name}; end")));
    }
}

#[test]
fn a_condition_sees_what_is_declared_so_far() {
    let ask = |test: &str| format!("IFC {test} THENC yes ELSEC no ENDC");
    for (text, wanted) in [
        (format!("real x, {};", ask("declared(x)")), "yes"),
        (format!("real {}, x;", ask("declared(x)")), "no"),
        (format!("real x; real {};", ask("x is real")), "yes"),
        (format!("real x; real {};", ask("x is integer")), "no"),
        (
            format!("begin real x; end real {};", ask("declared(x)")),
            "no",
        ),
        (format!("const x = 2; real {};", ask("x * 2 = 4")), "yes"),
    ] {
        assert!(
            listing(&text).contains(&format!("real {wanted};")),
            "{text}"
        );
    }
}

#[test]
fn nothing_in_skipped_text_is_evaluated() {
    let skipped =
        "IFC unknown THENC ENDC REQUIRE \"missing\" DEFINE x = y END (* ENDC *) m( ENDC ) ?";
    let text = format!("DEFINE m(a) = ? END IFC 0 THENC {skipped} ENDC real x;");
    assert_eq!(listing(&text), "real x;");
    assert_eq!(
        error("IFC unknown THENC ENDC"),
        "1:1: `unknown` is not declared"
    );
}

#[test]
fn macros_and_repetitions() {
    for (text, wanted) in [
        ("DEFINE m = END real m x m; m", "real x;"),
        (
            "DEFINE m = a END real m; DEFINE m = b END real m;",
            "real a; real b;",
        ),
        (
            "DEFINE sum(a, b) = ($a + $b) END const x = sum(sum(1, (2)), 3) * 2;",
            "const x = 12;",
        ),
        (
            "DEFINE half = m(a, END DEFINE m(x, y) = $x$y END real half b);",
            "real ab;",
        ),
        (
            "DEFINE f(n) = IFC $n < 2 THENC 1 ELSEC ($n) * f($n - 1) ENDC END const x = f(5);",
            "const x = 120;",
        ),
        (
            "DEFINE make(n) = DEFINE $n = real END END make(t) t x;",
            "real x;",
        ),
        (
            "real FORC i = 1 TO 2 DO FORC j = $i TO 2 DO x$i$j, END END y;",
            "real x11; real x12; real x22; real y;",
        ),
        ("FORC i = 1 TO 0 DO ? END real x;", "real x;"),
    ] {
        assert_eq!(listing(text), wanted, "{text}");
    }
    assert_eq!(
        error("DEFINE m(a, b) = END m(1)"),
        "1:22: `m(a, b)` is called with 1 argument(s)"
    );
}

#[test]
fn the_constructs_in_a_body_must_match_up() {
    let error = error("DEFINE open = IFC 1 THENC END");
    assert!(error.ends_with("this 'DEFINE' is never closed"), "{error}");
}

#[test]
fn a_missing_endc_is_blamed_on_its_ifc() {
    assert_eq!(
        error("real x;\n  IFC 1 THENC real y;"),
        "2:3: expected 'ELSEC' or 'ENDC', found end of input: this 'IFC' is never closed"
    );
    assert_eq!(
        error("real ENDC;"),
        "1:6: expected NAME, found the reserved word 'ENDC'"
    );
}

#[test]
fn endless_text_meets_a_limit() {
    let doubling = (1..60).map(|level| format!("DEFINE m{level} = m{0} m{0} END\n", level - 1));
    let doubling: String = doubling.collect();
    let (too_deep, too_much) = ("nests more than 200 deep", "MiB of text is read again");
    for (text, cause) in [
        ("DEFINE m = m END m".to_string(), too_deep),
        ("DEFINE m = n n END DEFINE n = m m END m".into(), too_deep),
        ("DEFINE m(a) = m($a $a) END m(1)".into(), too_much),
        (format!("DEFINE m0 = END {doubling} m59"), too_much),
        ("FORC i = 0 TO 9223372036854775807 DO END".into(), too_much),
    ] {
        let error = error(&text);
        assert!(error.contains(cause), "{text}: {error}");
    }
}

const PROGRAM: &str = "const n = ( 1 + 2 ) * 3 - 4 ; integer a , b , c ; begin real a ; begin end \
    const m = not declared ( z ) and a is real or n < 2 ; string s , t ; end real last ;";
const JUNK: [&str; 10] = [
    "real",
    "x ;",
    "? é",
    "ENDCs",
    "\"ENDC\"",
    "(* ELSEC (* *) ENDC *)",
    "IFC unknown THENC end ELSEC begin ENDC",
    "IFC + ENDC",
    "REQUIRE",
    "FORC i = 1 TO ? DO x END",
];

/// `tokens` with conditionals that change nothing, also inside each other's stretches and conditions.
fn disguise(tokens: &[&str], depth: usize, random: &mut fastrand::Rng) -> String {
    if depth == 0 || random.u8(..5) == 0 {
        return tokens.join(" ");
    }
    let start = random.usize(..=tokens.len());
    let end = random.usize(start..=tokens.len());
    let holds = random.bool();
    let parts = [
        &tokens[..start],
        &tokens[start..end],
        &tokens[end..],
        &["2", if holds { ">" } else { "<" }, "1"],
    ];
    let [before, inside, after, test] = parts.map(|part| disguise(part, depth - 1, random));
    let junk = (0..random.usize(..4)).map(|_| JUNK[random.usize(..JUNK.len())]);
    let junk = junk.collect::<Vec<&str>>().join(" ");
    let middle = match (holds, random.bool()) {
        (true, true) => format!("{inside} ENDC"),
        (true, false) => format!("{inside} ELSEC {junk} ENDC"),
        (false, true) => format!("{junk} ENDC {inside}"),
        (false, false) => format!("{junk} ELSEC {inside} ENDC"),
    };
    format!("{before} IFC {test} THENC {middle} {after}")
}

#[test]
fn conditionals_around_and_between_tokens_leave_the_tree_the_same() {
    let (tokens, wanted): (Vec<&str>, _) = (PROGRAM.split(' ').collect(), parse(PROGRAM));
    assert!(wanted.is_ok());
    for seed in 0..300 {
        let text = disguise(&tokens, 3, &mut fastrand::Rng::with_seed(seed));
        assert_eq!(parse(&text), wanted, "seed {seed}: {text}");
    }
}
