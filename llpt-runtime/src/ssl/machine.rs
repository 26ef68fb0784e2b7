//! The table walker, over plain numbers.

use alloc::vec::Vec;

use super::host::{Fault, Halt, Host, Point, Signals, fault, malformed};
use super::opcode::Opcode;
use super::repair::{Repair, Repairs};
use super::table::Table;
use super::watchdog::{INTERVAL, Sample, Watchdog};
use super::{ErrorKind, Options};

/// Walks tables. It keeps its stack's memory from one walk to the next.
#[derive(Debug)]
pub struct Machine {
    options: Options,
    signals: Signals,
    stack: Vec<u32>,
    address: usize,
    steps: u64,
    errors: u64,
}

impl Machine {
    /// A machine that has not walked yet.
    pub fn new(options: &Options, signals: Signals) -> Self {
        Self {
            options: options.clone(),
            signals,
            stack: Vec::new(),
            address: 0,
            steps: 0,
            errors: 0,
        }
    }

    /// How many instructions the last walk ran.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How many errors the last walk signalled or repaired.
    pub fn errors(&self) -> u64 {
        self.errors
    }

    /// The address of the last instruction that ran.
    pub fn address(&self) -> u32 {
        self.address as u32
    }

    /// Runs the rule at `start`. The first word has the address 1, and is the first rule's.
    ///
    /// # Errors
    ///
    /// If the host stops the walk, or the machine cannot go on.
    #[inline]
    pub fn walk<Word: Copy + Into<i32>, H: Host>(
        &mut self,
        words: &[Word],
        start: u32,
        host: &mut H,
    ) -> Result<(), Halt<H::Stop>> {
        self.stack.clear();
        self.errors = 0;
        // These two change at every step, so they stay out of memory until the end.
        let (mut address, mut steps) = (start as usize, 0);
        let outcome = self.run(Table(words), host, &mut address, &mut steps);
        (self.address, self.steps) = (address, steps);
        outcome?;
        if self.options.whole_input
            && let Some(token) = host.peek()?
        {
            self.signal(host, self.signals.extra_input)?;
            return Err(fault(ErrorKind::ExtraInput, Some(token)));
        }
        Ok(())
    }

    #[inline(always)]
    fn run<Word: Copy + Into<i32>, H: Host>(
        &mut self,
        table: Table<'_, Word>,
        host: &mut H,
        address: &mut usize,
        steps: &mut u64,
    ) -> Result<(), Halt<H::Stop>> {
        let mut result: Option<i32> = None;
        let mut parameter: i32 = 0;
        let mut token_choice = TokenChoice::default();
        let (mut tokens, mut effects, mut floor): (u64, u64, usize) = (0, 0, 0);
        let mut unchanged: usize = 0;
        let mut watchdog = Watchdog::default();
        let mut repairs = Repairs::default();
        loop {
            let at = *address;
            *steps += 1;
            if steps.is_multiple_of(INTERVAL) {
                let depth = self.stack.len();
                let sample = Sample {
                    address: at,
                    depth,
                    result,
                    tokens,
                    effects,
                };
                if watchdog.is_stuck(sample, floor, self.options.idle_limit) {
                    return Err(fault(ErrorKind::NoProgress, None));
                }
                floor = depth;
            }
            let mut peek = |stack: &[u32], host: &mut H| {
                host.peek_from(Point {
                    address: at,
                    stack,
                    unchanged: core::mem::replace(&mut unchanged, stack.len()),
                })
            };
            *address = match table.word(at)? {
                Opcode::PEEK => {
                    result = peek(&self.stack, host)?;
                    (token_choice.start, token_choice.step) = (at, *steps + 1);
                    at + 1
                }
                Opcode::JUMP_FORWARD => table.forward(at + 1)?,
                Opcode::JUMP_BACK => table.back(at + 1)?,
                Opcode::INPUT => {
                    let (expected, found) = (table.word(at + 1)?, peek(&self.stack, host)?);
                    if found == Some(expected) {
                        host.accept()?;
                        tokens += 1;
                        at + 2
                    } else {
                        let choice = (token_choice.step + 1 == *steps)
                            .then(|| table.choice_with_default(token_choice.start, at))
                            .flatten();
                        let fault = Fault {
                            kind: found.map_or(ErrorKind::PrematureEnd, |_| ErrorKind::Syntax),
                            expected: Some(expected),
                            choice,
                            found,
                        };
                        self.mismatch(host, fault, repairs.is_new_error(tokens))?;
                        effects += 1;
                        if repairs.choose(tokens, at, self.stack.len()) == Repair::Insert {
                            host.insert(expected)?;
                            at + 2
                        } else {
                            host.skip()?;
                            tokens += 1;
                            choice.map_or(at, |_| token_choice.start)
                        }
                    }
                }
                Opcode::INPUT_ANY => {
                    if peek(&self.stack, host)?.is_none() {
                        self.signal(host, self.signals.premature_end)?;
                        return Err(fault(ErrorKind::PrematureEnd, None));
                    }
                    host.accept()?;
                    tokens += 1;
                    at + 1
                }
                Opcode::EMIT => {
                    host.emit(table.word(at + 1)?)?;
                    at + 2
                }
                Opcode::ERROR => {
                    self.signal(host, Some(table.word(at + 1)?))?;
                    at + 2
                }
                Opcode::INPUT_CHOICE => {
                    (token_choice.start, token_choice.step) = (at, *steps);
                    let (next, is_match) = table.choose(at + 1, peek(&self.stack, host)?)?;
                    if is_match {
                        host.accept()?;
                        tokens += 1;
                    }
                    next
                }
                Opcode::CALL => {
                    let rule = table.distance(at + 1)?;
                    if self.stack.len() >= self.options.stack_limit
                        || self.stack.try_reserve(1).is_err()
                    {
                        return Err(fault(ErrorKind::StackOverflow, None));
                    }
                    self.stack.push((at + 2) as u32);
                    rule
                }
                Opcode::RETURN => {
                    let Some(next) = self.stack.pop() else {
                        return Ok(());
                    };
                    floor = floor.min(self.stack.len());
                    unchanged = unchanged.min(self.stack.len());
                    next as usize
                }
                Opcode::SET_RESULT => {
                    result = Some(table.word(at + 1)?);
                    at + 2
                }
                Opcode::CHOICE => {
                    let (next, is_match) = table.choose(at + 1, result)?;
                    // This is the only place that knows which value had no alternative.
                    if !is_match && table.word::<H::Stop>(next).ok() == Some(Opcode::END_CHOICE) {
                        return Err(fault(ErrorKind::FailedChoice, result));
                    }
                    next
                }
                Opcode::END_CHOICE => return Err(fault(ErrorKind::FailedChoice, None)),
                Opcode::SET_PARAMETER => {
                    parameter = table.word(at + 1)?;
                    at + 2
                }
                operation @ Opcode::FIRST_OPERATION.. => {
                    result = Some(host.operate(operation, parameter)?.ok_or_else(malformed)?);
                    effects += 1;
                    at + 1
                }
                _ => return Err(malformed()),
            };
        }
    }

    /// Signals that an `input` instruction failed. It returns `Ok` if a repair should follow.
    #[cold]
    fn mismatch<H: Host>(
        &mut self,
        host: &mut H,
        fault: Fault,
        is_new: bool,
    ) -> Result<(), Halt<H::Stop>> {
        if fault.found.is_none() {
            self.signal(host, self.signals.premature_end)?;
        } else if is_new {
            self.signal(host, self.signals.syntax_error)?;
        }
        if self.options.repair && fault.found.is_some() {
            Ok(())
        } else {
            Err(Halt::Fault(fault))
        }
    }

    fn signal<H: Host>(&mut self, host: &mut H, signal: Option<i32>) -> Result<(), H::Stop> {
        self.errors += 1;
        signal.map_or(Ok(()), |signal| host.error(signal))
    }
}

/// The last choice on a token, which a repair may try again.
#[derive(Default)]
struct TokenChoice {
    /// The address of its first instruction.
    start: usize,
    /// The step that searched its table.
    step: u64,
}
