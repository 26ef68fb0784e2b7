//! Overlaps sparse rows in one array, first fit and fullest first (Tarjan and Yao, 1979).

use std::cmp::Reverse;

use indexmap::IndexSet;

use crate::lists::{self, CollectVec};

/// The column of a cell that belongs to no row.
const UNUSED: u32 = u32::MAX;

/// An owned [`llpt_runtime::__private::SparseTable`].
#[derive(Default)]
pub struct SparseTable {
    pub rows: Vec<(u32, u32)>,
    pub cells: Vec<(u32, u32)>,
}

/// A row's cells, sorted by column, and its value for all other columns.
pub struct Row {
    cells: Vec<(u32, u32)>,
    default: u32,
}

impl Row {
    pub fn new(mut cells: Vec<(u32, u32)>, default: u32) -> Self {
        cells.retain(|&(_, value)| value != default);
        cells.sort_unstable();
        Self { cells, default }
    }

    /// A row that is never asked for a column that it lacks.
    pub fn with_commonest_default(cells: Vec<(u32, u32)>) -> Self {
        let mut values: Vec<u32> = cells.iter().map(|&(_, value)| value).collect_vec();
        values.sort_unstable();
        let commonest = values.chunk_by(u32::eq).max_by_key(|run| run.len());
        Self::new(cells, commonest.map_or(0, |run| run[0]))
    }
}

/// A growing set of offsets that can be asked about 64 at a time.
#[derive(Default)]
struct Offsets(Vec<u64>);

impl Offsets {
    fn insert(&mut self, offset: usize) {
        self.0.resize(self.0.len().max(offset / 64 + 1), 0);
        self.0[offset / 64] |= 1 << (offset % 64);
    }

    fn window(&self, offset: usize) -> u64 {
        let word = |index: usize| {
            if index < self.0.len() {
                u128::from(self.0[index])
            } else {
                0
            }
        };
        ((word(offset / 64) | word(offset / 64 + 1) << 64) >> (offset % 64)) as u64
    }
}

pub fn pack(rows: &[Row]) -> SparseTable {
    let mut distinct: IndexSet<&[(u32, u32)]> = IndexSet::new();
    let numbers: Vec<usize> = rows
        .iter()
        .map(|row| distinct.insert_full(&row.cells).0)
        .collect_vec();
    let mut order: Vec<usize> = (0..distinct.len())
        .filter(|&number| !distinct[number].is_empty())
        .collect_vec();
    lists::sort_by_key(&mut order, |&number| Reverse(distinct[number].len()));

    let mut cells: Vec<(u32, u32)> = Vec::new();
    let mut starts: Vec<Option<u32>> = vec![None; distinct.len()];
    let (mut filled, mut used_starts) = (Offsets::default(), Offsets::default());
    let (mut resume_at, mut last_length) = (0, 0);
    for number in order {
        let row = distinct[number];
        // Where one row did not fit, another as full seldom will, and looking again is quadratic.
        let mut block = if row.len() == last_length {
            resume_at
        } else {
            0
        };
        let start = loop {
            let mut free = !used_starts.window(block);
            if row.iter().all(|&(column, _)| {
                free &= !filled.window(block + column as usize);
                free != 0
            }) {
                break block + free.trailing_zeros() as usize;
            }
            block += 64;
        };
        (resume_at, last_length) = (block.saturating_sub(256), row.len());
        used_starts.insert(start);
        starts[number] = Some(start as u32);
        for &(column, value) in row {
            let offset = start + column as usize;
            filled.insert(offset);
            cells.resize(cells.len().max(offset + 1), (UNUSED, 0));
            cells[offset] = (column, value);
        }
    }
    let past_the_end = cells.len() as u32;
    let rows = rows
        .iter()
        .zip(numbers)
        .map(|(row, number)| (starts[number].unwrap_or(past_the_end), row.default));
    SparseTable {
        rows: rows.collect_vec(),
        cells,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_lookup_gives_the_row_s_own_value() {
        let value = |row: u32, column: u32| {
            ((row % 40 * 7 + 3) * (column + 1))
                .is_multiple_of(row % 40 + 2)
                .then_some(row % 40 + column)
        };
        let cells = |row: u32| {
            (0..90)
                .filter_map(|column| Some((column, value(row, column)?)))
                .collect()
        };
        let rows: Vec<Row> = (0..100)
            .map(|row| Row::new(cells(row), 1000 + row))
            .collect();
        let table = pack(&rows);
        for (row, column) in (0..100).flat_map(|row| (0..200).map(move |column| (row, column))) {
            let wanted = value(row, column)
                .filter(|_| column < 90)
                .unwrap_or(1000 + row);
            assert_eq!(table.view().get(row, column), wanted);
        }
        assert!(table.cells.len() < 40 * 90);
    }
}
