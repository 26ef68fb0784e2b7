//! A spelling becomes an automaton, through `regex-automata`.

use indexmap::IndexSet;
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::automaton::{Automaton, Edge, Mark, Node, push_edge};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Spelling;
use crate::lists::{self, CollectVec};
use crate::source::Place;

/// How many states the DFA of one pattern may have.
pub const MAX_PATTERN_STATES: usize = 10_000;
/// How many bytes the NFA of one pattern, and the work of determinising it, may each take.
const MAX_WORKING_BYTES: usize = 8 << 20;

/// The automaton of the literal or pattern written at `place`.
pub fn automaton(spelling: &Spelling, place: Place) -> Result<Automaton, Box<Diagnostic>> {
    let hir = match spelling {
        Spelling::Literal {
            text,
            ignores_case: false,
        } => return Ok(Automaton::literal(text)),
        Spelling::Literal { text, .. } => return Ok(any_case(text)),
        Spelling::Pattern(pattern) => {
            regex_syntax::parse(pattern).map_err(|error| bad_regex(&error, place))?
        }
    };
    if !hir.properties().look_set().is_empty() {
        let help = "for a keyword's boundary declare `%word`; a token starts where the last one ended, so it needs no `^`; for the characters, write `\\^` or `\\$`";
        return Err(Box::new(Diagnostic::new(
            Code::UnsupportedRegex,
            place,
            "a pattern cannot look around, as `^`, `$` and `\\b` do",
            help,
        )));
    }
    let automaton = determinise(&hir).ok_or_else(|| {
        let message = format!("this pattern needs more than {MAX_PATTERN_STATES} DFA states");
        let help = "replace counted repetition such as `{40}` by `*` or `+`, and check the length in an action";
        let mut diagnostic = Diagnostic::new(Code::TooLarge, place, message, help);
        let note = "a Unicode class such as `\\w` takes up to some hundred states each time, and `[0-9A-Za-z_]` takes one";
        diagnostic.notes.extend(has_part(&hir, is_wide_class).then(|| note.into()));
        diagnostic
    })?;
    Ok(automaton.minimised())
}

fn bad_regex(error: &regex_syntax::Error, place: Place) -> Diagnostic {
    let (cause, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(*error.span())),
        other => (other.to_string(), None),
    };
    // The pattern begins after its quote.
    let inside = span.map(|span| {
        Place::new(
            place.start + 1 + span.start.offset,
            place.start + 1 + span.end.offset,
        )
    });
    let is_unsupported = cause.contains("not supported");
    let (code, help) = if is_unsupported {
        (
            Code::UnsupportedRegex,
            "a pattern must be a regular language; for a keyword's boundary declare `%word`",
        )
    } else {
        (
            Code::BadRegex,
            "patterns have the syntax of the `regex` crate; to match the text as it is, put it in single quotes",
        )
    };
    Diagnostic::new(
        code,
        inside.unwrap_or(place),
        format!("bad pattern: {cause}"),
        help,
    )
}

/// A literal in every case that `(?i)` would match. Keywords are many, and this is far quicker than determinising each.
fn any_case(text: &str) -> Automaton {
    use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

    let mut nodes: Vec<Node> = vec![Node::default()];
    for character in text.chars() {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        class.case_fold_simple();
        let from = nodes.len() - 1;
        let mut last_edges: Vec<(usize, u8)> = Vec::new();
        // The forms come in order, which is also that of their bytes.
        for form in class.iter().flat_map(|range| range.start()..=range.end()) {
            let bytes = form.to_string().into_bytes();
            let mut state = from;
            for &byte in &bytes[..bytes.len() - 1] {
                if nodes[state]
                    .edges
                    .last()
                    .is_none_or(|edge| edge.low != byte)
                {
                    let target = nodes.len() as u32;
                    nodes[state].edges.push(Edge {
                        low: byte,
                        high: byte,
                        target,
                    });
                    nodes.push(Node::default());
                }
                state = nodes[state].edges[nodes[state].edges.len() - 1].target as usize;
            }
            last_edges.push((state, bytes[bytes.len() - 1]));
        }
        let target = nodes.len() as u32;
        for (state, byte) in last_edges {
            nodes[state].edges.push(Edge {
                low: byte,
                high: byte,
                target,
            });
            lists::sort_by_key(&mut nodes[state].edges, |edge| edge.low);
        }
        nodes.push(Node::default());
    }
    let last = nodes.len() - 1;
    nodes[last].mark = Mark::Match;
    Automaton { nodes }
}

fn is_lazy(kind: &HirKind) -> bool {
    matches!(kind, HirKind::Repetition(repetition) if !repetition.greedy)
}

fn is_wide_class(kind: &HirKind) -> bool {
    matches!(kind, HirKind::Class(Class::Unicode(class)) if class.ranges().len() > 50)
}

fn has_part(hir: &Hir, is_wanted: fn(&HirKind) -> bool) -> bool {
    let mut waiting: Vec<&Hir> = vec![hir];
    while let Some(hir) = waiting.pop() {
        if is_wanted(hir.kind()) {
            return true;
        }
        waiting.extend(hir.kind().subs());
    }
    false
}

/// None if the pattern is too large.
fn determinise(hir: &Hir) -> Option<Automaton> {
    let nfa_config = thompson::Config::new()
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(MAX_WORKING_BYTES));
    let nfa = thompson::Compiler::new()
        .configure(nfa_config)
        .build_from_hir(hir)
        .ok()?;
    let bytes_per_state = nfa.byte_classes().alphabet_len().next_power_of_two() * size_of::<u32>();
    let config = dense::Config::new()
        // Under `All`, a lazy quantifier would silently be greedy.
        .match_kind(if has_part(hir, is_lazy) {
            MatchKind::LeftmostFirst
        } else {
            MatchKind::All
        })
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(MAX_PATTERN_STATES * bytes_per_state))
        .determinize_size_limit(Some(MAX_WORKING_BYTES));
    let dfa = dense::Builder::new()
        .configure(config)
        .build_from_nfa(&nfa)
        .ok()?;

    let bytes: Vec<u8> = (0..=u8::MAX).collect_vec();
    let classes = bytes
        .chunk_by(|&left, &right| dfa.byte_classes().get(left) == dfa.byte_classes().get(right));
    let classes: Vec<(u8, u8)> = classes
        .map(|class| (class[0], class[class.len() - 1]))
        .collect_vec();
    let mut states = IndexSet::new();
    states.insert(
        dfa.start_state(&start::Config::new().anchored(Anchored::Yes))
            .ok()?,
    );
    let mut nodes: Vec<Node> = Vec::new();
    while let Some(&state) = states.get_index(nodes.len()) {
        // The library reports a match one byte late, so ask what the end of the input would bring.
        let is_match = dfa.is_match_state(dfa.next_eoi_state(state));
        let mut node = Node {
            mark: if is_match { Mark::Match } else { Mark::Nothing },
            edges: Vec::new(),
        };
        let mut last = (state, nodes.len() as u32);
        for &(low, high) in &classes {
            let next = dfa.next_state(state, low);
            if !dfa.is_dead_state(next) {
                if next != last.0 {
                    last = (next, states.insert_full(next).0 as u32);
                }
                push_edge(
                    &mut node.edges,
                    Edge {
                        low,
                        high,
                        target: last.1,
                    },
                );
            }
        }
        nodes.push(node);
    }
    Some(Automaton { nodes })
}
