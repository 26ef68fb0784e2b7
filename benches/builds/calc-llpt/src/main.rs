//! The calculator's parser, and nothing more than its users must compile.

llpt_runtime::include_grammar!(mod calc);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let statements = calc::parse(&llpt_runtime::Arena::new(), &text)?
        .statements
        .len();
    println!("{statements} statements");
    Ok(())
}
