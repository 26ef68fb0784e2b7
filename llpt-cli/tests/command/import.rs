//! `llpt import`.

use crate::folder::{Folder, Run, assert_has};

/// Imports `original` as `out.llpt`, which must check.
#[track_caller]
fn import(folder: &Folder, original: &str) -> Run {
    let run = folder.run("import -", original).exits(0);
    folder.write("out.llpt", &run.out);
    folder.run("check out.llpt", "").exits(0);
    run
}

#[track_caller]
fn tree(folder: &Folder, input: &str) -> String {
    let run = folder.run("parse out.llpt --format sexp", input).exits(0);
    run.out.trim_end().into()
}

const SUMS: &str = r#"/* Sums. */
%{
#define CLOSE "%}" /* %} */
%}
%union { int n; }
%code requires { char c = '}'; int big = 1'000;
}
%define api.pure full
%name-prefix="sums"
%left "+"
%token <std::vector<int>> NUM 0x12C PLUS "+" IF _("'if'") END 0 "end of file"
%precedence NEG
%type <n> sum
%expect 0
%%
lines: %empty | lines sum '\n' { puts("}"); } | lines error '\012'
// One value.
sum[result]
  : sum[left] "+" sum[right-side] { $$ = $left + $[right-side]; }
  | '-' sum %prec NEG  /* binds tightest */
  | IF <n>{ $$ = 1; }[depth] NUM { a(); } { b(); }
  ; | NUM ;
%%
int main() { ' }
"#;

const SUMS_IMPORTED: &str = r#"// Sums.

%lr lalr
%start lines
%expect 0
%whitespace "[ \t\r]+"

%token PLUS '+'
%token IF   'if'

// Placeholders: give each the literal or the "pattern" that it stands for.
%token NUM   'NUM'
%token error 'error'

%left PLUS
%precedence NEG

%%

lines
    : %empty
    | lines sum '\n'
    | lines error '\n'
    ;

// One value.
sum
    : left=sum PLUS right_side=sum
    | '-' sum %prec NEG  // binds tightest
    | IF {} NUM {} {}
    | NUM
    ;
"#;

#[test]
fn a_bison_grammar_keeps_its_rules_and_drops_its_c() {
    let folder = Folder::new();
    let run = import(&folder, SUMS);
    assert_eq!((&*run.out, &*run.err), (SUMS_IMPORTED, ""));
    assert_eq!(
        tree(&folder, "- NUM + if NUM\n"),
        "(Lines::Lines2 (Lines::Lines1) (Sum::Sum1 (Sum::Sum2 (Sum::Num)) (Sum::Sum3)))"
    );
    let saved_on_windows = format!("\u{feff}{}", SUMS.replace('\n', "\r\n"));
    assert_eq!(import(&folder, &saved_on_windows).out, SUMS_IMPORTED);
}

#[test]
fn names_and_texts_that_would_collide_are_changed() {
    let folder = Folder::new();
    let run = import(
        &folder,
        r#"%token A PLUS "+" a.b
%%
e: e2 | 'x' Foo foo foo_2 | 'y' e2 e2 e2_2 | 'z' a-b[x] a_b[x] _ ;
e2: A 'A' PLUS '+' a.b "z" ; e2_2: 'q' ;
Foo: 'f' ; foo: 'g' ; foo_2: 'h' ; a-b: 'i' ; a_b: 'j' ; _: 'k' ;"#,
    );
    assert_has(
        &run.out,
        &[
            "| 'x' Foo foo_3 foo_2 #EAlternative2\n",
            "| 'y' e2=e2 e2_2=e2 e2_2_2=e2_2\n",
            "| 'z' x=a_b_3 x_2=a_b symbol\n",
        ],
    );
    assert_has(
        &run.err,
        &["<stdin>:3:17: `foo` would collide, and is `foo_3` now"],
    );
    assert_eq!(tree(&folder, "A_2 A PLUS + a.b \"z\""), "(E::E2 (E2))");
}

#[test]
fn what_cannot_be_carried_is_named() {
    let folder = Folder::new();
    let run = import(
        &folder,
        "%glr-parser\n%define lr.type ielr\n%destructor { free($$); } <*> s\n%novel 1\n%expect 7\n%%
s: 'a' %dprec 1 %merge <pick> | %?{ ok } 'b' | 'c' YYEOF | endless | t ;
t: s | 'd' ;
endless: endless 'e' ;",
    );
    let losses = [
        "1:1: `%glr-parser`",
        "2:1: `%define lr.type`",
        "3:1: `%destructor`",
        "4:1: `%novel`",
        "5:1: `%expect 7` is left out: the count is 0",
        "7:8: each `%dprec`",
        "7:17: each `%merge`",
        "7:33: `%?{ … }`",
        "7:52: no rule can name the end of the input",
        "7:58: an alternative of `s` is left out: it derives no text",
        "7:68: an alternative of `s` is left out: it lets the rule derive itself",
        "9:8: an alternative of `endless`",
    ];
    assert_has(&run.err, &losses);
    assert_eq!(run.err.lines().count(), losses.len());
    assert_has(&run.out, &["//   1: `%glr-parser`", "//  | endless 'e'"]);
}

#[test]
fn a_prstab_grammar_starts_at_the_rule_that_nothing_uses() {
    let folder = Folder::new();
    let run = import(
        &folder,
        "<id list> ::= <id list>, <id name>|\n# between\n\t<id name>\n.B\n
<stmt> ::= <label> CALL ( <id list> ) |\n  '<<<' .AND. '|' < <= 'CALL'\n<label> ::= | 10\n",
    );
    assert_eq!(run.err, "");
    assert_has(&run.out, &["%start stmt\n", "%token id_name 'id_name'\n"]);
    assert_eq!(
        tree(&folder, "CALL(id_name, id_name)"),
        "(Stmt::Stmt1 (Label::Label1) (IdList::IdList1 (IdList::IdName)))"
    );
    assert_eq!(tree(&folder, "<<< .AND. | < <= CALL"), "(Stmt::Stmt2)");
}

#[test]
fn bad_input_is_an_error_with_its_place() {
    let folder = Folder::new();
    let deep = format!("%%\ns: {}", "{".repeat(200_000));
    for (text, place, cause) in [
        ("", "1:1", "found the end of the file"),
        ("%token A\n%%\n", "2:3", "expected a rule"),
        ("s: 'a' ;", "1:1", "expected a declaration or `%%`"),
        (&deep, "2:4", "this `{` is never closed"),
        ("%{ int a;", "1:1", "this `%{` is never closed"),
        ("%%\ns: 'a ;", "2:4", "this literal is never closed"),
        ("%%\ns: '\\q' ;", "2:5", "not an escape"),
        ("%%\ns: ‘a’ ;", "2:4", "typographic quote"),
        ("%%\né: ;", "2:1", "a name has ASCII letters"),
        ("%%\ns: t ;", "2:4", "`t` is neither a rule nor a token"),
        ("%token s\n%%\ns: ;", "1:8", "both a token and a rule"),
        ("%left A A\n%%\ns: A ;", "1:7", "a precedence twice"),
        ("%%\ns: s 'a' ;", "2:1", "derives no text"),
        ("<a> ::= <b c\n", "1:9", "no closing >"),
        ("<a> ::= b\n  c\n", "2:3", "neither begins a rule"),
        ("<a> ::= b ::= c\n", "1:11", "a second `::=`"),
    ] {
        let run = folder.run("import -", text).exits(1);
        assert_has(&run.err, &[&format!("<stdin>:{place}\n"), cause]);
        assert_eq!(run.out, "");
    }
    folder.run("import missing.y", "").exits(2);
}

#[test]
fn the_state_after_an_action_goes_with_the_shift_before_it() {
    let folder = Folder::new();
    // `e` wins over the shift of 'a', so nothing after that 'a' is reached, conflicts included.
    let run = import(
        &folder,
        "%left 'a'\n%%\ns: e 'a' | 'a' {} 'b' {} t ;\ne: %prec 'a' ;\nt: 'c' | 'c' ;",
    );
    for text in [run.out.replace("%lr lalr", ""), run.out] {
        let counts = folder.run("check - --format json", text).json();
        assert_eq!(counts["lalr_states"], 5);
        assert_eq!(counts["reduce_reduce"], 0);
    }
}
