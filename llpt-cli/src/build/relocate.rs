//! Moves the places in a message of rustc from generated modules to the grammars.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs};

use llpt_build_support::cargo::{Diagnostic, DiagnosticSpan};
use llpt_gen::tools::emit::Origin;
use llpt_gen::tools::origins;
use llpt_gen::tools::source::Source;

#[derive(Default)]
pub struct Relocator {
    /// By the name that rustc gives a file, its map if it is a generated module.
    maps: HashMap<String, Option<Map>>,
}

struct Map {
    generated: String,
    origins: Vec<Origin>,
    /// Its offsets are those of the origins.
    source: Source,
    /// The grammar with its own line ends, and where each of its lines starts.
    text: String,
    line_starts: Vec<usize>,
}

impl Relocator {
    /// Returns whether any place was moved.
    pub fn relocate(&mut self, diagnostic: &mut Diagnostic, package: &Path) -> bool {
        let mut has_moved = false;
        for span in &mut diagnostic.spans {
            has_moved |= self.relocate_span(span, package);
        }
        let is_in_grammar = has_moved
            && diagnostic
                .spans
                .iter()
                .any(|span| span.is_primary && !self.is_generated(span));
        for child in &mut diagnostic.children {
            has_moved |= self.relocate(child, package);
        }
        if is_in_grammar {
            self.drop_generated_places(diagnostic);
        }
        has_moved
    }

    /// Beside a place in the grammar, one in code that cannot be edited is only noise.
    fn drop_generated_places(&self, diagnostic: &mut Diagnostic) {
        diagnostic.spans.retain(|span| !self.is_generated(span));
        for child in &mut diagnostic.children {
            let is_advice = child
                .spans
                .iter()
                .any(|span| span.suggested_replacement.is_some());
            if is_advice && child.spans.iter().any(|span| self.is_generated(span)) {
                let texts = child
                    .spans
                    .drain(..)
                    .filter_map(|span| span.suggested_replacement);
                let texts: Vec<String> = texts.map(|text| format!("`{}`", text.trim())).collect();
                child.message = format!("{}: {}", child.message, texts.join(", "));
            }
        }
    }

    fn is_generated(&self, span: &DiagnosticSpan) -> bool {
        matches!(self.maps.get(&span.file_name), Some(Some(_)))
    }

    /// The text that the offsets of spans in the file called `name` refer to.
    pub fn text_of(&self, name: &str, package: &Path) -> Option<String> {
        let grammar = self
            .maps
            .values()
            .flatten()
            .find(|map| map.source.name() == name);
        // rustc names the files of a workspace from its root, which is at or above the package.
        grammar.map(|map| map.text.clone()).or_else(|| {
            package
                .ancestors()
                .find_map(|folder| fs::read_to_string(folder.join(name)).ok())
        })
    }

    fn relocate_span(&mut self, span: &mut DiagnosticSpan, package: &Path) -> bool {
        // A place inside a macro's definition is shown where the grammar calls the macro.
        let mut site: Option<&DiagnosticSpan> = Some(span);
        while let Some(current) = site {
            let name = &current.file_name;
            let map = self
                .maps
                .entry(name.clone())
                .or_insert_with(|| Map::read(name, package));
            let range = current.byte_start as usize..current.byte_end as usize;
            if let Some(map) = map
                && let Some(written) = map.written(range.clone(), span.is_primary)
            {
                let is_verbatim = std::ptr::eq(current, span)
                    && map.generated.get(range) == map.source.text().get(written.clone());
                if !is_verbatim {
                    // The replacement is for the generated text, in which `$name` is spelled otherwise.
                    (span.suggested_replacement, span.suggestion_applicability) = (None, None);
                }
                map.place(span, written);
                return true;
            }
            site = current.expansion.as_ref().map(|expansion| &expansion.span);
        }
        false
    }
}

impl Map {
    fn read(module: &str, package: &Path) -> Option<Self> {
        let map_name = format!("{}{}", module.strip_suffix(".rs")?, origins::SUFFIX);
        let map = fs::read_to_string(map_name).ok()?;
        let (grammar, origins) = origins::read(&map)?;
        let path: PathBuf = package.join(grammar);
        let text = llpt_runtime::read_text(&path).ok()?;
        let line_end = if text.contains('\n') { '\n' } else { '\r' };
        let text = text.replace(line_end, "\n");
        let shown = path.strip_prefix(env::current_dir().ok()?).unwrap_or(&path);
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        Some(Self {
            generated: fs::read_to_string(module).ok()?,
            origins,
            source: Source::new(shown.display().to_string(), &text),
            line_starts: std::iter::once(0).chain(after_breaks).collect(),
            text,
        })
    }

    /// The stretch of the grammar that `range` of the module comes from.
    fn written(&self, range: Range<usize>, may_be_near: bool) -> Option<Range<usize>> {
        let written = self.covered(range.clone()).or_else(|| {
            // What is generated on the line of some embedded Rust is there because of it.
            let start = self.generated.get(..range.start)?.rfind('\n').unwrap_or(0);
            let end = range.end + self.generated.get(range.end..)?.find('\n').unwrap_or(0);
            self.covered(start..end).filter(|_| may_be_near)
        })?;
        // The grammar may have been saved again since it was compiled.
        self.source.text().get(written.clone()).map(|_| written)
    }

    fn covered(&self, range: Range<usize>) -> Option<Range<usize>> {
        // An empty range is an insertion, which belongs to the token that it touches.
        let reach = usize::from(range.is_empty());
        let from = self
            .origins
            .partition_point(|origin| origin.generated.end + reach <= range.start);
        let to = self
            .origins
            .partition_point(|origin| origin.generated.start < range.end + reach);
        let covered = self.origins.get(from..to)?;
        let first = covered.first()?;
        // The arms of one method come from several alternatives, and need not be in their order.
        let in_order = covered
            .windows(2)
            .take_while(|pair| pair[0].written <= pair[1].written);
        let last = if range.is_empty() {
            first
        } else {
            &covered[in_order.count()]
        };
        let start = self
            .offset(first, range.start)
            .unwrap_or(first.written.start);
        let end = self.offset(last, range.end).unwrap_or(last.written.end);
        Some(start..end.max(start))
    }

    /// Where an offset at or inside a token was written, as is needed in a format string.
    fn offset(&self, origin: &Origin, offset: usize) -> Option<usize> {
        let Origin { generated, written } = origin;
        let is_verbatim =
            self.generated.get(generated.clone()) == self.source.text().get(written.range());
        match offset {
            _ if offset == generated.start => Some(written.start),
            _ if offset == generated.end => Some(written.end),
            _ if is_verbatim && generated.contains(&offset) => {
                Some(written.start + offset - generated.start)
            }
            _ => None,
        }
    }

    fn place(&self, span: &mut DiagnosticSpan, written: Range<usize>) {
        let position = |offset: usize| {
            let before = self.source.text()[..offset]
                .rsplit('\n')
                .next()
                .unwrap_or("");
            let line = self.source.line(offset);
            let byte = self.line_starts[line - 1] + before.len();
            (line, before.chars().count() + 1, byte as u32)
        };
        (span.line_start, span.column_start, span.byte_start) = position(written.start);
        (span.line_end, span.column_end, span.byte_end) = position(written.end);
        span.file_name = self.source.name().into();
        span.expansion = None;
        let Some(model) = span.text.pop() else { return };
        let lines = (1..)
            .zip(self.source.text().lines())
            .take(span.line_end)
            .skip(span.line_start - 1);
        let quoted = lines.map(|(number, text): (usize, &str)| {
            let mut line = model.clone();
            line.text = text.into();
            line.highlight_start = if number == span.line_start {
                span.column_start
            } else {
                1
            };
            line.highlight_end = if number == span.line_end {
                span.column_end
            } else {
                text.chars().count() + 1
            };
            line
        });
        span.text = quoted.collect();
    }
}
