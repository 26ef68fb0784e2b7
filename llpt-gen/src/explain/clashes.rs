//! Terminals that can both come next, but skip different whitespace.

use super::{Subject, place_of};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::ids::TerminalId;
use crate::lr::Clash;

pub fn report(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    // One wrong tag clashes with many terminals, so each is named once.
    let mut named: Vec<TerminalId> = Vec::new();
    for clash in &subject.parser.findings.clashes {
        if !clash
            .terminals
            .iter()
            .any(|terminal| named.contains(terminal))
        {
            named.extend(clash.terminals);
            diagnostics.push(describe(subject, clash));
        }
    }
}

fn describe(subject: &Subject<'_>, clash: &Clash) -> Diagnostic {
    let (vocabulary, cores) = (&subject.grammar.vocabulary, &subject.parser.cores.states);
    let state = &cores[subject.states_along(clash.start, &clash.path)[clash.path.len()]];
    let [first, second] = clash.terminals;
    let place = |terminal: TerminalId| {
        let shifted = state.shift(terminal).map(|target| cores[target].kernel[0]);
        let used = shifted.and_then(|item| subject.place_in(item.back(), terminal));
        used.unwrap_or(place_of(vocabulary, terminal))
    };
    let tag = |terminal: TerminalId| {
        &vocabulary.environments[vocabulary.terminals[terminal].environment].name
    };
    let label = |terminal: TerminalId| match tag(terminal).as_str() {
        "" => "this skips what `%whitespace` says".to_string(),
        tag => format!("this skips what `%whitespace<{tag}>` says"),
    };
    let retagged = |terminal: TerminalId, like: TerminalId| {
        format!("`{}<{}>`", vocabulary.name(terminal), tag(like))
    };
    let message = format!(
        "{} and {} can both come next, but skip different whitespace",
        vocabulary.tagged_name(first),
        vocabulary.tagged_name(second)
    );
    let help = format!(
        "whitespace is skipped before the token is known, so give both one tag: {} or {}\na tag says what is skipped before its terminal: an opening quote needs none, and the closing one does",
        retagged(second, first),
        retagged(first, second)
    );
    let mut diagnostic = Diagnostic::new(Code::WhitespaceClash, place(second), message, help)
        .label(label(second))
        .related(place(first), label(first));
    diagnostic.notes.extend(
        subject
            .input_along(&clash.path)
            .map(|input| match input.as_str() {
                _ if subject.grammar.settings.is_plain_lalr => {
                    format!("`%lr lalr` has one context for both at the • of\n  {input}")
                }
                crate::scanner::samples::DOT => "either can begin the input".to_string(),
                _ => format!("either can stand at the • of\n  {input}"),
            }),
    );
    diagnostic
}
