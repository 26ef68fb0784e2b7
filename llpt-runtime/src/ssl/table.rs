//! Reading a table that may be malformed.

use super::host::{Halt, malformed};
use super::opcode::Opcode;

/// The words of a table, read with every address checked.
#[derive(Clone, Copy)]
pub struct Table<'t, Word>(pub &'t [Word]);

impl<Word: Copy + Into<i32>> Table<'_, Word> {
    #[inline(always)]
    pub fn word<Stop>(self, address: usize) -> Result<i32, Halt<Stop>> {
        match self.0.get(address.wrapping_sub(1)) {
            Some(&word) => Ok(word.into()),
            None => Err(malformed()),
        }
    }

    /// A word that is a label or a count, and so is within the table's length.
    #[inline(always)]
    pub fn distance<Stop>(self, address: usize) -> Result<usize, Halt<Stop>> {
        match self.word(address)? as u32 as usize {
            distance if distance <= self.0.len() => Ok(distance),
            _ => Err(malformed()),
        }
    }

    #[inline(always)]
    pub fn forward<Stop>(self, label: usize) -> Result<usize, Halt<Stop>> {
        Ok(label + self.distance(label)?)
    }

    #[inline(always)]
    pub fn back<Stop>(self, label: usize) -> Result<usize, Halt<Stop>> {
        Ok(label.saturating_sub(self.distance(label)?))
    }

    /// Where the choice table that `label` points to sends `value`, and whether that is a match.
    #[inline(always)]
    pub fn choose<Stop>(
        self,
        label: usize,
        value: Option<i32>,
    ) -> Result<(usize, bool), Halt<Stop>> {
        let count = self.forward(label)?;
        let length = self.distance(count)?.saturating_mul(2);
        let pairs = self.0[count..].get(..length).ok_or_else(malformed)?;
        let found = value.and_then(|value| {
            let mut pairs = pairs.chunks_exact(2);
            pairs.position(|pair| pair[0].into() == value)
        });
        match found {
            Some(index) => Ok((self.back(count + 2 * index + 2)?, true)),
            None => Ok((count + length + 1, false)),
        }
    }

    /// The address of the table of the choice at `start`, if its default is at `default`.
    #[cold]
    pub fn choice_with_default(self, start: usize, default: usize) -> Option<u32> {
        let label = start + 1 + usize::from(self.word::<()>(start) == Ok(Opcode::PEEK));
        let count = self.forward::<()>(label).ok()?;
        (self.choose::<()>(label, None) == Ok((default, false))).then_some(count as u32)
    }
}
