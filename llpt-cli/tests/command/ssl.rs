use crate::folder::{Folder, assert_has};

#[test]
fn compile_has_three_formats() {
    let folder = Folder::new();
    let program = "input: a b blank illegalChar; error: badChar; rules
        SkipNoise: {[ | blank: | illegalChar: #badChar | *: > ]}; end";
    let table = folder
        .run("ssl compile - --format table", program)
        .exits(0)
        .out;
    assert_eq!(table, "7 7 1 12 6 10 1 8 2 2 8 3 8 1 3 2 16 9\n");
    assert_has(
        &folder.run("ssl compile -", program).exits(0).out,
        &["1: 7 7 1 12 6 10", "SkipNoise:"],
    );
    assert_has(
        &folder
            .run("ssl compile sum.ssl --format rust", "")
            .exits(0)
            .out,
        &["pub trait Stack"],
    );
}

#[test]
fn a_token_is_its_name_or_its_string_in_any_case() {
    let run = Folder::new()
        .run("ssl run sum.ssl", "NUMBER plus number\n'+' number + number")
        .exits(0);
    assert_eq!(
        (&*run.out, &*run.err),
        ("push\npush\nadd\npush\nadd\npush\nadd\n", "")
    );
}

#[test]
fn every_fault_of_the_input_is_exit_1() {
    let folder = Folder::new();
    for (input, output, messages) in [
        (
            "number + + number",
            "push\npush\nadd\npush\nadd\n",
            ["eSyntaxError\n --> <stdin>:1:10", "inserts `number`"],
        ),
        (
            "number ' '",
            "push\n",
            ["error: twice", "signalled 1 error"],
        ),
        (
            "number +\n",
            "push\n",
            ["<stdin>:1:9", "sum.ssl:4: in rule `Sum`: expected number"],
        ),
        (
            "number number",
            "push\n",
            ["<stdin>:1:8", "expected the end of the input"],
        ),
        (
            "number\nnumbr",
            "",
            ["<stdin>:2:1", "did you mean `number`?"],
        ),
    ] {
        let run = folder.run("ssl run sum.ssl", input).exits(1);
        assert_eq!(run.out, output);
        assert_has(&run.err, &messages);
    }
}

#[test]
fn a_program_that_cannot_be_run_is_exit_2() {
    let folder = Folder::new();
    let run = folder.run("ssl run sum.ssl", "number check").exits(2);
    assert_has(
        &run.err,
        &["sum.ssl:4", "`StackCheck` has no implementation"],
    );
    assert_has(
        &folder.run("ssl run broken.ssl", "").exits(2).err,
        &["error[syntax]"],
    );
}

#[test]
fn a_grammar_is_not_read_as_a_program() {
    for line in ["ssl compile sums.llpt", "ssl run sums.llpt"] {
        let run = Folder::new().run(line, "").exits(2);
        assert_eq!(
            run.err,
            "error: sums.llpt is a grammar, not an S/SL program; `llpt ssl emit` makes one of it\n"
        );
    }
}
