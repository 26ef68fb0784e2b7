//! The deterministic automaton of one pattern or literal.

use indexmap::{IndexMap, IndexSet};

use crate::graph;
use crate::lists::CollectVec;

/// How many edges minimising may look at. It only saves space, so it can give up.
const MAX_MINIMISING_WORK: usize = 2_000_000;

/// A range of bytes, and the state that they lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub low: u8,
    pub high: u8,
    pub target: u32,
}

/// Adds an edge after all others, joining it to the last if it continues that.
pub fn push_edge(edges: &mut Vec<Edge>, edge: Edge) {
    match edges.last_mut() {
        Some(last)
            if last.target == edge.target && u16::from(last.high) + 1 == u16::from(edge.low) =>
        {
            last.high = edge.high
        }
        _ => edges.push(edge),
    }
}

/// What reaching a state says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mark {
    #[default]
    Nothing,
    Match,
    /// A keyword has matched, but the word token may go on past it.
    Overrun,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Node {
    pub mark: Mark,
    /// Sorted. Bytes that lead to no match have none.
    pub edges: Vec<Edge>,
}

/// An automaton over bytes that starts in its first state.
#[derive(Clone)]
pub struct Automaton {
    pub nodes: Vec<Node>,
}

/// A range of bytes, and for each of several states that has an edge for it, its index and target.
pub type Move = (u8, u8, Vec<(usize, u32)>);

/// Runs several states side by side over every byte.
pub fn moves(nodes: &[&Node]) -> Vec<Move> {
    let edges = || {
        nodes
            .iter()
            .enumerate()
            .flat_map(|(index, node)| node.edges.iter().map(move |edge| (index, edge)))
    };
    let mut bounds: Vec<u32> = Vec::new();
    for (_, edge) in edges() {
        bounds.push(u32::from(edge.low));
        bounds.push(u32::from(edge.high) + 1);
    }
    bounds.sort_unstable();
    bounds.dedup();
    let mut moves: Vec<Move> = bounds
        .windows(2)
        .map(|pair| (pair[0] as u8, (pair[1] - 1) as u8, Vec::new()))
        .collect_vec();
    for (index, edge) in edges() {
        let first = moves.partition_point(|(low, ..)| *low < edge.low);
        for (.., targets) in moves[first..]
            .iter_mut()
            .take_while(|(low, ..)| *low <= edge.high)
        {
            targets.push((index, edge.target));
        }
    }
    moves.retain(|(.., targets)| !targets.is_empty());
    moves
}

impl Automaton {
    pub fn literal(text: &str) -> Self {
        let step = |(index, byte): (usize, u8)| Node {
            mark: Mark::Nothing,
            edges: vec![Edge {
                low: byte,
                high: byte,
                target: index as u32 + 1,
            }],
        };
        let end = Node {
            mark: Mark::Match,
            edges: Vec::new(),
        };
        Self {
            nodes: text
                .bytes()
                .enumerate()
                .map(step)
                .chain([end])
                .collect_vec(),
        }
    }

    pub fn node(&self, state: u32) -> &Node {
        &self.nodes[state as usize]
    }

    /// The state that `byte` leads to.
    pub fn step(&self, state: u32, byte: u8) -> Option<u32> {
        let mut edges = self.node(state).edges.iter();
        edges
            .find(|edge| edge.low <= byte && byte <= edge.high)
            .map(|edge| edge.target)
    }

    /// Whether it matches all of `text`.
    pub fn matches(&self, text: &str) -> bool {
        text.bytes()
            .try_fold(0, |state, byte| self.step(state, byte))
            .is_some_and(|state| self.node(state).mark == Mark::Match)
    }

    /// Drops the edges to states that lead to no match, and merges equal states as Moore did.
    pub fn minimised(mut self) -> Self {
        let mut backwards: Vec<Vec<usize>> = vec![Vec::new(); self.nodes.len()];
        for (from, node) in self.nodes.iter().enumerate() {
            for edge in &node.edges {
                backwards[edge.target as usize].push(from);
            }
        }
        let matching =
            (0..self.nodes.len()).filter(|&state| self.nodes[state].mark != Mark::Nothing);
        let is_live = graph::reachable(&backwards, &matching.collect_vec());
        self.nodes
            .iter_mut()
            .for_each(|node| node.edges.retain(|edge| is_live[edge.target as usize]));

        let size: usize = self.nodes.iter().map(|node| 1 + node.edges.len()).sum();
        let mut classes: Vec<u32> = vec![0; self.nodes.len()];
        for _ in 0..MAX_MINIMISING_WORK / size {
            let mut merged: IndexSet<Node> = IndexSet::new();
            let renamed = |node: &Node| {
                let mut edges: Vec<Edge> = Vec::with_capacity(node.edges.len());
                node.edges.iter().for_each(|&edge| {
                    push_edge(
                        &mut edges,
                        Edge {
                            target: classes[edge.target as usize],
                            ..edge
                        },
                    )
                });
                Node {
                    mark: node.mark,
                    edges,
                }
            };
            let refined: Vec<u32> = self
                .nodes
                .iter()
                .map(|node| merged.insert_full(renamed(node)).0 as u32)
                .collect_vec();
            if refined == classes {
                return Self {
                    nodes: merged.into_iter().collect_vec(),
                };
            }
            classes = refined;
        }
        self
    }

    /// The same on valid UTF-8, but a state that loops on every character outside ASCII loops on
    /// their bytes. That makes `[^"]*` one state, which a scanner can run many bytes at a time.
    pub fn with_loops_on_bytes(&self) -> Self {
        let mut ends: IndexMap<(u32, u8), Option<u32>> = IndexMap::new();
        let states = 0..self.nodes.len() as u32;
        let after_any: Vec<Option<u32>> = states
            .map(|state| self.after_any_character(state, &mut ends))
            .collect_vec();
        let mut simpler = self.clone();
        for (node, &after) in simpler.nodes.iter_mut().zip(&after_any) {
            if let Some(target) = after.filter(|&target| after_any[target as usize] == after) {
                node.edges.retain(|edge| edge.low < 0x80);
                push_edge(
                    &mut node.edges,
                    Edge {
                        low: 0x80,
                        high: 0xff,
                        target,
                    },
                );
            }
        }
        simpler
    }

    /// The state that every character outside ASCII leads to from `state`, if there is just one.
    fn after_any_character(
        &self,
        state: u32,
        ends: &mut IndexMap<(u32, u8), Option<u32>>,
    ) -> Option<u32> {
        /// The leading bytes of UTF-8, the range of the byte after them, and how many follow that.
        const FORMS: [(u8, u8, (u8, u8), u8); 8] = [
            (0xc2, 0xdf, (0x80, 0xbf), 0),
            (0xe0, 0xe0, (0xa0, 0xbf), 1),
            (0xe1, 0xec, (0x80, 0xbf), 1),
            (0xed, 0xed, (0x80, 0x9f), 1),
            (0xee, 0xef, (0x80, 0xbf), 1),
            (0xf0, 0xf0, (0x90, 0xbf), 2),
            (0xf1, 0xf3, (0x80, 0xbf), 2),
            (0xf4, 0xf4, (0x80, 0x8f), 2),
        ];
        same_for_all(FORMS, |(low, high, second, more)| {
            self.common_end(state, (low, high), |next| {
                self.common_end(next, second, |next| {
                    self.after_continuation(next, more, ends)
                })
            })
        })
    }

    fn after_continuation(
        &self,
        state: u32,
        count: u8,
        ends: &mut IndexMap<(u32, u8), Option<u32>>,
    ) -> Option<u32> {
        if count == 0 {
            return Some(state);
        }
        if let Some(&known) = ends.get(&(state, count)) {
            return known;
        }
        let end = self.common_end(state, (0x80, 0xbf), |next| {
            self.after_continuation(next, count - 1, ends)
        });
        *ends.entry((state, count)).or_insert(end)
    }

    /// What `then` gives for the targets of the bytes in `range`, if they all have one and it is the same.
    fn common_end(
        &self,
        state: u32,
        (low, high): (u8, u8),
        mut then: impl FnMut(u32) -> Option<u32>,
    ) -> Option<u32> {
        let edges = || {
            self.node(state)
                .edges
                .iter()
                .filter(|edge| edge.low <= high && low <= edge.high)
        };
        let covered: usize = edges()
            .map(|edge| usize::from(edge.high.min(high) - edge.low.max(low)) + 1)
            .sum();
        if covered != usize::from(high - low) + 1 {
            return None;
        }
        same_for_all(edges(), |edge| then(edge.target))
    }

    /// This keyword, with `word` running beside it from `offset` and for one byte more.
    pub fn bounded_by(&self, word: &Self, offset: usize) -> Self {
        // The keyword's state, and the bytes until the word begins or else the word's state.
        type Pair = (Option<u32>, usize, Option<u32>);
        const OVERRUN: Pair = (None, 0, None);
        let mut pairs: IndexSet<Pair> = IndexSet::new();
        pairs.insert((Some(0), offset, Some(0)));
        let mut nodes: Vec<Node> = Vec::new();
        let ended = Node::default();
        while let Some(&(own, delay, in_word)) = pairs.get_index(nodes.len()) {
            let own = own.map_or(&ended, |state| self.node(state));
            let running = in_word
                .filter(|_| delay == 0)
                .map_or(&ended, |state| word.node(state));
            let mut node = Node {
                mark: if std::ptr::eq(own, &ended) {
                    Mark::Overrun
                } else {
                    own.mark
                },
                edges: Vec::new(),
            };
            for (low, high, targets) in moves(&[own, running]) {
                let target_of = |side: usize| {
                    targets
                        .iter()
                        .find(|(index, _)| *index == side)
                        .map(|&(_, target)| target)
                };
                let next = match target_of(0) {
                    Some(next) if delay > 0 => (Some(next), delay - 1, in_word),
                    Some(next) => (Some(next), 0, target_of(1)),
                    None if own.mark == Mark::Match => OVERRUN,
                    None => continue,
                };
                push_edge(
                    &mut node.edges,
                    Edge {
                        low,
                        high,
                        target: pairs.insert_full(next).0 as u32,
                    },
                );
            }
            nodes.push(node);
        }
        Self { nodes }
    }
}

fn same_for_all<T>(
    things: impl IntoIterator<Item = T>,
    mut end_of: impl FnMut(T) -> Option<u32>,
) -> Option<u32> {
    let mut things = things.into_iter();
    let first = end_of(things.next()?)?;
    things
        .all(|thing| end_of(thing) == Some(first))
        .then_some(first)
}
