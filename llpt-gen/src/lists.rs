//! Collecting and sorting that are cheap to compile.
//!
//! Users compile this crate unoptimised on every clean build. There, each `collect()` into a `Vec`
//! brings a dozen functions of its own, and each closure for a standard sort some thirty. Only the
//! sorts that a large grammar spends its time in are left to the standard ones.

use std::cmp::Ordering;

pub trait CollectVec: Iterator + Sized {
    /// `collect::<Vec<_>>()`.
    #[expect(
        clippy::while_let_on_iterator,
        reason = "`for` is one more function to compile"
    )]
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut list: Vec<Self::Item> = Vec::new();
        while let Some(item) = self.next() {
            list.push(item);
        }
        list
    }
}

impl<I: Iterator> CollectVec for I {}

/// Sorts, and keeps each element once.
pub fn sort_distinct<T: Ord>(list: &mut Vec<T>) {
    sort_by(list, T::cmp);
    list.dedup();
}

/// Elements with equal keys keep their order.
pub fn sort_by_key<T, K: Ord>(list: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(list, |left, right| key(left).cmp(&key(right)));
}

/// Equal elements keep their order.
pub fn sort_by<T>(list: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let order = sorted_indices(list.len(), &|left, right| {
        compare(&list[left], &list[right])
    });
    permute(list, order);
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&left, &right| compare(left, right));
    order
}

/// Brings the element at `order[index]` to each `index`, a cycle at a time.
fn permute<T>(list: &mut [T], mut order: Vec<usize>) {
    for first in 0..list.len() {
        let mut index = first;
        while order[index] != first {
            let source = std::mem::replace(&mut order[index], index);
            list.swap(index, source);
            index = source;
        }
        order[index] = index;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_agree_with_the_standard_ones() {
        // Every list of up to five of four keys.
        for (length, seed) in
            (0..=5).flat_map(|length| (0..4_u32.pow(length)).map(move |seed| (length, seed)))
        {
            let mut keys: Vec<u32> = (0..length)
                .map(|index| seed >> (2 * index) & 3)
                .collect_vec();
            let mut ours: Vec<(usize, u32)> = keys.iter().copied().enumerate().collect_vec();
            let mut standard = ours.clone();
            sort_by_key(&mut ours, |&(_, key)| key);
            standard.sort_by_key(|&(_, key)| key);
            assert_eq!(ours, standard);

            let distinct: Vec<u32> = (0..4).filter(|key| keys.contains(key)).collect();
            sort_distinct(&mut keys);
            assert_eq!(keys, distinct);
        }
    }
}
