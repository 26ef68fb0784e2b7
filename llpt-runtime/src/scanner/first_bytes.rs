//! Tables by which a generated scanner knows a token from its first byte.

/// A small number for each byte. 0 says that the table does not know the byte.
pub struct FirstBytes([u16; 256]);

impl FirstBytes {
    /// Each entry gives its bits to an inclusive range of bytes.
    pub const fn new(mut entries: &[(u8, u8, u32)]) -> Self {
        let mut values = [0; 256];
        while let &[(low, high, bits), ref rest @ ..] = entries {
            let mut byte = low as usize;
            while byte <= high as usize {
                values[byte] |= bits as u16;
                byte += 1;
            }
            entries = rest;
        }
        Self(values)
    }

    /// The number of the byte at `at`, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self, text: &[u8], at: usize) -> Option<u32> {
        if at >= text.len() {
            return None;
        }
        match self.0[text[at] as usize] {
            0 => None,
            value => Some(value as u32),
        }
    }
}

/// With its first byte, this tells most words from all keywords.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn length_bit(length: usize) -> u32 {
    1 << (length % 16)
}
