//! What happens when a few automata read the same text.

use indexmap::{IndexMap, IndexSet};

use super::automaton::{Automaton, Mark, Node, moves};
use crate::lists::{self, CollectVec};

/// How many sets of states one search may visit before it assumes the harmless answer.
const MAX_VISITS: usize = 50_000;

/// How the matches of two terminals relate.
pub struct Meeting {
    /// A shortest text that both match.
    pub tie: Option<String>,
    /// For each, whether it has a match that begins with a shorter one of the other.
    pub goes_on: [bool; 2],
    /// The work that it took to find out.
    pub steps: usize,
}

impl Meeting {
    pub fn of_literals(left: &str, right: &str) -> Self {
        Self {
            tie: (left == right).then(|| left.to_string()),
            goes_on: [
                left != right && left.starts_with(right),
                left != right && right.starts_with(left),
            ],
            steps: 1,
        }
    }

    pub fn of(left: &Automaton, right: &Automaton) -> Self {
        let mut meeting = Self {
            tie: None,
            goes_on: [false; 2],
            steps: 0,
        };
        // Each pair of states, with the pair and the byte before it.
        let mut pairs: IndexMap<(u32, u32), (usize, u8)> = IndexMap::new();
        pairs.insert((0, 0), (0, 0));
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
                let mut bytes: Vec<u8> = backwards.map(|pair| pairs[pair].1).collect_vec();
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
            lists::sort_by_key(&mut steps, |&(byte, _)| plainness(byte));
            for (byte, pair) in steps {
                pairs.entry(pair).or_insert((next, byte));
            }
            next += 1;
            meeting.steps += 1;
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
fn plainest_byte(low: u8, high: u8) -> u8 {
    let candidates = [low, b'a', b'0', b'A', b'!']
        .into_iter()
        .filter(|byte| (low..=high).contains(byte));
    candidates
        .min_by_key(|&byte| plainness(byte))
        .unwrap_or(low)
}

/// Whether `own` matches a text that does not begin with whitespace, and that no rival matches.
pub fn can_win(own: &Automaton, whitespace: &[&Automaton], rivals: &[&Automaton]) -> bool {
    let automata: Vec<&Automaton> = [own]
        .iter()
        .chain(whitespace)
        .chain(rivals)
        .copied()
        .collect_vec();
    let mut sets: IndexSet<Vec<(usize, u32)>> = IndexSet::new();
    sets.insert((0..automata.len()).map(|index| (index, 0)).collect_vec());
    let mut next = 0;
    while let Some(set) = sets.get_index(next).cloned() {
        next += 1;
        let nodes: Vec<&Node> = set
            .iter()
            .map(|&(index, state)| automata[index].node(state))
            .collect_vec();
        for (.., targets) in moves(&nodes)
            .into_iter()
            .filter(|(.., targets)| targets[0].0 == 0)
        {
            let after: Vec<(usize, u32)> = targets
                .into_iter()
                .map(|(position, target)| (set[position].0, target))
                .collect_vec();
            let matching = after
                .iter()
                .filter(|&&(index, state)| automata[index].node(state).mark == Mark::Match);
            let matching: Vec<usize> = matching.map(|&(index, _)| index).collect_vec();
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
