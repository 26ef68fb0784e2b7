//! Each error of the processor, and its recovery: one slip gives one message.

use llpt_gen::tools::diagnostic::Diagnostic;
use llpt_gen::tools::source::Source;

use crate::{Random, try_compile};

const HEAD: &str =
    "input: a b 'b' alias = a; output: out; error: oops; type T: no yes; type U: other;
mechanism M: Update Put(T) Get >> T;\nrules\n";

/// Each line is `program ~ code ~ text at the place ~ part of the message ~ part of the help`.
#[track_caller]
fn check(cases: &str, wrap: impl Fn(&str) -> String) {
    let mut failures: Vec<String> = Vec::new();
    for case in cases.trim().lines() {
        let fields: Vec<&str> = case.split('~').map(|it| it.trim_matches(' ')).collect();
        let [text, code, place, message, help] = fields[..] else {
            panic!("{case}");
        };
        let source = Source::new("test.ssl", &wrap(&text.replace('¶', "\n")));
        let errors: Vec<Diagnostic> = try_compile(&source).err().unwrap_or_default();
        let is_right = matches!(&errors[..], [error] if error.code.name() == code
            && source.at(error.place) == place
            && error.message.contains(message)
            && error.help.contains(help));
        if !is_right {
            let rendered: Vec<String> = errors.iter().map(|it| it.render(&source)).collect();
            failures.push(format!("{case}\n{}", rendered.join("\n")));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

fn in_rules(rules: &str) -> String {
    format!("{HEAD}{rules}\nLast >> T: >> no;\nend")
}

#[test]
fn characters() {
    let cases = "
        R: ‘b’; ~ syntax ~ ‘b’ ~ (U+2018) is a typographic quote ~ 'b'
        R: 'b’; ~ syntax ~ 'b’ ~ (U+2019) is a typographic quote ~ 'b'
        R: “b”; ~ syntax ~ “b” ~ typographic quote ~ 'b'
        R: ’ a; ~ syntax ~ ’ ~ typographic quote ~ plain single quotes
        R: \"b\"; ~ syntax ~ \"b\" ~ double quotes ~ 'b'
        R: `b'; ~ syntax ~ `b' ~ backquotes ~ 'b'
        R: 'b; ~ syntax ~ 'b ~ no closing quote ~ same line
        R: a\u{a0}\u{a0}b; ~ syntax ~ \u{a0}\u{a0} ~ U+00A0 is a no-break space ~ ordinary space
        R: a\u{2003}b; ~ syntax ~ \u{2003} ~ typographic space ~ ordinary space
        R: a\u{200b} b; ~ syntax ~ \u{200b} ~ invisible ~ ordinary space
        R: ≫; ~ syntax ~ ≫ ~ typographic sign ~ `>>`
        R: a – b; ~ syntax ~ – ~ typographic dash ~ `-`
        R: a; // it's ~ syntax ~ // ~ does not start a comment ~ `%`
        R: a $$ b; ~ syntax ~ $$ ~ `$` has no meaning ~ remove it
        R: a \0 b; ~ syntax ~ \0 ~ U+0000 has no meaning ~ remove it
        Größe: a; ~ syntax ~ Größe ~ is not a name ~ A to Z
        _R: a; ~ syntax ~ _R ~ is not a name ~ A to Z
        1st: a; ~ syntax ~ 1st ~ is not a name ~ A to Z";
    check(cases, in_rules);
}

#[test]
fn syntax_of_rules() {
    let cases = "
        R: a ~ syntax ~ ~ this rule does not end in `;` ~ add `;`
        R a; ~ syntax ~ a ~ expected `:`, found `a` ~ Name: actions;
        R:; S >> : >> no; ~ syntax ~ : ~ expected a type ~ Name >> Type
        R: { a; ~ syntax ~ { ~ this cycle is not closed ~ `}`
        R: do if | a: od; ~ syntax ~ if ~ this choice is not closed ~ `fi`
        R: [ | a: ~ syntax ~ [ ~ this choice is not closed ~ `]`
        R: a }; ~ syntax ~ } ~ expected an action ~ no cycle is open
        R: a ] ]; ~ syntax ~ ] ~ expected an action ~ no choice is open
        R: { a; b }; ~ syntax ~ ; ~ expected an action ~ ends a whole rule
        R: a, b; ~ syntax ~ , ~ expected an action ~ an action is
        R: 12; ~ syntax ~ 12 ~ expected an action ~ cannot hold a number
        R: a type; ~ syntax ~ type ~ is a keyword ~ 'type'
        R:; End: a; ~ syntax ~ End ~ is a keyword ~ another name
        R: .; ~ syntax ~ ; ~ expected an output token ~ after the sign
        R: [@ | no:]; ~ syntax ~ | ~ expected a choice rule ~ after the sign
        R: []; ~ syntax ~ ] ~ expected `|` ~ an alternative is
        R: [a: | b:]; ~ syntax ~ a ~ expected `|` ~ an alternative is
        R: [| a: .out b: ]; ~ syntax ~ b ~ expected `|` ~ an alternative is
        R: [| a; .out]; ~ syntax ~ ; ~ expected `:` ~ an alternative is
        R: [| : .out]; ~ syntax ~ : ~ expected a label ~ an alternative is
        R: [| a, *: ]; ~ syntax ~ * ~ expected a label ~ of its own
        R: [Get | 1: ]; ~ syntax ~ 1 ~ expected a label ~ a label is a name
        R: [| *: a]; ~ syntax ~ * ~ the only alternative ~ without a choice
        R: [| *: | b: ]; ~ syntax ~ b ~ follows `| *:` ~ last
        R: Put(no, yes); ~ syntax ~ , ~ expected `)` ~ one value
        R: Put(1); ~ syntax ~ 1 ~ expected the name of a value ~ by name
        R:; type V: w; ~ syntax ~ type ~ expected a rule ~ above `rules`";
    check(cases, in_rules);
}

#[test]
fn meaning_of_rules() {
    let cases = "
        R: Updte; ~ undefined-symbol ~ Updte ~ is not defined ~ did you mean `Update`?
        R: [@Lats | no:]; ~ undefined-symbol ~ Lats ~ is not defined ~ did you mean `Last`?
        R: '+'; ~ undefined-symbol ~ '+' ~ is not defined ~ under `input:`
        R: #missing; ~ undefined-symbol ~ missing ~ is not defined ~ under `error:`
        R:; S >> V: >> no; ~ undefined-symbol ~ V ~ is not defined ~ `type Name:`
        R:; r:; ~ duplicate-name ~ r ~ defined twice ~ ignores case
        oops: @oops; ~ duplicate-name ~ oops ~ defined twice ~ share their names
        R >> T: >> no; ~ bad-declaration ~ T ~ first rule ~ procedure rule
        R: out; ~ wrong-class ~ out ~ is an output token, not an input token ~ `.out`
        R: oops; ~ wrong-class ~ oops ~ is an error signal ~ `#oops`
        R: R; ~ wrong-class ~ R ~ is a procedure rule ~ `@R`
        R: .a; ~ wrong-class ~ a ~ not an output token ~ `input output:`
        R: @Update; ~ wrong-class ~ Update ~ not a procedure rule ~ no sign
        R: @Last; ~ wrong-class ~ Last ~ is a choice rule ~ `[@Last
        R: Get; ~ wrong-class ~ Get ~ is a choice operation ~ `[Get
        R: [@R | no:]; ~ wrong-class ~ R ~ not a choice rule ~ `R >> Type`
        R: [Update | no: | other:]; ~ wrong-class ~ Update ~ not a choice operation ~ >> Type
        R: [a | b:]; ~ wrong-class ~ a ~ not a choice operation ~ `| a:`
        R: [| no:]; ~ wrong-class ~ no ~ not an input token ~ `[@Rule`
        R: [Get | other:]; ~ wrong-class ~ other ~ type `U`, not a value of the type `T` ~ `type T:`
        R: Put(a); ~ wrong-class ~ a ~ not a value of the type `T` ~ `type T:`
        R:; S >> U: >> no; ~ wrong-class ~ no ~ not a value of the type `U` ~ `type U:`
        R: Put; ~ bad-arguments ~ Put ~ needs a parameter ~ type `T`
        R: Update(no); ~ bad-arguments ~ no ~ takes no parameter ~ alone
        R: [| b: | 'B':]; ~ duplicate-label ~ 'B' ~ both have the value 1 ~ remove one
        R: [* | a, A:]; ~ duplicate-label ~ A ~ twice ~ remove one
        R: [| a: | alias:]; ~ duplicate-label ~ alias ~ both have the value 0 ~ remove one
        R: {} [| a: >]; ~ bad-exit ~ > ~ none is around it ~ `>>`
        R: >> no; ~ bad-return ~ no ~ cannot return a value ~ `R >> Type:`
        R:; S >> T: >>; ~ bad-return ~ >> ~ must return a value ~ after `>>`";
    check(cases, in_rules);
}

#[test]
fn definitions() {
    let cases = "
        input: a ~ syntax ~ ~ this section does not end in `;` ~ add `;`
        input: a type T: v; ~ syntax ~ ~ this section does not end in `;` ~ add `;`
        input a; ~ syntax ~ a ~ expected `:` ~ heading
        input: a, b; ~ syntax ~ , ~ expected a name or `;` ~ white space
        input: '+'; ~ syntax ~ '+' ~ expected a name or `;` ~ follows its token's name
        input: a if end2; ~ syntax ~ if ~ is a keyword ~ 'if'
        input: a = ; ~ syntax ~ ; ~ expected a value ~ an integer
        type : t; ~ syntax ~ : ~ expected a name ~ `type Name:`
        inptu: a; ~ syntax ~ inptu ~ expected a section ~ did you mean `input`?
        input: a; b c; ~ syntax ~ b ~ expected a section ~ has the sections
        output: x; input: a; ~ bad-declaration ~ input ~ comes too late ~ the order is
        error: e; error: f; ~ bad-declaration ~ error ~ comes twice ~ join
        error: e 'e'; ~ bad-declaration ~ 'e' ~ only a token ~ plain name
        mechanism M: Op 'op'; ~ bad-declaration ~ 'op' ~ only a token ~ plain name
        input: a >> T; ~ bad-declaration ~ T ~ only an operation ~ `mechanism`
        mechanism M: Op = 3 Next; ~ bad-declaration ~ Op ~ too low ~ from 14 up
        mechanism M: One Two = One; ~ bad-declaration ~ Two ~ another operation's ~ of its own
        input: a; output: a; ~ duplicate-name ~ a ~ defined twice ~ `input output:`
        input: a 'x' b 'X'; ~ duplicate-name ~ 'X' ~ defined twice ~ in strings too
        input: a = b b; ~ undefined-symbol ~ b ~ before it is defined ~ move its definition
        mechanism M: Op(T); type T: v; ~ undefined-symbol ~ T ~ before it is defined ~ move
        type T: v = T; ~ wrong-class ~ T ~ not a name with a value ~ an integer
        type T: v; mechanism M: Op(v); ~ wrong-class ~ v ~ not a type ~ `type Name:`
        input: a = 2147483648 b; ~ too-large ~ 2147483648 ~ 32 bits ~ 2147483647
        input: a = 2147483647 b; ~ too-large ~ b ~ 32 bits ~ 2147483647";
    check(cases, |sections| format!("{sections}\nrules R:; end"));
}

#[test]
fn whole_programs() {
    let cases = "
        % nothing ~ syntax ~ ~ expected a section or `rules`, found the end ~ has the sections
        input: a; Main: a; end ~ syntax ~ Main ~ expected a section or `rules` ~ has the sections
        rule Main:; end ~ syntax ~ rule ~ expected a section ~ did you mean `rules`?
        rules end ~ syntax ~ end ~ has no rule ~ a rule is
        rules R:; ~ syntax ~ ~ expected `end` ~ after the last rule
        rules R:; end S:; ~ syntax ~ S ~ text after `end` ~ remove it";
    check(cases, str::to_string);
}

#[test]
fn nesting_has_a_limit() {
    let (open, close) = ("{".repeat(50_000), "}".repeat(50_000));
    let cases = "R: OPEN CLOSE; ~ too-large ~ { ~ more than 200 deep ~ a rule of their own
                 R: OPEN; ~ too-large ~ { ~ more than 200 deep ~ a rule of their own";
    check(cases, |rules| {
        in_rules(&rules.replace("OPEN", &open).replace("CLOSE", &close))
    });
}

#[test]
fn errors_of_all_stages_come_at_once() {
    let source = Source::new("test.ssl", &in_rules("R: ‘b’ .a\nS: { missing;\nV: >;"));
    let errors = try_compile(&source).err().unwrap();
    let found = errors.iter().map(|error| {
        let line = source.line(error.place.start);
        format!("{line} {}", error.code.name())
    });
    assert_eq!(
        found.collect::<Vec<String>>().join(", "),
        "4 syntax, 4 wrong-class, 4 syntax, 5 syntax, 5 undefined-symbol, 6 bad-exit"
    );
}

#[test]
fn a_damaged_program_gives_a_table_or_errors_that_can_be_shown() {
    let rules =
        "R: { [ | a , 'b' : Put ( no ) .out | * : > ] } [ @ Last | no : # oops ] [ * | a : ? ] ;";
    let program = in_rules(rules);
    let words: Vec<&str> = program.split(' ').collect();
    let extra = [
        "'", "’", "\"", "é", "-", "\n", "%", "end", "rules", "type", "=", "9", "\u{a0}",
    ];
    let mut random = Random(1);
    let mut compiled = 0;
    for _ in 0..3000 {
        let mut damaged = words.clone();
        for _ in 0..=random.below(3) {
            let at = random.below(damaged.len());
            match random.below(8) {
                0..=2 => damaged[at] = "",
                3..=4 => damaged.insert(at, words[random.below(words.len())]),
                5..=6 => damaged.insert(at, extra[random.below(extra.len())]),
                _ => damaged.truncate(at + 1),
            }
        }
        let source = Source::new("test.ssl", &damaged.join(" "));
        match try_compile(&source) {
            Ok(_) => compiled += 1,
            Err(errors) => {
                assert!(errors[0].render(&source).contains("= help: "));
                assert!(
                    errors
                        .iter()
                        .all(|error| source.text().get(error.place.range()).is_some())
                );
            }
        }
    }
    assert!((30..1000).contains(&compiled), "{compiled}");
}
