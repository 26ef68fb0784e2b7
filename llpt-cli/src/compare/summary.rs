//! What a comparison has found, and its table.

use std::io::{self, Write};

use serde::Serialize;

use super::agreement::Difference;
use super::measure::Figures;

/// Its fields are the keys of `--format json`.
#[derive(Serialize)]
pub struct Summary {
    pub inputs: usize,
    pub sampled: bool,
    pub input_bytes: usize,
    /// How many inputs both backends reject alike.
    pub rejected: usize,
    pub scanner_bytes: usize,
    pub lalr: Figures,
    pub ssl: Figures,
    pub agree: bool,
    pub differences: Vec<Difference>,
}

fn line(out: &mut impl Write, [title, lalr, ssl, ratio]: [&str; 4]) -> io::Result<()> {
    writeln!(out, "{title:<16}{lalr:>14}{ssl:>14}{ratio:>12}")
}

impl Summary {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let kind = if self.sampled {
            "sampled sentence"
        } else {
            "input"
        };
        let (count, plural) = (self.inputs, if self.inputs == 1 { "" } else { "s" });
        let (bytes, rejected) = (self.input_bytes, self.rejected);
        writeln!(
            out,
            "{count} {kind}{plural}, {bytes} bytes, {rejected} rejected\n"
        )?;
        line(out, ["", "LALR", "S/SL", "S/SL:LALR"])?;
        self.row(out, "table bytes", 0, |own| Some(own.table_bytes as f64))?;
        self.row(out, "scanner bytes", 0, |_| Some(self.scanner_bytes as f64))?;
        self.row(out, "generation (ms)", 2, |own| {
            Some(own.generation_seconds * 1e3)
        })?;
        self.row(out, "steps", 0, |own| Some(own.steps as f64))?;
        self.row(out, "trial steps", 0, |own| Some(own.trial_steps? as f64))?;
        self.row(out, "parsing (ms)", 3, |own| Some(own.parse_seconds * 1e3))?;
        // A rejected input is not read to its end.
        let is_all_read = rejected == 0 && self.agree;
        self.row(out, "speed (MB/s)", 1, |own| {
            is_all_read.then(|| bytes as f64 / 1e6 / own.parse_seconds)
        })?;
        writeln!(out)?;
        for Difference { input, lalr, ssl } in &self.differences {
            writeln!(out, "on {input}:\n  LALR: {lalr}\n  S/SL: {ssl}")?;
        }
        match self.differences.len() {
            0 => writeln!(out, "the results agree"),
            differing => writeln!(out, "the results differ on {differing} of {count}"),
        }
    }

    fn row(
        &self,
        out: &mut impl Write,
        title: &str,
        decimals: usize,
        figure: impl Fn(&Figures) -> Option<f64>,
    ) -> io::Result<()> {
        let show = |figure: Option<f64>, decimals: usize| match figure {
            Some(figure) if figure.is_finite() => format!("{figure:.decimals$}"),
            _ => "-".to_string(),
        };
        let (lalr, ssl) = (figure(&self.lalr), figure(&self.ssl));
        let ratio = show(lalr.zip(ssl).map(|(lalr, ssl)| ssl / lalr), 2);
        line(
            out,
            [title, &show(lalr, decimals), &show(ssl, decimals), &ratio],
        )
    }
}
