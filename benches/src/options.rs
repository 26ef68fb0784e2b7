//! The command line.

use std::path::PathBuf;

use bench_common::Peer;
use pico_args::Arguments;

use crate::inputs::{self, Language, Source};
use crate::{Result, peers};

pub const HELP: &str = "\
Usage: cargo run --release [--features all] -- [parse | features | languages | build] [OPTIONS]

parse: text to a full tree, and freeing it
  --peers A,B      of llpt, handwritten, bison+flex and, by the features of their names,
                   lalrpop+logos, lalrpop, winnow, pest, grmtools; by the feature `tables`,
                   llpt-tables; default: all that are built
  --inputs A,B     of strings, numbers, calc, twitter, canada, citm_catalog; default: all found
  --measures A,B   of warm, cold (a new process, with peak memory), scale (10 times the input);
                   default: all
  --rounds N       default: 21 warm, 7 cold, 3 scale
  --megabytes N    the size of the generated inputs; default: 5
  --seed N         of the generated inputs; default: 1
  --json-folder D  where the real files are; default: where Debian puts them

features: the calculator with recovery, functions, actions and so on, over its plain parse
  --rounds, --megabytes and --seed as above

languages: Python and Lua; the features `ruff` and `full_moon` add those parsers
  --python-folder D  default: the standard library of `python3`
  --lua-folder D     default: where Debian puts Penlight
  --rounds N         default: 11

build: the CPU time of generating and compiling
  --rows A,B       of clean, generate, debug, release, yacc; default: all, yacc only with --yacc
  --yacc FILE      a grammar for Bison and for `llpt import`, such as PostgreSQL's gram.y
  --rounds N       default: 3
";

pub enum Task {
    Help,
    Parse(Options),
    Features(Options),
    Languages(LanguageOptions),
    Build(BuildOptions),
    /// One parse in a process of its own.
    Child {
        peer: Peer,
        language: Language,
        file: PathBuf,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Warm,
    Cold,
    Scale,
}

pub struct Options {
    pub peers: Vec<Peer>,
    pub inputs: Vec<Source>,
    pub measures: Vec<Measure>,
    pub rounds: Option<usize>,
    pub bytes: usize,
    pub seed: u64,
    pub json_folder: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Row {
    Clean,
    Generate,
    Debug,
    Release,
    Yacc,
}

pub struct BuildOptions {
    pub rows: Vec<Row>,
    pub yacc: Option<PathBuf>,
    pub rounds: usize,
}

pub struct LanguageOptions {
    pub python_folder: Option<PathBuf>,
    pub lua_folder: PathBuf,
    pub rounds: usize,
}

impl Task {
    pub fn from_arguments() -> Result<Self> {
        let mut arguments = Arguments::from_env();
        if arguments.contains(["-h", "--help"]) {
            return Ok(Self::Help);
        }
        let task = match arguments.subcommand()?.as_deref() {
            None | Some("parse") => Self::Parse(Options::read(&mut arguments)?),
            Some("features") => Self::Features(Options::read(&mut arguments)?),
            Some("languages") => Self::Languages(LanguageOptions::read(&mut arguments)?),
            Some("build") => Self::Build(BuildOptions::read(&mut arguments)?),
            Some("child") => Self::Child {
                peer: choose(&arguments.free_from_str::<String>()?, &peers::built())?,
                language: choose(&arguments.free_from_str::<String>()?, &Language::ALL)?,
                file: arguments.free_from_str()?,
            },
            Some(other) => return Err(format!("no command `{other}`; see --help").into()),
        };
        match arguments.finish().first() {
            Some(extra) => Err(format!("unexpected argument {extra:?}; see --help").into()),
            None => Ok(task),
        }
    }
}

impl Options {
    fn read(arguments: &mut Arguments) -> Result<Self> {
        let megabytes: f64 = arguments.opt_value_from_str("--megabytes")?.unwrap_or(5.0);
        if !(0.001..=400.0).contains(&megabytes) {
            return Err("--megabytes must be from 0.001 to 400".into());
        }
        let json_folder: PathBuf = arguments
            .opt_value_from_str("--json-folder")?
            .unwrap_or_else(|| inputs::DEBIAN_FOLDER.into());
        let measures = [
            ("warm", Measure::Warm),
            ("cold", Measure::Cold),
            ("scale", Measure::Scale),
        ];
        let peers = peers::built();
        Ok(Self {
            peers: list(arguments, "--peers", &peers)?.unwrap_or_else(|| every(&peers)),
            inputs: list(arguments, "--inputs", &inputs::SOURCES)?
                .unwrap_or_else(|| inputs::available(&json_folder)),
            measures: list(arguments, "--measures", &measures)?.unwrap_or_else(|| every(&measures)),
            rounds: rounds(arguments)?,
            bytes: (megabytes * 1e6) as usize,
            seed: arguments.opt_value_from_str("--seed")?.unwrap_or(1),
            json_folder,
        })
    }
}

impl LanguageOptions {
    fn read(arguments: &mut Arguments) -> Result<Self> {
        let lua_folder: Option<PathBuf> = arguments.opt_value_from_str("--lua-folder")?;
        Ok(Self {
            python_folder: arguments.opt_value_from_str("--python-folder")?,
            lua_folder: lua_folder.unwrap_or_else(|| "/usr/share/lua/5.1/pl".into()),
            rounds: rounds(arguments)?.unwrap_or(11),
        })
    }
}

impl BuildOptions {
    fn read(arguments: &mut Arguments) -> Result<Self> {
        let choices = [
            ("clean", Row::Clean),
            ("generate", Row::Generate),
            ("debug", Row::Debug),
            ("release", Row::Release),
            ("yacc", Row::Yacc),
        ];
        let yacc: Option<PathBuf> = arguments.opt_value_from_str("--yacc")?;
        if let Some(path) = yacc.as_ref().filter(|path| !path.is_file()) {
            return Err(format!("there is no file {}", path.display()).into());
        }
        let mut default = every(&choices);
        default.retain(|&row| row != Row::Yacc || yacc.is_some());
        Ok(Self {
            rows: list(arguments, "--rows", &choices)?.unwrap_or(default),
            yacc,
            rounds: rounds(arguments)?.unwrap_or(3),
        })
    }
}

fn rounds(arguments: &mut Arguments) -> Result<Option<usize>> {
    match arguments.opt_value_from_str("--rounds")? {
        Some(0) => Err("--rounds must be at least 1".into()),
        rounds => Ok(rounds),
    }
}

fn every<T: Copy>(choices: &[(&str, T)]) -> Vec<T> {
    choices.iter().map(|&(_, choice)| choice).collect()
}

fn list<T: Copy>(
    arguments: &mut Arguments,
    flag: &'static str,
    choices: &[(&str, T)],
) -> Result<Option<Vec<T>>> {
    let names: Option<String> = arguments.opt_value_from_str(flag)?;
    names
        .map(|names| names.split(',').map(|name| choose(name, choices)).collect())
        .transpose()
}

fn choose<T: Copy>(name: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|&&(each, _)| each == name);
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|&(each, _)| each).collect();
        format!("`{name}` is not one of {}; see --help", names.join(", ")).into()
    })
}
