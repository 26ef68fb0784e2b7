//! Terminals of one context that match the same text, or the beginning of each other's.

use indexmap::{IndexMap, IndexSet};

use super::automaton::Automaton;
use super::meeting::{Meeting, can_win};
use super::patterns::Patterns;
use super::product::TooManyDfaStates;
use crate::grammar::{Spelling, Vocabulary};
use crate::ids::TerminalId;
use crate::lists::CollectVec;
use crate::lr::{Lookahead, Parser, TerminalSet};

/// How many pairs of states all comparisons of two terminals may visit.
const MAX_STEPS: usize = 2_000_000;

/// How many ties get a warning. There can be one for each two patterns.
const MAX_OVERLAPS: usize = 10_000;

/// Two patterns of one context that tie, where only the order of the file decides.
pub struct Overlap {
    pub winner: TerminalId,
    pub loser: TerminalId,
    /// A shortest text that both match.
    pub text: String,
}

/// A terminal that is never scanned.
pub enum Unreachable {
    MatchesNothing(TerminalId),
    /// Every match of it begins with whitespace.
    Skipped(TerminalId),
    /// Wherever it can stand, one of these takes its text.
    Beaten(TerminalId, Vec<TerminalId>),
}

pub struct Analysis {
    pub hides: Vec<TerminalSet>,
    pub overlaps: Vec<Overlap>,
    pub unreachable: Vec<Unreachable>,
}

/// `rivals` has, by terminal, the later ones that are worth comparing with it.
pub fn analyse(
    vocabulary: &Vocabulary,
    patterns: &Patterns,
    parser: &Parser,
    contexts: &IndexSet<TerminalSet>,
    initiators: &[TerminalId],
    rivals: &[TerminalSet],
) -> Result<Analysis, TooManyDfaStates> {
    let scanning = parser
        .states
        .iter()
        .filter(|state| state.lookahead == Lookahead::Scanned);
    let mut distinct: IndexSet<(&TerminalSet, &TerminalSet)> = IndexSet::new();
    for state in scanning {
        distinct.insert((&state.context, &state.uncertain));
    }
    let subject = Subject {
        vocabulary,
        patterns,
        parser,
        contexts,
        initiators,
        certain: distinct
            .into_iter()
            .map(|(context, uncertain)| (context, context.without(uncertain)))
            .collect_vec(),
    };
    let mut scanned = subject.set_of([]);
    contexts
        .iter()
        .for_each(|context| _ = scanned.add_all(context));

    let mut hides: Vec<TerminalSet> = vec![subject.set_of([]); rivals.len()];
    let mut beaten_by: Vec<Vec<TerminalId>> = vec![Vec::new(); rivals.len()];
    let mut overlaps: Vec<Overlap> = Vec::new();
    let mut steps: usize = 0;
    let pairs = TerminalId::all(rivals.len())
        .flat_map(|first| rivals[first].iter().map(move |second| [first, second]));
    for mut pair in pairs {
        if vocabulary.rank(pair[0]) >= vocabulary.rank(pair[1]) {
            pair.reverse();
        }
        let ([winner, loser], Some(meeting)) = (pair, subject.meeting(pair)) else {
            continue;
        };
        steps += meeting.steps;
        if steps > MAX_STEPS {
            return Err(TooManyDfaStates(MAX_STEPS, "steps to compare its tokens"));
        }
        hides[winner].extend((meeting.goes_on[0] || meeting.tie.is_some()).then_some(loser));
        hides[loser].extend(meeting.goes_on[1].then_some(winner));
        let Some(text) = meeting.tie else { continue };
        // A guard may turn the winner down.
        beaten_by[loser].extend(vocabulary.lexeme(winner).guard.is_none().then_some(winner));
        let is_unordered =
            |terminal: &TerminalId| vocabulary.lexeme(*terminal).is_ranked_by_place_alone();
        if overlaps.len() < MAX_OVERLAPS
            && pair.iter().all(is_unordered)
            && subject.stand_together(pair)
        {
            overlaps.push(Overlap {
                winner,
                loser,
                text,
            });
        }
    }
    let unreachable = scanned
        .iter()
        .filter_map(|terminal| subject.why_unreachable(terminal, &beaten_by[terminal]));
    Ok(Analysis {
        hides,
        overlaps,
        unreachable: unreachable.collect_vec(),
    })
}

struct Subject<'s> {
    vocabulary: &'s Vocabulary,
    patterns: &'s Patterns,
    parser: &'s Parser,
    contexts: &'s IndexSet<TerminalSet>,
    initiators: &'s [TerminalId],
    /// Each context of a state, and the part that is there whatever the stack.
    /// That answers most questions without the exact contexts, which take a walk over all states.
    certain: Vec<(&'s TerminalSet, TerminalSet)>,
}

impl Subject<'_> {
    fn set_of(&self, terminals: impl IntoIterator<Item = TerminalId>) -> TerminalSet {
        let mut set = self.parser.states[0].context.emptied();
        set.extend(terminals);
        set
    }

    fn automaton(&self, terminal: TerminalId) -> Option<&Automaton> {
        self.patterns.of_terminal[terminal].map(|index| &self.patterns.automata[index])
    }

    fn meeting(&self, pair: [TerminalId; 2]) -> Option<Meeting> {
        Some(
            match pair.map(|terminal| exact_text(self.vocabulary, terminal)) {
                [Some(left), Some(right)] => Meeting::of_literals(left, right),
                _ => Meeting::of(self.automaton(pair[0])?, self.automaton(pair[1])?),
            },
        )
    }

    /// Whether some input has both in one context.
    fn stand_together(&self, pair: [TerminalId; 2]) -> bool {
        let has_both = |set: &TerminalSet| set.contains(pair[0]) && set.contains(pair[1]);
        let exact = || self.parser.exact_contexts_within(&self.set_of(pair));
        // An initiator is in every context of its environment.
        pair.iter().any(|each| self.initiators.contains(each))
            || self.certain.iter().any(|(_, certain)| has_both(certain))
            || exact().iter().any(has_both)
    }

    /// `winners` are the terminals that take some of its text.
    fn why_unreachable(&self, terminal: TerminalId, winners: &[TerminalId]) -> Option<Unreachable> {
        let own = self.automaton(terminal)?;
        let environment = self.vocabulary.terminals[terminal].environment;
        let whitespace: Vec<&Automaton> = self.patterns.whitespace[environment]
            .iter()
            .map(|&index| &self.patterns.automata[index])
            .collect_vec();
        if own.node(0).edges.is_empty() {
            return Some(Unreachable::MatchesNothing(terminal));
        } else if !can_win(own, &whitespace, &[]) {
            return Some(Unreachable::Skipped(terminal));
        } else if winners.is_empty() {
            return None;
        }

        let mut involved = self.set_of(winners.iter().copied());
        let mut verdicts: IndexMap<TerminalSet, bool> = IndexMap::new();
        let winners = involved.clone();
        let mut wins_among = |context: &TerminalSet, others: &[TerminalId]| {
            let mut present = context.clone();
            present.extend(others.iter().copied());
            present.keep_only(&winners);
            *verdicts.entry(present).or_insert_with_key(|rivals| {
                let rivals = rivals.iter().filter_map(|rival| self.automaton(rival));
                can_win(own, &whitespace, &rivals.collect_vec())
            })
        };
        let mut merged = self.contexts.iter();
        if merged.any(|context| context.contains(terminal) && wins_among(context, &[])) {
            return None;
        }
        let may_win = self.certain.iter().any(|(context, certain)| {
            context.contains(terminal) && wins_among(certain, self.initiators)
        });
        let is_initiator = self.initiators.contains(&terminal);
        if may_win || is_initiator {
            involved.insert(terminal);
            let exact = self.parser.exact_contexts_within(&involved);
            let wins = exact.iter().any(|context| {
                (is_initiator || context.contains(terminal)) && wins_among(context, self.initiators)
            });
            if wins {
                return None;
            }
        }
        Some(Unreachable::Beaten(terminal, winners.iter().collect_vec()))
    }
}

/// The text of a literal that minds case.
fn exact_text(vocabulary: &Vocabulary, terminal: TerminalId) -> Option<&str> {
    match &vocabulary.lexeme(terminal).spelling {
        Some(Spelling::Literal {
            text,
            ignores_case: false,
        }) => Some(text),
        _ => None,
    }
}
