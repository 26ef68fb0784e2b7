//! Prints the tree of the Lua program on standard input.

llpt_runtime::include_grammar!(mod lua);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    println!("{:?}", lua::parse(&llpt_runtime::Arena::new(), &text)?);
    Ok(())
}
