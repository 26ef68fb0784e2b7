//! The calculator's parser with lalrpop's own lexer, which is its quickest to build.

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    calc
);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let arena = bumpalo::Bump::new();
    let result = calc::TextParser::new().parse(&mut bench_common::Builder::new(&arena), &text);
    println!(
        "{} statements",
        result.map_err(|error| error.to_string())?.0.len()
    );
    Ok(())
}
