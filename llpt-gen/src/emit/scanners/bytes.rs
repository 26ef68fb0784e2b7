//! Classes of bytes as Rust.

use crate::emit::layout::wrapped;
use crate::lists::CollectVec;
use crate::scanner::{Edge, push_edge};

/// With more ranges than this, testing many bytes at once is no quicker than testing one.
pub(super) const MAX_RUN_RANGES: usize = 6;

/// Inclusive and sorted.
pub(super) type Ranges = Vec<(u8, u8)>;

pub(super) fn byte(value: u8) -> String {
    match value {
        b'"' => "b'\"'".into(),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("b'{}'", value.escape_ascii()),
        _ => format!("{value:#04x}"),
    }
}

pub(super) fn pattern(ranges: &[(u8, u8)]) -> String {
    let range = |&(low, high): &(u8, u8)| {
        if low == high {
            byte(low)
        } else if low + 1 == high {
            // rustc tests a range apart from the other bytes of a pattern.
            format!("{} | {}", byte(low), byte(high))
        } else {
            format!("{}..={}", byte(low), byte(high))
        }
    };
    wrapped(ranges.iter().map(range), " | ", 16)
}

/// The statement that skips the bytes in `ranges`.
pub(super) fn run(ranges: &[(u8, u8)]) -> String {
    let bytes: Vec<u8> = (0..=u8::MAX).collect_vec();
    let is_inside = |byte: u8| {
        ranges
            .iter()
            .any(|&(low, high)| (low..=high).contains(&byte))
    };
    let pieces =
        bytes.chunk_by(|&left, &right| is_inside(left) == is_inside(right) && right != 0x80);
    let (inside, outside): (Ranges, Ranges) = pieces
        .map(|piece| (piece[0], piece[piece.len() - 1]))
        .partition(|&(low, _)| is_inside(low));
    let letters: [(u8, u8); 2] = [(b'A', b'Z'), (b'a', b'z')];
    let (function, tested) = if inside.len() <= outside.len() + 1
        && letters.iter().all(|range| inside.contains(range))
    {
        (
            "skip_letters_and",
            inside
                .into_iter()
                .filter(|range| !letters.contains(range))
                .collect_vec(),
        )
    } else if inside.len() <= outside.len() {
        ("skip_while", inside)
    } else {
        ("skip_until", outside)
    };
    if tested.len() > MAX_RUN_RANGES {
        return format!(
            "while let Some({}) = text.get(at) {{ at += 1; }}",
            pattern(ranges)
        );
    }
    let pairs: Vec<String> = tested
        .iter()
        .map(|&(low, high)| format!("({}, {})", byte(low), byte(high)))
        .collect_vec();
    format!("at = rt::{function}(text, at, &[{}]);", pairs.join(", "))
}

/// The bytes of `edges`, wherever they lead.
pub(super) fn joined(edges: &[Edge]) -> Ranges {
    let mut joined: Vec<Edge> = Vec::new();
    edges
        .iter()
        .for_each(|&edge| push_edge(&mut joined, Edge { target: 0, ..edge }));
    joined
        .iter()
        .map(|edge| (edge.low, edge.high))
        .collect_vec()
}
