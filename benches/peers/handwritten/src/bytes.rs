//! Skips runs of bytes. Each function takes a position, and returns where the run ends.

const ONES: u64 = u64::from_le_bytes([0x01; 8]);
const HIGH_BITS: u64 = ONES * 0x80;

/// The byte at `at`, or NUL after the end. No token holds a NUL.
#[inline(always)]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at).copied().unwrap_or(0)
}

/// Sets the high bit of the first byte under `limit`, and of no byte before it.
#[inline(always)]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word & HIGH_BITS
}

#[inline(always)]
fn equal(word: u64, wanted: u8) -> u64 {
    below(word ^ (ONES * u64::from(wanted)), 1)
}

/// `stops` sets a bit in the first byte of a word that ends the run, and in none before it.
#[inline(always)]
fn run(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        let found = stops(u64::from_le_bytes(*chunk));
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while at < bytes.len() && stops(u64::from(bytes[at])) & 0xFF == 0 {
        at += 1;
    }
    at
}

#[inline(always)]
pub fn digits(bytes: &[u8], at: usize) -> usize {
    run(bytes, at, |word| {
        let values = word ^ (ONES * u64::from(b'0'));
        (values.wrapping_add(ONES * (0x80 - 10)) | values) & HIGH_BITS
    })
}

/// ASCII letters, digits and `_`.
#[inline(always)]
pub fn name_characters(bytes: &[u8], at: usize) -> usize {
    let within = |ascii: u64, first: u8, last: u8| {
        (ascii + ONES * u64::from(0x80 - first)) & !(ascii + ONES * u64::from(0x7F - last))
    };
    run(bytes, at, |word| {
        let ascii = word & !HIGH_BITS;
        let letters = within(ascii | (ONES * 0x20), b'a', b'z');
        (word | !(letters | within(ascii, b'0', b'9') | within(ascii, b'_', b'_'))) & HIGH_BITS
    })
}

/// What stands for itself in a JSON string.
#[inline(always)]
pub fn string_characters(bytes: &[u8], at: usize) -> usize {
    run(bytes, at, |word| {
        below(word, 0x20) | equal(word, b'"') | equal(word, b'\\')
    })
}

#[inline(always)]
pub fn rest_of_line(bytes: &[u8], at: usize) -> usize {
    run(bytes, at, |word| equal(word, b'\n'))
}

/// Also returns the byte after the run.
#[inline(always)]
pub fn whitespace(bytes: &[u8], mut at: usize) -> (usize, u8) {
    loop {
        match byte(bytes, at) {
            next @ b'!'.. => return (at, next),
            b' ' | b'\t' | b'\r' => at += 1,
            b'\n' => at = run(bytes, at + 1, |word| word ^ (ONES * u64::from(b' '))),
            next => return (at, next),
        }
    }
}
