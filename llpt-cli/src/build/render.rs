//! Draws a message of rustc anew, once its places have moved.

use std::collections::HashMap;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Patch, Renderer, Snippet};
use llpt_build_support::cargo::{Diagnostic, DiagnosticLevel, DiagnosticSpan};

use super::Format;

/// By name, the files that a message quotes and that can be read.
type Texts<'d> = HashMap<&'d str, String>;

/// The message in rustc's layout, with its final line breaks.
pub fn render(
    diagnostic: &Diagnostic,
    text_of: &dyn Fn(&str) -> Option<String>,
    format: Format,
) -> String {
    let parts = std::iter::once(diagnostic).chain(&diagnostic.children);
    let names = parts
        .flat_map(|part| &part.spans)
        .map(|span| span.file_name.as_str());
    let texts: Texts<'_> = names
        .filter_map(|name| Some((name, text_of(name)?)))
        .collect();

    let mut title = level(diagnostic).primary_title(&diagnostic.message);
    // rustc shows the numbers of errors, and not the names of lints.
    if let Some(code) = diagnostic
        .code
        .as_ref()
        .filter(|code| code.code.starts_with('E'))
    {
        title = title.id(&code.code);
    }
    let mut groups: Vec<Group<'_>> = Vec::new();
    let mut group = Group::with_title(title).elements(excerpts(diagnostic, &texts));
    for child in &diagnostic.children {
        if child.spans.is_empty() {
            group = group.element(level(child).message(&child.message));
        } else {
            let title = level(child).secondary_title(&child.message);
            let next = Group::with_title(title).elements(excerpts(child, &texts));
            groups.push(std::mem::replace(&mut group, next));
        }
    }
    groups.push(group);
    let renderer = if format.has_colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let text = renderer.short_message(format.is_short).render(&groups);
    text + if format.is_short { "\n" } else { "\n\n" }
}

fn level(diagnostic: &Diagnostic) -> Level<'static> {
    match diagnostic.level {
        DiagnosticLevel::Warning => Level::WARNING,
        DiagnosticLevel::Note | DiagnosticLevel::FailureNote => Level::NOTE,
        DiagnosticLevel::Help => Level::HELP,
        _ => Level::ERROR,
    }
}

/// One for each file, the primary place's first.
fn excerpts<'d>(diagnostic: &'d Diagnostic, texts: &'d Texts<'_>) -> Vec<Element<'d>> {
    let mut spans: Vec<&DiagnosticSpan> = diagnostic.spans.iter().collect();
    spans.sort_by_key(|span| !span.is_primary);
    let mut elements: Vec<Element<'d>> = Vec::new();
    while let Some(&first) = spans.first() {
        let name = first.file_name.as_str();
        let here: Vec<&DiagnosticSpan> = spans
            .extract_if(.., |span| span.file_name == name)
            .collect();
        let fits = |text: &&String| here.iter().all(|span| text.get(range(span)).is_some());
        match texts.get(name).filter(fits) {
            Some(text) => elements.extend(quote(name, text, &here)),
            None => elements.push(
                Origin::path(name)
                    .line(first.line_start)
                    .char_column(first.column_start)
                    .into(),
            ),
        }
    }
    elements
}

fn quote<'d>(name: &'d str, text: &'d str, spans: &[&'d DiagnosticSpan]) -> Vec<Element<'d>> {
    let patch = |span: &&'d DiagnosticSpan| {
        Some(Patch::new(
            range(span),
            span.suggested_replacement.as_ref()?,
        ))
    };
    let Some(patches) = spans.iter().map(patch).collect::<Option<Vec<Patch<'d>>>>() else {
        let annotations = spans.iter().map(|span| {
            let kind = if span.is_primary {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            kind.span(range(span)).label(span.label.as_deref())
        });
        return vec![
            Snippet::source(text)
                .path(name)
                .annotations(annotations)
                .into(),
        ];
    };
    // Replacements for one place are alternatives; those for several are the parts of one change.
    let are_apart = |(index, span): (usize, &&DiagnosticSpan)| {
        let (own, earlier) = (range(span), &spans[..index]);
        earlier
            .iter()
            .map(|other| range(other))
            .all(|other| other != own && (other.end <= own.start || own.end <= other.start))
    };
    let size = if spans.iter().enumerate().all(are_apart) {
        patches.len()
    } else {
        1
    };
    let change = |patches: &[Patch<'d>]| {
        Snippet::source(text)
            .path(name)
            .patches(patches.to_vec())
            .into()
    };
    patches.chunks(size).map(change).collect()
}

fn range(span: &DiagnosticSpan) -> Range<usize> {
    span.byte_start as usize..span.byte_end as usize
}
