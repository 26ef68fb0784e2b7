fn main() {
    llpt_gen::Config::new()
        .file("../../peers/llpt/src/calc.llpt")
        .build();
}
