//! Whether a walk would read a token, learnt by walking on with no output.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::ssl::host::{Halt, Point};
use crate::ssl::opcode::Opcode;
use crate::ssl::table::Table;
use crate::steps;

/// A check that returns from this many real calls is remembered, at depths this far apart.
const STRIDE: usize = 32;

/// The depth of the real stack after a return, the token, and the value returned.
type Return = (usize, i32, i32);

/// Tries tokens against a return stack without changing it.
#[derive(Default)]
pub struct LookaheadCheck {
    /// How many instructions all checks have run.
    pub steps: u64,
    /// The check's own calls, over what is left of the real ones.
    pushed: Vec<usize>,
    /// How long checks ended. Without them, a right-recursive list whose every element is tried
    /// would take quadratic time.
    known: BTreeMap<Return, bool>,
    passed: Vec<Return>,
}

impl LookaheadCheck {
    /// Drops what rests on any but the oldest `depth` calls.
    #[inline]
    pub fn forget_from(&mut self, depth: usize) {
        while let Some(last) = self.known.last_entry()
            && last.key().0 >= depth
        {
            last.remove();
        }
    }

    /// Whether the walk would go from `point` to an instruction that reads `token`.
    pub fn allows<Word: Copy + Into<i32>>(
        &mut self,
        table: Table<'_, Word>,
        point: Point<'_>,
        token: i32,
    ) -> bool {
        self.pushed.clear();
        let is_allowed = self.walk(table, point, token) == Ok(true);
        while let Some(passed) = self.passed.pop() {
            self.known.insert(passed, is_allowed);
        }
        is_allowed
    }

    fn walk<Word: Copy + Into<i32>>(
        &mut self,
        table: Table<'_, Word>,
        point: Point<'_>,
        token: i32,
    ) -> Result<bool, Halt<()>> {
        let (mut at, mut depth) = (point.address, point.stack.len());
        let mut result: i32 = 0;
        loop {
            self.steps += 1;
            steps::count(1);
            at = match table.word(at)? {
                Opcode::PEEK => {
                    result = token;
                    at + 1
                }
                Opcode::SET_RESULT => {
                    result = table.word(at + 1)?;
                    at + 2
                }
                Opcode::JUMP_FORWARD => table.forward(at + 1)?,
                Opcode::JUMP_BACK => table.back(at + 1)?,
                Opcode::CHOICE => table.choose(at + 1, Some(result))?.0,
                Opcode::INPUT_CHOICE => match table.choose(at + 1, Some(token))? {
                    (_, true) => return Ok(true),
                    (default, false) => default,
                },
                Opcode::INPUT => return Ok(table.word(at + 1)? == token),
                Opcode::CALL => {
                    self.pushed.push(at + 2);
                    table.distance(at + 1)?
                }
                Opcode::RETURN => match self.pushed.pop() {
                    Some(next) => next,
                    None => {
                        depth = depth.checked_sub(1).ok_or(())?;
                        if depth.is_multiple_of(STRIDE) && point.stack.len() - depth > STRIDE {
                            if let Some(&outcome) = self.known.get(&(depth, token, result)) {
                                return Ok(outcome);
                            }
                            self.passed.push((depth, token, result));
                        }
                        point.stack[depth] as usize
                    }
                },
                Opcode::EMIT | Opcode::SET_PARAMETER => at + 2,
                // The one operation chooses the context of a token that is already in hand.
                Opcode::FIRST_OPERATION.. => at + 1,
                _ => return Ok(false),
            };
        }
    }
}
