//! Skipping a run of bytes of one class, many at a time.
//!
//! A class is a few inclusive ranges, none of which holds both 0x7f and 0x80. Generated scanners
//! pass constants, so each call compiles to the comparisons that its class needs.

use crate::steps;

/// The offset of the first byte from `at` that is not in `ranges`, or else of the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while<const N: usize>(text: &[u8], at: usize, ranges: &[(u8, u8); N]) -> usize {
    find::<N, false, NativeBlock>(text, at, ranges, false)
}

/// [`skip_while`] for a class that has all ASCII letters beside `ranges`. One test does for both their cases.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_letters_and<const N: usize>(text: &[u8], at: usize, ranges: &[(u8, u8); N]) -> usize {
    find::<N, false, NativeBlock>(text, at, ranges, true)
}

/// The offset of the first byte from `at` that is in `ranges`, or else of the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until<const N: usize>(text: &[u8], at: usize, ranges: &[(u8, u8); N]) -> usize {
    find::<N, true, NativeBlock>(text, at, ranges, false)
}

/// A way to test several bytes at once.
trait Block {
    const WIDTH: usize;

    /// The index of the first byte of `block` that is in the class if `inside` is true, and else of the first that is not.
    fn position<const N: usize>(
        block: &[u8],
        ranges: &[(u8, u8); N],
        has_letters: bool,
        inside: bool,
    ) -> Option<usize>;
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find<const N: usize, const INSIDE: bool, B: Block>(
    text: &[u8],
    mut at: usize,
    ranges: &[(u8, u8); N],
    has_letters: bool,
) -> usize {
    // Offsets have 32 bits. Saying so spares the loop a test for overflow.
    at = at as u32 as usize;
    while let Some(block) = text.get(at..at + B::WIDTH) {
        match B::position(block, ranges, has_letters, INSIDE) {
            Some(index) => return at + index,
            None => at += B::WIDTH,
        }
        steps::count(B::WIDTH);
    }
    find_in_tail(text, at, ranges, has_letters, INSIDE)
}

#[cold]
#[inline(never)]
fn find_in_tail(
    text: &[u8],
    at: usize,
    ranges: &[(u8, u8)],
    has_letters: bool,
    inside: bool,
) -> usize {
    let is_inside = |byte: u8| {
        has_letters && byte.is_ascii_alphabetic()
            || ranges
                .iter()
                .any(|&(low, high)| low <= byte && byte <= high)
    };
    let index = text[at..]
        .iter()
        .position(|&byte| is_inside(byte) == inside);
    index.map_or(text.len(), |index| at + index)
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable::Word as NativeBlock;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2::Vector as NativeBlock;

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable {
    const ONES: u64 = u64::from_le_bytes([0x01; 8]);
    const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

    /// Eight bytes in an integer.
    pub struct Word;

    impl super::Block for Word {
        const WIDTH: usize = 8;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn position<const N: usize>(
            block: &[u8],
            ranges: &[(u8, u8); N],
            has_letters: bool,
            inside: bool,
        ) -> Option<usize> {
            let word = u64::from_le_bytes(*block.first_chunk()?);
            // With the high bits off, these sums never carry into the next byte.
            let within = |word: u64, low: u8, high: u8| {
                let low_bits = word & !HIGH_BITS;
                let reaches_low = low_bits + ONES * u64::from(0x80 - (low & 0x7f));
                let passes_high = low_bits + ONES * u64::from(0x7f - (high & 0x7f));
                reaches_low & !passes_high & if low < 0x80 { !word } else { word }
            };
            let mut hits = if has_letters {
                within(word | (ONES * 0x20), b'a', b'z')
            } else {
                0
            };
            for &(low, high) in ranges {
                hits |= within(word, low, high);
            }
            let hits = if inside { hits } else { !hits } & HIGH_BITS;
            (hits != 0).then_some(hits.trailing_zeros() as usize / 8)
        }
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod sse2 {
    use core::arch::x86_64::{
        __m128i, _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128,
        _mm_set1_epi8, _mm_setzero_si128, _mm_sub_epi8,
    };

    /// Sixteen bytes in a register.
    pub struct Vector;

    impl super::Block for Vector {
        const WIDTH: usize = 16;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn position<const N: usize>(
            block: &[u8],
            ranges: &[(u8, u8); N],
            has_letters: bool,
            inside: bool,
        ) -> Option<usize> {
            let block: &[u8; 16] = block.first_chunk()?;
            // SAFETY: the target has SSE2, and the unaligned load reads just the 16 bytes.
            let hits = unsafe {
                let bytes = _mm_loadu_si128(block.as_ptr().cast());
                let within = |bytes: __m128i, low: u8, high: u8| {
                    let above_low = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
                    let width = _mm_set1_epi8((high - low) as i8);
                    _mm_cmpeq_epi8(_mm_min_epu8(above_low, width), above_low)
                };
                let mut hits = if has_letters {
                    within(_mm_or_si128(bytes, _mm_set1_epi8(0x20)), b'a', b'z')
                } else {
                    _mm_setzero_si128()
                };
                for &(low, high) in ranges {
                    let hit = if low == high {
                        _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
                    } else {
                        within(bytes, low, high)
                    };
                    hits = _mm_or_si128(hits, hit);
                }
                _mm_movemask_epi8(hits) as u16
            };
            let hits = if inside { hits } else { !hits };
            (hits != 0).then_some(hits.trailing_zeros() as usize)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees_with_a_plain_loop<B: Block>() {
        let classes = [
            [(b'0', b'9'), (b'_', b'_')],
            [(0x00, 0x1f), (0x80, 0xff)],
            [(0x7f, 0x7f), (0x80, 0x80)],
            [(0x00, 0x7f), (0xc3, 0xe0)],
        ];
        for (ranges, has_letters) in classes
            .into_iter()
            .flat_map(|ranges| [(ranges, false), (ranges, true)])
        {
            let is_inside = |byte: u8| {
                has_letters && byte.is_ascii_alphabetic()
                    || ranges
                        .iter()
                        .any(|&(low, high)| (low..=high).contains(&byte))
            };
            for odd in 0..=u8::MAX {
                let usual = (0..=u8::MAX).rfind(|&byte| is_inside(byte) != is_inside(odd));
                for place in 1..=40 {
                    let mut text = [usual.unwrap(); 41];
                    text[place] = odd;
                    let search = if is_inside(odd) {
                        find::<2, true, B>
                    } else {
                        find::<2, false, B>
                    };
                    assert_eq!(search(&text, 1, &ranges, has_letters), place);
                    assert_eq!(search(&text, place + 1, &ranges, has_letters), text.len());
                }
            }
        }
    }

    #[test]
    fn the_portable_path_finds_every_byte_in_every_place() {
        agrees_with_a_plain_loop::<portable::Word>();
    }

    #[test]
    fn the_native_path_finds_every_byte_in_every_place() {
        agrees_with_a_plain_loop::<NativeBlock>();
    }
}
