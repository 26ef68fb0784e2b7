//! Sets of terminals.

use crate::ids::TerminalId;

/// A bit for each terminal. Sets that meet must have been made with the same width.
///
/// The loops are plain, because build scripts run unoptimised and most of their time is spent here.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalSet(Box<[u64]>);

impl TerminalSet {
    /// An empty set for terminals below `width`.
    pub fn new(width: usize) -> Self {
        Self(vec![0; width.div_ceil(64)].into_boxed_slice())
    }

    /// An empty set of this one's width.
    pub fn emptied(&self) -> Self {
        Self::new(self.0.len() * 64)
    }

    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.0[terminal.index() / 64] >> (terminal.0 % 64) & 1 != 0
    }

    pub fn insert(&mut self, terminal: TerminalId) {
        self.0[terminal.index() / 64] |= 1 << (terminal.0 % 64);
    }

    pub fn remove(&mut self, terminal: TerminalId) {
        self.0[terminal.index() / 64] &= !(1 << (terminal.0 % 64));
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Returns whether that added any.
    pub fn add_all(&mut self, other: &Self) -> bool {
        let (mut index, mut added) = (0, 0);
        while index < self.0.len() {
            added |= other.0[index] & !self.0[index];
            self.0[index] |= other.0[index];
            index += 1;
        }
        added != 0
    }

    /// Keeps what `other` has too, and returns whether that removed any.
    pub fn keep_only(&mut self, other: &Self) -> bool {
        let (mut index, mut removed) = (0, 0);
        while index < self.0.len() {
            removed |= self.0[index] & !other.0[index];
            self.0[index] &= other.0[index];
            index += 1;
        }
        removed != 0
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.0
            .iter()
            .zip(&other.0)
            .any(|(own, other)| own & other != 0)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut common = self.clone();
        common.keep_only(other);
        common
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(
            self.0
                .iter()
                .zip(&other.0)
                .map(|(own, other)| own & !other)
                .collect(),
        )
    }

    /// The terminals, in order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + Clone {
        let (mut next, mut bits) = (0, 0_u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.0.get(next)?;
                next += 1;
            }
            let lowest = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(TerminalId::new((next - 1) * 64 + lowest))
        })
    }
}

impl Extend<TerminalId> for TerminalSet {
    fn extend<I: IntoIterator<Item = TerminalId>>(&mut self, terminals: I) {
        for terminal in terminals {
            self.insert(terminal);
        }
    }
}

/// Adds to each set those of all nodes that it has a path to: DeRemer and Pennello's *digraph*.
pub fn close_over(sets: &mut [TerminalSet], edges: &[Vec<usize>]) {
    for component in crate::graph::components(edges) {
        let mut union = sets[component[0]].clone();
        for &member in &component {
            union.add_all(&sets[member]);
            for &source in &edges[member] {
                union.add_all(&sets[source]);
            }
        }
        for member in component {
            sets[member].clone_from(&union);
        }
    }
}
