//! Terminals of one context that match the same text, or the beginning of each other's.

use indexmap::{IndexMap, IndexSet};

use super::automaton::{Automaton, Mark, Node, moves};
use super::patterns::Patterns;
use crate::grammar::{Spelling, Vocabulary};
use crate::ids::TerminalId;
use crate::lr::{Parser, TerminalSet};

/// How many sets of states one search may visit before it assumes the harmless answer.
const MAX_VISITS: usize = 50_000;

/// Two patterns of one context that tie, where only the order of the file decides.
#[derive(Debug)]
pub struct Overlap {
    pub winner: TerminalId,
    pub loser: TerminalId,
    /// A shortest text that both match.
    pub text: String,
}

/// A terminal that is never scanned.
#[derive(Debug)]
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

pub fn analyse(
    vocabulary: &Vocabulary,
    patterns: &Patterns,
    parser: &Parser,
    contexts: &IndexSet<TerminalSet>,
    initiators: &[TerminalId],
) -> Analysis {
    let empty = parser.states[0].context.emptied();
    let automaton = |terminal: TerminalId| {
        patterns.of_terminal[terminal].map(|index| &patterns.automata[index])
    };
    let mut neighbours = vec![empty.clone(); vocabulary.terminals.len()];
    for context in contexts {
        context
            .iter()
            .for_each(|terminal| _ = neighbours[terminal].add_all(context));
    }
    let mut analysis = Analysis {
        hides: vec![empty.clone(); neighbours.len()],
        overlaps: Vec::new(),
        unreachable: Vec::new(),
    };
    let mut beaten_by = analysis.hides.clone();

    let rivals: Vec<TerminalSet> = without_unrelated_literals(vocabulary, &neighbours);
    for first in TerminalId::all(neighbours.len()) {
        for second in rivals[first].iter().filter(|&second| second > first) {
            let pair = if vocabulary.rank(first) < vocabulary.rank(second) {
                [first, second]
            } else {
                [second, first]
            };
            let ([winner, loser], [Some(left), Some(right)]) = (pair, pair.map(automaton)) else {
                continue;
            };
            let meeting = match pair.map(|terminal| exact_text(vocabulary, terminal)) {
                [Some(left), Some(right)] => Meeting::of_literals(left, right),
                _ => Meeting::of(left, right),
            };
            analysis.hides[winner]
                .extend((meeting.goes_on[0] || meeting.tie.is_some()).then_some(loser));
            analysis.hides[loser].extend(meeting.goes_on[1].then_some(winner));
            let Some(text) = meeting.tie else { continue };
            // A guard may turn the winner down.
            beaten_by[loser].extend(vocabulary.lexeme(winner).guard.is_none().then_some(winner));
            let is_unordered =
                |terminal: &TerminalId| vocabulary.lexeme(*terminal).is_ranked_by_place_alone();
            if pair.iter().all(is_unordered) {
                let mut both = empty.clone();
                both.extend(pair);
                // An initiator is in every context of its environment.
                if pair.iter().any(|terminal| initiators.contains(terminal))
                    || parser.exact_contexts_within(&both).contains(&both)
                {
                    analysis.overlaps.push(Overlap {
                        winner,
                        loser,
                        text,
                    });
                }
            }
        }
    }

    for terminal in
        TerminalId::all(neighbours.len()).filter(|&terminal| !neighbours[terminal].is_empty())
    {
        let Some(own) = automaton(terminal) else {
            continue;
        };
        let whitespace = patterns.whitespace[vocabulary.terminals[terminal].environment].iter();
        let whitespace: Vec<&Automaton> =
            whitespace.map(|&index| &patterns.automata[index]).collect();
        let mut verdicts: IndexMap<TerminalSet, bool> = IndexMap::new();
        let mut wins_in = |context: &TerminalSet| {
            context.contains(terminal)
                && *verdicts
                    .entry(context.intersection(&beaten_by[terminal]))
                    .or_insert_with_key(|rivals| {
                        can_win(
                            own,
                            &whitespace,
                            &rivals
                                .iter()
                                .filter_map(automaton)
                                .collect::<Vec<&Automaton>>(),
                        )
                    })
        };
        if own.node(0).edges.is_empty() {
            analysis
                .unreachable
                .push(Unreachable::MatchesNothing(terminal));
        } else if !can_win(own, &whitespace, &[]) {
            analysis.unreachable.push(Unreachable::Skipped(terminal));
        } else if !beaten_by[terminal].is_empty() && !contexts.iter().any(&mut wins_in) {
            let mut involved = beaten_by[terminal].clone();
            involved.insert(terminal);
            let mut exact = parser.exact_contexts_within(&involved);
            exact
                .iter_mut()
                .for_each(|context| context.extend(initiators.iter().copied()));
            if !exact.iter().any(wins_in) {
                analysis.unreachable.push(Unreachable::Beaten(
                    terminal,
                    beaten_by[terminal].iter().collect(),
                ));
            }
        }
    }
    analysis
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

/// Two literals meet only if one begins with the other. Sorting finds those without trying each pair.
fn without_unrelated_literals(
    vocabulary: &Vocabulary,
    neighbours: &[TerminalSet],
) -> Vec<TerminalSet> {
    let mut literals: Vec<(&str, TerminalId)> = TerminalId::all(neighbours.len())
        .filter_map(|terminal| Some((exact_text(vocabulary, terminal)?, terminal)))
        .collect();
    literals.sort_unstable();
    let mut all_literals = neighbours[0].emptied();
    all_literals.extend(literals.iter().map(|&(_, terminal)| terminal));
    let mut rivals: Vec<TerminalSet> = neighbours.to_vec();
    for &(_, terminal) in &literals {
        rivals[terminal] = neighbours[terminal].without(&all_literals);
    }
    for (index, &(prefix, shorter)) in literals.iter().enumerate() {
        let later = literals[index + 1..].iter();
        for &(_, longer) in later.take_while(|(text, _)| text.starts_with(prefix)) {
            if neighbours[shorter].contains(longer) {
                rivals[shorter].insert(longer);
                rivals[longer].insert(shorter);
            }
        }
    }
    rivals
}

/// How the matches of two terminals relate.
struct Meeting {
    /// A shortest text that both match.
    tie: Option<String>,
    /// For each, whether it has a match that begins with a shorter one of the other.
    goes_on: [bool; 2],
}

impl Meeting {
    fn of_literals(left: &str, right: &str) -> Self {
        Self {
            tie: (left == right).then(|| left.to_string()),
            goes_on: [
                left != right && left.starts_with(right),
                left != right && right.starts_with(left),
            ],
        }
    }

    fn of(left: &Automaton, right: &Automaton) -> Self {
        let mut meeting = Self {
            tie: None,
            goes_on: [false; 2],
        };
        // Each pair of states, with the pair and the byte before it.
        let mut pairs: IndexMap<(u32, u32), (usize, u8)> = IndexMap::from([((0, 0), (0, 0))]);
        let mut next = 0;
        while let Some((&(left_state, right_state), _)) = pairs.get_index(next) {
            if next == MAX_VISITS {
                meeting.goes_on = [true; 2];
                break;
            }
            let nodes = [left.node(left_state), right.node(right_state)];
            let matches = nodes.map(|node| node.mark == Mark::Match);
            meeting.goes_on[0] |= matches[1] && !nodes[0].edges.is_empty();
            meeting.goes_on[1] |= matches[0] && !nodes[1].edges.is_empty();
            if matches == [true; 2] && meeting.tie.is_none() {
                let backwards = std::iter::successors(Some(next), |&pair| Some(pairs[pair].0))
                    .take_while(|&pair| pair != 0);
                let mut bytes: Vec<u8> = backwards.map(|pair| pairs[pair].1).collect();
                bytes.reverse();
                meeting.tie = Some(String::from_utf8_lossy(&bytes).into_owned());
            }
            let mut steps: Vec<(u8, (u32, u32))> = Vec::new();
            for own in &nodes[0].edges {
                let others = nodes[1]
                    .edges
                    .iter()
                    .filter(|other| other.low <= own.high && own.low <= other.high);
                steps.extend(others.map(|other| {
                    (
                        plainest_byte(own.low.max(other.low), own.high.min(other.high)),
                        (own.target, other.target),
                    )
                }));
            }
            steps.sort_by_key(|&(byte, _)| plainness(byte));
            for (byte, pair) in steps {
                pairs.entry(pair).or_insert((next, byte));
            }
            next += 1;
        }
        meeting
    }
}

/// Lower is easier to read in a message.
fn plainness(byte: u8) -> u8 {
    match byte {
        b'a'..=b'z' => 0,
        b'0'..=b'9' | b'A'..=b'Z' => 1,
        b'!'..=b'~' => 2,
        _ => 3,
    }
}

/// The byte of a range that is easiest to read in a message.
pub fn plainest_byte(low: u8, high: u8) -> u8 {
    let candidates = [low, b'a', b'0', b'A', b'!']
        .into_iter()
        .filter(|byte| (low..=high).contains(byte));
    candidates
        .min_by_key(|&byte| plainness(byte))
        .unwrap_or(low)
}

/// Whether `own` matches a text that does not begin with whitespace, and that no rival matches.
fn can_win(own: &Automaton, whitespace: &[&Automaton], rivals: &[&Automaton]) -> bool {
    let automata: Vec<&Automaton> = [own]
        .iter()
        .chain(whitespace)
        .chain(rivals)
        .copied()
        .collect();
    let mut sets: IndexSet<Vec<(usize, u32)>> =
        IndexSet::from([(0..automata.len()).map(|index| (index, 0)).collect()]);
    let mut next = 0;
    while let Some(set) = sets.get_index(next).cloned() {
        next += 1;
        let nodes: Vec<&Node> = set
            .iter()
            .map(|&(index, state)| automata[index].node(state))
            .collect();
        for (.., targets) in moves(&nodes)
            .into_iter()
            .filter(|(.., targets)| targets[0].0 == 0)
        {
            let after: Vec<(usize, u32)> = targets
                .into_iter()
                .map(|(position, target)| (set[position].0, target))
                .collect();
            let matching = after
                .iter()
                .filter(|&&(index, state)| automata[index].node(state).mark == Mark::Match);
            let matching: Vec<usize> = matching.map(|&(index, _)| index).collect();
            if after.len() == 1 || matching == [0] || sets.len() > MAX_VISITS {
                return true;
            } else if !matching
                .iter()
                .any(|index| (1..=whitespace.len()).contains(index))
            {
                sets.insert(after);
            }
        }
    }
    false
}
