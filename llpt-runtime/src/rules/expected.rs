//! What was tried in vain at the farthest place that a parse has reached.

use alloc::string::String;
use alloc::vec::Vec;

/// Below this many entries, a repeat costs less than the search for it.
const REPEATS_ALLOWED: usize = 64;

/// One thing that was tried. It is put into words only if the parse fails.
#[derive(Debug, PartialEq)]
pub enum Wanted {
    /// A predicate or a negation failed, which marks the place and names nothing.
    Nothing,
    End,
    Literal(&'static [u8]),
    Name(&'static str),
    Text(String),
}

#[derive(Debug, PartialEq)]
pub struct Entry {
    /// After whitespace.
    pub at: usize,
    /// Before whitespace.
    pub last_end: usize,
    pub wanted: Wanted,
}

/// A stack of scopes, each holding entries of one position. Tokens and lookaheads open a scope,
/// since what was tried inside one that matched says nothing about what may follow it.
#[derive(Debug, Default)]
pub struct Expectations {
    entries: Vec<Entry>,
    /// Where the innermost scope begins.
    floor: usize,
}

/// The scope to return to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scope(usize);

impl Expectations {
    #[inline]
    pub fn farthest(&self) -> &[Entry] {
        &self.entries[self.floor..]
    }

    #[inline]
    pub fn add(&mut self, entry: Entry) {
        let known = self.farthest();
        match known.first() {
            Some(first) if first.at > entry.at => return,
            Some(first) if first.at < entry.at => self.entries.truncate(self.floor),
            _ if known.len() >= REPEATS_ALLOWED && known.contains(&entry) => return,
            _ => {}
        }
        self.entries.push(entry);
    }

    #[inline]
    pub fn scope(&self) -> Scope {
        Scope(self.floor)
    }

    #[inline]
    pub fn open(&mut self) -> Scope {
        Scope(core::mem::replace(&mut self.floor, self.entries.len()))
    }

    /// Returns to `outer`, and forgets the innermost scope.
    #[inline]
    pub fn discard(&mut self, outer: Scope) {
        self.entries.truncate(self.floor);
        self.floor = outer.0;
    }

    /// Returns to `outer`, which gains the entries of the scopes inside it.
    pub fn merge(&mut self, outer: Scope) {
        let inner = self.entries.split_off(outer.0);
        self.floor = outer.0;
        inner.into_iter().for_each(|entry| self.add(entry));
    }
}
