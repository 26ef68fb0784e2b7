//! Prints the tree of the Lua program on standard input.

// Only `Debug` reads the fields.
#[allow(dead_code)]
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    lua
);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let block = lua::BlockParser::new().parse(&text);
    println!("{:?}", block.map_err(|error| error.to_string())?);
    Ok(())
}
