//! Takes the fenced blocks out of the manual, by the convention in `tests/pages.rs`.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};

use llpt_build_support::{BuildScript, OutputFolder, find_files, watch};
use llpt_gen::Config;

/// Its blocks are doctests of `llpt-rules`.
const TESTED_ELSEWHERE: &str = "rules.md";

struct Block {
    page: PathBuf,
    /// The line of the opening fence.
    line: usize,
    /// The language, then the flags.
    words: Vec<String>,
    text: String,
}

fn main() {
    if let Err(error) = extract() {
        llpt_build_support::fail(&error.to_string());
    }
}

fn extract() -> Result<(), Box<dyn Error>> {
    let (readme, docs) = (Path::new("../../README.md"), Path::new("../../docs"));
    watch(readme);
    watch(docs);
    let mut pages: Vec<PathBuf> = find_files(docs, &["md"])?;
    pages.retain(|page| !page.ends_with(TESTED_ELSEWHERE));
    pages.push(readme.into());

    let out_folder = BuildScript::from_environment()?.out_folder;
    let output = OutputFolder::new(out_folder.clone());
    let mut grammars: BTreeMap<String, Block> = BTreeMap::new();
    let mut tests = String::new();
    for page in pages {
        for block in blocks(&page)?
            .into_iter()
            .filter(|block| !block.has("ignore"))
        {
            if block.has("rust") {
                tests += &block.as_test();
            } else if let Some(name) = block.grammar_name() {
                let place = block.place();
                if let Some(other) = grammars.insert(name.clone(), block) {
                    return Err(
                        format!("{} and {place} are both called {name}", other.place()).into(),
                    );
                }
            }
        }
    }
    output.write("snippets.rs", &tests)?;

    // Good grammars share a folder, so that `include_grammar!` knows each by its path below `src/`.
    let good = OutputFolder::new(out_folder.join("good"));
    for extension in ["llpt", "ssl"] {
        for name in good.list(extension)? {
            if grammars
                .get(&name)
                .is_none_or(|block| block.diagnostic().is_some())
            {
                good.remove(&name)?;
            }
        }
    }
    let bad = OutputFolder::new(out_folder.join("bad"));
    let strict = || Config::new().deny_warnings(true);
    for (name, block) in &grammars {
        let text = "\n".repeat(block.line) + &block.text;
        let Some(code) = block.diagnostic() else {
            good.write(name, &text)?;
            continue;
        };
        bad.write(name, &text)?;
        let outcome = strict().file(out_folder.join("bad").join(name)).try_build();
        let messages = outcome
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default();
        if !messages.contains(&format!("[{code}]")) {
            return Err(format!(
                "{} should get `{code}`, but does not\n{messages}",
                block.place()
            )
            .into());
        }
    }
    Ok(strict().folder(out_folder.join("good")).try_build()?)
}

fn blocks(page: &Path) -> Result<Vec<Block>, Box<dyn Error>> {
    let text = std::fs::read_to_string(page)?;
    let mut lines = (1..).zip(text.lines());
    let mut blocks: Vec<Block> = Vec::new();
    while let Some((line, opening)) = lines.find(|(_, line)| line.trim_start().starts_with("```")) {
        let (fence, info) = opening.split_at(opening.rfind('`').unwrap_or(0) + 1);
        let body = lines
            .by_ref()
            .map(|(_, line)| line)
            .take_while(|line| line.trim() != fence.trim());
        blocks.push(Block {
            page: page.into(),
            line,
            words: info.split(',').map(|word| word.trim().into()).collect(),
            text: body.flat_map(|line| [line, "\n"]).collect(),
        });
    }
    Ok(blocks)
}

impl Block {
    fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    fn diagnostic(&self) -> Option<&str> {
        self.words
            .iter()
            .find_map(|word| word.strip_prefix("diagnostic="))
    }

    fn place(&self) -> String {
        format!("{}:{}", self.page.display(), self.line)
    }

    fn identifier(&self) -> String {
        let stem = self.page.file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem
            .to_lowercase()
            .replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        format!("{stem}_line_{}", self.line)
    }

    /// The path below `src/`, if this is a grammar.
    fn grammar_name(&self) -> Option<String> {
        let first_line = self.text.lines().next().unwrap_or_default().trim();
        let path = first_line
            .strip_prefix("// src/")
            .or(first_line.strip_prefix("% src/"));
        match path.filter(|path| path.ends_with(".llpt") || path.ends_with(".ssl")) {
            Some(path) => Some(path.into()),
            None if self.has("llpt") || self.has("ssl") => {
                Some(format!("{}.{}", self.identifier(), self.words[0]))
            }
            None => None,
        }
    }

    fn as_test(&self) -> String {
        let (name, text) = (self.identifier(), &self.text);
        let main = if text.contains("fn main(") {
            text.clone()
        } else {
            format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{text}Ok(())\n}}\n")
        };
        let test = if self.has("no_run") || text.starts_with("// build.rs") {
            ""
        } else {
            "#[test]\nfn runs() -> impl std::process::Termination { main() }\n"
        };
        format!("// {}\nmod {name} {{\n{main}{test}}}\n\n", self.place())
    }
}
