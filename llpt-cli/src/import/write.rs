//! Lays a grammar out as a `.llpt` file.

use std::fmt::{self, Display, Formatter};

use llpt_gen::tools::names::comment_text;
use llpt_gen::tools::source::Source;

use super::model::{Alternative, Grammar, Item, Rule, SymbolId};
use super::naming::Spelling;

/// Where lines of symbols are broken.
const WIDTH: usize = 100;

pub fn text(source: &Source, grammar: &Grammar, spellings: &[Spelling]) -> String {
    let file = File {
        source,
        grammar,
        spellings,
    };
    file.to_string()
}

struct File<'f> {
    source: &'f Source,
    grammar: &'f Grammar,
    spellings: &'f [Spelling],
}

impl Display for File<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let grammar = self.grammar;
        if !grammar.heading.is_empty() {
            comments(out, "", &grammar.heading)?;
            writeln!(out)?;
        }
        if !grammar.losses.is_empty() {
            writeln!(out, "// What differs from the original, by its lines:")?;
            for loss in &grammar.losses {
                let line: usize = self.source.line(loss.place.start);
                writeln!(out, "//   {line}: {}", comment_text(&loss.message))?;
            }
            writeln!(out)?;
        }
        self.settings(out)?;
        self.tokens(out)?;
        for (index, (directive, operands)) in grammar.levels.iter().enumerate() {
            let words = operands.iter().map(|&id| self.symbol(id));
            let gap: &str = if index == 0 { "\n" } else { "" };
            writeln!(out, "{gap}{}", wrapped(directive, words, "    "))?;
        }
        writeln!(out, "\n%%")?;
        grammar
            .rules
            .iter()
            .try_for_each(|rule| self.rule(out, rule))
    }
}

impl File<'_> {
    fn symbol(&self, id: SymbolId) -> String {
        let Spelling { name, text, .. } = &self.spellings[id];
        name.clone()
            .unwrap_or_else(|| literal(text.as_deref().unwrap_or("")))
    }

    fn settings(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "%lr lalr")?;
        let starts = self.grammar.starts.iter().map(|&id| self.symbol(id));
        writeln!(out, "{}", wrapped("%start", starts, "    "))?;
        for (directive, (count, _)) in &self.grammar.expectations {
            writeln!(out, "{directive} {count}")?;
        }
        // Whitespace is skipped before a token is looked for, so it must not begin one.
        let texts = || self.spellings.iter().filter_map(|each| each.text.as_ref());
        let blanks = [' ', '\t', '\r', '\n'].into_iter();
        let free = blanks.filter(|&blank| !texts().any(|text| text.starts_with(blank)));
        let class: String = free.flat_map(char::escape_default).collect();
        if !class.is_empty() {
            writeln!(out, "%whitespace \"[{class}]+\"")?;
        }
        Ok(())
    }

    fn tokens(&self, out: &mut Formatter<'_>) -> fmt::Result {
        // A name that no alternative has needs no token to name a level.
        let mut is_only_level: Vec<bool> = vec![false; self.spellings.len()];
        let operands = self.grammar.levels.iter().flat_map(|(_, all)| all);
        operands.for_each(|&id| is_only_level[id] = true);
        let used = self
            .grammar
            .productions()
            .flat_map(|(_, all)| all.symbols());
        used.for_each(|id| is_only_level[id] = false);

        let reminder =
            "\n// Placeholders: give each the literal or the \"pattern\" that it stands for.";
        for (is_placeholder, heading) in [(false, ""), (true, reminder)] {
            let tokens: Vec<(&String, &String)> = (self.spellings.iter().zip(&is_only_level))
                .filter(|&(each, &is_level)| !is_level && each.is_placeholder == is_placeholder)
                .filter_map(|(each, _)| each.name.as_ref().zip(each.text.as_ref()))
                .collect();
            let lengths = tokens.iter().map(|(name, _)| name.chars().count());
            if let Some(width) = lengths.max().map(|longest| longest.min(24)) {
                writeln!(out, "{heading}")?;
                for (name, text) in tokens {
                    writeln!(out, "%token {name:width$} {}", literal(text))?;
                }
            }
        }
        Ok(())
    }

    fn rule(&self, out: &mut Formatter<'_>, rule: &Rule) -> fmt::Result {
        writeln!(out)?;
        comments(out, "", &rule.comments)?;
        let name: String = self.symbol(rule.left);
        if let [only] = &rule.alternatives[..]
            && !only.is_left_out
            && only.comments.is_empty()
        {
            let line = wrapped(&format!("{name}:"), self.words(only), "");
            if !line.contains('\n') {
                return writeln!(out, "{line} ;");
            }
        }
        let is_left_out = rule.alternatives.iter().all(|each| each.is_left_out);
        let margin: &str = if is_left_out { "// " } else { "" };
        writeln!(out, "{margin}{name}")?;
        let mut lead: &str = "    :";
        for alternative in &rule.alternatives {
            let words = self.words(alternative);
            if alternative.is_left_out {
                writeln!(out, "{}", wrapped("//  |", words, "//      "))?;
                continue;
            }
            let line = wrapped(std::mem::replace(&mut lead, "    |"), words, "        ");
            match &alternative.comments[..] {
                [only] => writeln!(out, "{line}  // {}", comment_text(only))?,
                all => comments(out, "    ", all).and_then(|()| writeln!(out, "{line}"))?,
            }
        }
        writeln!(out, "{margin:4};")
    }

    fn words(&self, alternative: &Alternative) -> Vec<String> {
        let items = alternative.items.iter().map(|item| match item {
            Item::Symbol { symbol, field } => match field {
                Some(field) => format!("{field}={}", self.symbol(*symbol)),
                None => self.symbol(*symbol),
            },
            Item::Action => "{}".into(),
        });
        let mut words: Vec<String> = items.collect();
        match alternative.items.last() {
            None => words.push("%empty".into()),
            // An action is in the middle only if something follows it.
            Some(Item::Action) => words.push("{}".into()),
            Some(Item::Symbol { .. }) => {}
        }
        words.extend((alternative.precedence).map(|id| format!("%prec {}", self.symbol(id))));
        words.extend(alternative.label.iter().map(|label| format!("#{label}")));
        words
    }
}

fn comments(out: &mut Formatter<'_>, indent: &str, lines: &[String]) -> fmt::Result {
    lines.iter().try_for_each(|line| {
        let comment = format!("{indent}// {}", comment_text(line));
        writeln!(out, "{}", comment.trim_end())
    })
}

fn literal(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' => character.to_string(),
        _ => character.escape_debug().to_string(),
    });
    format!("'{}'", escaped.collect::<String>())
}

/// `lead` and `words` with spaces between them, and `indent` on each line after the first.
fn wrapped(lead: &str, words: impl IntoIterator<Item = String>, indent: &str) -> String {
    let mut lines: Vec<String> = vec![lead.into()];
    for (index, word) in words.into_iter().enumerate() {
        match lines.last_mut() {
            Some(line) if index == 0 || line.len() + word.len() < WIDTH => {
                line.extend([" ", &word])
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n")
}
