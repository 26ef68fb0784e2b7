//! Nested scopes, for symbol tables and environments.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::borrow::Borrow;

/// Names and their values in nested scopes, where an inner name hides an outer one.
///
/// A lookup is one search of a B-tree, however many scopes are open.
///
/// ```
/// let mut scopes = llpt_runtime::Scopes::new();
/// scopes.insert("x", 1);
/// scopes.nested(|inner| {
///     inner.insert("x", 2);
///     assert_eq!(inner.get("x"), Some(&2));
/// });
/// assert_eq!(scopes.get("x"), Some(&1));
/// ```
#[derive(Clone, Debug)]
pub struct Scopes<K, V> {
    /// For each name, its values and the depth of each, innermost last.
    values: BTreeMap<K, Vec<(usize, V)>>,
    /// The names of each scope but the outermost.
    inner: Vec<Vec<K>>,
}

impl<K, V> Default for Scopes<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Scopes<K, V> {
    /// One empty scope.
    pub const fn new() -> Self {
        Self {
            values: BTreeMap::new(),
            inner: Vec::new(),
        }
    }

    /// How many scopes are open inside the outermost one.
    pub fn depth(&self) -> usize {
        self.inner.len()
    }
}

impl<K: Clone + Ord, V> Scopes<K, V> {
    /// Opens a scope inside the current one.
    pub fn enter(&mut self) {
        self.inner.push(Vec::new());
    }

    /// Closes the innermost scope and drops its names. In the outermost one it does nothing.
    pub fn leave(&mut self) {
        for name in self.inner.pop().unwrap_or_default() {
            if let Some(values) = self.values.get_mut(&name) {
                values.pop();
                if values.is_empty() {
                    self.values.remove(&name);
                }
            }
        }
    }

    /// Runs `body` in a new scope, and then closes that and any that `body` has left open.
    pub fn nested<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let depth = self.depth();
        self.enter();
        let result = body(self);
        while self.depth() > depth {
            self.leave();
        }
        result
    }

    /// Declares `name` in the innermost scope, and returns the value that it had in that scope.
    pub fn insert(&mut self, name: K, value: V) -> Option<V> {
        let depth = self.depth();
        let values = self.values.entry(name.clone()).or_default();
        let replaced = values.pop_if(|(own, _)| *own == depth);
        values.push((depth, value));
        if let (None, Some(names)) = (&replaced, self.inner.last_mut()) {
            names.push(name);
        }
        replaced.map(|(_, value)| value)
    }

    /// The value of `name` in the innermost scope that has it.
    pub fn get<Q: Ord + ?Sized>(&self, name: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.values.get(name)?.last().map(|(_, value)| value)
    }

    /// The same as [`get`](Self::get), to assign to.
    pub fn get_mut<Q: Ord + ?Sized>(&mut self, name: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let (_, value) = self.values.get_mut(name)?.last_mut()?;
        Some(value)
    }

    /// The value of `name` in the innermost scope alone.
    pub fn get_local<Q: Ord + ?Sized>(&self, name: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let (depth, value) = self.values.get(name)?.last()?;
        (*depth == self.depth()).then_some(value)
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;
    use alloc::vec;

    use super::*;

    #[test]
    fn random_steps_agree_with_a_stack_of_maps() {
        let mut scopes: Scopes<u64, usize> = Scopes::new();
        let mut model: Vec<BTreeMap<u64, usize>> = vec![BTreeMap::new()];
        let mut seed: u64 = 1;
        for step in 0..20_000 {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let (name, depth) = ((seed >> 40) % 8, model.len() - 1);
            match (seed >> 50) % 8 {
                0 | 1 => {
                    scopes.enter();
                    model.push(BTreeMap::new());
                }
                2..=4 => {
                    scopes.leave();
                    model.truncate(depth.max(1));
                }
                5 => {
                    let own = model.iter_mut().rev().find_map(|map| map.get_mut(&name));
                    let assign = |value: &mut usize| core::mem::replace(value, step);
                    assert_eq!(scopes.get_mut(&name).map(assign), own.map(assign));
                }
                _ => assert_eq!(scopes.insert(name, step), model[depth].insert(name, step)),
            }
            assert_eq!(scopes.depth(), model.len() - 1);
            for name in 0..8 {
                let innermost = model.iter().rev().find_map(|map| map.get(&name));
                assert_eq!(scopes.get(&name), innermost);
                assert_eq!(scopes.get_local(&name), model[scopes.depth()].get(&name));
            }
        }
    }

    #[test]
    fn nested_closes_all_that_an_early_return_leaves_open() {
        let mut scopes: Scopes<String, u8> = Scopes::new();
        let found = scopes.nested(|inner| {
            inner.insert("x".into(), 1);
            inner.enter();
            inner.get("y")?;
            inner.leave();
            Some(())
        });
        assert_eq!((found, scopes.depth()), (None, 0));
        assert!(scopes.values.is_empty());
    }
}
