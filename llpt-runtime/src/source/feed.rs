//! Input that arrives a piece at a time.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::error::ActionError;

/// How many bytes are asked for at once.
pub(crate) const CHUNK: usize = 64 << 10;

/// Fills a buffer as `std::io::Read` does.
type Reader<'i> = dyn FnMut(&mut [u8]) -> Result<usize, ActionError> + 'i;

/// Where statements are read from: a string, by `From`, or a [`reader`](Self::reader).
pub struct Feed<'i> {
    pub(crate) text: &'i str,
    pub(crate) reader: Option<Pieces<'i>>,
}

impl<'i> Feed<'i> {
    /// UTF-8 from `reader`. No more is waited for than the next statement needs, so a terminal will do.
    #[cfg(feature = "std")]
    pub fn reader(mut reader: impl std::io::Read + 'i) -> Self {
        let read = move |buffer: &mut [u8]| loop {
            match reader.read(buffer) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                result => return result.map_err(ActionError::from),
            }
        };
        let pieces = Pieces {
            read: Box::new(read),
            buffer: alloc::vec![0; CHUNK],
            left_over: 0,
        };
        Self {
            text: "",
            reader: Some(pieces),
        }
    }
}

impl<'i> From<&'i str> for Feed<'i> {
    fn from(text: &'i str) -> Self {
        Self { text, reader: None }
    }
}

impl<'i> From<&'i String> for Feed<'i> {
    fn from(text: &'i String) -> Self {
        Self::from(text.as_str())
    }
}

impl fmt::Debug for Feed<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Feed").finish_non_exhaustive()
    }
}

/// Turns a reader's bytes into text.
pub(crate) struct Pieces<'i> {
    read: Box<Reader<'i>>,
    buffer: Vec<u8>,
    /// How many bytes at the start of `buffer` are not yet text: half a character, or bad ones.
    left_over: usize,
}

impl Pieces<'_> {
    /// Adds the next piece to `text`, and returns false if there is none.
    pub fn read_into(&mut self, text: &mut String) -> Result<bool, ActionError> {
        // Bad bytes are reported only now, when all text before them has been used.
        let is_bad = core::str::from_utf8(&self.buffer[..self.left_over])
            .is_err_and(|error| error.error_len().is_some());
        let count = if is_bad {
            0
        } else {
            (self.read)(&mut self.buffer[self.left_over..])?
        };
        if count == 0 && self.left_over > 0 {
            let cause = if is_bad {
                "the input may be in another encoding"
            } else {
                "the input ends inside a character"
            };
            return Err(format!("byte 0x{:02X} is not UTF-8: {cause}", self.buffer[0]).into());
        }
        let filled = self.left_over + count;
        let valid = self.buffer[..filled]
            .utf8_chunks()
            .next()
            .map_or("", |chunk| chunk.valid());
        text.push_str(valid);
        let used = valid.len();
        self.buffer.copy_within(used..filled, 0);
        self.left_over = filled - used;
        Ok(count > 0)
    }
}
