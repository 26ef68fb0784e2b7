//! Errors and warnings about a source file, as data.

use std::fmt::{self, Write};

use crate::lists::{self, CollectVec};
use crate::source::{Place, Source};

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Nothing is generated.
    Error,
    /// The grammar works, but perhaps not as meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

macro_rules! codes {
    ($($severity:ident $variant:ident $name:literal,)*) => {
        /// The kind of a diagnostic. Its name is stable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that messages show and `%allow` takes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// Whether it is an error or a warning.
            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Error Syntax "syntax",
    Error UndefinedSymbol "undefined-symbol",
    Error UndefinedEnvironment "undefined-environment",
    Error BadDeclaration "bad-declaration",
    Error BadRegex "bad-regex",
    Error UnsupportedRegex "unsupported-regex",
    Error EmptyToken "empty-token",
    Error WhitespaceClash "whitespace-clash",
    Error BadChain "bad-chain",
    Error BadArguments "bad-arguments",
    Error DuplicateName "duplicate-name",
    Error EndlessRule "endless-rule",
    Error CyclicRule "cyclic-rule",
    Error ExpectMismatch "expect-mismatch",
    Error BadMethod "bad-method",
    Error MissingMethod "missing-method",
    Error BadReference "bad-reference",
    Error BadAnywhere "bad-anywhere",
    Error TooLarge "too-large",
    Error UnsupportedFeature "unsupported-feature",
    Error WrongClass "wrong-class",
    Error DuplicateLabel "duplicate-label",
    Error BadExit "bad-exit",
    Error BadReturn "bad-return",
    Warning ShiftReduce "shift-reduce",
    Warning ReduceReduce "reduce-reduce",
    Warning TokenOverlap "token-overlap",
    Warning UnreachableToken "unreachable-token",
    Warning RunOnRule "run-on-rule",
    Warning WrongQuoting "wrong-quoting",
    Warning UnusedRule "unused-rule",
    Warning BareList "bare-list",
    Warning EndlessReduction "endless-reduction",
    Warning EarlyEnd "early-end",
    Warning MissingWord "missing-word",
    Warning MissingCarriageReturn "missing-carriage-return",
    Warning UnusedToken "unused-token",
    Warning UnusedPrecedence "unused-precedence",
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// What is wrong, on one line.
    pub message: String,
    /// Where it is wrong.
    pub place: Place,
    /// What to write beside the caret at `place`.
    pub label: String,
    /// Other places that play a part, each with its label.
    pub related: Vec<(Place, String)>,
    /// Explanations. They may have several lines.
    pub notes: Vec<String>,
    /// How to mend it.
    pub help: String,
}

impl Diagnostic {
    /// A diagnostic always says where, what, and how to mend it.
    pub fn new(
        code: Code,
        place: Place,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self {
            code,
            message: message.into(),
            place,
            label: String::new(),
            related: Vec::new(),
            notes: Vec::new(),
            help: help.into(),
        }
    }

    /// Labels the caret.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    /// Adds another place.
    pub fn related(mut self, place: Place, label: impl Into<String>) -> Self {
        self.related.push((place, label.into()));
        self
    }

    /// Adds an explanation.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The diagnostic in rustc's layout, with no final line break.
    pub fn render(&self, source: &Source) -> String {
        let mut text = String::new();
        self.write(&mut text, source)
            .expect("a String takes any text");
        // Messages quote the grammar, whose text must not steer a terminal.
        text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
    }

    fn write(&self, out: &mut String, source: &Source) -> fmt::Result {
        let mut excerpts = vec![(source.excerpt(self.place), &self.label)];
        let mut gutter = excerpts[0].0.gutter();
        for (place, label) in &self.related {
            let excerpt = source.excerpt(*place);
            gutter = gutter.max(excerpt.gutter());
            excerpts.push((excerpt, label));
        }
        let margin = " ".repeat(gutter);
        let (line, column) = (excerpts[0].0.line, excerpts[0].0.column);
        writeln!(
            out,
            "{}[{}]: {}",
            self.code.severity(),
            self.code.name(),
            self.message
        )?;
        write!(out, "{margin}--> {}:{line}:{column}", source.name())?;
        let mut last_line = String::new();
        for (excerpt, label) in &excerpts {
            let mut drawing = String::new();
            excerpt.draw(&mut drawing, gutter)?;
            let (line, carets) = drawing.split_once('\n').unwrap_or((&drawing, ""));
            if line != last_line {
                write!(out, "\n{margin} |\n{line}")?;
                last_line = line.to_string();
            }
            write!(out, "\n{carets}")?;
            if !label.is_empty() {
                write!(out, " {label}")?;
            }
        }
        let notes = self.notes.iter().map(|note| ("note", note));
        for (kind, text) in notes.chain([("help", &self.help)]) {
            let text = text.replace('\n', &format!("\n{margin}         "));
            write!(out, "\n{margin} = {kind}: {text}")?;
        }
        Ok(())
    }
}

/// The diagnostics of one file, as the stages collect them.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    allowed: Vec<Code>,
}

impl Diagnostics {
    /// Adds one.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.list.push(diagnostic);
    }

    /// Adds one that needs no more than its message and its help.
    pub fn report(
        &mut self,
        code: Code,
        place: Place,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.push(Diagnostic::new(code, place, message, help));
    }

    /// Leaves out all warnings of these kinds, past and future.
    pub fn allow(&mut self, codes: &[Code]) {
        self.allowed.extend(codes);
    }

    /// [`did_you_mean`], until there are so many diagnostics that searching for each would be quadratic.
    pub fn suggest<'c>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Option<String> {
        const MAX_SUGGESTIONS: usize = 50;
        (self.list.len() < MAX_SUGGESTIONS).then(|| did_you_mean(name, candidates))?
    }

    /// How many are errors.
    pub fn error_count(&self) -> usize {
        let is_error = |diagnostic: &&Diagnostic| diagnostic.code.severity() == Severity::Error;
        self.list.iter().filter(is_error).count()
    }

    /// All of them in the order of the file, each once: a rule with parameters is checked for every use.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        lists::sort_by(&mut self.list, |a, b| {
            (a.place, a.code, &a.message).cmp(&(b.place, b.code, &b.message))
        });
        self.list.dedup();
        self.list
            .retain(|diagnostic| !self.allowed.contains(&diagnostic.code));
        self.list
    }
}

/// "did you mean …?" for the candidate that `name` is most likely a misspelling of.
pub fn did_you_mean<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    let candidates: Vec<&str> = candidates.into_iter().collect_vec();
    Some(format!("did you mean `{}`?", nearest(name, &candidates)?))
}

fn nearest<'c>(name: &str, candidates: &[&'c str]) -> Option<&'c str> {
    let letters = |word: &str| -> Vec<char> { word.to_lowercase().chars().collect_vec() };
    let wanted = letters(name);
    let tolerance = (wanted.len() / 3).clamp(usize::from(wanted.len() > 1), 3);
    let (mut nearest, mut least): (Option<&str>, usize) = (None, tolerance + 1);
    for &candidate in candidates {
        if candidate.len().abs_diff(name.len()) <= 4 * tolerance && name.len() < 100 {
            let distance = edit_distance(&wanted, &letters(candidate));
            if distance < least {
                (nearest, least) = (Some(candidate), distance);
            }
        }
    }
    nearest
}

/// Insertions, deletions, changes and swaps of neighbours each count one.
fn edit_distance(left: &[char], right: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=right.len()).collect_vec()];
    for i in 1..=left.len() {
        let mut row = vec![i];
        for j in 1..=right.len() {
            let changed = rows[i - 1][j - 1] + usize::from(left[i - 1] != right[j - 1]);
            let mut best = changed.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}
