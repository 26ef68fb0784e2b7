//! Generates a module for each S/SL program.

fn main() {
    llpt_gen::build();
}
