//! A random grammar as data, and its text.

use std::fmt::{self, Display, Formatter};

/// A literal or pattern as the grammar writes it, with texts that it matches.
pub type Spelling = (&'static str, &'static [&'static str]);

/// Few characters, so that most of these overlap.
pub const SPELLINGS: &[Spelling] = &[
    ("'a'", &["a"]),
    ("'b'", &["b"]),
    ("'ab'", &["ab"]),
    ("'AB'i", &["ab", "Ab"]),
    ("'aba'", &["aba"]),
    ("'#a'", &["#a"]),
    ("'1a'", &["1a"]),
    ("'>'", &[">"]),
    ("'>>'", &[">>"]),
    ("'#'", &["#"]),
    ("'é'", &["é"]),
    ("'\\n'", &["\n"]),
    (r#""[ab]+""#, &["a", "ab", "bba", "abababababababababab"]),
    (r#""[abA][ab1]*""#, &["b", "a1", "Ab", "aba"]),
    (r#""a|ab|abab""#, &["a", "ab", "abab"]),
    (r#""1+""#, &["1", "11"]),
    (r#""[1a]b?""#, &["1", "ab", "1b"]),
    (r#"">+1""#, &[">1", ">>>1"]),
    (r#""[^>#\n]+""#, &["a b", "é1", "a é a é a é a é a é"]),
    (r##""#.*?>""##, &["#>", "#a b>"]),
];

/// The tag of each environment, the default one first.
const TAGS: [&str; 2] = ["", "<OTHER>"];

/// An index into [`SPELLINGS`].
pub type Lexeme = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Terminal {
    pub lexeme: Lexeme,
    pub environment: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// Those that have a `%token`.
    pub named: Vec<Lexeme>,
    /// The patterns of each environment.
    pub whitespace: [&'static [&'static str]; 2],
    pub word: Option<Lexeme>,
    /// Empty for a bare `%reserved`.
    pub reserved: Option<Vec<Lexeme>>,
    pub tokprec: Vec<Lexeme>,
    /// Each with its declaration, the loosest first.
    pub levels: Vec<(&'static str, Vec<Lexeme>)>,
    pub rules: Vec<Vec<Alternative>>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Item>,
    pub prec: Option<Lexeme>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub naming: Naming,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Unnamed,
    Named(usize),
    Dropped,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// One terminal, or a choice.
    Terminals(Vec<Terminal>),
    Rule(usize),
    Option(Vec<Item>),
    List(List),
    Action,
}

#[derive(Clone, Debug)]
pub struct List {
    pub items: Vec<Item>,
    pub may_be_empty: bool,
    pub separator: Option<Terminal>,
    pub may_trail: bool,
}

pub fn is_literal(lexeme: Lexeme) -> bool {
    SPELLINGS[lexeme].0.starts_with('\'')
}

impl Item {
    /// `x=[ 'a' ]?` is the same as `x='a'?`, so the name also keeps the literal.
    pub fn form_as_kept(&self) -> Form {
        let mut form = self.form.clone();
        if let (Naming::Named(_), Form::Option(items) | Form::List(List { items, .. })) =
            (self.naming, &mut form)
            && let [
                only @ Item {
                    naming: Naming::Unnamed,
                    form: Form::Terminals(_),
                },
            ] = items.as_mut_slice()
        {
            only.naming = self.naming;
        }
        form
    }

    pub fn is_kept(&self) -> bool {
        match (&self.form, self.naming) {
            (_, Naming::Dropped) | (Form::Action, _) => false,
            (_, Naming::Named(_)) | (Form::Rule(_), _) => true,
            (Form::Terminals(choices), _) => choices.iter().any(|each| !is_literal(each.lexeme)),
            (Form::Option(items) | Form::List(List { items, .. }), _) => {
                items.iter().any(Self::is_kept)
            }
        }
    }
}

impl Grammar {
    /// As rules and expected sets have it.
    pub fn name(&self, lexeme: Lexeme) -> String {
        if self.named.contains(&lexeme) {
            format!("T{lexeme}")
        } else {
            SPELLINGS[lexeme].0.to_string()
        }
    }

    /// The level and the declaration that give `lexeme` a precedence.
    pub fn precedence(&self, lexeme: Lexeme) -> Option<(usize, &'static str)> {
        let level = self
            .levels
            .iter()
            .position(|(_, all)| all.contains(&lexeme))?;
        Some((level, self.levels[level].0))
    }

    fn tagged(&self, terminal: Terminal) -> String {
        self.name(terminal.lexeme) + TAGS[terminal.environment]
    }

    fn declare(&self, out: &mut Formatter<'_>, keyword: &str, operands: &[Lexeme]) -> fmt::Result {
        let names: Vec<String> = operands.iter().map(|&each| self.name(each)).collect();
        writeln!(out, "{keyword} {}", names.join(" "))
    }

    fn write_items(&self, out: &mut Formatter<'_>, items: &[Item]) -> fmt::Result {
        for item in items {
            match item.naming {
                Naming::Unnamed => write!(out, " ")?,
                Naming::Named(number) => write!(out, " f{number}=")?,
                Naming::Dropped => write!(out, " _=")?,
            }
            match &item.form {
                Form::Terminals(choices) if choices.len() == 1 => {
                    write!(out, "{}", self.tagged(choices[0]))?
                }
                Form::Terminals(choices) => {
                    let names: Vec<String> =
                        choices.iter().map(|&each| self.tagged(each)).collect();
                    write!(out, "({})", names.join(" | "))?;
                }
                Form::Action => write!(out, "{{}}")?,
                Form::Rule(rule) => write!(out, "r{rule}")?,
                Form::Option(items) => {
                    write!(out, "[")?;
                    self.write_items(out, items)?;
                    write!(out, " ]?")?;
                }
                Form::List(list) => {
                    write!(out, "[")?;
                    self.write_items(out, &list.items)?;
                    if let Some(separator) = list.separator {
                        let keyword = if list.may_trail { "%sep?" } else { "%sep" };
                        write!(out, " {keyword} {}", self.tagged(separator))?;
                    }
                    write!(out, " ]{}", if list.may_be_empty { '*' } else { '+' })?;
                }
            }
        }
        Ok(())
    }
}

impl Display for Grammar {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for (tag, patterns) in TAGS.iter().zip(self.whitespace) {
            writeln!(out, "%whitespace{tag} \"{}\"", patterns.join("\" \""))?;
        }
        for &lexeme in &self.named {
            writeln!(out, "%token T{lexeme} {}", SPELLINGS[lexeme].0)?;
        }
        if let Some(word) = self.word {
            self.declare(out, "%word", &[word])?;
        }
        if let Some(reserved) = &self.reserved {
            self.declare(out, "%reserved", reserved)?;
        }
        if !self.tokprec.is_empty() {
            self.declare(out, "%tokprec", &self.tokprec)?;
        }
        for (keyword, operands) in &self.levels {
            self.declare(out, keyword, operands)?;
        }
        writeln!(out, "%%")?;
        for (rule, alternatives) in self.rules.iter().enumerate() {
            for (index, alternative) in alternatives.iter().enumerate() {
                write!(out, "r{rule}:")?;
                self.write_items(out, &alternative.items)?;
                if let Some(lexeme) = alternative.prec {
                    write!(out, " %prec {}", self.name(lexeme))?;
                }
                if alternatives.len() > 1 {
                    write!(out, " #A{index}")?;
                }
                writeln!(out, " ;")?;
            }
        }
        Ok(())
    }
}
