//! The texts that are parsed.

mod calc;
mod json;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use bench_common::{Parse, Peer, Text};
use fastrand::Rng;

use crate::Result;
use crate::options::Options;

pub const DEBIAN_FOLDER: &str = "/usr/share/gocode/src/github.com/valyala/fastjson/testdata";
const HOW_TO_GET: &str = "on Debian: apt-get install golang-github-valyala-fastjson-dev";

#[derive(Clone, Copy)]
pub enum Language {
    Json,
    Calc,
}

impl Language {
    pub const ALL: [(&str, Self); 2] = [("json", Self::Json), ("calc", Self::Calc)];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    pub fn parser(self, peer: Peer) -> Parse {
        match self {
            Self::Json => peer.json,
            Self::Calc => peer.calc,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Origin {
    /// Makes a text of at least that many bytes.
    Generated(fn(&mut Rng, usize) -> String),
    File,
}

#[derive(Clone, Copy)]
pub struct Source {
    pub name: &'static str,
    pub language: Language,
    pub origin: Origin,
}

pub const SOURCES: [(&str, Source); 6] = [
    source("strings", Language::Json, Origin::Generated(json::strings)),
    source("numbers", Language::Json, Origin::Generated(json::numbers)),
    source("calc", Language::Calc, Origin::Generated(calc::program)),
    source("twitter", Language::Json, Origin::File),
    source("canada", Language::Json, Origin::File),
    source("citm_catalog", Language::Json, Origin::File),
];

pub const CALC: Source = SOURCES[2].1;

const fn source(name: &'static str, language: Language, origin: Origin) -> (&'static str, Source) {
    (
        name,
        Source {
            name,
            language,
            origin,
        },
    )
}

pub struct Input {
    pub name: &'static str,
    pub language: Language,
    pub text: Text,
}

impl Source {
    pub fn is_generated(&self) -> bool {
        matches!(self.origin, Origin::Generated(_))
    }

    fn path(&self, folder: &Path) -> PathBuf {
        folder.join(self.name).with_extension("json")
    }

    /// A generated input has `times` the size that the options ask for.
    pub fn load(&self, options: &Options, times: usize) -> Result<Input> {
        let text = match self.origin {
            Origin::Generated(generate) => Text::new(generate(
                &mut Rng::with_seed(options.seed),
                options.bytes * times,
            )),
            Origin::File => {
                let path = self.path(&options.json_folder);
                read(&path).map_err(|error| {
                    format!("cannot read {}: {error}; {HOW_TO_GET}", path.display())
                })?
            }
        };
        Ok(Input {
            name: self.name,
            language: self.language,
            text,
        })
    }
}

/// All inputs but the files that are missing, which it names.
pub fn available(folder: &Path) -> Vec<Source> {
    let sources = SOURCES.into_iter().map(|(_, source)| source);
    let (found, missing): (Vec<Source>, Vec<Source>) =
        sources.partition(|each| each.is_generated() || each.path(folder).exists());
    for source in missing {
        eprintln!(
            "note: there is no {}; {HOW_TO_GET}",
            source.path(folder).display()
        );
    }
    found
}

/// Allocates once, so that reading leaves neither a peak nor freed memory behind.
pub fn read(path: &Path) -> Result<Text> {
    let mut file = File::open(path)?;
    let mut text =
        String::with_capacity(usize::try_from(file.metadata()?.len())? + Text::PADDING.len());
    file.read_to_string(&mut text)?;
    Ok(Text::new(text))
}

fn pick<'t>(random: &mut Rng, choices: &[&'t str]) -> &'t str {
    choices[random.usize(..choices.len())]
}

/// From one to `most` results of `item`, joined.
fn several(
    random: &mut Rng,
    most: usize,
    separator: &str,
    mut item: impl FnMut(&mut Rng) -> String,
) -> String {
    let items: Vec<String> = (0..random.usize(1..=most)).map(|_| item(random)).collect();
    items.join(separator)
}

/// Results of `item`, joined, until they fill `bytes`.
fn fill(bytes: usize, separator: &str, mut item: impl FnMut() -> String) -> String {
    let mut text = item();
    while text.len() < bytes {
        text += separator;
        text += &item();
    }
    text
}

fn words(random: &mut Rng, most: usize) -> String {
    const WORDS: &[&str] = &[
        "the",
        "of",
        "a",
        "and",
        "is",
        "until",
        "value",
        "parser",
        "little",
        "language",
        "morning",
        "harbour",
        "results",
        "tomorrow",
        "measurement",
        "approximately",
        "we",
        "keep",
        "next",
        "train",
    ];
    several(random, most, " ", |random| pick(random, WORDS).to_owned())
}
