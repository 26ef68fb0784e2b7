use std::error::Error;

use lrlex::CTLexerBuilder;

fn main() -> Result<(), Box<dyn Error>> {
    for (lexer, grammar) in [("json.l", "json.y"), ("calc.l", "calc.y")] {
        CTLexerBuilder::new()
            .lrpar_config(move |parser| {
                parser
                    .grammar_in_src_dir(grammar)
                    .expect("Cargo sets OUT_DIR")
            })
            .lexer_in_src_dir(lexer)?
            .build()?;
    }
    Ok(())
}
